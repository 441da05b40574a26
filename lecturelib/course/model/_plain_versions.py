"""The chapters' plain versions: read them from the tagged cells, and join them into one module."""

import ast
import builtins
import symtable
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._page import Page, source_of

TAG = "plain-version"
HEADER = '''"""The plain version of every algorithm in the book, chapter by chapter.

These functions are written to be read. They do not check their input.
"""'''


@dataclass(frozen=True)
class PlainVersion:
    """The functions of one tagged cell. The cell's other lines are examples, and are left out."""

    names: list[str]
    code: str
    summary: str


@dataclass(frozen=True)
class Chapter:
    page: Page
    versions: list[PlainVersion]
    imports: list[ast.Import | ast.ImportFrom]  # those that its plain versions use, one name each


def read_chapters(pages: Iterable[Page]) -> list[Chapter]:
    """Those of the pages that have plain versions, which must be able to share one file."""
    chapters = [chapter for page in pages if (chapter := _read(page)).versions]
    defined: dict[str, Path] = {}
    for chapter in chapters:
        for name in (name for version in chapter.versions for name in version.names):
            if name in defined:
                raise CommandError(
                    f"{defined[name].name} and {chapter.page.path.name} both have a plain version "
                    f"called {name}; rename one, because they are collected in one file"
                )
            defined[name] = chapter.page.path
    return chapters


def import_lines(chapters: list[Chapter]) -> str:
    """The chapters' imports, merged: Python's own modules, then other packages, then ours."""
    modules: set[str] = set()
    members: dict[str, set[str]] = {}
    for node in (node for chapter in chapters for node in chapter.imports):
        if isinstance(node, ast.Import):
            modules.add(ast.unparse(node.names[0]))
        else:
            members.setdefault(node.module or "", set()).add(ast.unparse(node.names[0]))
    lines = [f"import {module}" for module in sorted(modules)]
    lines += [f"from {m} import {', '.join(sorted(members[m]))}" for m in sorted(members)]
    return "\n".join(sorted(lines, key=lambda line: "lecturelib" in line))


def as_module(chapters: list[Chapter]) -> str:
    parts = [f"{HEADER}\n\n{import_lines(chapters)}"]
    for chapter in chapters:
        parts.append(f"# {'=' * 10} {chapter.page.title} {'=' * 10}")
        for version in chapter.versions:
            comment = textwrap.wrap(
                version.summary, 100, initial_indent="# ", subsequent_indent="# "
            )
            parts.append("\n".join([*comment, version.code]))
    return "\n\n\n".join(parts) + "\n"


def _read(page: Page) -> Chapter:
    path, versions = page.path, []
    imports: dict[str, ast.Import | ast.ImportFrom] = {}
    for cell in page.notebook["cells"]:
        source = source_of(cell)
        if cell["cell_type"] == "code":
            statements = _statements(source)
            imports.update(_imports_in(statements))
            if TAG in cell["metadata"].get("tags", []):
                versions.append(_plain_version(path, source, cell["metadata"].get("summary", "")))
    used = _outside_names(versions)
    for name in sorted(used - set(imports))[:1]:
        raise CommandError(
            f"a cell tagged {TAG} in {path.name} uses {name}, which is neither imported nor one of "
            "the chapter's plain versions; pass it as an argument, or tag its cell too"
        )
    return Chapter(page, versions, [imports[name] for name in sorted(used)])


def _statements(source: str) -> list[ast.stmt]:
    try:
        return ast.parse(source).body
    except SyntaxError:  # A cell may hold IPython's own commands.
        return []


def _plain_version(path: Path, source: str, summary: str) -> PlainVersion:
    functions = [node for node in _statements(source) if isinstance(node, ast.FunctionDef)]
    if not functions:
        raise CommandError(f"a cell tagged {TAG} in {path.name} defines no function")
    lines = source.splitlines()  # Whole lines, so that a comment at the end is kept.
    firsts = [f.decorator_list[0].lineno if f.decorator_list else f.lineno for f in functions]
    texts = ["\n".join(lines[i - 1 : f.end_lineno]) for i, f in zip(firsts, functions, strict=True)]
    return PlainVersion([f.name for f in functions], "\n\n\n".join(texts), summary)


def _imports_in(statements: list[ast.stmt]) -> Iterator[tuple[str, ast.Import | ast.ImportFrom]]:
    """Each name that is imported, with a statement that imports it alone."""
    for node in statements:
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield alias.asname or alias.name.partition(".")[0], ast.Import([alias])
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                yield alias.asname or alias.name, ast.ImportFrom(node.module, [alias], 0)


def _outside_names(versions: list[PlainVersion]) -> set[str]:
    """The global names that the functions use, apart from each other's and Python's own."""
    tables = [symtable.symtable(version.code, "cell", "exec") for version in versions]
    names = set()
    while tables:
        table = tables.pop()
        names |= {s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()}
        tables += table.get_children()
    return names - {name for version in versions for name in version.names} - set(dir(builtins))
