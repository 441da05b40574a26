"""The library stays one that a student can find their way in."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

import lecturelib as ll

PACKAGE = Path(ll.__file__).parent
TREES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in sorted(PACKAGE.rglob("*.py"))
}
# Private attributes of Python and of other libraries, each read behind a guard or a bound.
FOREIGN = {"_cdf"}


def imported(module):
    """The modules of ours that this one imports, at its top or inside a function."""
    for node in ast.walk(TREES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            for name in (f"{base}.{alias.name}" for alias in node.names):
                yield name if name in TREES or f"{name}.__init__" in TREES else base


def test_no_import_runs_in_a_circle():
    graph = {name.removesuffix(".__init__"): set(imported(name)) for name in TREES}
    assert "lecturelib.widgets._live" in graph["lecturelib.widgets._demo"]
    TopologicalSorter(graph).prepare()  # raises, and names the circle


def folders_imported():
    """For each folder of the course tools, the others that it imports. "" is the command itself."""

    def folder(module):
        parts = module.split(".")[2:]
        return parts[0] if parts and (PACKAGE / "course" / parts[0]).is_dir() else ""

    graph = defaultdict(set)
    for module in (name for name in TREES if name.startswith("lecturelib.course.")):
        ours = (name for name in imported(module) if name.startswith("lecturelib.course."))
        graph[folder(module)] |= set(map(folder, ours)) - {folder(module)}
    return graph


def test_no_two_folders_of_the_course_tools_import_each_other():
    graph = folders_imported()
    TopologicalSorter(graph).prepare()  # raises, and names the circle
    assert graph["common"] == set() and graph["model"] == {"common"}
    for output in ("web", "lecture", "printed"):
        assert graph[output] <= {"common", "model", "building", "notebooks"}
    assert {"web", "lecture", "printed"} <= graph["site"]


@pytest.mark.parametrize("module", TREES)
def test_no_module_reads_the_private_names_of_another(module):
    nodes = list(ast.walk(TREES[module]))
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    own |= {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
    own |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    modules = {part for name in TREES for part in name.split(".")}
    read = {node.attr for node in attributes}
    read |= {a.name for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names} - modules
    assert {name for name in read - own - FOREIGN if name[0] == "_" != name[-1]} == set()


def test_no_folder_but_the_demos_holds_more_than_about_a_dozen_modules():
    for folder in {path.parent for path in PACKAGE.rglob("*.py")} - {PACKAGE / "demos"}:
        assert len([path for path in folder.glob("*.py") if path.stem[:2] != "__"]) <= 14, folder


def test_the_private_paths_that_readers_were_shown_still_import():
    from lecturelib.demos._shared.drawing import line
    from lecturelib.samplers._inverse_transform import InverseTransform
    from lecturelib.samplers.named.ziggurat import layers  # chapter 15 does
    from lecturelib.widgets._controls import Control, Slider
    from lecturelib.widgets._demo import Demo, State
    from lecturelib.widgets._readout import Readout

    assert InverseTransform is ll.InverseTransform and issubclass(Slider, Control)
    assert (
        callable(line)
        and callable(layers)
        and issubclass(type(ll.demos.ball()), Demo)
        and State
        and Readout()
    )
