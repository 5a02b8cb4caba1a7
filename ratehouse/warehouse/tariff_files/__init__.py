"""`tariff.json`: a tariff without its book."""

from pathlib import Path
from typing import Any

Document = dict[str, Any]
"""The content of a file, with None for each field that it leaves out."""


def is_tariff_file(path: Path) -> bool:
    return path.suffix.lower() == ".json"
