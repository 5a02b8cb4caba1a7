"""A tariff file as text: a line for each row, under a hash."""

import hashlib
import json
from functools import lru_cache
from pathlib import Path
from typing import Any

import rfc8785

from ratehouse.errors import BadInput
from ratehouse.warehouse.tariff_files import Document, layout


def sealed(content: Document) -> Document:
    head = {"format": layout.FORMAT, "format_version": layout.FORMAT_VERSION}
    return head | {"hash": _hash(_without_empties(head | content))} | content


def as_text(document: Document) -> str:
    def written(value: Any) -> str:
        if value and isinstance(value, list):
            return "[\n" + ",\n".join(f"  {json.dumps(row, ensure_ascii=False)}" for row in value) + "\n ]"
        return json.dumps(value)

    return (
        "{\n" + ",\n".join(f' "{name}": {written(part)}' for name, part in _without_empties(document).items()) + "\n}\n"
    )


def read(path: Path) -> Document:
    """Callers share the result, so none may change it."""
    try:
        return _parsed(path.read_bytes())
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}. `ratehouse export` writes a tariff file.") from None
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None


@lru_cache(maxsize=4)
def _parsed(content: bytes) -> Document:
    try:
        given = json.loads(content)
    except json.JSONDecodeError as error:
        raise BadInput(f"is not JSON, or is cut short. Line {error.lineno}: {error.msg}.") from None
    except (ValueError, RecursionError):
        raise BadInput("is not JSON.") from None
    if not isinstance(given, dict) or given.get("format") != layout.FORMAT:
        raise BadInput("is not a Ratehouse tariff.")
    if isinstance(given.get("format_version"), int) and given["format_version"] > layout.FORMAT_VERSION:
        raise BadInput(
            f"is of format {given.get('format_version')}, and this Ratehouse reads {layout.FORMAT_VERSION}. "
            "Upgrade Ratehouse."
        )
    try:
        if given.get("hash") == _hash(given):
            return given | {
                name: [empty | row for row in given[name]]
                for name, table in layout.TABLES.items()
                for empty in [dict.fromkeys(table.columns)]
            }
    except (rfc8785.CanonicalizationError, KeyError, TypeError, RecursionError):
        pass
    raise BadInput("does not match its hash, so it was changed after its export. Export it again.")


def _hash(content: Document) -> str:
    return hashlib.sha256(rfc8785.dumps({name: part for name, part in content.items() if name != "hash"})).hexdigest()


def _without_empties(value: Any) -> Any:
    """A whole number is written as one, whichever program has read and written it since."""
    if isinstance(value, dict):
        return {name: _without_empties(each) for name, each in value.items() if each is not None}
    if isinstance(value, list):
        return [_without_empties(each) for each in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
