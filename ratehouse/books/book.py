"""A book: its inputs, assumptions and settings, as a build takes them."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from ratehouse.books import project, settings
from ratehouse.books.settings import Settings
from ratehouse.errors import BadInput, suggestion

INPUTS = ("policies", "claims", "movements", "triangles")
# A path, a pattern or a URL; or a table in memory, of any library that `intake.frames` knows.
Source: TypeAlias = object


@dataclass(frozen=True)
class EarlierReading:
    """How a warehouse read one of its inputs. A later file starts from it."""

    formats: dict[str, str] = field(default_factory=dict)
    renames: dict[str, str] = field(default_factory=dict)

    @property
    def numbers(self) -> list[str]:
        """The columns whose text it read as numbers."""
        return [key.removeprefix("decimal_mark.") for key in self.formats if key.startswith("decimal_mark.")]


@dataclass(frozen=True)
class StoredTariff:
    path: Path
    assumptions: dict[str, list[dict[str, str | None]]]
    curves: list[str]
    """The factors that it reads as numbers."""
    readings: dict[str, EarlierReading]
    """By input."""


@dataclass(frozen=True)
class Book:
    """With no inputs, it is the simulated demo."""

    inputs: dict[str, Source] = field(default_factory=dict)
    renames: dict[str, str] = field(default_factory=dict)
    assumptions: Path | dict[str, Source] | None = None
    settings: Settings = field(default_factory=lambda: Settings())
    output: Path | None = None
    parts: tuple[str, ...] = ()
    """Those to build. None of them means all."""
    tariffs: dict[str, StoredTariff] = field(default_factory=dict)
    """In monitoring, the finished tariffs that it is held against, by the name of their var."""
    assumption_folder: Path | None = None
    """Where the editor saves by default."""


def checked_book(
    inputs: Mapping[str, Source],
    renames: Mapping[str, str],
    assumptions: str | os.PathLike[str] | Mapping[str, Source] | None,
    given: Mapping[str, object],
    output: str | os.PathLike[str] | None = None,
    only: str | Iterable[str] | None = None,
) -> Book:
    sources = {name: as_source(source) for name, source in inputs.items() if source is not None}
    if "movements" in sources and "claims" not in sources:
        raise BadInput("--movements needs --claims, which say when each claim occurred.")
    return Book(
        sources,
        dict(renames),
        _assumption_sources(assumptions),
        settings.checked(given),
        Path(output).expanduser() if output else None,
        _checked_parts(only),
        assumption_folder=Path(assumptions).expanduser() if isinstance(assumptions, str | os.PathLike) else None,
    )


def as_source(source: Source) -> Source:
    """Paths and SQLAlchemy's URLs become text."""
    if isinstance(source, os.PathLike):
        return os.fspath(source)
    if type(source).__module__ == "sqlalchemy.engine.url":
        return source.render_as_string(hide_password=False)  # type: ignore[attr-defined]
    return source


def _assumption_sources(given: str | os.PathLike[str] | Mapping[str, Source] | None) -> Path | dict[str, Source] | None:
    if isinstance(given, Mapping):
        return {name: as_source(each) for name, each in given.items() if each is not None}
    return Path(given).expanduser() if given else None


def _checked_parts(given: str | Iterable[str] | None) -> tuple[str, ...]:
    names = {name.strip() for name in (given.split(",") if isinstance(given, str) else given or [])}
    known = project.schema()["parts"]
    for name in names - set(known):
        raise BadInput(f'--only: "{name}" is not a part.{suggestion(name, known)} They are {", ".join(known)}.')
    return () if names == set(known) else tuple(name for name in known if name in names)
