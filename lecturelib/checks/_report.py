"""The verdict of a check, as text and in a notebook."""

import base64
import html
from collections.abc import Sequence

from lecturelib._palette import ACCEPTED, WRONG
from lecturelib.checks.telling._panels import Deviations, Histogram, Scatter

LAW_IN_DOUBT = "look at the law first: "
CHECKED = "Checked: shape, support, fit, tails, spread, repeats, independence, use of rng."


class Report:
    """What `check_sampler` found. It is true if the sampler passed.

    As the last line of a notebook cell it shows the verdict and two plots. As text it is the
    verdict and the reasons; the text of a pass does not depend on the seed.

    Attributes
    ----------
    passed : bool
        Whether no test found a fault.
    reasons : list of str
        The faults found, the most useful first. Empty for a pass.

    Examples
    --------
    >>> import lecturelib as ll
    >>> from scipy import stats
    >>> report = ll.check_sampler(lambda size, rng: 2 * rng.random(size), stats.uniform(), rng=1)
    >>> report.passed
    False
    >>> report.reasons[0]
    'the values would fit if divided by 2: rate and scale swapped?'
    """

    def __init__(
        self,
        reasons: Sequence[str],
        _n: int = 0,
        _panels: tuple[Histogram | Scatter, Deviations] | None = None,
    ) -> None:
        self.reasons = list(reasons)
        self.passed = not self.reasons
        self._n = _n
        self._panels = _panels

    def require(self) -> None:
        """Raise `AssertionError`, with the reasons, unless the sampler passed."""
        __tracebackhide__ = True  # pytest and IPython then show the caller's line
        if not self.passed:
            raise AssertionError(str(self))

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        lines = [CHECKED] if self.passed else [f"- {reason}" for reason in self.reasons]
        return "\n".join([": ".join(self._verdict()), *lines])

    def _verdict(self) -> tuple[str, str]:
        if self.passed:
            return "Passed", f"{self._n:,} draws agree with the target law."
        if self.reasons[0].startswith(LAW_IN_DOUBT):
            return "Failed", "the draws do not fit the law as it was given."
        return "Failed", "the sampler is not right."

    def _repr_html_(self) -> str:
        word, sentence = self._verdict()
        colour = ACCEPTED if self.passed else WRONG
        items = "".join(f"<li>{html.escape(reason)}</li>" for reason in self.reasons)
        body = f'<ul style="margin:0.3em 0 0">{items}</ul>' if items else f"<div>{CHECKED}</div>"
        # Text keeps the page's colour, and the classes stop MathJax reading a student's "$".
        return (
            '<div class="ll-report tex2jax_ignore mathjax_ignore" '
            f'style="border-left:4px solid {colour};background:{colour}1f;padding:0.5em 0.8em;'
            f'overflow-wrap:anywhere"><strong>{word}:</strong> {sentence}{body}</div>'
        )

    def _ipython_display_(self) -> None:
        """Two outputs, since a front end shows only one form of each: the verdict, the plots."""
        from IPython.display import display

        display({"text/plain": repr(self), "text/html": self._repr_html_()}, raw=True)
        if self._panels is None:
            return
        from lecturelib.checks.telling._picture import description, picture

        png = picture(*self._panels)
        shown = {"width": int.from_bytes(png[16:20]) // 2, "alt": description(*self._panels)}
        # The picture has no text form, which tools that compare outputs would count.
        data = {"image/png": base64.b64encode(png).decode()}
        display(data, metadata={"image/png": shown}, raw=True)
