"""What a table is expected to hold, and how its headers are matched to that."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import partial

from ratehouse.books.book import EarlierReading
from ratehouse.errors import BadInput

MOST_COLUMNS = 2000
# Columns that staging adds, for the dbt project to read.
OWN_COLUMNS = ("row_number", "file_row_number", "intake_error", "source_row")
_USUAL_NAMES = {
    "exposure": "expo duration",
    "premium": "prime",
    "vehicle_count": "vehicles",
    "contract_id": "policy policy_id policy_number police contrat idpol",
    "claim_count": "claimnb nbclaims numclaims nb_sin claims",
    "amount": "cost incurred montant charge cout",
    "occurrence_date": "accident loss_date survenance",
    "start_date": "inception effet debut from",
    "end_date": "expiry fin to",
    "origin": "accident year",
    "age": "development lag",
    "cumulative": "paid value",
    "transaction_type": "transaction trans_type txn_type",
    "booking_date": "transaction_date entry_date accounting_date",
    "written_premium": "gwp gross_written_premium premium_written",
    "snapshot_date": "valuation_date evaluation_date as_of_date as_at_date",
    "payment_date": "paid_date date_paid",
}


def header_key(name: str) -> str:
    """As the macro of the same name."""
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).lower())


@dataclass(frozen=True)
class Layout:
    types: dict[str, str]
    """Of the columns that Ratehouse knows. Any other is text."""
    required: list[tuple[str, ...]] = field(default_factory=list)
    """One column of each group must be present."""
    renames: dict[str, str] = field(default_factory=dict)
    may_be_wide: bool = False
    also_read: frozenset[str] = frozenset()
    """The keys of other columns that a setting or an assumption names."""
    curves: dict[str, int] = field(default_factory=dict)
    """Factors that are numbers if they have at least so many values, all of them numbers."""
    supplied: frozenset[str] = frozenset()
    """Columns that come from a file's path, so that the file need not have them."""
    earlier: EarlierReading = field(default_factory=EarlierReading)
    more_types: Callable[[list[str]], dict[str, str]] = lambda names: {}
    """Of the columns that are known only by the whole header, such as a premium for each coverage."""

    def knowing(self, names: list[str]) -> "Layout":
        return replace(self, types=self.types | self.more_types(names))

    def is_read(self, name: str) -> bool:
        return name in self.types or any(name in group for group in self.required) or header_key(name) in self.also_read

    def name_of(self, header: str) -> str:
        header = unicodedata.normalize("NFC", header).replace("\0", "").strip().strip("\ufeff\u200b").strip()
        header = header[2:-1] if re.fullmatch(r'=".*"', header) else header
        renamed = {_letters(old) or old: new for old, new in (self.earlier.renames | self.renames).items()}
        header = renamed.get(_letters(header) or header, header)
        known = [*self.types, *(name for group in self.required for name in group)]
        exact = [name for name in known if header_key(name) == header_key(header)]
        name = next(iter(exact + [name for name in known if _letters(name) == _letters(header) != ""]), header)
        return f"{name}_given" if header_key(name) in OWN_COLUMNS else name

    def recognised(self, row: Sequence[str]) -> int:
        known = {*self.types, *(name for group in self.required for name in group)}
        return len({self.name_of(cell) for cell in row[:MOST_COLUMNS] if 0 < len(cell) < 200} & known)

    def names(self, headers: Sequence[str], label: str) -> list[str]:
        if len(headers) > MOST_COLUMNS:
            raise BadInput(f"{label}: its {len(headers)} columns are over the limit of {MOST_COLUMNS}.")
        own, names = self._for_headers(headers), []
        first_at: dict[str, int] = {}
        for position, header in enumerate(headers, 1):
            name = own.name_of(header) or f"column_{position}"
            if (earlier := first_at.setdefault(header_key(name), position)) != position:
                if own.recognised([header]):
                    raise BadInput(
                        f'{label}: columns {earlier} and {position} are both "{name}". Remove or rename one.'
                        + " To name triangles by several columns, use --set triangle_columns=a,b."
                        * (name == "triangle")
                    )
                while header_key(name := f"{name}_{position}") in first_at:
                    pass
                first_at[header_key(name)] = position
            names.append(name)
        return names

    def as_named(self) -> "Layout":
        """For columns that have been given their names already."""
        return replace(self, renames={}, earlier=replace(self.earlier, renames={}))

    def _for_headers(self, headers: Sequence[str]) -> "Layout":
        """The build's renames give way to columns that have those names already."""
        if not self.earlier.renames:
            return self
        bare = replace(self, earlier=EarlierReading())
        present = {bare.name_of(header) for header in headers}
        kept = {old: new for old, new in self.earlier.renames.items() if bare.name_of(new) not in present}
        return replace(self, earlier=EarlierReading(renames=kept))

    def require(self, names: Sequence[str], label: str) -> None:
        for group in self.required:
            if not set(group) & {*names, *self.supplied}:
                near = near_misses(group, [name for name in names if name not in self.types], 0.6)[:1]
                hint = "".join(f' If it is "{other}", add --rename "{other}={column}".' for column, other in near)
                raise BadInput(
                    f"{label}: no column {' or '.join(group)}.{hint} Its columns are {', '.join(names[:60])}."
                )


def near_misses(wanted: Sequence[str], present: Sequence[str], least: float = 0.9) -> list[tuple[str, str]]:
    """For each wanted column, the one present that most looks like it, if any does."""

    def likeness(column: str, other: str) -> float:
        hints = [_letters(each) for each in (column, *_USUAL_NAMES.get(column, "").split())]
        contains = any(len(hint) > 3 and hint in _letters(other) for hint in hints)
        return max(0.7 * contains, *(SequenceMatcher(None, hint, _letters(other)).ratio() for hint in hints))

    best = [(column, max(present, key=partial(likeness, column))) for column in wanted if present]
    return [pair for pair in best if likeness(*pair) >= least]
