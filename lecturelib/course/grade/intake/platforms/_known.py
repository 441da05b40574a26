"""The platforms, in the order in which they are tried. Canvas's names are the least distinct."""

from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.intake.platforms._blackboard import Blackboard
from lecturelib.course.grade.intake.platforms._brightspace import Brightspace
from lecturelib.course.grade.intake.platforms._canvas import Canvas
from lecturelib.course.grade.intake.platforms._folder import Folder
from lecturelib.course.grade.intake.platforms._gradescope import Gradescope
from lecturelib.course.grade.intake.platforms._moodle import Moodle
from lecturelib.course.grade.intake.platforms._platform import Owner, Platform
from lecturelib.course.grade.tables._table import Table

FOLDER = Folder()
UNRECORDED = Platform()  # for students who are known only from an earlier release's grades.csv
DOWNLOADS = (Gradescope(), Moodle(), Brightspace(), Blackboard(), Canvas())
PLATFORMS: dict[str, Platform] = {
    platform.name: platform for platform in (*DOWNLOADS, FOLDER, UNRECORDED)
}


def owners(files: list[File]) -> dict[str, list[Owner]]:
    """The owners of each name at the top of ``files``, if a platform made those names."""
    return next(filter(None, (platform.owners(files) for platform in DOWNLOADS)), {})


def writer_of(table: Table) -> Platform:
    """The platform that exported a roster. It need not be the one that the work came from."""
    return next((platform for platform in DOWNLOADS if platform.wrote(table)), FOLDER)
