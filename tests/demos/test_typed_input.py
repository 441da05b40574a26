import numpy as np
import pytest
from scipy import stats

from lecturelib._projector._chooser import OWN_INPUT, Chooser
from lecturelib._projector._formula import read_formula, read_matrix, read_numbers

X = np.array([0.5, 2.0])
POSITIVE, UNIT = (0, np.inf), (0, 1)


@pytest.mark.parametrize(
    "text, values, support",
    [
        ("-x^2/2", -(X**2) / 2, None),
        ("x * exp(-x) on (0, inf)", X * np.exp(-X), POSITIVE),
        ("1 on -1 1", [1, 1], (-1, 1)),
        ("(x > 1) - (x < 1) + pi", [np.pi - 1, np.pi + 1], None),
        ("9^9^9^9", [np.inf, np.inf], None),
        ("2x on 0,1", 2 * X, UNIT),
        ("x(1-x) on [0,1]", X * (1 - X), UNIT),
        ("exp(-|x|)", np.exp(-X), None),
        ("||x|-1| + 2|x-3|", abs(X - 1) + 2 * abs(X - 3), None),
        ("1/(1+x²)", 1 / (1 + X**2), None),
        ("x⁻² , x≥1", X**-2, (1, np.inf)),
        ("exp(-x), x>0", np.exp(-X), POSITIVE),
        ("ln(x) on 1, 3", np.log(X), (1, 3)),
        ("2lnx - x for x > 0", 2 * np.log(X) - X, POSITIVE),
        ("np.exp(-x**2)", np.exp(-(X**2)), None),
        ("lambda t: math.exp(-t) if t > 1 else 0", [0, np.exp(-2)], None),
        ("np.where((x > 0) & (x < 1), x, 0)", [0.5, 0], None),
        ("np.maximum(0, 1 - abs(x))", [0.5, 0], None),
        ("sin x on 0, pi", np.sin(X), (0, np.pi)),
        ("sin 2x cos x from 0 to π/4", np.sin(2 * X) * np.cos(X), (0, np.pi / 4)),
        ("sin^2 x + cos²(x) on [0, 2 pi)", [1, 1], (0, 2 * np.pi)),
        ("sin(x)^2/x^2", np.sin(X) ** 2 / X**2, None),
        ("sqrt(1-x) * (0 < x < 1)", [0.5**0.5, 0], None),
        ("(0<x<1) sqrt(1-x)", [0.5**0.5, 0], None),
        ("2x * 0 < x < 1", [1, 0], None),
        ("x 1{x<1}", [0.5, 0], None),
        ("f(x) = 3x^2, 0 < x < 1", 3 * X**2, UNIT),
        ("F(t) = 1 − e^(−2t), t ≥ 0", 1 - np.exp(-2 * X), POSITIVE),
        ("y = xe^-x; x in (0, ∞)", X * np.exp(-X), POSITIVE),
        ("e^{-x^2/2}/√(2π)", stats.norm.pdf(X), None),
        ("√x on 0..4", X**0.5, (0, 4)),
        ("½ + arctan(x)/π", stats.cauchy.cdf(X), None),
        ("1 - x^2 if |x| < 1", 1 - X**2, (-1, 1)),
        ("x^2(1-x)^3 when x > 0 and x < 1", X**2 * (1 - X) ** 3, UNIT),
        ("Φ(2x)", stats.norm.cdf(2 * X), None),
        ("1e-1x", X / 10, None),
    ],
)
def test_formulas(text, values, support):
    formula = read_formula(text)
    np.testing.assert_allclose(formula(X), values)
    assert formula.support == support


@pytest.mark.parametrize(
    "text, reading",
    [
        ("1/2x", "(1/2)·x"),
        ("1/2x(1-x)", "(1/2)·x·(1 − x)"),
        ("1/(2x)", "1/(2·x)"),
        ("e^-2x", "e^(−2)·x"),
        ("-2x^2 + 1", "−2·x² + 1"),
        ("(1-x)(x+2) on -2, 1", "(1 − x)·(x + 2)  on  (−2, 1)"),
        ("(-x+1)x", "(−x + 1)·x"),
        ("sin 2x", "sin(2·x)"),
    ],
)
def test_the_reading_shows_what_binds_to_what(text, reading):
    assert str(read_formula(text)) == reading


@pytest.mark.parametrize(
    "text",
    [
        "y",
        "x.real",
        "print(x)",
        "'x'",
        "exp(x, 2)",
        "x on 0",
        "x on 1, 0",
        "x on 0, x",
        "x2",
        "(x",
        "|x",
        "x, x^2 > 1",
        "__import__('os')",
        "2x 0<x<1",
        "(" * 400,
    ],
)
def test_anything_but_arithmetic_is_refused(text):
    with pytest.raises(ValueError, match="not a formula|two ends|takes 1|too long"):
        read_formula(text)


def test_matrices():
    assert read_matrix("4 2; 2 1") == read_matrix("[[4, 2], [2, 1]]") == [[4, 2], [2, 1]]
    assert read_matrix("[1 −1/2; -1 / 2 1]") == [[1, -0.5], [-0.5, 1]]
    assert read_matrix("np.array([[2, sqrt(4)], [2, 3]])") == [[2, 2], [2, 3]]
    with pytest.raises(ValueError, match="square"):
        read_matrix("1 2; 3")
    with pytest.raises(ValueError, match="not a list of numbers"):
        read_matrix("a")


@pytest.mark.parametrize("text", ["1/4 3/4", "[0.25, 0.75]", "25% 75%", "¼ ¾", "(1/4) (3/4)"])
def test_weights(text):
    assert read_numbers(text) == [0.25, 0.75]


@pytest.fixture(scope="module")
def type_in():
    chooser = Chooser([(name, None) for name in OWN_INPUT])

    def type_in(name, text):
        chooser.menu.value = name
        chooser.entry.value = text
        live = chooser.views[name][2]
        assert bool(chooser.stage.children) == bool(live)
        return chooser.message.value, live

    return type_in


@pytest.mark.parametrize("name", OWN_INPUT)
def test_each_box_draws_its_own_example(type_in, name):
    message, live = type_in(name, OWN_INPUT[name][1])
    assert "ll-reading" in message and "ll-refusal" not in message and live.image.value


@pytest.mark.parametrize(
    "text", ["sin(x)^2/x^2", "sin(x)^2/x^2 on -10, 10", "(1-cos x)/x^2 on -6 6"]
)
def test_a_removable_singularity_draws_no_warning(type_in, text):
    assert "Your function" not in type_in("rejection", text)[1].said.note


@pytest.mark.parametrize(
    "name, text, words",
    [
        ("rejection", "exp(-x)", "“on a, b”"),
        ("rejection", "<b>3x", "&lt;b&gt;3x"),
        ("inverse_transform", "x^2", "“on a, b”"),
        ("generalized_inverse", "sin x on 0, 3", "cdf"),
        ("alias_table", "1 -2", "-2"),
        ("discrete_inverse", "1", "room for 2"),
        ("factorization", "1 2; 2 1", "semidefinite"),
    ],
)
def test_a_refusal_takes_the_place_of_the_picture(type_in, name, text, words):
    message, live = type_in(name, text)
    assert live is None and words in message.partition("ll-refusal")[2]
    assert "support=" not in message
