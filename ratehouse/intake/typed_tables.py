"""What a source with typed columns hands over."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class TypedTable:
    path: Path
    """Of a Parquet file."""
    label: str
    names: list[str]
    zones: dict[str, str] = field(default_factory=dict)
    """The columns of instants, each with the zone that it names."""
    notes: list[str] = field(default_factory=list)
    has_only_floats: bool = False
    """Whether its whole numbers may be stored as floats."""
    day_count: str | None = None
