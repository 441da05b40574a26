"""Find a student in the results by what a teacher calls them."""

from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.tables._names import plain_id, plain_name, spellings


def students_called(text: str, owners: dict[str, Owner]) -> list[str]:
    """The label itself, or else the labels of all who have that name or id."""
    if text in owners:
        return [text]
    as_id, as_name = plain_id(text), spellings(text)
    found = [label for label in owners if plain_id(label) == as_id] or [
        label
        for label, owner in owners.items()
        if as_id in map(plain_id, [owner.id, *owner.codes]) or plain_name(owner.name) in as_name
    ]
    return found if as_id else []


def is_platform_id(text: str, owner: Owner) -> bool:
    """Whether it is only the platform's own id, which can equal somebody's student number."""
    known_outside = map(plain_id, [owner.label, *owner.codes])
    return plain_id(text) == plain_id(owner.id) and plain_id(text) not in known_outside
