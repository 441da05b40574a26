"""Every colour of the book, once: for figures, and for text on pages, slides and demos."""

TARGET = "#0b5cad"
PROPOSAL = "#d98a00"
ACCEPTED = "#009e73"
REJECTED = "#9aa1ab"
ACCENT = "#a6519b"
WRONG = "#c62f1d"
INK = "#2b3038"

# Text needs more contrast than a curve does. Each has a shade for a light and for a dark page.
TEXT = {
    "blue": (TARGET, "#74b6ff"),
    "green": ("#17705a", "#62cbb0"),
    "amber": ("#92570a", "#e8b563"),
    "purple": ("#7a3fa0", "#d2a8f0"),
    "red": ("#a82514", "#ff9d8c"),
    "grey": ("#59626e", "#aab2bd"),
    "line": ("#d5dae1", "#3a414b"),
    "tint": ("#f6f8fa", "#1b1f24"),
    "ink": ("#22272e", "#dde2e8"),
    "soft": ("#535b66", "#aab2bd"),
}


def style_sheet() -> str:
    """CSS that defines ``--palette-blue``, ``--palette-blue-on-dark`` and the rest."""
    lines = [
        f"  --palette-{name}: {light}; --palette-{name}-on-dark: {dark};"
        for name, (light, dark) in TEXT.items()
    ]
    return "\n".join([":root {", *lines, "}", ""])
