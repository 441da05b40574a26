"""Put the error that a check met into words that a student can act on."""

import traceback
from collections.abc import Callable

# What a check's own code raises when an answer is of another form than it expects.
FORM_ERRORS = (TypeError, ValueError, IndexError, AttributeError)


def in_plain_words(error: BaseException, tests: Callable[[], None]) -> BaseException:
    """The error, or a failed assertion if the tests could not use what the answer returned."""
    if not isinstance(error, FORM_ERRORS) or _students_lines(error, tests):
        return error
    if "NoneType" in str(error):
        advice = "The answer is None. Is a `return` missing?"
    else:
        advice = (
            "The check cannot use what your function gave. Does it keep its arguments, and does "
            "it `return` the form that the problem asks for, such as a pair or an array of the "
            f"stated shape? (Python said: {error})"
        )
    plain = AssertionError(advice)
    plain.__cause__ = error
    return plain.with_traceback(error.__traceback__)


def explain(error: BaseException, tests: Callable[[], None]) -> str:
    if isinstance(error, NotImplementedError):
        return "not answered yet."
    if isinstance(error, AssertionError):
        return f"not right yet. {str(error).strip()}"
    lines = [f"not right yet. {type(error).__name__}: {error}"]
    if isinstance(error, MemoryError):
        lines.append("The check tries a large case on purpose. Which array could you do without?")
    elif places := _students_lines(error, tests):
        lines.append("This happened in {}, at line {} of its cell.".format(*places[-1]))
    if type(error) is NameError:
        lines.append("Have you run the cells above? Start with the imports in the first one.")
    return "\n".join(lines)


def _students_lines(error: BaseException, tests: Callable[[], None]) -> list[tuple[str, int]]:
    """The function and line of each step of the traceback in the notebook, outside the tests."""
    return [
        (frame.f_code.co_name, number)
        for frame, number in traceback.walk_tb(error.__traceback__)
        if frame.f_globals is tests.__globals__
        and frame.f_code.co_filename != tests.__code__.co_filename
    ]
