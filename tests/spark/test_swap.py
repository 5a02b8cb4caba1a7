"""The swap of a Spark schema's tables, on a catalogue that can be made to fail."""

import re
from types import SimpleNamespace

import pytest

from ratehouse.building.spark_catalogue import NEW, swap
from ratehouse.errors import BuildFailure

NAMES = ["reserves", "tariff_cells", "build_info"]


class Catalogue:
    """Its renames fail when `fails` says so of their number."""

    def __init__(self, fails):
        self.tables = dict.fromkeys(NAMES, "old") | {name + NEW: "new" for name in NAMES}
        self.fails, self.renames = fails, 0

    def sql(self, statement):
        names = re.findall(r"book\.(\w+)", statement)
        if statement.startswith("alter"):
            self.renames += 1
            if self.fails(self.renames):
                raise OSError("the catalogue is away")
            self.tables[names[1]] = self.tables.pop(names[0])
            # At no moment does the marker stand beside tables of two builds.
            assert "build_info" not in self.tables or len({self.tables.get(name) for name in NAMES}) == 1
        elif statement.startswith("drop"):
            del self.tables[names[0]]
        return SimpleNamespace(
            collect=lambda: [SimpleNamespace(tableName=name, isTemporary=False) for name in self.tables]
        )


def test_every_table_is_replaced():
    swap(catalogue := Catalogue(lambda number: False), "book", NAMES)
    assert catalogue.tables == dict.fromkeys(NAMES, "new")


@pytest.mark.parametrize("failing", range(1, 7))
def test_a_rename_that_fails_is_undone_with_those_before_it(failing):
    with pytest.raises(BuildFailure, match="nothing was published"):
        swap(catalogue := Catalogue(lambda number: number == failing), "book", NAMES)
    assert catalogue.tables == dict.fromkeys(NAMES, "old")


def test_what_cannot_be_undone_is_named():
    with pytest.raises(BuildFailure, match="Of the new build: reserves. Missing: build_info, tariff_cells."):
        swap(Catalogue(lambda number: number >= 5), "book", NAMES)
