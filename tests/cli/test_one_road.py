"""A value does not depend on the source that it came from."""

import random
from datetime import date, timedelta

import pyarrow as pa
import pytest
import sqlalchemy

from tests import fuzzing
from tests.sources import WRITERS, column, read

# As written, and as it must come back.
TEXTS = {
    "Rho\u0302ne": "Rhône",
    "Rhône": "Rhône",
    " padded\xa0": "padded",
    '="007"': "007",
    "007": "007",
    "+33": "+33",
    "=1+1": "=1+1",
    'a "b", c; d\te': 'a "b", c; d\te',
    "two\r\nlines": "two\nlines",
    "{{ 1 }} %s '": "{{ 1 }} %s '",
    "東京 🚚": "東京 🚚",
    "Total SA": "Total SA",
    "1e5": "1e5",
    "2023-03-04": "2023-03-04",
}
TIDY = ["Rhône", "007", "+33", "1e5"]


def made_up(seed):
    """A table and its right reading. Its first hundred rows are tidy, so that no reader can judge it by them."""
    draw, written, right = random.Random(seed), [], []
    # Only some seeds have a line break, which always sends a CSV file down the slow road.
    awkward = [each for each in TEXTS if seed % 2 or "\n" not in each]
    for number in range(130):
        contract, zone = draw.choices(TIDY if number < 105 else awkward, k=2)
        day = date(1975, 1, 1) + timedelta(draw.randrange(25_000))
        cents = draw.choice([0, -1, 123_425, 100_000, draw.randrange(-(10**11), 10**11)])
        row = {
            "contract_id": contract,
            "start_date": day,
            "end_date": draw.choice([None, date(9999, 12, 31), day + timedelta(365)]),
            "premium": draw.choice([None, cents / 100]),
            "claim_count": draw.randrange(4),
            "vehicle_id": draw.choice(["V1", None, "NA" if number >= 105 else "V2"]),
            "zone": zone,
            "mileage": draw.randrange(2000, 40_000) + draw.choice([0, 0.5, 0.25]),
            "garage": draw.choice([True, False, None]),
        }
        written.append(row)
        shown = row | {
            "contract_id": TEXTS[contract],
            "zone": TEXTS[zone],
            "vehicle_id": {"NA": None}.get(row["vehicle_id"], row["vehicle_id"]),
        }
        right.append({key: _spelled(cell) for key, cell in shown.items() if cell is not None})
    return pa.Table.from_pylist(written), right


def _spelled(cell):
    return (
        str(cell).lower()
        if isinstance(cell, bool)
        else str(cell).removesuffix(".0")
        if isinstance(cell, float)
        else str(cell)
    )


@pytest.mark.parametrize("kind", WRITERS)
def test_one_table_comes_back_equal_from_every_source(kind, tmp_path):
    for seed in range(2):
        table, right = made_up(seed)
        assert read(WRITERS[kind](table, tmp_path / str(seed)), factors="zone,mileage,garage") == right


def test_it_comes_back_equal_from_postgresql(postgres):
    table, right = made_up(1)
    engine = sqlalchemy.create_engine(postgres)
    table.to_pandas().to_sql("one_table", engine, index=False)
    engine.dispose()
    assert read(f"{postgres}#one_table", factors="zone,mileage,garage") == right


@pytest.mark.parametrize("target", fuzzing.TARGETS)
def test_any_input_gives_a_value_or_a_refusal(target, tmp_path):
    outcomes = {fuzzing.attempt(target, seed, tmp_path) for seed in range(fuzzing.QUICK_RUNS[target])}
    assert outcomes == {"read", "refused"}


def test_a_factor_is_read_alike_in_files_that_each_have_few_of_its_values(tmp_path):
    for part in range(3):
        rows = "".join(f"{part + 1}.{number}00;0,5\n" for number in range(10))
        (tmp_path / f"{part}.csv").write_text("mileage;exposure\n" + rows)
    assert column(tmp_path / "*.csv", "mileage", factors="mileage") == [str(100 * each) for each in range(10, 40)]


def test_a_word_among_a_factors_numbers_does_not_change_how_they_are_read(tmp_path):
    rows = "".join(f"{cell};0,5\n" for cell in ["unknown", "-", "900", *(f"{each}.200" for each in range(1, 25))])
    (tmp_path / "policies.csv").write_text("mileage;exposure\n" + rows)
    assert column(tmp_path / "policies.csv", "mileage", factors="mileage")[:4] == ["unknown", "-", "900", "1200"]


def test_thousands_are_thousands_in_a_factor_of_few_values_and_in_a_column_that_is_not_rated(tmp_path):
    (tmp_path / "policies.csv").write_text("deductible;weight;engine;exposure\n500;1.250,5;1,6;0,5\n1.000;900;2,0;1\n")
    assert read(tmp_path / "policies.csv", factors="deductible,engine") == [
        {"deductible": "500", "weight": "1250.5", "engine": "1,6", "exposure": "0.5"},
        {"deductible": "1000", "weight": "900", "engine": "2,0", "exposure": "1"},
    ]
