"""Commands that are printed for the user to paste."""

import re
import shlex
import sys

# PowerShell takes the curly ones for quotes too.
SINGLE_QUOTES, DOUBLE_QUOTES = "'\u2018\u2019\u201a\u201b", '"\u201c\u201d\u201e'


def as_argument(value: object) -> str:
    """For PowerShell on Windows, and there for cmd too unless it holds a dollar or the like."""
    text = str(value)
    if sys.platform != "win32":
        return shlex.quote(text)
    if re.fullmatch(r"[\w.:/\\][\w.:/\\-]*", text):
        return text
    if not re.search(f"[$`%{DOUBLE_QUOTES}]", text):
        return f'"{text}"'
    return "'" + re.sub(f"[{SINGLE_QUOTES}]", r"\g<0>\g<0>", text) + "'"
