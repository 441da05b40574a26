"""In any class, a student's cell holds their own mark or is left alone."""

import csv
import io
import random
from dataclasses import dataclass

import pytest

from lecturelib.course.common._errors import CommandError
from tests.course.grade.classes import MOODLE, marks

NICKNAMES = {"Ada": "Addie", "Robert": "Bo", "Cyrus": "Cy", "Zoë": "Zo", "Kim": "Kimmy"}
SURNAMES = ["Vole", "Wren", "Newt", "de la Eel", "O'Hare", "Kim", "Stoat"]
TEAMS = [["Team Red", "Team Blue", "Team Fox"], ["Group 1-2", "Group 2-1", "Group 12"], SURNAMES]
CLASSES = 150  # for each platform


@dataclass
class Person:
    first: str
    last: str
    called: str  # the first name in the download
    id: int  # the platform's
    number: int  # the university's, from the same range
    team: int
    team_name: str

    @property
    def name(self):
        return f"{self.first} {self.last}"


def people_of(rng):
    size = rng.randint(2, 9)
    ids, numbers = (rng.sample(range(1001, 1013), size) for _ in range(2))
    people, teams = [], rng.choice(TEAMS)
    for own_id, number in zip(ids, numbers, strict=True):
        first = rng.choice(list(NICKNAMES))
        called = NICKNAMES[first] if rng.random() < 0.2 else first
        last, team = rng.choice(SURNAMES), rng.randrange(3)
        people.append(Person(first, last, called, own_id, number, team, teams[team]))
    return people


def file_of(platform, person, rng):
    name, file_id = f"{person.called} {person.last}", rng.randrange(10**6, 10**7)
    squashed = "".join(filter(str.isalpha, person.last + person.called)).lower()
    numbered = f"{person.number} {person.last}"
    return {
        "Moodle": MOODLE(name, person.id),
        "Canvas": f"{squashed}_{person.id}_{file_id}_hw1.ipynb",
        "Canvas quiz": f"{squashed}{person.id}_question_1005_{file_id}_hw1.ipynb",
        "Blackboard": f"HW 1_{person.id}_attempt_2026-03-01-09-00-00_hw1.ipynb",
        "Brightspace": f"{person.id}-9 - {name} - Mar 29, 2026 105 PM/hw1.ipynb",
        "Brightspace numbers": f"{person.id}-9 - {numbered} - 1 May 2026 0900/a.ipynb",
        "names": name + "_" * (person.id - 1000) + ".ipynb",
        "numbers": f"{person.number}.ipynb",
    }[platform]


def roster_of(platform, people, rng):
    """The platform's own export or a class list, with further columns anywhere after the first."""
    halves = {"First name": lambda p: p.first, "Last name": lambda p: p.last}
    class_list = {rng.choice(["Student number", "ID"]): lambda p: p.number}
    class_list |= rng.choice([halves, {"Name": lambda p: p.name}])
    export = {
        "Moodle": {"Identifier": lambda p: f"Participant {p.id}", "Full name": lambda p: p.name},
        "Canvas": {"Student": lambda p: f"{p.last}, {p.first}", "ID": lambda p: p.id},
        "Blackboard": {**halves, "Username": lambda p: p.id, "Student ID": lambda p: p.number},
    }.get(platform.split()[0], class_list)
    # Where the download has no name, nothing could show that a bare number is of another kind.
    columns = list(
        (export if platform == "Blackboard" or rng.random() < 0.7 else class_list).items()
    )
    others = {
        "Lab partner": lambda p: f"{(q := rng.choice(people)).called} {q.last}",
        "Tutor name": lambda p: people[0].name,
        "Reviewer id": lambda p: rng.choice(people).id,
        "Seat": lambda p: rng.randint(1001, 1012),
    }
    for other in rng.sample(list(others.items()), rng.randint(0, 3)):
        columns.insert(rng.randint(1, len(columns)), other)
    columns += [("Group", lambda p: p.team_name), ("hw1", lambda p: "")]
    text = io.StringIO()
    rows = [[value(person) for _, value in columns] for person in people]
    csv.writer(text).writerows([[heading for heading, _ in columns], *rows])
    return text.getvalue()


def work_of(platform, people, rng):
    """The score of each file, and the mark that each person has earned."""
    if "teams" not in platform:
        present = [person for person in people if rng.random() < 0.85] or people
        scores = {file_of(platform, person, rng): person.id for person in present}
        return scores, [str(person.id) if person in present else None for person in people]
    scores, group_ids = {}, rng.sample(range(1001, 1013), 3)
    for team, member in {person.team: person for person in people}.items():
        if scores and rng.random() < 0.2:  # This team hands in nothing.
            continue
        name = member.team_name
        squashed = "".join(filter(str.isalnum, name)).lower()
        canvas = f"{squashed}_{member.id}_{900 + team}_hw1.ipynb"
        scores[MOODLE(name, group_ids[team]) if "Moodle" in platform else canvas] = team + 1
    return scores, [str(p.team + 1) if p.team + 1 in scores.values() else None for p in people]


@pytest.mark.parametrize(
    "platform",
    [
        *["Moodle", "Moodle teams", "Canvas", "Canvas quiz", "Canvas teams", "Blackboard"],
        *["Brightspace", "Brightspace numbers", "names", "numbers"],
    ],
)
def test_nobody_gets_another_students_mark(platform, tmp_path):
    due = given = 0
    for seed in range(CLASSES):
        rng = random.Random(f"{platform} {seed}")
        people = people_of(rng)
        roster, (scores, earned) = roster_of(platform, people, rng), work_of(platform, people, rng)
        try:
            column, _ = marks(tmp_path, roster, scores)
        except CommandError:
            column = [""] * len(people)
        for cell, own in zip(column, earned, strict=True):
            assert cell in ("", own), (seed, roster, scores, column)
        due += sum(map(bool, earned))
        given += sum(map(bool, column))
    assert given > 0.55 * due  # Leaving every cell alone would pass the test above.
