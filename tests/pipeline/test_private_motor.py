"""A simulated private motor book: the truth is recovered, and the actuary's rules hold."""

import json

import numpy as np
import pandas as pd
import pytest

from tests import private_books
from tests.books import CASE_BOOK, ratehouse, write
from tests.private_books import AGE_BANDS, FACTORS, POWER_BANDS, product_of_rows

pytestmark = pytest.mark.slow


def policies_of(book):
    return pd.read_parquet(book.path.with_suffix("") / "policies.parquet")


@pytest.fixture(scope="module")
def true(private):
    return json.loads((private.path.with_suffix("") / "true_parameters.json").read_text())


def log_gap(fitted, known, weights):
    """The root mean square of the gap between two sets of relativities, whatever their bases."""
    gap = np.log(np.asarray(fitted, dtype=float) / np.asarray(known, dtype=float))
    return np.sqrt(np.average((gap - np.average(gap, weights=weights)) ** 2, weights=weights))


def test_the_tariff_is_close_to_the_true_frequency_of_every_risk(private):
    risks = policies_of(private).merge(private.frame("select contract_id, prior_frequency from tariff_contracts"))
    assert log_gap(risks.prior_frequency, risks.true_frequency, risks.exposure) < 0.11
    assert log_gap(1 + 0 * risks.exposure, risks.true_frequency, risks.exposure) > 0.35
    assert private.column("select model from model_fits where selected order by target") == [
        "poisson_smooth",
        "gamma_smooth",
    ]


@pytest.mark.parametrize(
    ("target", "factor"),
    [("frequency", "power"), ("frequency", "vehicle_age"), ("frequency", "postcode"), ("severity", "power")],
)
def test_curves_and_the_map_are_recovered_within_their_intervals(private, true, target, factor):
    rows = private.frame(f"""
        select value, known.exposure, rates.relativity, relativity_lower, relativity_upper
        from factor_levels as known inner join relativities as steps using (factor, level)
        inner join rate_tables as rates
            on (rates.target, rates.term, rates.level) = (steps.target, steps.factor, steps.rate_level)
        where steps.target = '{target}' and term = '{factor}'
    """)
    known = rows.value.map(true[f"{target}_relativities"][factor])
    assert log_gap(rows.relativity, known, rows.exposure) < 0.45 * log_gap(1 + 0 * known, known, rows.exposure)
    is_base = rows.relativity_lower.isna()
    is_held = (known / known[is_base].mean()).between(rows.relativity_lower, rows.relativity_upper)
    assert is_held[~is_base].mean() > 0.85


def test_a_place_without_exposure_is_priced_from_its_neighbours(private, true):
    rows = private.frame("from rate_tables where term = 'postcode' and target = 'frequency'")
    gap = np.log(rows.relativity / rows.level.map(true["frequency_relativities"]["postcode"]))
    assert (rows.exposure == 0).sum() == 4 and np.abs(gap - gap.mean())[rows.exposure == 0].max() < 0.15


def test_the_pair_is_found_and_the_useless_factor_is_flat(private):
    ranked = private.column("select term from term_gains where target = 'frequency' and kind = 'pair' order by rank")
    assert ranked[0] == "driver_age:fuel" and private.value("select count(*) from term_gains where kind = 'pair'") <= 2
    risk = policies_of(private).iloc[[0] * 4].assign(driver_age=[24, 24, 50, 50], fuel=["diesel", "petrol"] * 2)
    young_diesel, young_petrol, diesel, petrol = product_of_rows(private, risk, "frequency")
    assert young_diesel / young_petrol / (diesel / petrol) == pytest.approx(1.6, rel=0.2)
    low, high = private.row("select min(relativity), max(relativity) from rate_tables where term = 'colour'")
    assert 0.95 < low <= high < 1.05
    assert private.value("select term from term_gains where target = 'severity' and rank = 1") == "power"


@pytest.mark.release
def test_no_pair_is_found_where_there_is_none(built):
    unpaired = built("unpaired", lambda folder: private_books.private(folder, 60_000, "--no-pair"))
    assert unpaired.value("select count(*) from rate_tables where second_factor is not null") == 0


def test_steps_are_in_order_and_leave_no_gap(private):
    rows = private.frame("from rate_tables where term = 'power' and target = 'frequency' order by position")
    assert 8 < len(rows) <= 48 and list(rows.lower_bound[1:]) == list(rows.upper_bound[:-1])
    assert np.isnan(rows.lower_bound[0]) and rows.level.iloc[-1] == f"{rows.lower_bound.iloc[-1]:.0f} and over"
    assert np.diff(rows.relativity).all()


def test_the_rate_tables_are_the_whole_price_of_every_contract(private):
    risks = policies_of(private).merge(private.frame("from tariff_contracts"), on="contract_id")
    frequency, severity = (product_of_rows(private, risks, target) for target in ("frequency", "severity"))
    assert frequency == pytest.approx(risks.prior_frequency.to_numpy(), rel=1e-10)
    assert frequency * severity == pytest.approx(risks.prior_premium.to_numpy(), rel=1e-10)


@pytest.mark.parametrize("name", ["demo", "tuned", "fleet", "odd_names"])
def test_the_rate_tables_give_every_cell_in_the_tariff_year(name, request):
    book = request.getfixturevalue(name)
    coverage = book.value("select arg_max(coverage, claim_count) from book_summary")
    cells = book.frame("from tariff_cells").query("coverage == @coverage")
    expected = cells.frequency
    if name == "odd_names":
        ages = cells["Driver Age"].map({"young": 20, "other": 40})
        cells = cells.assign(**{"Driver Age": ages, "frequency": cells.frequency_level})
    assert product_of_rows(book, cells, "frequency", coverage) == pytest.approx(expected.to_numpy(), rel=1e-10)
    assert product_of_rows(book, cells, "severity", coverage) == pytest.approx(cells.severity.to_numpy(), rel=1e-10)


def test_a_forced_model_that_is_no_product_shows_the_rest_by_cell(tuned):
    assert tuned.value("select count(*) from rate_tables where term = 'cell adjustment'") == tuned.value(
        "select count(*) from tariff_cells"
    )
    assert "is no product of small tables" in " ".join(tuned.summary.split())


def quoted(book, **varied):
    """Prior frequency and pure premium on the cross of the levels given, with a dimension for each."""
    usual = {"driver_age": 40, "power": 90, "vehicle_age": 5, "fuel": "petrol", "colour": "blue", "postcode": "P000001"}
    grid = pd.MultiIndex.from_product(varied.values(), names=varied).to_frame(index=False).to_dict("records")
    request = [{"contract_id": f"{number:06}", "levels": usual | each} for number, each in enumerate(grid)]
    prices = np.array(book.rows("select prior_frequency, pure_premium from quote(?)", json.dumps(request)))
    return prices.T.reshape(2, *map(len, varied.values()))


def test_a_direction_holds_for_the_whole_price(ruled):
    assert ruled.value("select max(relativity) from rate_tables where term = 'driver_age:fuel'") > 1.05
    prices = quoted(ruled, driver_age=range(16, 100), fuel=["petrol", "diesel", "electric"], colour=["red", "white"])
    assert (prices[:, 1:] / prices[:, :-1]).max() < 1 + 1e-12 and (prices[:, 0] / prices[:, -1]).min() > 1.5
    frequency, _ = quoted(ruled, vehicle_age=range(22))
    assert (frequency[1:] / frequency[:-1]).min() > 1 - 1e-12


def test_a_control_is_fitted_and_moves_no_price(ruled):
    assert np.ptp(quoted(ruled, usage=["private", "business", "never seen"]), axis=1).max() == 0
    fitted = ruled.mapping(
        "select level, fitted_relativity from relativities where factor = 'usage' and target = 'frequency'"
    )
    assert fitted["business"] == pytest.approx(1.3, rel=0.15) and "usage is a control" in ruled.summary
    assert ruled.column("select distinct term from term_gains where not in_tariff order by all") == ["usage", "year"]


def test_fixed_relativities_groups_and_a_band_of_format_1_stay_in_force(ruled):
    one_way = "select level, relativity from rate_tables where target = 'frequency' and term = ? order by position"
    assert ruled.mapping(one_way, "colour").keys() == {"plain", "red", "green", "blue", "black"}
    assert (ruled.mapping(one_way, "colour")["red"], ruled.mapping(one_way, "postcode")["P000007"]) == (1.5, 2)
    assert list(ruled.mapping(one_way, "power")) == POWER_BANDS
    base = ruled.value(
        "select level from relativities where factor = 'power' and target = 'frequency' and note = 'base'"
    )
    (sports, usual), _ = quoted(ruled, power=[150, base])
    assert sports / usual == pytest.approx(3)


def test_a_current_tariff_by_band_prices_each_risk_by_its_band(ruled):
    risks = policies_of(ruled).merge(ruled.frame("from premium_changes where basis = 'current_tariff'"))
    band = np.searchsorted([int(each.split()[0]) for each in AGE_BANDS], risks.driver_age.fillna(18), "right")
    assert len(risks) == 15_000 and risks.current_premium.to_numpy() == pytest.approx(100 * band)
    assert ruled.value("select count(*) from relativities where factor = 'driver_age' and target = 'frequency'") > 30
    assert set(
        ruled.column("select level from model_coefficients where model = 'poisson' and factor = 'driver_age'")
    ) == {*AGE_BANDS, "unknown"}


def test_named_pairs_stay_and_count_toward_the_limit(ruled):
    pairs = ruled.column(
        "select distinct term from rate_tables where target = 'frequency' and second_factor is not null"
    )
    assert {"driver_age:fuel", "fuel:colour"} <= set(pairs) and len(pairs) <= 3


@pytest.fixture(scope="module")
def banded(built):
    def arguments(folder):
        flags, policies = private_books.private(folder, 6000), pd.read_parquet(folder / "policies.parquet")
        policies["vehicle_age"] = policies.vehicle_age.astype(str).mask(policies.index % 30 == 0, "NA")
        policies["colour"] = [f"{number % 25},5" if number % 26 else "several" for number in policies.index]
        policies.to_parquet(folder / "policies.parquet", index=False)
        return [*flags, "band_count=4", "max_pairs=0", "folds=2"]

    return built("banded", arguments)


def test_a_missing_mark_leaves_a_curve_and_other_text_among_numbers_is_warned_of(banded):
    kinds = banded.mapping("select term, kind from term_gains where target = 'frequency'")
    assert (kinds["vehicle_age"], kinds["colour"]) == ("curve", "category")
    assert banded.column("select subject from quality_warnings where warning = 'unread_numbers'") == ["colour"]


def test_band_count_and_no_pairs_give_a_tariff_in_bands(banded):
    sizes = banded.mapping("select term, count(*) from rate_tables where target = 'frequency' group by all")
    assert sizes.keys() == {"base", *FACTORS} and (sizes["driver_age"], sizes["power"]) == (4, 4)


def test_rules_that_cannot_hold_are_refused_together(tmp_path):
    write(
        tmp_path / "assumptions",
        factor_rules="factor,coverage,direction,role\nzone,damage,rising,\nzone,liability,,control\nzone,theft,,control",
        relativity_overrides="coverage,target,factor,level,relativity,reason\nliability,frequency,zone,south,2,x",
        places="factor,level,latitude,longitude\nzone,nord,50,3",
    )
    flags = [*CASE_BOOK, "--assumptions", tmp_path / "assumptions", "-o", tmp_path / "book.duckdb"]
    message = ratehouse("build", *flags, status=2).stderr
    for words in (
        "has no order",
        "relativity_overrides fixes",
        '"theft" is not a coverage',
        "none of its levels is in the policies",
    ):
        assert words in message


def test_too_many_factors_are_refused_before_any_file_is_read(run):
    factors = ",".join(f"f{number}" for number in range(81))
    assert "over the limit of 80" in run("build", "--policies", "absent.csv", "--factors", factors, "-o", "x", status=2)
