"""A book: its inputs, assumptions and settings, from the command line and from a project's ratehouse.yml."""

import argparse
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from ratehouse import settings
from ratehouse.errors import BadInput, suggestion

INPUTS = ("policies", "claims", "movements", "triangles")
BOOK_FILE = "ratehouse.yml"


@dataclass(frozen=True)
class Book:
    """With no inputs, it is the simulated demo."""

    inputs: dict[str, str] = field(default_factory=dict)
    renames: dict[str, str] = field(default_factory=dict)
    assumptions: Path | None = None
    settings: dict[str, Any] = field(default_factory=dict)
    output: Path | None = None


def from_arguments(arguments: argparse.Namespace) -> Book:
    """Flags win. With no input among them, ratehouse.yml is read from the current folder."""
    inputs = {name: getattr(arguments, name) for name in INPUTS if getattr(arguments, name)}
    saved = _saved(Path(arguments.project or ".")) if arguments.project or not inputs else {}
    inputs = {name: saved[name] for name in INPUTS if saved.get(name)} | inputs
    if not inputs:
        raise BadInput("Name an input with --policies, --claims or --triangles, or try `ratehouse demo`.")
    if "movements" in inputs and "claims" not in inputs:
        raise BadInput("--movements needs --claims, which say when each claim occurred.")
    given = saved.get("settings", {}) | settings.pairs(arguments.set, "--set")
    if arguments.factors is not None:
        given["factors"] = arguments.factors
    assumptions, output = arguments.assumptions or saved.get("assumptions"), getattr(arguments, "output", None)
    return Book(
        inputs,
        saved.get("rename", {}) | settings.pairs(arguments.rename, "--rename"),
        Path(assumptions) if assumptions else None,
        settings.checked(given),
        Path(output or saved["output"]) if output or saved.get("output") else None,
    )


def _saved(folder: Path) -> dict[str, Any]:
    path = folder / BOOK_FILE
    if not path.exists():
        if folder != Path("."):
            raise BadInput(f"{path}: no such file. `ratehouse init` writes one.")
        return {}
    try:
        # Every value is read as text, so that a column named `no` or `010` stays what it is.
        saved = yaml.load(path.read_text(encoding="utf-8-sig"), yaml.BaseLoader) or {}
    except (yaml.YAMLError, UnicodeError) as error:
        mark = getattr(error, "problem_mark", None)
        raise BadInput(f"{path}{f', line {mark.line + 1}' if mark else ''}: is not YAML in UTF-8.") from None
    known = {**dict.fromkeys([*INPUTS, "assumptions", "output"], str), "rename": dict, "settings": dict}
    if not isinstance(saved, dict):
        raise BadInput(f"{path}: must hold entries such as `policies: policies.csv`.")
    saved = {key: value for key, value in saved.items() if value}
    for key, value in saved.items():
        if key not in known:
            raise BadInput(f'{path}: unknown entry "{key}".{suggestion(key, known)}')
        if not isinstance(value, known[key]):
            raise BadInput(f"{path}, {key}: must be {'a path' if known[key] is str else 'names and values'}.")
        if isinstance(value, str):
            saved[key] = os.path.expandvars(value) if "://" in value or value.startswith("$") else str(folder / value)
    return saved
