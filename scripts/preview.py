"""Build a few pages and their demos, and take screenshots of them.

Usage: python -m scripts.preview OUT book/06-rejection.ipynb [PAGE ...]

Every other page is a stand-in with a title, so that chapters keep their numbers.
"""

import argparse
import re
import shutil
import sys
from pathlib import Path

from lecturelib.course.book._output import Output
from lecturelib.course.book._render import render
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import files_in, nearest
from scripts.screenshots import VIEWS, photograph

# What is expected when most of the book is left out.
LEFT_OUT = re.compile(r"xref_missing|undefined label|label '.*' not found|unknown document|toctree")


def excerpt(book: Path, pages: list[Path], sources: Path) -> None:
    """Make sources in which only ``pages``, given from inside ``book``, are real."""
    (sources / "book").mkdir(parents=True)
    for name in ("_config.yml", "_toc.yml"):
        shutil.copyfile(book.parent / name, sources / name)
    for deck in (Path("slides", page.with_suffix(".md")) for page in pages):
        if (book.parent / deck).is_file():
            (sources / deck).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(book.parent / deck, sources / deck)
    stand_ins = {Path("index")}
    for path in files_in(book):
        page, text = path.relative_to(book), path.read_bytes()
        (sources / "book" / page).parent.mkdir(parents=True, exist_ok=True)
        if page in pages or page.suffix not in (".md", ".ipynb") or b"{bibliography}" in text:
            shutil.copyfile(path, sources / "book" / page)
        else:
            stand_ins.add(page.with_suffix(""))
    numbers = {int(path.name[:2]) for path in book.glob("[0-9][0-9]-*")}
    stand_ins |= {Path(f"{n:02}-unwritten") for n in set(range(1, max(numbers | {0}))) - numbers}
    for page in stand_ins - {page.with_suffix("") for page in pages}:
        (sources / "book" / f"{page}.md").write_text(f"# {page.name}\n", encoding="utf-8")


def build(output: Output, pages: list[Path], reuse: bool) -> list[str]:
    with output.claimed(nearest()):
        sources, site = output.scratch / "sources", output.scratch / "html"
        excerpt(nearest() / "book", pages, sources)
        warnings = render(sources, site, output.cache, lecturelib_reuse=reuse)
        output.publish(site, "a preview")
    return warnings


def main() -> int:
    parser = argparse.ArgumentParser(description="Build a few pages and take screenshots.")
    parser.add_argument("out", type=Path, help="a folder for this preview alone")
    parser.add_argument("pages", nargs="+", type=Path, help="files in book/")
    parser.add_argument(
        "--views", nargs="*", choices=[*VIEWS, "slides"], default=[*VIEWS, "slides"]
    )
    parser.add_argument(
        "--reuse", action="store_true", help="keep outputs and frames though the library changed"
    )
    args = parser.parse_args()
    book = nearest() / "book"
    for path in args.pages:
        if not (path.is_file() and path.resolve().is_relative_to(book)):
            parser.error(f"{path} is not a file in {book}")
    pages = [path.resolve().relative_to(book) for path in args.pages]
    output = Output(args.out)
    try:
        warnings = build(output, pages, args.reuse)
        for warning in warnings:
            if not LEFT_OUT.search(warning):
                print(warning)
            elif any(page.name in warning.partition("WARNING")[0] for page in pages):
                print(f"(not checked) {warning}")
        built = [output.site / page.with_suffix(".html") for page in pages]
        print(*built, sep="\n")
        print(*photograph(built, args.views, output.folder / "screenshots"), sep="\n")
    except (CommandError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return int(not all(map(LEFT_OUT.search, warnings)))


if __name__ == "__main__":
    sys.exit(main())
