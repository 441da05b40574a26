"""`_toc.yml` in each of the forms that Jupyter Book takes."""

import pytest

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._contents import read_contents

NAMES = ["index", "a", "b", "c", "more/d"]


def read(tmp_path, text, **options):
    (tmp_path / "_toc.yml").write_text(f"root: index.md\n{text}")
    entries = read_contents(tmp_path / "_toc.yml", NAMES, **options)
    return " ".join(f"{entry.name}{entry.number or ''}" for entry in entries[1:])


PARTS = "parts: [{numbered: true, chapters: [file: b]}, {numbered: 2, chapters: [file: a.ipynb]}]"


@pytest.mark.parametrize(
    "text, expected",
    [
        ("chapters: [file: b, file: a]", "b a"),
        (
            "options: {numbered: true}\nchapters: [file: b, url: 'https://a.example', file: a]",
            "b1 a2",
        ),
        (
            "defaults: {numbered: true}\nchapters: [{file: b, sections: [file: c]}, file: a]",
            "b1 c1 a2",
        ),
        (PARTS, "b1 a2"),
        (
            "parts: [{chapters: [file: b]}, {numbered: true, chapters: [glob: '[a-c]']}]",
            "b a1 b2 c3",
        ),
        ("subtrees: [{entries: [glob: '**d', glob: '*d']}]", "more/d"),
    ],
)
def test_order_and_numbers(tmp_path, text, expected):
    assert read(tmp_path, text) == expected


def test_numbers_can_start_again_in_each_part(tmp_path):
    assert read(tmp_path, PARTS, continuous=False) == "b1 a1"


@pytest.mark.parametrize("text", ["chapters:", "chapters: [a]", "parts: 3", "chapters: [fil: a]"])
def test_a_list_of_another_shape_is_refused(tmp_path, text):
    with pytest.raises(CommandError, match="not a table of contents.*- file: book/"):
        read(tmp_path, text)
