"""Read the dates in file names, such as "Mar 29, 2026 105 PM" or "29 mars 2026 1305".

A file's name cannot hold a colon, so the hour and the minute run together. A date that could
mean two times is left unread, since the wrong order would count the wrong attempt.
"""

import re
from contextlib import suppress
from datetime import datetime
from functools import cache

from babel.dates import get_month_names

from lecturelib.course.grade.tables._names import words

LANGUAGES = ("en", "en_GB", "fr", "fr_CA", "es", "pt", "de", "nl", "it", "sv", "da", "nb", "tr")
CLOCK = re.compile(
    r"(?P<day>.*\S)\s+(?P<hour>\d\d?)[:._h]?(?P<minute>\d\d)\s*((?P<half>[ap])\.?\s?m\.?)?", re.I
)
FILLERS = {"de", "at", "a", "om", "um", "kl"}


def read_dates(texts: set[str]) -> dict[str, str]:
    """Each date that can be read, as "2026-03-29 13:05". All are taken to have one form."""
    readings = [{text: _read(text, day_first) for text in texts} for day_first in (True, False)]
    counts = [sum(map(bool, reading.values())) for reading in readings]
    # One date such as 29-03-2026 shows for all of them that the day comes first.
    possible = [each for each, count in zip(readings, counts, strict=True) if count == max(counts)]
    return {text: time for text, time in possible[0].items() if time and time == possible[-1][text]}


def _read(text: str, day_first: bool) -> str:
    if not (clock := CLOCK.fullmatch(text.strip())):
        return ""
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"].lower() == "p" else 0)
    parts = [word for word in words(clock["day"]) if word not in FILLERS]
    numbers = [int(word) for word in parts if word.isdecimal()]
    names = [word for word in parts if not word.isdecimal()]
    match names, numbers:
        case [name], [_, _] if len(_months().get(name, ())) == 1:
            (month,) = _months()[name]
            day, year = sorted(numbers)
        case [], [year, month, day] if year > 31:
            pass
        case [], [first, second, year]:
            day, month = (first, second) if day_first else (second, first)
        case _:
            return ""
    with suppress(ValueError, OverflowError):
        return f"{datetime(year, month, day, hour, int(clock['minute'])):%Y-%m-%d %H:%M}"
    return ""


@cache
def _months() -> dict[str, set[int]]:
    """The months that each name or abbreviation stands for in any of the languages."""
    months: dict[str, set[int]] = {}
    for language in LANGUAGES:
        for names in (get_month_names(width, locale=language) for width in ("wide", "abbreviated")):
            for month, name in names.items():
                months.setdefault("".join(words(name)), set()).add(month)
    return months
