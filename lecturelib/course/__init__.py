"""The `lecturelib` command. Its modules are private."""

import sys

# jsonschema, which every Jupyter tool imports, spends seconds compiling this optional grammar if
# it can find it. No notebook's schema uses it.
UNUSED = "rfc3987_syntax"
sys.modules.setdefault(UNUSED, None)  # type: ignore[arg-type]
