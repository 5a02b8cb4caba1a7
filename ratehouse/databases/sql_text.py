"""Users' text, made safe for DuckDB's SQL and for spreadsheets."""

import re
from pathlib import Path
from typing import TypeVar


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def file_literal(path: Path) -> str:
    """DuckDB's readers take every path for a pattern."""
    return literal(re.sub(r"[\[*?]", r"[\g<0>]", str(path)))


Cell = TypeVar("Cell")
FORMULA_START = r"^\s*[=+\-@]|^[\t\r]"


def spreadsheet_text(value: Cell) -> Cell | str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{value}" if isinstance(value, str) and re.match(FORMULA_START, value) else value
