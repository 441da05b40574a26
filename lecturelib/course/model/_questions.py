"""Concept questions. In a source they are plain Markdown, so that any notebook shows them.

A question is a paragraph that starts **Question: title.**, a list of options, and a list of their
explanations inside ``<details>``.
"""

import re
from dataclasses import dataclass

RIGHT = "Right."
QUESTION = re.compile(
    r"^\*\*Question: (?P<title>[^\n]+?)\.?\*\*(?P<stem>(?:.|\n(?!\n))*)\n\s*"
    r"(?P<options>(?:[-*+] .*\n(?:[ \t]+.*\n|\n)*+)++)"
    r"<details.*\n\s*(?P<answers>(?:[-*+] .*\n(?:[ \t]+.*\n|\n)*+)++)</details>",
    re.MULTILINE,
)
ITEM = re.compile(r"(?m)^[-*+] +(?:\*\*(.+?)\*\*)? *(.*(?:\n[ \t]+.*)*)")


@dataclass(frozen=True)
class Item:
    """An option or its explanation, with the bold letter that starts it."""

    letter: str
    text: str

    @property
    def is_right(self) -> bool:
        return self.text.lstrip().startswith(RIGHT)


@dataclass(frozen=True)
class Question:
    title: str
    stem: str
    options: list[Item]
    answers: list[Item]

    @property
    def fault(self) -> str:
        """What is wrong with it, if anything."""
        letters = [option.letter for option in self.options]
        if letters != [answer.letter for answer in self.answers] or not all(letters):
            return "Its options and its answers must start with the same bold letters."
        if sum(answer.is_right for answer in self.answers) != 1:
            return f'Exactly one of its answers must start with "{RIGHT}"'
        return ""


def as_question(found: re.Match[str]) -> Question:
    """The question in a match of `QUESTION`. Its texts are Markdown."""
    options, answers = (
        [Item(*item) for item in ITEM.findall(found[part])] for part in ("options", "answers")
    )
    return Question(found["title"], found["stem"].strip(), options, answers)
