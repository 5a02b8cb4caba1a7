"""Users' text, made safe for DuckDB's SQL."""

import re
from pathlib import Path


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def file_literal(path: Path) -> str:
    """DuckDB's readers take every path for a pattern."""
    return literal(re.sub(r"[\[*?]", r"[\g<0>]", str(path)))
