"""Rows shaped as `rate_tables`, into tables and back."""

from collections.abc import Sequence

import numpy as np

from ratehouse_udfs.arrays import Integers, Texts, distinct_rows
from ratehouse_udfs.functions.table_function import Block, Rows, typed
from ratehouse_udfs.tables import Rates, Side, Table

PREFIXES = ("", "second_", "third_")
SIDE_COLUMNS = {
    prefix + name: kind
    for prefix in PREFIXES
    for name, kind in typed(string="factor level", double="lower_bound upper_bound", bigint="position").items()
}


def side_of(factor: str, rows: Rows, prefix: str = "") -> tuple[Side, Integers]:
    """And each row's place on it. Names keep the order of their positions, if they have any."""
    lower, upper = (rows[f"{prefix}{end}_bound"].astype(float) for end in ("lower", "upper"))
    names, codes = rows.coded(f"{prefix}level")
    positions = np.nan_to_num(rows[f"{prefix}position"].astype(float)) if f"{prefix}position" in rows else codes
    is_name = np.isnan(lower) & np.isnan(upper)
    first, place = distinct_rows(is_name, np.nan_to_num(lower, nan=-np.inf), positions * is_name, codes)
    return Side(factor, names[codes[first]], lower[first], upper[first]), place


def rates_of(rows: Rows) -> Rates:
    """The frequency's tables come first."""
    if not len(rows):
        return Rates()
    keys: list[Texts] = [rows[name] for name in ("target", *(f"{prefix}factor" for prefix in PREFIXES))]
    keys = [np.where(np.equal(each, np.array(None)), "", each).astype(str) for each in keys]
    first, table_number = distinct_rows(*keys)
    bases, tables = [], []
    for number, (_, *factors) in enumerate(zip(*(each[first].tolist() for each in keys), strict=True)):
        own = rows.kept(table_number == number)
        if not factors[0]:
            bases.append(own["relativity"][0])
            continue
        sides, places = zip(
            *(side_of(name, own, prefix) for name, prefix in zip(factors, PREFIXES, strict=True) if name), strict=True
        )
        relativities, exposure = np.ones([len(each) for each in sides]), np.zeros([len(each) for each in sides])
        relativities[places], exposure[places] = own["relativity"], np.nan_to_num(own["exposure"].astype(float))
        tables.append(Table(sides, relativities, exposure))
    return Rates(float(np.prod(bases)) if bases else np.nan, tables)


def side_columns(sides: Sequence[Side]) -> Block:
    """They broadcast with arrays that have an axis for each side."""
    block: Block = {}
    for prefix, side, row in zip(PREFIXES, sides, np.ix_(*(np.arange(len(each)) for each in sides)), strict=False):
        own = {"level": side.names[row], "lower_bound": side.lower[row], "upper_bound": side.upper[row]}
        block |= {prefix + name: each for name, each in (own | {"factor": side.factor, "position": row + 1}).items()}
    return block
