"""Each setting reaches the table that it is for, with the value that its formula gives."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from tests.made_up_books import WHOLE_YEARS, book_of, group, prices
from tests.udfs.test_credibility import HACHEMEISTER_RATIOS, HACHEMEISTER_WEIGHTS

pytestmark = pytest.mark.slow
# The link ratios at 12 months are 2 and 1.25, and Chain Ladder's factors 1.5 and 1.1.
TRIANGLE = """
    triangle,origin,age,cumulative,premium
    t,2021,12,100,400
    t,2021,24,200,400
    t,2021,36,220,400
    t,2022,12,200,400
    t,2022,24,250,400
    t,2023,12,300,400
"""
LATEST, DEVELOPED = np.array([220, 250, 300]), np.array([1, 1 / 1.1, 1 / 1.65])


def reserves(models, method):
    return [each for (each,) in models.rows("reserves", "reserve", f"where method = '{method}' order by origin")]


@pytest.mark.parametrize(
    ("setting", "factor"), [("development_average=simple", 1.625), ("development_periods=1", 1.25)]
)
def test_the_average_of_link_ratios(modelled, setting, factor):
    assert reserves(modelled(setting, triangles=TRIANGLE), "chain_ladder")[2] == pytest.approx(300 * (factor * 1.1 - 1))


def test_cape_cod_with_decay_and_trend_is_glucks(modelled):
    apart = np.subtract.outer(range(3), range(3))
    weights = 0.5 ** np.abs(apart)
    ratios = (weights * 1.1**apart) @ LATEST / (weights @ (400 * DEVELOPED))
    models = modelled("cape_cod_decay=0.5", "cape_cod_trend=0.1", triangles=TRIANGLE)
    assert reserves(models, "cape_cod") == pytest.approx(400 * ratios * (1 - DEVELOPED))


def test_an_origins_own_prior_wins_over_the_setting(modelled):
    priors = {"prior_loss_ratios": "triangle,origin,loss_ratio\nt,2023,0.9"}
    models = modelled("prior_loss_ratio=0.6", assumptions=priors, triangles=TRIANGLE)
    assert reserves(models, "bornhuetter_ferguson") == pytest.approx(400 * np.array([0.6, 0.6, 0.9]) * (1 - DEVELOPED))


def test_clarks_curve_stops_at_the_age_that_is_set(modelled):
    def grown(age):
        return (age - 6) ** 1.5 / ((age - 6) ** 1.5 + 20**1.5)

    cells = [(2018 + n, age, 1000 * grown(age)) for n in range(6) for age in range(12, 73 - 12 * n, 12)]
    triangle = pd.DataFrame(cells, columns=["origin", "age", "cumulative"]).assign(triangle="t")
    found = reserves(modelled("clark_age=240", triangles=triangle), "clark")
    assert found == pytest.approx(1000 * (grown(240) - grown(np.arange(72, 0, -12))), rel=1e-3)
    for diagonals in (1, 3):
        models = modelled(f"backtest_diagonals={diagonals}", triangles=triangle)
        assert models.rows("reserve_backtests", "max(hidden_diagonals)") == [(diagonals,)]


@pytest.mark.parametrize(("settings", "method"), [([], "blend"), (["reserving_method=chain_ladder"], "chain_ladder")])
def test_a_named_reserving_method_means_itself(modelled, settings, method):
    models = modelled(*settings, triangles=TRIANGLE.replace("t,2", "t/paid,2"))
    assert models.rows("selected_ultimates", "distinct method") == [(method,)]


def test_a_range_that_would_take_the_ultimate_below_zero_is_left_out_with_the_reason(modelled):
    rows = {2020: [1, 900, 910, 911], 2021: [500, 520, 540], 2022: [2, 700], 2023: [300]}
    cells = [(origin, 12 * age, value) for origin, values in rows.items() for age, value in enumerate(values, 1)]
    models = modelled(triangles=pd.DataFrame(cells, columns=["origin", "age", "cumulative"]))
    columns = "latest + reserve - 1.645 * standard_error < 0, percentile_05, percentile_95, note like '%no range%'"
    assert models.rows("reserve_totals", columns, "where method = 'chain_ladder'") == [(True, None, None, True)]


def test_a_wide_triangle_can_hold_increments(modelled):
    models = modelled(
        "wide_triangle_values=incremental", triangles="origin,12,24,36\n2021,100,100,20\n2022,200,50,\n2023,300,,"
    )
    assert reserves(models, "chain_ladder") == pytest.approx([0, 25, 195])


def test_the_memory_limit_reaches_duckdb(modelled):
    models = modelled("memory_limit=640MiB", triangles=TRIANGLE)
    assert models.connection.execute("select current_setting('memory_limit')").fetchone() == ("640.0 MiB",)


@pytest.mark.parametrize(("growth", "cost"), [("mean", 1060), ("max", 1100)])
def test_several_indices_are_combined_as_asked(modelled, growth, cost):
    indices = "index_name,year,value\nparts,2022,100\nparts,2023,110\nwages,2022,100\nwages,2023,102"
    policies = "contract_id,year,claim_count,claim_amount\nA,2022,1,1000\nA,2023,0,0"
    models = modelled(f"index_growth={growth}", assumptions={"inflation_indices": indices}, policies=policies)
    assert models.rows("contract_years", "sum(as_if_cost)") == [(pytest.approx(cost),)]


def test_a_number_that_is_a_code_keeps_a_level_for_each_value(modelled):
    policies = pd.DataFrame({"code": range(200), "exposure": 10, "claim_count": 1})
    models = modelled("unbanded_factors=code", factors="code", policies=policies)
    assert sorted(prices(models, "code"), key=int) == list(map(str, range(200)))


def test_deductibles_and_limits_are_read_off_the_claims(modelled):
    policies = "exposure,claim_count,claim_amount\n1,1,100\n1,1,300\n1,1,600\n1,1,1000"
    models = modelled("deductibles=200,700", "limits=500", policies=policies)
    assert models.rows("layer_factors", "amount, frequency_factor, premium_factor", "order by amount") == [
        pytest.approx(each) for each in [(200, 0.75, 1300 / 2000), (500, 1, 1400 / 2000), (700, 0.25, 300 / 2000)]
    ]


def test_a_lower_deductible_has_no_factor_where_its_fit_fails(modelled):
    """The logarithms of these losses have a longer tail than any truncated normal law's."""
    amounts = 500 * np.exp(stats.lognorm.ppf((np.arange(200) + 0.5) / 200, 1.2) / 5) - 500
    policies = pd.DataFrame({"claim_count": 1, "claim_amount": amounts})
    models = modelled("current_deductible=500", "deductibles=100", policies=policies)
    ((factor, note),) = models.rows("layer_factors", "premium_factor, note", "where amount = 100")
    assert factor is None and "did not converge" in note


def test_the_policy_limit_bounds_the_expected_excess(modelled):
    amounts = 1000 + stats.genpareto.ppf((np.arange(400) + 0.5) / 400, 0.6, scale=500)
    policies = pd.DataFrame({"claim_count": 1, "claim_amount": amounts})
    thresholds = {"large_loss_thresholds": "coverage,threshold\nall,1000"}
    models = modelled("policy_limit=3000", assumptions=thresholds, policies=policies)
    expected = 400 * integrate.quad(stats.genpareto(0.6, scale=500).sf, 0, 2000)[0]
    assert models.rows("large_loss_fits", "expected_excess") == [(pytest.approx(expected, rel=0.01),)]


def hachemeister():
    weights = np.ravel(HACHEMEISTER_WEIGHTS)
    state, quarter = np.divmod(np.arange(60), 12)
    rows = {"contract_id": state, "year": 2010 + quarter, "cohort": np.array(list("ababb"))[state], "exposure": weights}
    return pd.DataFrame(rows | {"claim_count": weights * np.ravel(HACHEMEISTER_RATIOS)})


@pytest.mark.parametrize(("estimator", "collective"), [("ohlsson", 1745.054816), ("iterative", 1746.246271)])
@pytest.mark.parametrize("basis", ["frequency", "relative"])
def test_jewells_estimator_and_basis_give_actuars_collective(modelled, estimator, basis, collective):
    policies = hachemeister()
    settings = ["credibility_class=cohort", "credibility_method=none", f"jewell_estimator={estimator}"]
    models = modelled(*settings, f"jewell_basis={basis}", policies=policies)
    unit = policies.claim_count.sum() / policies.exposure.sum() if basis == "relative" else 1
    found = models.rows("credibility_parameters", "collective", "where method = 'jewell'")
    assert found == [(pytest.approx(collective / unit, rel=1e-6),)]


def test_the_square_root_rule_takes_its_two_bounds(modelled):
    models = modelled("no_credibility_vehicles=100", "full_credibility_vehicles=2000", policies=hachemeister())
    actuars = np.array([0.9847404019, 0.927635218, 0.8984753552, 0.7279092094, 0.9587911494])
    rule = np.sqrt(np.minimum((np.mean(HACHEMEISTER_WEIGHTS, axis=1) - 100) / 1900, 1))
    found = models.rows("credibility_formulas", "r_squared", "where formula = 'square_root_rule'")
    assert found == [(pytest.approx(1 - np.mean((actuars - rule) ** 2) / actuars.var()),)]


def test_the_bonus_malus_tables_have_the_size_that_is_set(modelled):
    policies = pd.DataFrame({"claim_count": np.repeat([0, 1, 2, 3], [800, 140, 40, 20])})
    models = modelled("bonus_malus_years=3", "bonus_malus_claims=2", "designed_scale_levels=4", policies=policies)
    for name in ("bonus_malus_coefficients", "bonus_malus_class_coefficients"):
        assert models.rows(name, "max(years), max(claims)") == [(3, 2)]
    assert models.rows("bonus_malus_levels", "count(*)", "where scale = 'designed'") == [(4,)]


TWO_LEVELS = {
    "scale_levels": "scale,level,relativity,is_entry\nours,1,1,false\nours,2,2,true",
    "scale_moves": "scale,level,claims,next_level\nours,1,0,1\nours,1,1,2\nours,2,0,1\nours,2,1,2",
}


def test_risk_types_give_the_shares_of_a_scale(modelled):
    """A driver is in the lower level if the last year was clean."""
    assumptions = TWO_LEVELS | {"risk_types": "risk,share\n0.5,2\n2,1"}
    models = modelled("scale_frequency=0.2", assumptions=assumptions, policies="claim_count\n0\n1")
    found = models.rows("bonus_malus_levels", "stationary_share", "where scale = 'ours' and level = 1")
    assert found == [(pytest.approx(2 / 3 * np.exp(-0.1) + 1 / 3 * np.exp(-0.4)),)]


def test_a_rare_claimant_keeps_a_loss_under_next_years_malus_at_the_discount_rate(modelled):
    policies = pd.DataFrame({"claim_count": 1, "claim_amount": np.exp([6, 8])})
    models = modelled("scale_frequency=0.00001", "discount_rate=0.25", assumptions=TWO_LEVELS, policies=policies)
    found = models.rows("bonus_malus_levels", "retention", "where scale = 'ours' and level = 1")
    assert found == [(pytest.approx(0.00001 * np.exp(7.5) / 1.25, rel=1e-3),)]


def test_intensive_use_takes_the_french_clauses_other_rates(modelled):
    policies = "contract_id,year,use,claim_count\nA,2023,rounds,1\nB,2023,rounds,0\nC,2023,home,1\nD,2023,home,0"
    models = modelled("intensive_use=use,rounds", policies=policies)
    found = dict(models.rows("bonus_malus_paths", "contract_id, next_relativity", "where scale = 'france'"))
    assert found == pytest.approx({"A": 1.2, "B": 0.93, "C": 1.25, "D": 0.95})


def test_the_principles_and_the_ruin_reserve_take_their_settings(modelled):
    """A year has a Poisson number of claims, 400 on average, and each costs 100."""
    policies = pd.DataFrame({"claim_count": np.repeat([1, 0], [400, 3600])}).assign(
        claim_amount=lambda x: 100 * x.claim_count
    )
    settings = ["risk_aversion=0.001", "safety_deviations=2", "ruin_probability=0.1", "credibility_method=none"]
    models = modelled(*settings, policies=policies)
    found = dict(models.rows("premium_principles", "principle, premium"))
    right = {"variance": 44_000, "standard_deviation": 44_000, "exponential": 400_000 * np.expm1(0.1)}
    assert {name: found[name] for name in right} == pytest.approx(right)
    ((normal, exact),) = models.rows("tariff_summary", "normal_ruin_reserve, ruin_reserve")
    assert normal == pytest.approx(2000 * stats.norm.ppf(0.9))
    assert exact == pytest.approx(100 * (stats.poisson.ppf(0.9, 400) - 400), abs=100)


def test_the_renewal_cap_costs_what_it_holds_back(modelled):
    """Premiums go from 150 to 200, and may reach 180."""
    book = book_of(group("a", 100, 20, years=(2023,)))
    models = modelled(WHOLE_YEARS, "renewal_cap=0.2", "credibility_method=none", **book)
    found = models.rows("tariff_impact", "distinct capped_contracts, round(cap_cost)", "where cut = 'overall'")
    assert found == [(100, 2000)]


def test_the_rates_dates_and_full_credibility_reach_the_indication(modelled):
    """From mid-2023 to the average accident, on 1 April 2025, is 1.75 years."""
    settings = ["rates_effective_date=2024-07-01", "rates_period=6", "loss_trend=0.1", "full_credibility_claims=800"]
    models = modelled(WHOLE_YEARS, *settings, **book_of(group("a", years=(2023,))))
    found = models.rows("rate_indications", "loss_ratio, credibility")
    assert found == [pytest.approx((100 / 150 * 1.1**1.75, 0.5))]


@pytest.mark.parametrize(("method", "factor"), [("policy_dates", 1.1), ("parallelogram", 1.1 / 1.0125)])
def test_the_on_level_method_is_the_one_that_is_named(modelled, method, factor):
    changes = {"rate_changes": "effective_date,change\n2023-07-01,0.1"}
    book = book_of(group("a", years=(2023,)))
    models = modelled(WHOLE_YEARS, f"on_level_method={method}", assumptions=changes, **book)
    assert models.rows("indication_years", "on_level_factor") == [(pytest.approx(factor, rel=1e-3),)]
