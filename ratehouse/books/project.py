"""The dbt project that ships with the command line, and what it declares."""

import hashlib
import json
import os
import re
import tempfile
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Required, TypedDict

import yaml

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the project inside the package; in a clone it is the repository.
DIRECTORY = _PACKAGE / "dbt" if (_PACKAGE / "dbt" / "dbt_project.yml").exists() else _PACKAGE.parent
# What dbt is given in `--vars`.
Vars = dict[str, object]


# Each has macros or classes in the parsed project.
PARSERS = ("dbt-core", "dbt-adapters", "dbt-common", "dbt-duckdb", "dbt-spark")


class Spec(TypedDict, total=False):
    """A setting, or a column of an input or of an assumption."""

    type: Required[str]
    about: str
    default: str | float | list[float]
    choices: list[str]
    min: float
    max: float
    required: bool
    optional: bool
    reading: bool
    monitoring: str
    topic: str


class AssumptionSpec(TypedDict):
    key: list[str]
    columns: dict[str, Spec]


class Schema(TypedDict):
    version: str
    format_version: int
    most_factors: int
    parts: list[str]
    versioned_tables: dict[str, str]
    yes_words: list[str]
    no_words: list[str]
    alternatives: dict[str, list[list[str]]]
    inputs: dict[str, dict[str, Spec]]
    assumptions: dict[str, AssumptionSpec]
    first_settings: list[str]
    setting_topics: dict[str, str]
    settings: dict[str, Spec]


@cache
def schema() -> Schema:
    """Inputs, assumptions and settings, as dbt_project.yml declares them."""
    text = (DIRECTORY / "dbt_project.yml").read_text(encoding="utf-8")
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))["vars"]["ratehouse_schema"]


def source_files() -> list[Path]:
    folders = (DIRECTORY / name for name in ("macros", "models", "seeds", "tests/dbt"))
    return sorted([DIRECTORY / "dbt_project.yml", *(path for folder in folders for path in folder.rglob("*.*"))])


def cache_directory() -> Path:
    """For logs and the parsed project. Without a writable home, a private folder for this run alone."""
    try:
        directory = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ratehouse"
        directory.mkdir(mode=0o700, parents=True, exist_ok=True)
        if os.access(directory, os.W_OK):
            return directory
    except (OSError, RuntimeError):
        pass
    return Path(tempfile.mkdtemp(prefix="ratehouse-"))


def as_yaml(value: object) -> str:
    """JSON that YAML reads as the same. It refuses some characters that JSON leaves raw, and folds others as lines."""
    unsafe = r"[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]"
    return re.sub(unsafe, lambda found: f"\\u{ord(found[0]):04x}", json.dumps(value, ensure_ascii=False))


def _installed(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None


def content_hash() -> str:
    """Of the dbt project, and of the dbt that reads it."""
    digest = hashlib.sha256(repr([str(DIRECTORY), *map(_installed, PARSERS)]).encode())
    for path in source_files():
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()[:20]
