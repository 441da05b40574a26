"""Read an expression in x, as ordinary mathematics or ordinary Python. The text is never run."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce
from typing import Any

import numpy as np
from lark import Lark, Token, UnexpectedCharacters, UnexpectedInput
from scipy import special

CONSTANTS = {"pi": np.pi, "e": np.e, "inf": np.inf}
OF_ONE: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("exp", "expm1", "log", "log1p", "log2", "log10")},
    **{name: getattr(np, name) for name in ("sqrt", "abs", "floor", "ceil", "sign")},
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(np, name) for name in ("arcsin", "arccos", "arctan")},
    **{name: getattr(special, name) for name in ("gamma", "gammaln", "erf", "erfc")},
    "sech": lambda x: 1 / np.cosh(x),
    "Phi": special.ndtr,
    "phi": lambda x: np.exp(-x * x / 2) / np.sqrt(2 * np.pi),
}
OF_SEVERAL: dict[str, Callable[..., Any]] = {
    "max": np.maximum,
    "min": np.minimum,
    "pow": np.power,
    "where": np.where,
    "clip": np.clip,
}
ARGUMENTS = {"where": 3, "clip": 3}
SIGNS: dict[str, Callable[..., Any]] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide},
    **{"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal},
    **{"and": np.logical_and, "or": np.logical_or},
}
# Other ways to write a thing, as patterns, in the order in which they are replaced.
SPELLINGS = {
    r"\\(left|right)|\\(?!cdot)|\$|\b(np|numpy|math|scipy|special|stats)\.": " ",
    **{r"\*\*": "^", r"[×·⋅∗]|\\cdot": "*", "[−–—]": "-", "[÷⁄]": "/", "≤": "<=", "≥": ">="},
    **{"π": " pi ", "∞|infinity|infty": " inf ", "√": " sqrt ", "&+": " and ", "X": "x"},
    **{r"Φ|norm\.cdf|ndtr": "Phi", r"[φϕ]|norm\.pdf": "phi", "Γ|Gamma": "gamma", "fabs": "abs"},
    **{"lgamma": "gammaln", r"(?<![a-z])ln": "log", r"\ba(?=(sin|cos|tan))": "arc"},
    **{"imum": "", "power": "pow", r"(?<![\d.^])1(?=\{)|\bI(?=[({\[])": " "},
    **{r"[{\[]": "(", r"[}\]]": ")"},
    r"\*\s*(-?[\d.]+\s*<=?\s*x\s*<=?\s*[\d.]+\s*)$": r"*(\1)",  # a last factor 0 < x < 1
}
GRAMMAR = r"""
?test: logic | logic "if" logic "else" test -> choose
?logic: both | logic OR both
?both: chain | both AND chain -> logic
?chain: sum (COMPARE sum)*
?sum: product | sum (PLUS | MINUS) product
?product: signed | product (TIMES | OVER) signed | product factor -> implied
?signed: factor | numeral | MINUS signed -> negative | PLUS signed -> same
?numeral: NUMBER | NUMBER "^" signed -> power
?factor: simple | group | group "^" signed -> power | applied
?simple: NAME | NAME "^" signed -> power
?group: "(" test ")" | FUNCTION "(" test ("," test)* ")" -> call
applied: FUNCTION bare | FUNCTION "^" NUMBER (bare | "(" test ")")
?bare: numeral | simple | bare simple -> implied | MINUS bare -> negative
OR: "or"
AND: "and"
COMPARE: /[<>]=?/
PLUS: "+"
MINUS: "-"
TIMES: "*"
OVER: "/"
NUMBER: /(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/
FUNCTION.2: /%s/
NAME: /pi|inf|e(?!lse)|x/
%%ignore /\s+/
"""
CONDITION, SUM, QUOTIENT, PRODUCT, POWER, ATOM = range(6)  # how tightly a term holds together
SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Term:
    """A function of x, and the text that shows how it was understood."""

    at: Callable[[Any], Any]
    text: str
    level: int = ATOM

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


def read_expression(text: str) -> Term:
    try:
        return _term(_parser().parse(_plain(text)))
    except UnexpectedCharacters as error:
        word = next(
            m[0]
            for m in re.finditer(r"[a-zA-Z_]+|.|\n", _plain(text))
            if m.end() > (error.pos_in_stream or 0)
        )
        why = f"“{word}” is unknown. Use x, numbers, and functions such as exp, log and sqrt"
    except UnexpectedInput:
        opened = text.count("(") != text.count(")") or text.count("|") % 2
        why = "a bracket has no partner" if opened else "a sign or a term is missing"
    raise ValueError(f"{text.strip()!r} is not a formula: {why}.")


@cache
def _parser() -> Lark:
    names = sorted([*OF_ONE, *OF_SEVERAL], key=len, reverse=True)
    return Lark(GRAMMAR % "|".join(names), start="test", parser="lalr", lexer="basic")


def _plain(text: str) -> str:
    """The text in the grammar's own signs."""
    text = re.sub("[¼-¾⅐-⅞]", r"(\g<0>)", re.sub("[⁰¹²³⁴-⁹⁻ˣ]+", r"^(\g<0>)", text))
    text = re.sub(r"\^\((\d+)\)", r"^\1 ", unicodedata.normalize("NFKC", text))
    for pattern, plain in SPELLINGS.items():
        text = re.sub(pattern, plain, text)
    # A bar closes if one is open and a term has just ended.
    first, *parts = text.split("|")
    depth = 0
    for part in parts:
        closes = depth > 0 and re.search(r"[\w).]\s*$", first) is not None
        first, depth = first + (")" if closes else " abs(") + part, depth + (-1 if closes else 1)
    return first


def _term(node: Any) -> Term:
    if isinstance(node, Token):
        if node == "x":
            return Term(lambda x: x, "x")
        value = np.float64(CONSTANTS.get(node, node))
        return Term(lambda x: value, {"pi": "π", "inf": "∞"}.get(node, str(node)))
    match node.data, node.children:
        case "same", [_, a]:
            return _term(a)
        case "negative", [_, a]:
            return _apply(np.negative, "−{}", SUM, (_term(a), QUOTIENT))
        case "sum", [a, sign, b]:
            form = "{} + {}" if sign == "+" else "{} − {}"
            return _apply(SIGNS[sign], form, SUM, (_term(a), SUM), (_term(b), QUOTIENT))
        case "product", [a, "/", b]:
            return _apply(np.divide, "{}/{}", QUOTIENT, (_term(a), POWER), (_term(b), POWER))
        case ("product", [a, _, b]) | ("implied", [a, b]):
            return _product(_term(a), _term(b))
        case "power", [a, b]:
            return _power(_term(a), _term(b))
        case "logic", [a, sign, b]:
            form = f"{{}} {sign} {{}}"
            return _apply(SIGNS[sign], form, CONDITION, (_term(a), SUM), (_term(b), SUM))
        case "chain", links:
            return _chain([_term(a) for a in links[::2]], links[1::2])
        case "choose", [a, test, b]:
            parts = [(_term(part), SUM) for part in (test, a, b)]
            return _apply(np.where, "({1} if {0}, else {2})", ATOM, *parts)
        case "applied", [name, exponent, a]:
            return _power(_call(name, [_term(a)]), _term(exponent))
    name, *arguments = node.children
    return _call(str(name), [_term(a) for a in arguments])


def _apply(function: Callable[..., Any], form: str, level: int, *parts: tuple[Term, int]) -> Term:
    text = form.format(*(term.within(least) for term, least in parts))
    return Term(lambda x: 1.0 * function(*(term.at(x) for term, _ in parts)), text, level)


def _product(a: Term, b: Term) -> Term:
    """A condition that fails gives 0, even where the other factor is undefined."""

    def times(u: Any, v: Any) -> Any:
        fails = (u == 0) & (a.level == CONDITION) | (v == 0) & (b.level == CONDITION)
        return np.where(fails, 0, u * v)

    level = SUM if re.fullmatch("−[^ /]*", a.text) else PRODUCT  # -2x needs no brackets
    return _apply(times, "{}·{}", level, (a, level), (b, POWER))


def _power(a: Term, b: Term) -> Term:
    form = "{}" + b.text.translate(SUPERSCRIPTS) if b.text.isdecimal() else "{}^{}"
    return _apply(np.power, form, POWER, (a, ATOM), (b, ATOM))


def _chain(terms: list[Term], signs: list[str]) -> Term:
    def holds(*values: Any) -> Any:
        links = (SIGNS[s](a, b) for s, a, b in zip(signs, values, values[1:], strict=False))
        return reduce(np.logical_and, links)

    return _apply(
        holds, "{}" + "".join(f" {s} {{}}" for s in signs), CONDITION, *((t, SUM) for t in terms)
    )


def _call(name: str, arguments: list[Term]) -> Term:
    count = 1 if name in OF_ONE else ARGUMENTS.get(name, 2)
    if len(arguments) != count:
        raise ValueError(f"{name} takes {count} in its brackets, and not {len(arguments)}.")
    form = "|{}|" if name == "abs" else f"{name}({', '.join(['{}'] * count)})"
    return _apply((OF_ONE | OF_SEVERAL)[name], form, ATOM, *((a, CONDITION) for a in arguments))
