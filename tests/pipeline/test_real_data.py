"""Public books, against figures from R."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import xlogy

from tests.books import flat_coefficients, ratehouse, reference, shared

pytestmark = pytest.mark.slow


def straub(book):
    names = ("collective", "between_variance", "within_variance")
    return dict(
        zip(
            names,
            book.row(f"select {', '.join(names)} from credibility_parameters where method = 'buhlmann_straub'"),
            strict=True,
        )
    )


def test_fleet_matches_r(fleet):
    expected = reference("fleet")
    assert fleet.value("select count(*) from contract_years") == expected["contract_years"]
    years = fleet.rows(
        "select year, sum(exposure), sum(claim_count), sum(claim_cost), sum(as_if_cost) from contract_years "
        "group by all order by all"
    )
    assert years == [pytest.approx(tuple(year.values()), rel=1e-6) for year in expected["by_year"]]
    assert fleet.coefficients("poisson") == pytest.approx(
        flat_coefficients(expected["poisson"]["coefficients"]), abs=1e-3
    )
    assert straub(fleet) == pytest.approx(expected["buhlmann_straub"], rel=1e-6)
    assert fleet.value("select sum(exposure * pure_premium / trend) from tariff_cells") == pytest.approx(
        sum(year["as_if_cost_2013"] for year in expected["by_year"]), rel=1e-6
    )


def test_on_fleet_experience_rating_is_no_worse_than_the_glm_in_a_year_that_neither_has_seen(fleet, modelled):
    folder = shared("data/fleet")
    book = {"policies": folder / "policies.csv.gz", "claims": folder / "claims.csv"}
    book["factors"] = "area,business_type,vehicle_power,vehicle_age"
    later = fleet.frame(
        "select contract_id, exposure, claim_count from contract_years where year = 2013 and exposure > 0"
    )

    def loss_to_the_glm(method):
        """In deviance. Each forecast is scaled to the year's total, so that only the ranking of contracts counts."""
        models = modelled("valuation_date=2012-12-31", f"credibility_method={method}", **book)
        rows = later.merge(models.connection.sql(f"from {models.ref('tariff_contracts')}").df())
        own, prior = (rate / (rate @ rows.exposure) for rate in (rows.frequency, rows.prior_frequency))
        return 2 * rows.claim_count @ np.log(prior / own)

    # These fleets' own claims say little, so a wrong choice of method does show.
    assert loss_to_the_glm("auto") <= 1e-6 and loss_to_the_glm("poisson_gamma") > 5


def test_on_fleet_the_smooth_tariff_forecasts_as_well_as_the_shrunk_cells(fleet):
    held = fleet.mapping("select model, deviance from model_validation where scheme = 'folds'")
    assert fleet.value("select model from model_fits where selected and target = 'frequency'") == "poisson_smooth"
    assert held["poisson_smooth"] <= held["poisson_shrunk"]


def test_panel_matches_r(panel):
    expected = reference("panel")
    counts = expected["count_models"]
    assert panel.coefficients("poisson") == pytest.approx(
        flat_coefficients(expected["poisson"]["coefficients"]), abs=1e-3
    )
    assert panel.coefficients("negative_binomial") == pytest.approx(
        flat_coefficients(counts["negative_binomial_coefficients"]), abs=1e-3
    )
    likelihoods = panel.mapping("select model, log_likelihood from model_fits")
    assert {model: likelihoods[model] for model in counts["log_likelihood"]} == pytest.approx(
        counts["log_likelihood"], abs=0.5
    )
    assert "at its bound" in panel.value("select note from model_fits where model = 'zero_inflated_negative_binomial'")
    assert straub(panel) == pytest.approx(expected["buhlmann_straub"], rel=1e-6)


@pytest.mark.release
def test_on_panel_the_tariff_forecasts_2007_as_well_as_boosted_trees(built):
    path = shared("data/panel/policies.parquet")
    flags = ["--policies", path, "--factors", "usage,vehicle_class,vehicle_power", "--set", "valuation_date=2006-12-31"]
    tariff, rows = (
        built("panel_2006", lambda folder: flags).frame("select contract_id, frequency from tariff_contracts"),
        pd.read_parquet(path),
    )
    past, later = rows[rows.year < 2007], rows[rows.year == 2007].merge(tariff)

    def deviance(expected):
        return np.sum(xlogy(later.claim_count, later.claim_count / expected) - later.claim_count + expected)

    # LightGBM, given the claim history, explains 0.252.
    assert (
        1
        - deviance(later.frequency * later.exposure)
        / deviance(past.claim_count.sum() / past.exposure.sum() * later.exposure)
        >= 0.252
    )


def test_flat_builds_with_renames_and_matches_r(built):
    flags = [
        "--policies",
        shared("data/flat/policies.csv.gz"),
        "--rename",
        "ClaimNb=claim_count",
        "ClaimAmount=claim_amount",
        "--factors",
        "VehAge,DrivAge,Gender",
    ]
    flat, expected = built("flat", lambda folder: flags), reference("severity")["flat"]
    assert flat.coefficients("poisson") == pytest.approx(
        flat_coefficients(expected["poisson"]["coefficients"]), abs=1e-3
    )
    assert flat.coefficients("gamma") == pytest.approx(flat_coefficients(expected["gamma_coefficients"]), abs=1e-3)


@pytest.mark.release
def test_motor_stops_on_its_uncovered_claims_and_then_builds(built, tmp_path):
    flags = [
        "--policies",
        shared("data/motor/policies.csv.gz"),
        "--claims",
        shared("data/motor/claims.csv"),
        "--factors",
        "driver_age,fuel",
    ]
    message = ratehouse("build", *flags, "-o", tmp_path / "motor.duckdb", status=2).stderr
    assert (
        "1,806 rows" in message
        and "claims.csv, row 19, contract_id: no cover" in message
        and "--set max_rejected_share=0.22" in message
    )
    assert not list(tmp_path.iterdir())
    motor = built("motor", lambda folder: [*flags, "--set", "max_rejected_share=0.22", "scale_paths=none"])
    assert motor.value("select count(distinct band) from factor_levels where factor = 'driver_age'") == 8
    assert motor.value("select count(distinct level) from factor_levels where factor = 'driver_age'") > 30
    rows = "select count(*) from rate_tables where term = 'driver_age' group by coverage, target"
    assert max(motor.column(rows)) > 8
    assert motor.value("select count(*) from quality_warnings where warning = 'exposure_jump'") == 5


@pytest.fixture(scope="module")
def triangles(built):
    def arguments(folder):
        folder.mkdir(exist_ok=True)
        pd.concat(
            pd.read_csv(shared(f"data/triangles/{name}"))
            for name in ("classics.csv", "french_motor.csv", "schedule_p.csv.gz")
        ).to_parquet(folder / "all.parquet", index=False)
        return [
            "--triangles",
            folder / "all.parquet",
            "--claims",
            shared("data/injury/claims.csv.gz"),
            "--set",
            "bootstrap_budget=5e6",
        ]

    return built("triangles", arguments)


def test_classic_triangles_match_the_reference(triangles):
    for name, expected in reference("triangles").items():
        if name != "method":
            own = "where triangle = ? and method = 'chain_ladder'"
            assert triangles.row(f"select reserve, standard_error from reserve_totals {own}", name) == pytest.approx(
                (expected["reserve"], expected["standard_error"]), abs=0.01
            )
            assert triangles.column(f"select ultimate from reserves {own} order by origin", name) == pytest.approx(
                expected["ultimates"], abs=0.01
            )
    assert triangles.value(
        "select one_year_error from reserve_totals where triangle = 'mw2008' and method = 'chain_ladder'"
    ) == pytest.approx(81_080, abs=1)


def test_every_real_triangle_gets_a_reserve_and_an_error_or_a_reason(triangles):
    count, reserves, unexplained = triangles.row("""
        select count(*), count(reserve), count(*) filter (where standard_error is null and note is null)
        from reserve_totals where method = 'chain_ladder' and regexp_matches(triangle, '^[0-9]')
    """)
    assert (count, reserves, unexplained) == (779, 779, 0)
    # The bootstrap sets no reserve, so the summary only points to its note.
    assert triangles.rows("select is_aside from build_notes where message like '%past bootstrap_budget%'") == [(True,)]
    assert "The table build_notes has" in triangles.summary


def test_on_injury_a_range_that_the_data_cannot_support_is_left_out_with_the_reason(triangles):
    own = "from reserve_totals where triangle like 'all/%'"
    assert triangles.value(f"select min(latest + percentile_05) {own}") >= 0
    reserve, low, high = triangles.row("select reserve, reserve_percentile_05, reserve_percentile_95 from book_summary")
    assert reserve > 0 and low is None and high is None
    assert triangles.value(f"select count(*) {own} and note like 'no range%'") > 0 and "no range" in triangles.summary


def test_claims_alone_give_reserves(triangles):
    assert (
        triangles.value(
            "select latest from reserve_totals where triangle = 'all/reported_count' and method = 'chain_ladder'"
        )
        == 22_036
    )
    assert triangles.value("select count(*) from tariff_cells") == 0 and "No policies were given" in triangles.summary
