"""All that is known of one student's work."""

import re
from dataclasses import dataclass, field

from lecturelib.course.common._sources import digest
from lecturelib.course.grade.intake.platforms._platform import Owner


@dataclass(frozen=True)
class Adjustment:
    change: float
    reason: str
    is_by_id: bool = False  # The teacher gave the platform's id, with no name to confirm it.


@dataclass
class Result:
    """What became of one notebook of the set. Problems go by their columns in the sheet."""

    marks: dict[str, float | None]  # None: to be marked by hand
    notes: list[str] = field(default_factory=list)
    graded: bool = True  # or else the zeros say nothing about the student's work
    reasons: dict[str, list[str]] = field(default_factory=dict)  # with what hidden tests said
    file: str = ""
    when: str = ""
    details: str = ""  # the stored file that holds this notebook's part of the feedback
    code: dict[str, int] = field(default_factory=dict)  # for `_similarity`
    is_from_source: bool = False  # It has the markers of the teacher's own notebook.
    is_update: bool = False  # It took the place of another, through --update.


@dataclass
class Row:
    """The last two fields are worked out anew on every run."""

    student: str
    owner: Owner
    results: list[Result]
    adjustments: list[Adjustment] = field(default_factory=list)
    private_notes: list[str] = field(default_factory=list)  # never in the student's feedback

    @property
    def marks(self) -> dict[str, float | None]:
        return {column: mark for each in self.results for column, mark in each.marks.items()}

    @property
    def reasons(self) -> dict[str, list[str]]:
        return {column: why for each in self.results for column, why in each.reasons.items()}

    @property
    def graded(self) -> bool:
        return all(result.graded for result in self.results)

    @property
    def earned(self) -> float:
        return sum(mark or 0 for mark in self.marks.values())

    @property
    def change(self) -> float:
        return sum(adjustment.change for adjustment in self.adjustments)

    @property
    def score(self) -> float:
        return max(0.0, round(self.earned + self.change, 9))

    @property
    def by_hand(self) -> list[str]:
        return [column for column, mark in self.marks.items() if mark is None]

    @property
    def is_marked_by_teacher(self) -> bool:
        """A penalty alone does not show that anyone has marked the work."""
        return any(adjustment.change >= 0 for adjustment in self.adjustments)

    @property
    def is_final(self) -> bool:
        """Whether the score can go into a gradebook as it is."""
        return (self.graded and not self.by_hand) or self.is_marked_by_teacher

    @property
    def notes(self) -> list[str]:
        """What both the student and the teacher are told."""
        notes = [note for result in self.results for note in result.notes]
        if self.by_hand and not self.is_marked_by_teacher:
            notes.append(f"mark by hand: {', '.join(self.by_hand)}")
        return list(dict.fromkeys(notes))

    @property
    def needs_a_look(self) -> bool:
        return bool(self.notes or self.private_notes)

    @property
    def status(self) -> str:
        return "; ".join([*self.notes, *self.private_notes]) or "ok"

    @property
    def page(self) -> str:
        """A name from an archive may be too long for a file, or hold what Windows forbids."""
        safe = re.sub(r'[<>:"/\\|?*]', "_", self.student).encode()[:200].decode(errors="ignore")
        suffix = "" if safe == self.student else f"-{digest([self.student])[:6]}"
        return f"{safe}{suffix}.html"


def number(value: float | None) -> str:
    return "" if value is None else f"{value:.10g}"
