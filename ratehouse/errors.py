"""Faults that are the user's to mend, and those that are not."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

LONGEST_LINE, MOST_LINES, MOST_ROWS = 1500, 25, 10


def shortened(line: str) -> str:
    return line if len(line) <= LONGEST_LINE else f"{line[: LONGEST_LINE - 500]} [...] {line[-400:]}"


class RatehouseError(Exception):
    """Its message is the one that the command line prints."""

    def __init__(self, message: str = "") -> None:
        # A cell or a header that it quotes may be of any length.
        super().__init__("\n".join(map(shortened, message.split("\n"))))


class BadInput(RatehouseError, ValueError):
    """An input, an assumption or a setting is at fault. The command line exits with 2."""


class BuildFailure(RatehouseError, RuntimeError):
    """A build failed for another cause, such as a full disk. The command line exits with 1."""


def is_machine_fault(error: Exception) -> bool:
    """Such as a full disk, or too little memory. DuckDB's exceptions go by name, since it is slow to import."""
    of_duckdb = ("IOException", "OutOfMemoryException", "TransactionException", "FatalException")
    return isinstance(error, OSError) or any(each.__name__ in of_duckdb for each in type(error).__mro__)


def suggestion(name: str, known: Iterable[str]) -> str:
    close = get_close_matches(name.lower(), list(known), 1)
    return f' Did you mean "{close[0]}"?' if close else ""


def some_rows(rows: Sequence[object]) -> str:
    """Such as "rows 2, 5, 9 and 40 more"."""
    more = f" and {len(rows) - MOST_ROWS:,} more" * (len(rows) > MOST_ROWS)
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:MOST_ROWS]))}{more}"


def grouped(lines: Iterable[str]) -> str:
    """A refusal that fits a screen. Over three rows of one file that share a cause are one line."""
    causes: dict[object, list[tuple[str, re.Match[str] | None]]] = {}
    for line in lines:
        found = re.fullmatch(r"(.*?), row (\d+), (.*)", line)
        causes.setdefault((found[1], re.sub('".*"', "", found[3])) if found else line, []).append((line, found))
    shown = []
    for alike in causes.values():
        rows = [found for _, found in alike if found]
        if len(rows) > 3:
            shown.append(f"{rows[0][0].rstrip('.')}. The same holds for {some_rows([each[2] for each in rows[1:]])}.")
        else:
            shown += [line for line, _ in alike]
    return "\n".join(shown[:MOST_LINES] + [f"And {len(shown) - MOST_LINES:,} more."] * (len(shown) > MOST_LINES))
