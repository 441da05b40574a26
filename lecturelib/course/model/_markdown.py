"""Find the parts of a MyST text that we rewrite: directives, roles and links, but never code."""

import re
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass

FENCE = re.compile(
    r"^(?P<indent> *)(?P<fence>(?P<mark>[`:~])(?P=mark){2,}+)(?P<info>[^`\n]*)\n"
    r"(?P<body>.*?)^ *(?P=fence)(?P=mark)*[ \t]*$",
    re.MULTILINE | re.DOTALL,
)
DIRECTIVE = re.compile(r"\s*\{([\w:-]+)\}\s*(.*)")
OPTIONS = re.compile(r"---\n(?:.*\n)*?---\n|(?::[\w-]+:.*\n)*")
HOLD_CODE = {"code", "code-block", "code-cell", "sourcecode", "eval-rst", "raw", "math"}

CODE_SPAN = r"(?P<ticks>`++)(?:.|\n(?!\n))+?(?<!`)(?P=ticks)(?!`)"
ROLE = r"\{(?P<role>[\w:]+)\}`(?P<content>[^`]+)`"
LINK = r"(?<![!\\])\[(?P<text>(?:\\.|[^\[\]\\]|\[[^\[\]]*\])*+)\]\((?P<target>[^()\s]+)\)"
FIGURE = r"Figure(?P<space>\s)(?P<figure>\d+\.\d+)\b"
INLINE = re.compile("|".join([ROLE, CODE_SPAN, LINK, FIGURE]))


@dataclass(frozen=True)
class Directive:
    """A fenced block such as ```{prf:theorem} Title. A plain block of code has no name."""

    name: str
    argument: str
    options: dict[str, str]
    body: str

    @property
    def holds_code(self) -> bool:
        return not self.name or self.name in HOLD_CODE

    @property
    def label(self) -> str:
        return self.options.get("label") or self.options.get("name", "")


def as_directive(fence: re.Match[str]) -> Directive:
    body = textwrap.dedent(fence["body"])
    head = DIRECTIVE.match(fence["info"])
    if head is None:
        return Directive("", "", {}, body)
    lines = options[0] if (options := OPTIONS.match(body)) else ""
    pairs = re.findall(r"(?m)^:?([\w-]+): *(.*?) *$", lines)
    return Directive(head[1], head[2].strip(), dict(pairs), body.removeprefix(lines).strip("\n"))


def pieces(text: str) -> Iterator[str | re.Match[str]]:
    """The text in order, as stretches of prose and the outermost fenced blocks between them."""
    done = 0
    for fence in FENCE.finditer(text):
        yield text[done : fence.start()]
        yield fence
        done = fence.end()
    yield text[done:]


def walk(text: str) -> Iterator[str | Directive]:
    """Each stretch of prose and each directive, followed by what the directive holds."""
    for piece in pieces(text):
        if isinstance(piece, str):
            yield piece
        else:
            yield (directive := as_directive(piece))
            if not directive.holds_code:
                yield from walk(directive.body)


def map_prose(text: str, change: Callable[[str], str]) -> str:
    """Change the prose, inside directives too, and leave blocks of code as they are."""
    parts = []
    for piece in pieces(text):
        if isinstance(piece, str):
            parts.append(change(piece))
        elif as_directive(piece).holds_code:
            parts.append(piece[0])
        else:
            opening, closing = (
                piece["indent"] + piece["fence"],
                text[piece.end("body") : piece.end()],
            )
            parts.append(f"{opening}{piece['info']}\n{map_prose(piece['body'], change)}{closing}")
    return "".join(parts)


def marks_in(text: str) -> Iterator[re.Match[str]]:
    """The roles, links and mentions of a figure in the prose."""
    for prose in walk(text):
        if isinstance(prose, str):
            yield from INLINE.finditer(prose)


def split_role(content: str) -> tuple[str, str]:
    """The own text, if any, and the target of a role that holds ``target`` or ``text <target>``."""
    explicit = re.fullmatch(r"(?s)(.*?)\s*<([^<>]+)>", content)
    return (explicit[1], explicit[2]) if explicit else ("", content)


def escaped(text: str) -> str:
    """Markdown that shows this text exactly."""
    return re.sub(r"([\\`*_{}\[\]<>#$|&])", r"\\\1", " ".join(text.split()))


def in_words(items: list[str]) -> str:
    """A list as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
