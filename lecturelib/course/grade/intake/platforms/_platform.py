"""What the grader asks of a platform. The answers given here suit a teacher's own class list."""

from dataclasses import dataclass

from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.tables._names import agree
from lecturelib.course.grade.tables._table import Table


@dataclass(frozen=True)
class Owner:
    """What a download says about one file: whose it is, and when it came."""

    platform: str
    id: str  # the platform's own, which means nothing in anyone else's roster
    name: str  # of a student or a team, or "" if the download does not say
    label: str  # what the results call them
    codes: tuple[str, ...] = ()  # user names, student numbers and addresses, as any roster has
    anonymous: bool = False
    team: str = ""  # equal for students who handed in one file together
    file: str = ""  # as the student named it, if the platform's label is in the same name
    attempt: str = ""  # sorts a student's attempts by age, or is "" if that is unknown
    when: str = ""  # the time, for the teacher
    late: bool = False
    feedback: str = ""  # where the platform looks for a feedback file

    @property
    def identity(self) -> tuple[str, str, str]:
        """Equal for all the files of one student."""
        return self.platform, self.id, self.name


@dataclass(frozen=True)
class IdColumn:
    """The column of a roster that holds the platform's own ids, and the id in each row."""

    column: int
    ids: list[str]

    @classmethod
    def of(cls, table: Table, column: int) -> "IdColumn":
        return cls(column, table.column(column))


class Platform:
    name = "an unrecorded platform"
    knows_names = True  # or else a "name" is whatever the student called the file
    upload_advice = ""

    def owners(self, files: list[File]) -> dict[str, list[Owner]]:
        """The owners of each name at the top of ``files`` that this platform made."""
        return {}

    def wrote(self, table: Table) -> bool:
        """Whether the roster is this platform's export."""
        return False

    def id_column(self, table: Table) -> IdColumn | None:
        return None

    def ids(self, owner: Owner) -> tuple[str, ...]:
        """What to look for in `id_column`."""
        return (owner.id,)

    def name_columns(self, table: Table) -> list[int]:
        """Columns of the students' own names that are known by their place, in any language."""
        return []

    def is_same_name(self, given: str, listed: str) -> bool:
        """Whether the name in the roster confirms the id in the download."""
        return agree(given, listed)

    def is_team_column(self, table: Table, column: int) -> bool:
        """Whether a column that the teacher names holds teams, though its heading is unknown."""
        return False

    def fits_team(self, rows_with_id: set[int], members: set[int]) -> bool:
        """Whether the id on a team's work may lead to these rows."""
        return rows_with_id == members

    def require_usable_ids(self, table: Table, owners: list[Owner]) -> None:
        """Stop if the ids could mean two things, and nothing shows which."""

    def is_marks_heading(self, heading: str) -> bool:
        """Whether it is the heading of a column whose marks can be uploaded."""
        return False

    def marks_column(self, table: Table) -> int | None:
        """The column for the marks, if the export has only one."""
        return None

    def maximum(self, table: Table, column: int) -> float | None:
        return None

    def is_locked(self, table: Table, row: int) -> bool:
        return False

    def caution(self, table: Table, row: int) -> str:
        """Anything else that the row says, and that a teacher would want to know."""
        return ""


def top_names(files: list[File]) -> list[str]:
    return sorted({file.parts[0] for file in files})
