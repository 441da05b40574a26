"""The ``lecturelib`` command. Each subcommand imports its tools only when it runs."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from lecturelib.course.common._disk import is_disk_full
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._extras import require
from lecturelib.course.common._signals import stoppable


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # Not every terminal can show every name.
        sys.stdout.reconfigure(errors="backslashreplace")
    args = _parser().parse_args(argv)
    try:
        args.run(args)
    except CommandError as error:
        print(f"lecturelib: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"lecturelib: {_explain(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nlecturelib: stopped.", file=sys.stderr)
        return 130
    return 0


def _explain(error: OSError) -> str:
    if is_disk_full(error):
        place = f" that holds {error.filename}" if error.filename else ""
        return (
            f"the disk{place} is full. Free some space for the output folder and for temporary "
            "files, and run this again."
        )
    if error.filename is None:
        return str(error)
    return f"cannot use {error.filename}: {error.strerror}. Fix that, or choose another folder."


def _book(args: argparse.Namespace) -> None:
    require("book")
    if args.pdf:
        require("pdf")
    from lecturelib.course.book._command import run

    run(args.out, serve=args.serve, port=args.port, pdf=args.pdf)


def _new(args: argparse.Namespace) -> None:
    from lecturelib.course.edition._command import run

    run(args.directory, chapters=args.chapters, title=args.title)


def _lab(args: argparse.Namespace) -> None:
    if args.serve:
        require("lab")
    from lecturelib.course.live._lab import run

    run(args.directory, serve=args.serve, port=args.port)


def _present(args: argparse.Namespace) -> None:
    require("lab")
    from lecturelib.course.live._present import run

    run(port=args.port)


def _grade(args: argparse.Namespace) -> None:
    require("grade")
    from lecturelib.course.grade._command import run

    options = ("source", "out", "timeout", "roster", "column", "key", "update", "jobs", "confine")
    with stoppable():
        run(args.name, args.path, **{name: getattr(args, name) for name in options})


def _release(args: argparse.Namespace) -> None:
    require("grade")
    from lecturelib.course.release._command import run

    with stoppable():
        run(args.name, source=args.source, out=args.out)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port; give a number up to 65535")
    return int(text)


def _positive(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lecturelib", description="A course book on non-uniform random variate generation."
    )
    parser.add_argument("--version", action="version", version=metadata.version("lecturelib"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    book = commands.add_parser(
        "book",
        help="build the book and serve it",
        description="Build what is stale and serve the site on 127.0.0.1. In a folder with its "
        "own _config.yml, _toc.yml and book/, that book is built.",
    )
    book.add_argument("--no-serve", dest="serve", action="store_false", help="only build")
    book.add_argument("--pdf", action="store_true", help="also print the whole book, with Chromium")
    book.add_argument(
        "--out",
        type=Path,
        default=Path("_build"),
        metavar="DIR",
        help="the site is DIR/html (default: %(default)s)",
    )
    book.set_defaults(run=_book)

    new = commands.add_parser(
        "new",
        help="make your own edition of the book",
        description="Make a folder with an edition of the chapters that you choose. Run it on the "
        "same folder after an upgrade, to get corrections; files that you changed are kept.",
    )
    new.add_argument("directory", type=Path, metavar="DIR", help="a new folder, or your edition")
    new.add_argument(
        "--chapters", metavar="LIST", help="in your order, such as 3,12,13,6,7 (default: all)"
    )
    new.add_argument("--title", metavar="TEXT", help="the title of your book")
    new.set_defaults(run=_new)

    lab = commands.add_parser(
        "lab",
        help="work through the notebooks in JupyterLab",
        description="Copy the chapters and the homework to DIR, never overwriting a file, and "
        "open JupyterLab there.",
    )
    lab.add_argument(
        "directory",
        nargs="?",
        type=Path,
        default=Path("lecturelib-notebooks"),
        metavar="DIR",
        help="your copy of the notebooks (default: %(default)s)",
    )
    lab.add_argument("--no-serve", dest="serve", action="store_false", help="only copy")
    lab.set_defaults(run=_lab)

    present = commands.add_parser(
        "present",
        help="show the demos, live, at projector size",
        description="Show the demos alone, live, at projector size.",
    )
    present.set_defaults(run=_present)

    for server in (book, lab, present):
        server.add_argument(
            "--port", type=_port, metavar="N", help="the port to listen on (default: a free one)"
        )

    grade = commands.add_parser(
        "grade",
        help="grade a class",
        description="Grade a download, and write the marks, feedback pages and a report.",
    )
    grade.add_argument("name", metavar="SET", help="the homework set, such as hw1")
    grade.add_argument("path", type=Path, metavar="PATH", help="a zip, a folder or one notebook")
    grade.add_argument("--roster", type=Path, metavar="FILE", help="a gradebook to fill in")
    grade.add_argument("--column", metavar="NAME", help="the roster's column for the marks")
    grade.add_argument("--key", metavar="COLUMN", help="the roster's column that says who is who")
    grade.add_argument(
        "--update", action="store_true", help="add this work to the results that are there"
    )
    grade.add_argument("--jobs", type=_positive, metavar="N", help="notebooks to run at once")
    grade.add_argument(
        "--unconfined", dest="confine", action="store_false", help="give students' code your rights"
    )
    grade.add_argument("--source", type=Path, metavar="DIR", help="the sets, with solutions")
    grade.add_argument("--out", type=Path, metavar="DIR", help="where grades and feedback go")
    grade.add_argument("--timeout", type=_positive, metavar="SECONDS", help="the limit for a cell")
    grade.set_defaults(run=_grade)

    release = commands.add_parser(
        "release",
        help="try a homework set and make the student copy",
        description="Check that a set's solution earns full marks and that the empty copy earns "
        "none, and then write the student copy.",
    )
    release.add_argument("name", metavar="SET", help="the homework set, such as hw1")
    release.add_argument("--source", type=Path, metavar="DIR", help="the sets, with solutions")
    release.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="the copy is DIR/SET.ipynb (default: book/homework in a book's folder, else release)",
    )
    release.set_defaults(run=_release)
    return parser
