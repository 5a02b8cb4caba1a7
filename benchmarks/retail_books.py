"""Makes the three retail books from CASdatasets' R files: `python -m benchmarks.retail_books RAW_FOLDER OUTPUT`."""

import argparse
import warnings
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import rdata

DATA_SETS = ("beMTPL97", "pg15training", "freMTPL2freq", "freMTPL2sev")
FRENCH_ROWS = 678_013
# Each book's factors, and the columns that they come from.
BELGIUM = {"driver_age": "ageph", "bonus_level": "bm", "power": "power", "vehicle_age": "agec", "formula": "coverage"}
BELGIUM |= {"sex": "sex", "fuel": "fuel", "usage": "use", "in_fleet": "fleet", "postcode": "postcode"}
GAME = {"driver_age": "Age", "bonus": "Bonus", "tenure": "Poldur", "vehicle_value": "Value", "density": "Density"}
GAME |= {"vehicle_group": "Group1", "sex": "Gender", "vehicle_kind": "Type", "vehicle_size": "Category"}
GAME |= {"occupation": "Occupation", "own_damage": "Adind", "region": "Group2", "district": "SubGroup2"}
FRENCH = {"area": "Area", "power": "VehPower", "vehicle_age": "VehAge", "driver_age": "DrivAge", "bonus": "BonusMalus"}
FRENCH |= {"brand": "VehBrand", "fuel": "VehGas", "density": "Density", "region": "Region"}


def _read(folder: Path, name: str) -> pd.DataFrame:
    with warnings.catch_warnings(action="ignore"):
        frame = rdata.read_rda(folder / f"{name}.rda")[name]
    return frame.reset_index(drop=True)


def _book(raw: pd.DataFrame, factors: dict[str, str], codes: tuple[str, ...] = (), **columns: object) -> pd.DataFrame:
    """`codes` are numbers that name a level, and so are text."""
    book = pd.DataFrame(columns | {name: raw[column] for name, column in factors.items()})
    for name, values in book.items():
        if name in (*codes, "contract_id") or not pd.api.types.is_numeric_dtype(values):
            book[name] = values.astype(str)
        else:
            book[name] = values.astype("int64" if pd.api.types.is_integer_dtype(values) else "float64")
    return book.round({"exposure": 6, "claim_amount": 2})


def _is_tested_by_id(book: pd.DataFrame) -> np.ndarray:
    return book["contract_id"].str.encode("ascii").map(zlib.crc32).to_numpy() % 4 == 0


def r_sample(count: int, size: int, seed: int) -> np.ndarray:
    """`set.seed(seed); sample(count, size)` as R drew it before version 3.6, counted from 0."""
    # R scrambles its seed 50 times, spends one word on the position, and fills the twister with the next 624.
    words = []
    for _ in range(50 + 1 + 624):
        seed = (69069 * seed + 1) % 2**32
        words.append(seed)
    twister = np.random.MT19937()
    twister.state = {"bit_generator": "MT19937", "state": {"key": np.array(words[51:], np.uint32), "pos": 624}}
    places = (twister.random_raw(size) / 2**32 * np.arange(count, count - size, -1)).astype(int)
    # Each draw moves the last number into the gap, so the draws cannot be taken together.
    left, drawn = list(range(count)), []
    for place in places.tolist():
        drawn.append(left[place])
        left[place] = left[-1]
        left.pop()
    return np.array(drawn)


def belgium(folder: Path) -> tuple[pd.DataFrame, np.ndarray]:
    raw = _read(folder, "beMTPL97")
    book = _book(
        raw,
        BELGIUM,
        ("in_fleet", "postcode"),
        contract_id=raw["id"],
        year=1997,
        exposure=raw["expo"],
        claim_count=raw["nclaims"],
        claim_amount=raw["amount"],
    )
    return book.assign(latitude=raw["lat"].round(5), longitude=raw["long"].round(5)), _is_tested_by_id(book)


def game_2015(folder: Path) -> tuple[pd.DataFrame, np.ndarray]:
    raw = _read(folder, "pg15training").round({"Density": 2})
    book = _book(
        raw,
        GAME,
        ("own_damage",),
        contract_id=raw["PolNum"],
        year=raw["CalYear"],
        exposure=raw["Exppdays"] / 365,
        claim_count=raw["Numtppd"],
        claim_amount=raw["Indtppd"],
    )
    return book, _is_tested_by_id(book)


def french_liability(folder: Path) -> tuple[pd.DataFrame, np.ndarray]:
    """Cleaned and split as in Wüthrich and Merz (2023)."""
    raw = _read(folder, "freMTPL2freq")
    if len(raw) != FRENCH_ROWS:
        raise SystemExit(f"freMTPL2freq.rda has {len(raw):,} rows. The split needs the edition of {FRENCH_ROWS:,}.")
    claims = _read(folder, "freMTPL2sev").groupby("IDpol")["ClaimAmount"].agg(claims="size", amount="sum")
    raw = raw.astype({"IDpol": "int64"}).join(claims, on="IDpol").fillna({"claims": 0, "amount": 0})
    raw = raw[raw["claims"] <= 5].sort_values("IDpol", ignore_index=True)
    book = _book(
        raw.astype({"Density": "int64"}),
        FRENCH,
        contract_id=raw["IDpol"],
        year=2012,
        exposure=raw["Exposure"].clip(upper=1),
        claim_count=raw["claims"].astype("int64"),
        claim_amount=raw["amount"],
    )
    return book, ~np.isin(np.arange(len(book)), r_sample(len(book), round(0.9 * len(book)), 500))


def write_books(raw: Path, output: Path) -> None:
    for make, factors in ((belgium, BELGIUM), (game_2015, GAME), (french_liability, FRENCH)):
        book, is_tested = make(raw)
        folder = output / "data/retail" / make.__name__
        folder.mkdir(parents=True, exist_ok=True)
        book[~is_tested].to_parquet(folder / "policies.parquet", index=False)
        book[is_tested].to_parquet(folder / "test.parquet", index=False)
        (folder / "factors.txt").write_text(",".join(factors) + "\n")
        if "latitude" in book:
            places = book[["postcode", "latitude", "longitude"]].drop_duplicates().rename(columns={"postcode": "level"})
            places.insert(0, "factor", "postcode")
            (folder / "assumptions").mkdir(exist_ok=True)
            places.sort_values("level").to_csv(folder / "assumptions/places.csv", index=False)
        print(f"{folder}: {(~is_tested).sum():,} rows to fit, and {is_tested.sum():,} to test.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Make the three retail books from CASdatasets' R files.")
    parser.add_argument("raw", type=Path, help=f"the folder of {', '.join(f'{name}.rda' for name in DATA_SETS)}")
    parser.add_argument("output", type=Path, help="the folder that RATEHOUSE_TEST_DATA will name")
    arguments = parser.parse_args()
    if missing := [f"{name}.rda" for name in DATA_SETS if not (arguments.raw / f"{name}.rda").exists()]:
        parser.error(f"{arguments.raw} lacks {', '.join(missing)}. They are in the folder data/ of CASdatasets.")
    write_books(arguments.raw, arguments.output)
