"""Simulated contracts, vehicles and situations."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ratehouse_udfs.arrays import Array, Integers
from ratehouse_udfs.simulation import truth

Columns = dict[str, Array | pa.Array]
BAD_ROW_EVERY = 20_011


def year_start(year: Integers | int) -> Array:
    return (np.asarray(year) - 1970).astype("datetime64[Y]").astype("datetime64[D]")


def take(columns: Columns, index: Array) -> Columns:
    return {name: values[index] for name, values in columns.items()}


def labels(names: Iterable[str], index: Array) -> pa.Array:
    return pa.array(list(names)).take(index)


def identifiers(prefix: str, numbers: Integers) -> pa.Array:
    """A negative number has no id."""
    digits = pc.utf8_lpad(pa.array(numbers, mask=numbers < 0).cast(pa.string()), 6, "0")
    return pc.binary_join_element_wise(prefix, digits, "")


def draw_situations(random: np.random.Generator, first_contract: int, count: int) -> Columns:
    rows = _draw_vehicles(random, first_contract, count)
    years = np.arange(truth.FIRST_YEAR, truth.LAST_YEAR + 1)
    start = np.maximum(rows["start"][:, None], year_start(years))
    end = np.minimum(rows["end"][:, None], year_start(years + 1) - 1)
    vehicle, year = np.nonzero(start <= end)
    rows = {**take(rows, vehicle), "start": start[vehicle, year], "end": end[vehicle, year], "year": years[year]}

    # A mid-year change ends one situation and starts another.
    days = (rows["end"] - rows["start"]).astype(int)
    changed = np.flatnonzero((random.random(len(days)) < 0.08) & (days > 60))
    later = take(rows, changed)
    later["start"] = later["start"] + random.integers(1, days[changed])
    later["discount"] = later["discount"] * 1.05
    rows["end"][changed] = later["start"] - 1
    rows = {name: np.concatenate([rows[name], later[name]]) for name in rows}

    situation, coverage = np.nonzero(rows.pop("covers"))
    rows = {**take(rows, situation), "coverage": coverage}
    return take(rows, np.lexsort((rows["start"], rows["coverage"], rows["vehicle"], rows["contract"])))


def _draw_vehicles(random: np.random.Generator, first_contract: int, count: int) -> Columns:
    opening, closing = year_start(truth.FIRST_YEAR), year_start(truth.LAST_YEAR + 1) - 1
    span = int((closing - opening).astype(int))
    size = np.minimum(np.ceil(random.lognormal(0.98, 0.95, count)), 150).astype(np.int64)
    joined = np.where(random.random(count) < 0.75, 0, random.integers(0, span, count))
    left = np.where(random.random(count) < 0.85, span, random.integers(joined, span + 1))
    contracts = {
        "contract": first_contract + 1 + np.arange(count),
        "zone": random.choice(len(truth.ZONES), count, p=truth.ZONE_SHARES),
        "activity": random.choice(len(truth.ACTIVITIES), count, p=truth.ACTIVITY_SHARES),
        "risk": random.gamma(truth.GAMMA_SHAPE, 1 / truth.GAMMA_SHAPE, count),
        "discount": random.lognormal(0, 0.1, count),
        "size": size,
        "covers": random.random((count, len(truth.COVERAGES))) < truth.TAKE_UP,
    }
    owner = np.repeat(np.arange(count), size)
    total = len(owner)
    number = np.arange(total) - np.repeat(np.cumsum(size) - size, size) + 1
    is_group = (number == 3) & (random.random(total) < 0.2)
    bought = np.where((number == 1) | (random.random(total) < 0.8), 0, random.random(total))
    sold = np.where((number == 1) | (random.random(total) < 0.85), 1, random.uniform(bought, 1))
    length = (left - joined)[owner]
    return {
        **take(contracts, owner),
        "vehicle": np.where(is_group, -1, number),
        "vehicle_count": np.where(is_group, random.integers(2, 12, total), 1),
        "is_trailer": (number > 3) & (random.random(total) < 0.06),
        "vehicle_class": random.choice(len(truth.VEHICLE_CLASSES), total, p=truth.VEHICLE_CLASS_SHARES),
        "colour": random.integers(0, len(truth.COLOURS), total),
        "start": opening + joined[owner] + (bought * length).astype(int),
        "end": opening + joined[owner] + (sold * length).astype(int),
    }


def observed_policies(rows: Columns) -> Columns:
    """The policies file. A few rows are repeated with their dates swapped, as bad rows to reject."""
    bad = np.arange(len(rows["year"]))[BAD_ROW_EVERY // 4 :: BAD_ROW_EVERY]
    is_bad = np.arange(len(rows["year"]) + len(bad)) >= len(rows["year"])
    rows = take(rows, np.concatenate([np.arange(len(rows["year"])), bad]))
    # The insurer's own prices know the vehicle class, and neither zone nor activity.
    premium = (
        2.2
        * (np.array(truth.FREQUENCY) * truth.MEAN_COST)[rows["coverage"]]
        * np.where(rows["is_trailer"], 0.15, np.array(list(truth.VEHICLE_CLASSES.values()))[rows["vehicle_class"]])
        * (1 + truth.INFLATION) ** (rows["year"] - truth.LAST_YEAR)
    )
    types = np.where(rows["is_trailer"], len(truth.VEHICLE_CLASSES), rows["vehicle_class"])
    return {
        "contract_id": identifiers("C", rows["contract"]),
        "vehicle_id": identifiers("V", rows["vehicle"]),
        "vehicle_count": rows["vehicle_count"],
        "vehicle_type": labels([*truth.VEHICLE_CLASSES, "trailer"], types),
        "coverage": labels(truth.COVERAGES, rows["coverage"]),
        "segment": labels(["small_fleet", "large_fleet"], (rows["size"] >= 10).astype(int)),
        "start_date": np.where(is_bad, rows["end"] + 1, rows["start"]),
        "end_date": np.where(is_bad, rows["start"], rows["end"]),
        "premium": np.round(premium * rows["vehicle_count"] * rows["discount"], 2),
        "zone": labels(truth.ZONES, rows["zone"]),
        "activity": labels(truth.ACTIVITIES, rows["activity"]),
        "vehicle_class": labels(truth.VEHICLE_CLASSES, rows["vehicle_class"]),
        "colour": labels(truth.COLOURS, rows["colour"]),
    }
