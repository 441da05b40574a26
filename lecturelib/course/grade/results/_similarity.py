"""Notice work that is the same as other work, once names, comments and layout are set aside.

A piece is a function, a class or another statement at the top of a cell. Its size is the number
of nodes in its syntax tree, less those that were handed out: a line of NumPy has about 15.
Short pieces often coincide, and so do pieces that much of a class has, so neither is evidence.
"""

import ast
import builtins
from collections import Counter
from functools import lru_cache

from lecturelib.course.common._sources import digest
from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade._syntax import statements
from lecturelib.course.grade.intake._merging import own_code
from lecturelib.course.grade.intake._reading import Cell
from lecturelib.course.grade.results._row import Row

Pieces = dict[str, int]  # the size of each piece, by its digest
SHORT = 15  # so much of any piece can be the same by chance
ENOUGH = 50  # beyond that, over the pieces that two students share and few others have
# In a large class, some pairs reach that by chance. So the pieces must also be half of what one
# of the two wrote, or one piece must be as long as this.
LONG = 75
# If two students share nearly all that they wrote, its whole size must reach one of these.
ENOUGH_IF_ALL, ENOUGH_IF_ALL_AND_COMMON = 35, 100
NOT_PIECES = ast.Import | ast.ImportFrom | ast.Expr | ast.Assert | ast.Pass | ast.Raise
NOT_COUNTED = ast.expr_context | ast.operator | ast.unaryop | ast.cmpop | ast.boolop
SOURCE_MARKERS = ("BEGIN SOLUTION", "BEGIN HIDDEN TESTS")


def pieces(homework: HomeworkSet, cells: list[Cell]) -> Pieces:
    handed_out = [cell.source for cell in homework.released.cells if cell.cell_type == "code"]
    given = _pieces(handed_out)
    given_sizes = {name: size for name, _, size in given if name}
    given_codes = {code for _, code, _ in given}
    return {
        code: max(0, size - given_sizes.get(name, 0))
        for name, code, size in _pieces(own_code(homework, cells))
        if code not in given_codes
    }


def _pieces(sources: list[str]) -> list[tuple[str, str, int]]:
    return [piece for source in sources for piece in _pieces_of_cell(source)]


@lru_cache(maxsize=200)  # The handout's cells are asked for again with every student.
def _pieces_of_cell(source: str) -> list[tuple[str, str, int]]:
    """The name, if it has one, the digest and the size of each."""
    found = []
    for node in statements(source)[1]:
        name = getattr(node, "name", "")
        try:
            bare = _Unnamed().visit(node)
            if bare is not None and not isinstance(bare, NOT_PIECES):
                size = sum(not isinstance(part, NOT_COUNTED) for part in ast.walk(bare))
                found.append((name, digest([ascii(ast.dump(bare))]), size))
        except (RecursionError, ValueError):  # code that is nested too deeply, or a huge number
            continue
    return found


class _Unnamed(ast.NodeTransformer):
    """Numbers the names in order of appearance, and drops docstrings and annotations."""

    def __init__(self) -> None:
        self.numbers: dict[str, str] = {}

    def _renamed(self, name: str) -> str:
        return self.numbers.setdefault(name, str(len(self.numbers)))

    def visit_Name(self, node: ast.Name) -> ast.AST:
        is_own = isinstance(node.ctx, ast.Store) or node.id in self.numbers
        if is_own or not hasattr(builtins, node.id):
            node.id = self._renamed(node.id)
        return node

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(self._renamed(node.arg))

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.name, node.returns = self._renamed(node.name), None
        return self.generic_visit(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        node.name = self._renamed(node.name)
        return self.generic_visit(node)

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)


def has_source_markers(homework: HomeworkSet, cells: list[Cell]) -> bool:
    """Whether the work has the lines that only the teacher's own notebook has."""
    handed_out = "\n".join(cell.source for cell in homework.released.cells)
    markers = [marker for marker in SOURCE_MARKERS if marker not in handed_out]
    return any(marker in cell.source for cell in cells for marker in markers)


def is_strong(first: Pieces, second: Pieces, common: set[str]) -> bool:
    """Whether the two have more in common than chance explains."""
    shared = {code: first[code] for code in first.keys() & second.keys()}
    if not shared:
        return False
    rare = [size for code, size in shared.items() if code not in common]
    in_all = sum(shared.values())
    less_work, more_work = sorted([sum(first.values()), sum(second.values())])
    if in_all >= 0.9 * more_work:
        return sum(rare) >= ENOUGH_IF_ALL or in_all >= ENOUGH_IF_ALL_AND_COMMON
    is_much = in_all >= less_work / 2 or max(rare, default=0) >= LONG
    return is_much and sum(max(0, size - SHORT) for size in rare) >= ENOUGH


def flag(rows: list[Row], solution: Pieces) -> None:
    """Add a note for the teacher to each row that deserves one. No mark changes."""
    work = [{c: size for result in row.results for c, size in result.code.items()} for row in rows]
    holders = Counter(code for each in work for code in each)
    common = {code for code, count in holders.items() if count > max(4, len(rows) / 10)}
    for row, own in zip(rows, work, strict=True):
        if is_strong(own, solution, common) or any(each.is_from_source for each in row.results):
            row.private_notes.append(
                "worth a look: code that is the same as the published solution"
            )
        alike = [
            other.student
            for other, theirs in zip(rows, work, strict=True)
            if other is not row
            and not (row.owner.team and row.owner.team == other.owner.team)
            and is_strong(own, theirs, common)
        ]
        if alike:
            names = ", ".join(alike[:5]) + (f" and {len(alike) - 5} more" if alike[5:] else "")
            row.private_notes.append(f"worth a look: code that is the same as that of {names}")
