import io
import json
import shutil

import duckdb
import numpy as np
import pandas as pd
import pytest

from tests.awkward_books import ODD_COVERAGE, ODD_FACTOR, ODD_LEVELS
from tests.books import write
from tests.private_books import AGE_BANDS, FACTORS, product_of_rows

FLEET = ["zone=city", "activity=haulage", "vehicle_class=van", "--vehicles", 12, "--coverage", "glass"]
COLUMNS = [
    "vehicles",
    "prior_frequency",
    "coefficient",
    "frequency",
    "pure_premium",
    "commercial_premium",
    "total_premium",
]


LARGE_BOOKS = [pytest.param(name, marks=pytest.mark.slow) for name in ("fleet", "private")]


@pytest.mark.parametrize("name", ["demo", "tuned", "odd_names", "published", "ruled", *LARGE_BOOKS])
def test_an_existing_contracts_quote_equals_its_row(name, request, run):
    book = request.getfixturevalue(name)
    contracts = book.column(
        "select unnest([min(contract_id), arg_max(contract_id, coefficient), arg_max(contract_id, "
        "vehicles)]) from tariff_contracts"
    )
    for contract in contracts:
        quotes = json.loads(run("quote", book.path, "--contract", contract, "--json"))
        rows = book.rows(
            f"select {', '.join(COLUMNS)} from tariff_contracts where contract_id = ? order by coverage", contract
        )
        quoted = [[quote[column] for column in COLUMNS] for quote in quotes]
        np.testing.assert_allclose(np.array(quoted, dtype=float), np.array(rows, dtype=float), rtol=1e-9, strict=True)


def test_a_prospect_by_hand(demo, run):
    (quote,) = json.loads(run("quote", demo.path, *FLEET, "--json"))
    cell = demo.value(
        "select pure_premium from tariff_cells where (coverage, zone, activity, vehicle_class) = ('glass', "
        "'city', 'haulage', 'van')"
    )
    assert quote["total_premium"] == pytest.approx(12 * (cell * 1.03 + 12) / 0.76 * 1.18 + 10)
    assert [step["step"] for step in quote["steps"]] == demo.column(
        "select distinct step_name from premium_steps order by step"
    )


def test_a_file_of_prospects_agrees_with_flags(demo, run, tmp_path):
    write(
        tmp_path,
        prospects="""
        Contract ID;coverage;zone;activity;vehicle_class;vehicles;year;exposure;claim_count
        P1;glass;city;haulage;van;12;;;
        P1;glass;;;;;2025;10,5;4
        =P2;glass;city;haulage;van;12;;;
    """,
    )
    new, experienced = json.loads(run("quote", demo.path, "--file", tmp_path / "prospects.csv", "--json"))
    (by_flags,) = json.loads(run("quote", demo.path, *FLEET, "--history", "2025:10.5:4", "--json"))
    assert (
        experienced["total_premium"] == pytest.approx(by_flags["total_premium"])
        and experienced["coefficient"] > 1.2 * new["coefficient"]
    )
    assert "\n'=P2,glass" in run("quote", demo.path, "--file", tmp_path / "prospects.csv", "--format", "csv")


def test_numbers_fall_in_their_band_and_earn_their_surcharge(odd_names, run):
    levels = [f"order={ODD_LEVELS[2]}", "frequency=x2", f"{ODD_FACTOR}=only", "--coverage", ODD_COVERAGE, "--json"]
    (young,), (banded,) = (json.loads(run("quote", odd_names.path, f"Driver Age={age}", *levels)) for age in (22.5, 24))
    assert (
        young["commercial_premium"]
        == banded["commercial_premium"]
        == pytest.approx((young["pure_premium"] + 10) / 0.8 * 1.15)
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["zone=mars", *FLEET[1:]], 'zone: "mars" is not a known level. Known: city, country, mountain, suburb, town'),
        (FLEET[1:], "zone: is missing"),
        ([*FLEET[:3], "--coverage", "theft"], "Known: glass, liability, own_damage"),
        ([*FLEET[:3], "--history", "2025:3:1"], "past claims need their coverage"),
        ([*FLEET, "--history", "2025:-3:1"], "cannot be negative"),
        (["zon=city"], 'Did you mean "zone"'),
        (["--contract", "nobody"], "No contract"),
    ],
)
def test_a_bad_request_is_refused_with_what_is_known(demo, run, flags, message):
    assert message in run("quote", demo.path, *flags, status=2)


@pytest.fixture
def prospects():
    """With numbers between and beyond the book's, and a place that has no exposure."""
    random = np.random.default_rng(1)
    levels = {
        "driver_age": np.arange(15, 105, 0.5),
        "power": np.arange(20, 300),
        "vehicle_age": np.arange(30),
        "fuel": ["petrol", "diesel", "electric"],
        "usage": ["private", "business"],
        "colour": ["red", "white"],
        "postcode": ["P000001", "P000050", "P000123"],
    }
    drawn = pd.DataFrame({name: random.choice(each, 300) for name, each in levels.items()})
    return drawn.assign(contract_id=[f"{number:03}" for number in range(300)])


@pytest.mark.slow
def test_a_file_of_prospects_is_the_product_of_the_rate_tables(private, prospects, run, tmp_path):
    prospects.to_csv(tmp_path / "prospects.csv", index=False)
    quotes = pd.read_csv(
        io.StringIO(run("quote", private.path, "--file", tmp_path / "prospects.csv", "--format", "csv"))
    )
    frequency, severity = (product_of_rows(private, prospects, target) for target in ("frequency", "severity"))
    assert list(quotes.columns) == ["contract_id", "coverage", *COLUMNS, "selected_premium", "bill_premium"]
    assert quotes.prior_frequency.to_numpy() == pytest.approx(frequency, rel=1e-10)
    assert (quotes.pure_premium / quotes.coefficient).to_numpy() == pytest.approx(frequency * severity, rel=1e-10)


@pytest.mark.slow
def test_unknown_levels_are_all_listed_or_else_priced_at_the_average(private, prospects, run, tmp_path):
    file = prospects.astype(object).assign(usage="private")
    file.loc[[2, 7, 250], "usage"], file.loc[7, "postcode"], file.loc[9, "power"] = "taxi", "nowhere", "strong"
    file.to_csv(tmp_path / "prospects.csv", index=False)
    flags = ["quote", private.path, "--file", tmp_path / "prospects.csv", "--format", "csv"]
    message = run(*flags, status=2)
    for words in (
        'rows 3, 8, 251, usage: "taxi"',
        'row 8, postcode: "nowhere"',
        'row 10, power: "strong"',
        "--unknown-levels",
    ):
        assert words in message

    quotes = pd.read_csv(io.StringIO(run(*flags, "--unknown-levels", "average")))
    assert quotes.unknown_levels.dropna().to_dict() == {
        2: "usage=taxi",
        7: "postcode=nowhere; usage=taxi",
        9: "power=strong",
        250: "usage=taxi",
    }
    usage = private.frame("from rate_tables where target = 'frequency' and term = 'usage'").set_index("level")
    average = np.average(usage.relativity, weights=usage.exposure) / usage.relativity["private"]
    as_private = product_of_rows(private, prospects.assign(usage="private"), "frequency")
    assert quotes.prior_frequency[[1, 2, 250]].to_numpy() == pytest.approx(
        as_private[[1, 2, 250]] * [1, average, average]
    )


def test_a_file_needs_no_control_and_takes_empty_cells_groups_and_band_names(ruled, run, tmp_path):
    header, rest = ",".join(name for name in FACTORS if name != "usage"), "90,5,diesel"
    rows = [
        f",{rest},grey,abroad",
        f"unknown,{rest},plain,abroad",
        *(f"{age},{rest},red,P000001" for age in (33, AGE_BANDS[2], 38)),
    ]
    write(tmp_path, prospects="\n".join([header, *rows]))
    quotes = json.loads(run("quote", ruled.path, "--file", tmp_path / "prospects.csv", "--json"))
    empty, unknown, youngest, band, oldest = (quote["pure_premium"] for quote in quotes)
    assert empty == unknown and youngest >= band >= oldest and youngest > oldest


def test_compare_by_hand(demo, run, tmp_path):
    # An older tariff that was a fifth cheaper on glass, for the same contracts less one.
    with duckdb.connect(str(shutil.copy(demo.path, tmp_path / "older.duckdb"))) as older:
        older.execute("""
            update tariff_contracts set commercial_premium = 0.8 * commercial_premium,
                prior_commercial_premium = 0.8 * prior_commercial_premium
            where coverage = 'glass'
        """)
    result = json.loads(run("compare", tmp_path / "older.duckdb", demo.path, "--cap", 0.1, "--format", "json"))
    overall = {row["coverage"]: row for row in result["impact"] if row["cut"] == "overall"}
    glass = overall["glass"]
    assert (glass["change"], glass["losers"], glass["cap_cost"]) == (
        pytest.approx(0.25),
        glass["contracts"],
        pytest.approx(0.15 * glass["current_premium"]),
    )
    assert glass["credibility_effect"] == pytest.approx(0, abs=1e-6) and overall["liability"][
        "change"
    ] == pytest.approx(0, abs=1e-12)
    assert "by fleet_size_and_segment" in run("compare", tmp_path / "older.duckdb", demo.path)


def test_sql_lists_tables_runs_queries_and_cannot_write(demo, run):
    assert "tariff_cells" in run("sql", demo.path)
    assert run("sql", demo.path, "select count(*) as n from book_summary", "--format", "csv") == "n\n3\n"
    assert "read-only" in run("sql", demo.path, "drop table reserves", status=2)
