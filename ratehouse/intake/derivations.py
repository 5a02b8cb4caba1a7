"""The columns that derived factors are made of, for the readers of policies and of prospects."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

# A column of dates may hold years instead.
TYPES = {"date": "period", "number": "number", "text": "text"}


@dataclass(frozen=True)
class Ingredients:
    names: list[str]
    """The columns that were asked for, and then all that they are made of."""
    types: dict[str, str]
    """Of those that were not asked for."""
    required: dict[str, list[tuple[str, ...]]]
    """For each column that was asked for, groups of which a table must have one column each."""


def ingredients(rows: Sequence[Mapping[str, object]], names: Iterable[str]) -> Ingredients:
    """`rows` are those of `derived_factors`."""
    asked = list(dict.fromkeys(names))
    if not rows:
        return Ingredients(asked, {}, {name: [(name,)] for name in asked})
    # Jinja is slow to load, and a single quote does without it.
    from ratehouse.books.macros import macro

    rules = macro("derivations_of")(rows)
    columns = [each for each in macro("derivation_columns")(rules, asked).values() if each["name"] not in asked]
    required = {
        name: [
            (each["name"], *reversed(each["feeds"]))
            for each in macro("derivation_columns")(rules, [name]).values()
            if not each["rule"]
        ]
        for name in asked
    }
    types = {each["name"]: TYPES[each["kind"]] for each in columns}
    return Ingredients(asked + list(types), types, required)
