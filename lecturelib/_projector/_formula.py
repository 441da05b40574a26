"""Read what is typed in class: a function with its support, a list of weights, or a matrix."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from lecturelib._projector._expression import Term, read_expression

LONGEST = 300
NAMED = re.compile(r"\s*(?:lambda\s+(\w)\s*:|(?:log\s*)?\w+\s*(?:\((\w)\))?\s*(?:=|∝))")
WHERE = re.compile(r"[,;]|∈|\b(?:on|for|from|in|over|when|where(?!\s*\()|if(?!.*\belse\b))\b")
BETWEEN = re.compile(r"[,;]|\.\.+|\bto\b")


@dataclass(frozen=True)
class Formula:
    term: Term
    support: tuple[float, float] | None

    @np.errstate(all="ignore")
    def __call__(self, x: Any) -> Any:
        return self.term.at(x) + np.zeros_like(x)

    def __str__(self) -> str:
        if self.support is None:
            return self.term.text
        ends = ", ".join(f"{end:.6g}" for end in self.support)
        return f"{self.term.text}  on  ({ends.replace('inf', '∞').replace('-', '−')})"


def read_formula(text: str) -> Formula:
    """A text such as ``x e^-x on 0, inf`` or ``f(t) = 2t for 0 < t < 1``."""
    if len(text) > LONGEST:
        raise ValueError(f"That is too long: a formula may have {LONGEST} characters.")
    if named := NAMED.match(text):
        letter = named[1] or named[2] or "x"
        text = re.sub(rf"(?<![a-zA-Z]){letter}(?![a-zA-Z])", "x", text[named.end() :])
    formula, *where = _split(text, WHERE, 1)
    return Formula(read_expression(formula), _support(where[0]) if where else None)


def read_numbers(text: str) -> list[float]:
    """The numbers of ``1 2 3``, ``[1/6, 1/3, 1/2]`` or ``20% 80%``."""
    text = re.sub(r"\s*([/*^])\s*", r"\1", _unwrapped(text.replace("%", "/100 ")))
    words = _split(text, BETWEEN)
    words = words if len(words) > 1 else _split(text, re.compile(r"[\s:]+"))
    try:
        return [_number(word) for word in words if word.strip()]
    except ValueError:
        raise ValueError(f"{text.strip()!r} is not a list of numbers, such as 1 2 3.") from None


def read_matrix(text: str) -> list[list[float]]:
    """The rows of ``2 1/2; 1/2 2`` or of ``[[2, 1], [1, 2]]``."""
    lines = re.split(r";|\]\s*,?\s*\[", _unwrapped(text))
    rows = [read_numbers(line.strip(" []")) for line in lines if line.strip()]
    if not rows or any(len(row) != len(rows) for row in rows):
        raise ValueError("Give a square matrix, with a semicolon between rows: 2 1; 1 2.")
    return rows


def _support(text: str) -> tuple[float, float]:
    """The interval of ``0, 1``, ``[0, pi]``, ``0 to 1``, ``x > 0`` or ``|x| < 1``."""
    text = re.sub(rf"^(\s*(x\s*(∈|in\b|from\b)|{WHERE.pattern}))+", "", text)
    lower, upper = -math.inf, math.inf
    try:
        if not re.search("[<>≤≥]", text):
            lower, upper = read_numbers(text)
        for condition in re.split(r",|&|\band\b", text) if re.search("[<>≤≥]", text) else []:
            parts = re.split(r"\s*([<>≤≥])=?\s*", condition.strip())
            for small, sign, large in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
                small, large = (small, large) if sign in "<≤" else (large, small)
                if large == "x":
                    lower = max(lower, _number(small))
                elif small in ("x", "|x|", "abs(x)"):
                    upper = min(upper, _number(large))
                    lower = lower if small == "x" else max(lower, -_number(large))
                else:
                    raise ValueError
            if len(parts) < 3:
                raise ValueError
    except ValueError:
        lower = math.nan
    if not lower < upper:
        raise ValueError(
            f"{text.strip()!r} is not an interval. Give two ends, as in “on 0, 1”, or “x > 0”."
        )
    return lower, upper


@np.errstate(all="ignore")
def _number(text: str) -> float:
    term = read_expression(text[:LONGEST] + "?" * (len(text) > LONGEST))
    if re.search(r"\bx\b", term.text):
        raise ValueError(f"{text!r} is not a number.")
    return float(term.at(0))


def _depths(text: str) -> Any:
    return np.cumsum([0, *((c in "([{") - (c in ")]}") for c in text)])


def _split(text: str, separator: re.Pattern[str], most: int | None = None) -> list[str]:
    """The pieces between the separators that are outside all brackets."""
    cuts = [m.span() for m in separator.finditer(text) if _depths(text)[m.start()] == 0][:most]
    places = [0, *(place for cut in cuts for place in cut), len(text)]
    return [text[a:b] for a, b in zip(places[::2], places[1::2], strict=True)]


def _unwrapped(text: str) -> str:
    """Without the brackets round the whole."""
    text = re.sub(r"^(np\.)?array", "", text.strip())
    wrapped = len(text) > 1 and _depths(text)[1:-1].all() and text[-1] in ")]}"
    return _unwrapped(text[1:-1]) if wrapped else text
