"""``lecturelib book``: build what is stale, then serve the site."""

from importlib import metadata
from pathlib import Path

from lecturelib.course.book._output import Output
from lecturelib.course.book._parsed import Files, parsed_before
from lecturelib.course.book._render import render
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._serve import listen
from lecturelib.course.common._sources import PACKAGE, digest, digest_files, files_in, nearest
from lecturelib.course.printed import PDF


def run(out: Path, *, serve: bool, port: int | None, pdf: bool = False) -> None:
    if pdf:
        from lecturelib.course.printed._pdf import check_for_a_browser

        check_for_a_browser()
    output = Output(out)
    if not serve:
        build(nearest(), output, pdf)
        return
    with listen(output.site, port) as server:  # A busy port is reported before the long part.
        build(nearest(), output, pdf)
        print(f"Read it at http://127.0.0.1:{server.server_port}/ (Ctrl-C stops)", flush=True)
        server.serve_forever()


def build(sources: Path, output: Output, pdf: bool = False) -> None:
    with output.claimed(sources):
        tools, files = _tools(), _files(sources)
        inputs = digest([tools, ascii(files)])
        if not output.is_built_from(inputs) or (pdf and not (output.site / PDF).is_file()):
            site = output.scratch / "html"
            print("Building the book...", flush=True)
            with parsed_before(output, f"{tools} {sources}", files):
                if warnings := render(sources, site, output.cache, lecturelib_pdf=pdf):
                    raise CommandError(
                        "the site is unchanged; mend these warnings first:\n" + "\n".join(warnings)
                    )
                output.publish(site, inputs)
    print(f"The site is up to date in {output.site}", flush=True)
    if pdf:
        print(f"The printed book is {output.site / PDF}", flush=True)


def _files(sources: Path) -> Files:
    statuses = {str(path.relative_to(sources)): path.stat() for path in files_in(sources)}
    return {name: [status.st_size, status.st_mtime_ns] for name, status in statuses.items()}


def _tools() -> str:
    """A digest of all that the site is made with."""
    tools = ("jupyter-book", "sphinx", "sphinx-book-theme", "myst-nb", "sphinx-proof")
    versions = map(metadata.version, (*tools, "numpy", "scipy", "matplotlib", "pillow"))
    return digest([digest_files(PACKAGE, files_in(PACKAGE)), *versions])
