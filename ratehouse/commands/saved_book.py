"""The book that a command's flags name, over the one that a project's folder holds."""

import os
import re
from argparse import Namespace
from pathlib import Path
from typing import Any

import yaml

from ratehouse.books import project, settings
from ratehouse.books.book import INPUTS, Book, checked_book
from ratehouse.errors import BadInput, suggestion

BOOK_FILE = "ratehouse.yml"
ENTRIES = {**dict.fromkeys([*INPUTS, "assumptions", "output", "vars_from"], str), "rename": dict, "settings": dict}
# As PyYAML gives them, before `_saved` has checked their shape.
Entries = dict[str, Any]
NO_VALUE = ("", "~", "null")


def from_arguments(arguments: Namespace) -> Book:
    """Flags win. With no input among them, ratehouse.yml is read from the current folder."""
    inputs = {name: getattr(arguments, name) for name in INPUTS if getattr(arguments, name)}
    saved = _saved(Path(arguments.project or "."), set(inputs)) if arguments.project or not inputs else {}
    inputs = {name: saved[name] for name in INPUTS if saved.get(name)} | inputs
    if not inputs:
        raise BadInput("Name an input with --policies, --claims or --triangles, or try `ratehouse demo`.")
    given = saved.get("settings", {}) | settings.pairs(arguments.set, "--set")
    if arguments.factors is not None:
        given["factors"] = arguments.factors
    book = checked_book(
        inputs,
        saved.get("rename", {}) | settings.pairs(arguments.rename, "--rename"),
        arguments.assumptions or saved.get("assumptions"),
        given,
        getattr(arguments, "output", None) or saved.get("output"),
        getattr(arguments, "only", None),
    )
    if start := arguments.start_from:
        # This brings in Arrow, which most commands do without.
        from ratehouse.building.starts import started_from

        return started_from(book, start)
    return book


def _saved(folder: Path, flagged: set[str]) -> Entries:
    path = folder / BOOK_FILE
    if not path.exists():
        if folder != Path("."):
            raise BadInput(f"{path}: no such file. `ratehouse init` writes one.")
        return {}
    saved = {key: value for key, value in _entries(path).items() if value}
    for key, value in saved.items():
        if key not in ENTRIES:
            raise BadInput(f'{path}: unknown entry "{key}".{suggestion(key, ENTRIES)}')
        if not isinstance(value, ENTRIES[key]):
            raise BadInput(f"{path}, {key}: must be {'a path' if ENTRIES[key] is str else 'names and values'}.")
    if "vars_from" in saved:
        shared = _dbt_vars(folder / saved["vars_from"], flagged | set(saved))
        saved = shared | saved | {"settings": shared["settings"] | saved.get("settings", {})}
    return {key: _located(value, folder) if isinstance(value, str) else value for key, value in saved.items()}


def _dbt_vars(path: Path, replaced: set[str]) -> Entries:
    """The inputs and settings among a dbt project's vars. Those under `ratehouse` win, as they do in dbt."""
    every = _entries(path).get("vars") or {}
    own, known = every.get("ratehouse") or {}, project.schema()["settings"]
    for name in set(own) - {*known, *INPUTS, "assumptions"}:
        raise BadInput(f'{path}: the command line does not know the var "{name}".{suggestion(name, known)}')
    given = {name: value for name, value in (every | own).items() if value not in NO_VALUE}
    found: Entries = {"settings": {name: value for name, value in given.items() if name in known}}
    for name in (each for each in INPUTS if each in given and each not in replaced):
        found[name] = given[name].get("path") if isinstance(given[name], dict) else given[name]
        if not isinstance(given[name], dict) and not re.search(r"(?i)\.(csv|csv\.gz|parquet)$", str(found[name])):
            raise BadInput(
                f"{path}, {name}: names a model or a table, which only dbt reads. Give a file with --{name}."
            )
    return found


def _entries(path: Path) -> Entries:
    try:
        # Every value is read as text, so that a column named `no` or `010` stays what it is.
        entries = yaml.load(path.read_text(encoding="utf-8-sig"), yaml.BaseLoader) or {}
    except FileNotFoundError as error:
        raise BadInput(f"{path}: no such file.") from error
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        raise BadInput(f"{path}{f', line {mark.line + 1}' if mark else ''}: is not YAML in UTF-8.") from None
    if not isinstance(entries, dict):
        raise BadInput(f"{path}: must hold entries such as `policies: policies.csv`.")
    return entries


def _located(source: str, folder: Path) -> str:
    return os.path.expandvars(source) if "://" in source or source.startswith("$") else str(folder / source)
