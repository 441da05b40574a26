"""What the grader runs inside a student's kernel. It is loaded by path, as `_grader`."""

import ast
import contextlib
import importlib
import mmap
import os
import random
import re
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from types import ModuleType
from typing import Any

import numpy as np
from IPython import get_ipython
from IPython.display import display, publish_display_data

MEMORY, LARGEST_FILE = 4 * 2**30, 2**30
INSTALLER = re.compile(r"\b(pip3?|conda|mamba|micromamba|uv)\b")
DEFINITIONS = ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom

shell: Any = get_ipython()
entropy = random.Random()
modules: dict[str, ModuleType] = {}
news_type = ""  # the MIME type under which the grader listens
reserve = mmap.mmap(-1, 2**26, access=mmap.ACCESS_COPY)  # freed to report that memory ran out


def prepare(mime_type: str) -> None:
    global news_type
    news_type = mime_type
    # NumPy takes the entropy of every unseeded generator from this one function.
    vars(np.random.bit_generator)["randbits"] = entropy.getrandbits
    for name in ("pip", "conda", "mamba", "micromamba", "uv"):
        shell.register_magic_function(_skip, "line", name)
    shell.register_magic_function(_only_inline, "line", "matplotlib")
    shell.system = _without_installers(shell.system)
    shell.ask_exit = sys.exit  # Otherwise exit() kills the kernel during the next cell.
    shell.InteractiveTB.set_mode("Minimal")  # Tracebacks are never shown, and can take seconds.
    if sys.platform == "linux":
        import resource

        for kind, most in ((resource.RLIMIT_DATA, MEMORY), (resource.RLIMIT_FSIZE, LARGEST_FILE)):
            with contextlib.suppress(ValueError):  # A lower limit is already in force.
                resource.setrlimit(kind, (most, most))


def _skip(command: str) -> None:
    print("Packages are not installed during grading.")


def _only_inline(backend: str) -> None:
    if backend.strip() != "inline":
        raise OSError("figures can only be inline during grading")


def _without_installers(system: Callable[[str], None]) -> Callable[[str], None]:
    return lambda command: _skip(command) if INSTALLER.search(command) else system(command)


def tell(**news: Any) -> None:
    publish_display_data({news_type: news})


class Blank:
    """Stands for a fingerprint that an author left out, and reports what it is compared with."""

    def __init__(self, number: int) -> None:
        self.number = number

    def __eq__(self, code: object) -> bool:
        tell(blank=self.number, code=str(code))
        return True


def student(source: str, label: str, skipped: Sequence[int] = ()) -> None:
    """Run each statement, whatever became of the one before: that may fail only on this machine.

    ``skipped`` numbers the statements that have already used up the memory or ended a kernel.
    """
    _seed(label)
    name, statements = _parse(source)
    interrupted = False
    for number, statement in enumerate(statements):
        is_definition = isinstance(statement, DEFINITIONS)
        if number in skipped or (interrupted and not is_definition):
            continue
        try:
            if not isinstance(statement, ast.FunctionDef):
                tell(statement=number)
            value = _run([_Forgiving().visit(statement)], name)
            if statement is statements[-1] and value is not None and source.rstrip()[-1] != ";":
                display(value)
        except KeyboardInterrupt:
            interrupted = True
        except MemoryError as error:
            reserve.close()
            _report(error)
            return  # What filled the memory may still hold it, so the grader starts a new kernel.
        except BaseException as error:
            line = ast.unparse(statement)
            if isinstance(error, ImportError | OSError) or line.startswith("get_ipython()"):
                tell(line=re.sub(r"^get_ipython.*magic\('(\w+)', '(.*?)'.*", r"%\1 \2", line))
            _report(error)


def given(source: str, label: str) -> None:
    """Run a read-only cell, and note the modules behind names such as `np` and `hw`."""
    _seed(label)
    name, statements = _parse(source)
    try:
        _run(statements, name)
    except Exception as error:
        _report(error)
    for node in (node for statement in statements for node in ast.walk(statement)):
        bound = (node.asname or node.name).partition(".")[0] if isinstance(node, ast.alias) else ""
        if isinstance(shell.user_ns.get(bound), ModuleType):
            modules[bound] = shell.user_ns[bound]


def test(source: str, label: str) -> None:
    """Run a test with the modules that it means. Only if it gets to its end is that told."""
    _seed(label)
    name, statements = _parse(source)
    if homework := sys.modules.get("lecturelib.homework"):  # undo whatever would switch it off
        importlib.reload(homework)
    os.environ["NBGRADER_EXECUTION"] = "autograde"
    names = {n.id for s in statements for n in ast.walk(s) if isinstance(n, ast.Name)} & set(
        modules
    )
    theirs = {key: shell.user_ns[key] for key in names if key in shell.user_ns}
    shell.user_ns.update({key: modules[key] for key in names})
    try:
        value = _run(statements, name)
        tell(finished=True, score=None if source.rstrip().endswith(";") else _number(value))
    except BaseException as error:
        _report(error)
    finally:
        shell.user_ns.update(theirs)


def _seed(label: str) -> None:
    entropy.seed(label)
    random.seed(label)
    np.random.seed(entropy.getrandbits(32))  # noqa: NPY002


def _parse(source: str) -> tuple[str, list[ast.stmt]]:
    try:
        code = shell.transform_cell(source)
        return shell.compile.cache(code), ast.parse(code).body
    except SyntaxError as error:
        place = f", in line {error.lineno}: {error.text.strip()}" if error.text else ""
        tell(error=["SyntaxError", f"{error.msg}{place}", ""])
    except ValueError as error:
        _report(error)
    return "", ast.parse("raise SyntaxError").body


def _run(statements: list[Any], name: str) -> Any:
    """The value of the last statement, if it has one."""
    last = statements[-1].value if statements and isinstance(statements[-1], ast.Expr) else None
    body = ast.Module(statements[:-1] if last else statements, [])
    exec(compile(ast.fix_missing_locations(body), name, "exec"), shell.user_ns)
    return last and eval(compile(ast.Expression(last), name, "eval"), shell.user_ns)


def _number(value: Any) -> str | bool | None:
    """Partial credit, of whatever type. As text, since JSON has no NaN."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    with contextlib.suppress(TypeError, ValueError):
        return None if isinstance(value, str) else str(float(np.asarray(value).item()))
    return None


def _report(error: BaseException) -> None:
    lines = [frame.line for frame in traceback.extract_tb(error.__traceback__)]
    tell(error=[type(error).__name__, str(error), lines[-1] if lines else ""])


@contextlib.contextmanager
def forgiving(line: str) -> Iterator[None]:
    try:
        yield
    except ImportError:
        tell(line=line)


class _Forgiving(ast.NodeTransformer):
    """An import that fails costs only the code that uses it, unless the student catches it."""

    def visit_Try(self, node: ast.Try) -> ast.Try:
        return node

    def visit_Import(self, node: ast.Import | ast.ImportFrom) -> ast.AST:
        start = f"from {node.module} " if isinstance(node, ast.ImportFrom) else ""
        if start == "from __future__ ":
            return node
        lines = [f"{start}import {ast.unparse(alias)}" for alias in node.names]
        each = (f" with __import__('_grader').forgiving({line!r}): {line}" for line in lines)
        block = ast.parse("\n".join(["if True:", *each])).body[0]
        for part in ast.walk(block):
            ast.copy_location(part, node)
        return block

    visit_ImportFrom = visit_Import
