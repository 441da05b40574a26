"""What running a cell did, cut down to plain text and pictures of bounded size."""

import re
from dataclasses import dataclass, field
from typing import Any

NEWS = "application/x-lecturelib-grading+json"  # the type of what `_inside.tell` sends
MAX_TEXT = 5_000
MAX_PICTURES = 2_000_000
BASE64 = re.compile(r"[A-Za-z0-9+/=\s]+")
HIDDEN = "A hidden test failed. These try other inputs that the problem allows."
HIDDEN_REASON = "Hidden test. "  # how the teacher's version starts
NOT_ANSWERED = "Not answered."
TIMED_OUT = "This ran past the time limit and was stopped. Is there an endless loop?"


@dataclass
class Outcome:
    text: str = ""
    pictures: list[str] = field(default_factory=list)  # PNG, in base 64
    cut: bool = False
    error: str = ""  # for the student
    reason: str = ""  # for the teacher: the same, or what the hidden test said
    parts: list[dict[str, Any]] = field(default_factory=list)  # name, points, error, reason
    lines: list[str] = field(default_factory=list)  # that may fail only on this machine
    hidden: bool = False  # hidden tests are running, and nothing is recorded
    finished: bool = False  # a test got to its end,
    score: str | bool | None = None  # and this was its last value
    timed_out: bool = False
    fatal: bool = False  # the kernel died, or had to be killed
    out_of_memory: bool = False
    statement: int = 0  # the number of the last statement that a student's cell began
    blanks: list[tuple[int, str]] = field(default_factory=list)  # fingerprints, for an author

    @property
    def reasons(self) -> list[str]:
        """Why the parts failed, or else why the cell did."""
        of_parts = [part["reason"] for part in self.parts if part["error"]]
        return of_parts or ([self.reason] if self.reason else [])

    def write(self, text: str) -> None:
        if not self.hidden:
            room = MAX_TEXT - len(self.text)
            self.text += text[:room]
            self.cut |= len(text) > room

    def display(self, data: dict[str, Any]) -> None:
        picture = str(data.get("image/png", ""))
        if NEWS in data:
            self._hear(data[NEWS])
        elif self.hidden:
            pass
        elif not BASE64.fullmatch(picture):
            self.write(str(data.get("text/plain", "")) + "\n")
        elif sum(map(len, self.pictures)) + len(picture) > MAX_PICTURES:
            self.cut = True
        else:
            self.pictures.append("".join(picture.split()))

    def _hear(self, news: Any) -> None:
        match news:
            case {"hidden": True}:
                self.hidden = True
            case {"statement": int(number)}:
                self.statement = number
            case {"blank": int(number), "code": str(code)}:
                self.blanks.append((number, code))
            case {"line": str(line)} if len(self.lines) < 20:
                self.lines.append(line.partition("\n")[0][:80])
            case {"finished": True, "score": str() | bool() | None as score}:
                self.finished, self.score = True, score
            case {"error": [str(kind), str(message), str(line)], **part}:
                error, reason = self._words(kind, message[:MAX_TEXT], line)
                self.out_of_memory |= kind.endswith("MemoryError")
                if "name" in part and len(self.parts) < 26:
                    self.parts.append({**news, "error": error, "reason": reason})
                    self.hidden = False
                elif not self.error:
                    self.error, self.reason = error, reason

    def _words(self, kind: str, message: str, line: str) -> tuple[str, str]:
        """An error, for the student and for the teacher. A traceback would quote the tests."""
        said = {
            "": "",
            "NotImplementedError": NOT_ANSWERED,
            "MemoryError": "This used up the memory. Does a list or an array grow without end?",
            "StdinNotImplementedError": "Nobody can answer input() during grading.",
            "KeyboardInterrupt": TIMED_OUT,
            "AssertionError": message or "A test failed.",
        }.get(kind, f"{kind}: {message}")
        reason = said if message or kind != "AssertionError" else f"Failed: {line}"
        return (HIDDEN, HIDDEN_REASON + reason) if self.hidden and kind else (said, reason)
