"""The dates in Brightspace's file names are read rightly, or not at all."""

import pytest

from lecturelib.course.grade.intake.platforms._dates import read_dates


@pytest.mark.parametrize(
    "text, time",
    [
        ("Mar 29, 2026 1205 PM", "2026-03-29 12:05"),
        ("Mar 29, 2026 1205 AM", "2026-03-29 00:05"),
        ("05 March 2026 612 PM", "2026-03-05 18:12"),
        ("5 Sept 2026 6:12\u202fp.m.", "2026-09-05 18:12"),
        ("5 March 2026 2026", "2026-03-05 20:26"),
        ("29 févr. 2028 9h05", "2028-02-29 09:05"),
        ("9 de octubre de 2026 2126", "2026-10-09 21:26"),
        ("9 oktober 2026 21.26", "2026-10-09 21:26"),
        ("2026-10-09 0926", "2026-10-09 09:26"),
        ("13.10.2026 926", "2026-10-13 09:26"),
        ("09-10-2026 926", None),
        ("9 October 2026", None),
        ("9 October 2026 926 CH", None),
        ("31 June 2026 926", None),
    ],
)
def test_one_date(text, time):
    assert read_dates({text}).get(text) == time


def test_one_date_can_show_the_order_of_day_and_month_in_the_others():
    assert read_dates({"09-10-2026 926", "13-10-2026 926"})["09-10-2026 926"].startswith(
        "2026-10-09"
    )
    assert read_dates({"09-10-2026 926", "10-13-2026 926"})["09-10-2026 926"].startswith(
        "2026-09-10"
    )
