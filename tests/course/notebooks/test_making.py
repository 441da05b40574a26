"""The notebooks that students get."""

import re

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell

from lecturelib.course.common._sources import WHEEL
from lecturelib.course.model._book import Book
from lecturelib.course.model._questions import QUESTION, as_question
from lecturelib.course.notebooks._making import Maker
from tests.course.editions import WHOLE, add_chapter, edit, write_edition

OWN = """# Mine

:::{prf:theorem} A $\\pi$ fact
:label: fact
$$
a = b
$$ (equal)
:::

````{note}
By {prf:ref}`fact`, {eq}`equal`, {prf:ref}`thm-rejection` and {cite:t}`walker1977,box1958`.
```python
x = "{ref}`fact`"
```
````
"""
SHOWN = """# 2. Mine

**Theorem 2.1 (A $\\pi$ fact).**

$$
a = b
\\tag{2.1} $$

**Note**

By Theorem 2.1, (2.1), [Theorem 3.1](06-rejection.ipynb) and [Walker (1977)](#References) and \
[Box and Muller (1958)](#References).
```python
x = "{ref}`fact`"
```
"""


@pytest.fixture(scope="module")
def files():
    return Maker(WHOLE).folder()


def cells(content, kind):
    notebook = nbformat.reads(content.decode(), 4)
    nbformat.validate(notebook)
    return [cell for cell in notebook.cells if cell.cell_type == kind]


@pytest.mark.parametrize("page", WHOLE.pages.values(), ids=lambda page: page.path.stem)
def test_a_page_has_no_sphinx_left_and_keeps_its_code(files, page):
    text = made = files[page.name.removeprefix("book/") + page.path.suffix]
    if page.is_notebook:
        assert cells(made, "code") == cells(page.path.read_bytes(), "code")
        text = "\n\n".join(cell.source for cell in cells(made, "markdown")).encode()
    assert not re.findall(rb"(?m)\{[\w:]+\}`|```\{|^:\w+:|^\(\S+\)=|<!-- lecturelib", text)
    if b"(#References)" in text and not page.has_bibliography:
        assert b"## References\n\n- " in text


def test_every_answer_and_solution_starts_folded(files):
    for page in WHOLE.chapters:
        prose = cells(files[page.path.name], "markdown")
        folded = [c.source for c in prose if c.metadata.get("jupyter", {}).get("source_hidden")]
        questions = [as_question(found) for found in QUESTION.finditer(page.prose)]
        assert [question.fault for question in questions] == [""] * 3
        assert len(folded) == 3 + page.prose.count("{solution}")
        assert all(
            a.text in "".join(folded)
            for question in questions
            for a in question.answers
            if "`" not in a.text
        )
        assert not any("** Right." in cell.source for cell in prose if cell.source not in folded)


def test_a_lecturers_own_myst_becomes_plain_markdown(tmp_path):
    locked = new_markdown_cell("{ref}`fact`", metadata={"nbgrader": {"locked": True}})
    add_chapter(write_edition(tmp_path, "3,6"), OWN, locked, before="06-rejection")
    own, same, references = cells(Maker(Book(tmp_path)).folder()["mine.ipynb"], "markdown")
    assert own.source == SHOWN and same.source == locked.source
    assert re.findall(r"(?m)^- (.*?\w\w)\.", references.source) == [
        "G. E. P. Box and M. E. Muller",
        "A. J. Walker",
    ]


def test_the_install_line_has_an_address_or_says_where_to_get_the_file(tmp_path):
    def line(*library):
        made = Maker(Book(tmp_path), *library).folder()["06-rejection.ipynb"].decode()
        return re.search("%pip install lecturelib.*|%pip install \\w+:.*", made)[0]

    write_edition(tmp_path, "6")
    assert line().startswith(f"%pip install {WHEEL}` (First download that file")
    assert line("file:///a.whl").startswith('%pip install file:///a.whl`"')
    edit(tmp_path / "_config.yml", "\ntitle:", "\nhtml: {baseurl: 'https://a.example/b/'}\ntitle:")
    assert line("file:///a.whl").startswith(f'%pip install https://a.example/b/{WHEEL}`"')
