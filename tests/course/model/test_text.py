"""A page's text follows the edition that it is in."""

import random
import re

import pytest

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._book import Book
from lecturelib.course.model._demos import offered
from lecturelib.course.model._mentions import follow_the_edition
from lecturelib.course.model._needs import needs_of, problem_needs
from tests.course.editions import ROOT, WHOLE, add_chapter, edit, text_of, write_edition

BALLS = "chapter “Regions, balls and spheres”"


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    folder = write_edition(tmp_path_factory.mktemp("edition"), "3,12,13,6,7")
    add_chapter(folder, "# Mine", "**Figure 19.2.** A.", "**Figure 19.1.** B.", before="07-adapt")
    (folder / "book" / "11-balls.ipynb").unlink()  # Its title must then come from the package.
    (folder / "book" / "draft.ipynb").write_text("{[")
    return Book(folder)


@pytest.mark.parametrize(
    "typed, shown",
    [
        ("[Chapter 6](06-rejection.ipynb#summary)", "[Chapter 4](06-rejection.ipynb#summary)"),
        ("in [chapter\n13](./13-conditional-gaussians.ipynb)", "in [chapter\n3]"),
        ("{doc}`Chapter 6 <06-rejection>`", "{doc}`Chapter 4 <06-rejection>`"),
        ("[The next chapter](07-adaptive-rejection.ipynb)", "[The next chapter]"),
        ("see [the next chapter](03-inversion.ipynb)", "see [Chapter 1]"),
        ("Figure 19.1, Figure 19.2 and Figure 19.10", "Figure 5.2, Figure 5.1 and Figure 19.10"),
        ("[Figure 6.2](06-rejection.ipynb)", "[Figure 4.2]"),
        ("By [Chapter 11](11-balls.ipynb), so", f"By the {BALLS} (not in this edition), so"),
        ("So. [Chapter 11](11-balls.ipynb) has", f"So. The {BALLS} (not in this edition) has"),
        ("x ([Chapter 11](11-balls.ipynb)).", f"x (the {BALLS}, which is not in this edition)."),
        ("a [ball](11-balls.ipynb)", f"a ball (from the {BALLS}, which is not in this edition)"),
        ("by {eq}`eq-cone-volume`", f"by an equation in the {BALLS} (not in this edition)"),
        ("by {prf:ref}`thm-guide-table`", "by the theorem “"),
        ("```{note}\nFigure 19.1\n```", "```{note}\nFigure 5.2\n```"),
    ],
)
def test_a_mention_follows_the_edition(book, typed, shown):
    assert follow_the_edition(book, book.pages["book/mine"], typed).startswith(shown)


@pytest.mark.parametrize(
    "typed",
    [
        "`Figure 19.1` and ``[Chapter 6](06-rejection.ipynb)``",
        "```python\nprint('Figure 19.1')\n```",
        "Chapter 6 and Figure 6.1 of another book, at [Chapter 6](https://a.example/06-rejection)",
        "[Chapter 11](11-bals.ipynb) and {prf:ref}`thm-guide-tabel`",  # Sphinx reports these.
    ],
)
def test_anything_else_stays_as_it_is_typed(book, typed):
    assert follow_the_edition(book, book.pages["book/mine"], typed) == typed


def test_a_link_to_a_figure_that_does_not_exist_is_an_error(book):
    with pytest.raises(CommandError, match="Figure 6.99, which 06-rejection.ipynb lacks"):
        follow_the_edition(book, book.pages["book/mine"], "[Figure 6.99](06-rejection.ipynb)")


def test_the_front_page_and_the_appendices_list_only_this_edition(book):
    assert re.findall(r"(?m)^(\d)\. \[(\w+)", text_of(book, "index")) == list(
        zip(
            "123456",
            ["Inversion", "Gaussian", "Conditional", "Acceptance", "Mine", "Squeezing"],
            strict=True,
        )
    )
    assert "| [Chapter 1](03-inversion.ipynb) | 1, 3 and 6 |" in text_of(book, "index")
    data = re.findall(r"(?m)^`(\w+)`, in (.*)", text_of(book, "data"))
    assert [name for name, _ in data] == ["horsekicks", "nile", "orings", "quakes", "stocks"]
    assert dict(data)["orings"] == "[Chapter 6](07-adaptive-rejection.ipynb)"
    assert re.findall(r"### \[(\d+)", text_of(book, "reading")) == list("12346")
    methods = text_of(book, "which-method")
    assert "ll.Rejection" in methods and "ll.Alias" not in methods and "One discrete" not in methods
    assert re.findall(r"(?m)^## (\w+)", text_of(book, "algorithms"))[:2] == [
        "Inversion",
        "Gaussian",
    ]
    assert [(demo.name, demo.number) for demo in offered(book)][1:3] == [
        ("generalized_inverse", 1),
        ("factorization", 2),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_in_a_random_edition_every_number_is_right_and_every_link_leads_somewhere(tmp_path, seed):
    chosen = random.Random(seed).sample(range(1, len(WHOLE.chapters) + 1), [1, 4, 9, 17][seed])
    book = Book(write_edition(tmp_path, ",".join(map(str, chosen))))
    for name, page in book.pages.items():
        text = text_of(book, name.removeprefix("book/"))
        for words, target in re.findall(r"\[([^\[\]]*)\]\((?:\.\./)?(\d\d)-[\w-]+\.ipynb", text):
            assert int(target) in chosen
            if number := re.fullmatch(r"(?:Chapter )?(\d+)", words):
                assert int(number[1]) == chosen.index(int(target)) + 1
        assert set(re.findall(r"Figure (\d+)\.\d", text)) <= {str(page.number)}
    assert ("ll.demos.rejection()" in text_of(book, "index")) == (6 in chosen)
    assert ("rejection" in book.demos) == (6 in chosen)


def test_with_no_numbers_a_chapter_is_named_by_its_title(tmp_path):
    edit(write_edition(tmp_path, "12,13") / "_toc.yml", "    numbered: 1\n", "")
    text = text_of(Book(tmp_path), "13-conditional-gaussians")
    assert "From [the chapter “Gaussian vectors”](12-" in text and "**Figure 2.**" in text


def test_a_book_with_none_of_our_chapters_keeps_its_typed_numbers(tmp_path):
    (tmp_path / "book").mkdir()
    (tmp_path / "book" / "index.md").write_text("# Front")
    (tmp_path / "book" / "one.md").write_text("# One\n\n**Figure 7.3.** A [link](11-balls.ipynb).")
    contents = "root: book/index\noptions: {numbered: true}\nchapters: [file: book/one]"
    (tmp_path / "_toc.yml").write_text(contents)
    assert text_of(Book(tmp_path), "one").endswith("**Figure 7.3.** A [link](11-balls.ipynb).")


def test_our_sources_type_no_number_that_an_edition_cannot_correct():
    typed = re.compile(
        r"(?<!\[)\b[Cc]hapters? \[?\d|(?<!\[)[Tt]he next chapter|Next time|next lecture"
        r"|(previous|last) (chapter|lecture)|\bPart I|(Theorem|Algorithm|Exercise|Lemma) \d"
    )
    for page in WHOLE.pages.values():
        deck = ROOT / "slides" / f"{page.path.stem}.md"
        text = page.prose + (deck.read_text("utf-8") if deck.exists() else "")
        assert not typed.search(text), page.name
        assert set(re.findall(r"(?<!\[)Figure (\d+\.\d+)", text)) == set(page.captions)


def test_each_chapter_needs_only_earlier_ones_and_each_problem_names_its_chapter():
    names = [page.name for page in WHOLE.chapters]
    for k, page in enumerate(WHOLE.chapters):
        assert needs_of(WHOLE, page) <= set(names[:k]) and page.about["summary"]
    for page in (page for page in WHOLE.pages.values() if page.is_homework):
        problems = problem_needs(page)
        assert len(problems) == 6 and all(
            set() < needs <= set(names) for needs in problems.values()
        )
