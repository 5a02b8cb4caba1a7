"""The pipeline recovers the simulated book's true parameters, within sampling error."""

import json

import numpy as np
import pytest

from ratehouse_udfs.simulation import truth


@pytest.fixture(scope="module")
def true(tuned):
    return json.loads((tuned.path.with_suffix("") / "true_parameters.json").read_text())


def test_the_demo_is_a_book_of_the_promised_kind(demo):
    assert demo.row(
        "select count(distinct contract_id) >= 2000, count(distinct year), count(distinct coverage) from contract_years"
    ) == (True, 5, 3)
    assert demo.value("select count(*) from rejected_rows") > 0 and "simulated" in demo.summary


def test_intervals_cover_the_true_relativities(demo):
    known = truth.ZONES | truth.ACTIVITIES | truth.VEHICLE_CLASSES
    # Large losses do not depend on the vehicle, which flattens liability's severity.
    rows = demo.rows("""
        select level, relativity, lower_bound, upper_bound from model_coefficients
        where model in ('poisson', 'gamma') and factor <> 'intercept' and lower_bound is not null
            and (target, coverage) <> ('severity', 'liability')
    """)
    errors = np.array([np.log(value / known[level]) / (np.log(high / low) / 3.92) for level, value, low, high in rows])
    assert (
        len(errors) == 25
        and (np.abs(errors) < 1.96).mean() >= 0.84
        and np.abs(errors).max() < 3.5
        and errors.std() > 0.5
    )


def test_base_frequency_heterogeneity_and_trend_are_recovered(demo):
    bases = demo.mapping("select coverage, base_frequency from base_rates")
    assert bases == pytest.approx(dict(zip(truth.COVERAGES, truth.FREQUENCY, strict=True)), rel=0.12)
    assert demo.column("select k from credibility_parameters where method = 'poisson_gamma'") == pytest.approx(
        [truth.GAMMA_SHAPE] * 3, rel=0.25
    )
    assert demo.column("select trend from base_rates") == pytest.approx([1 + truth.INFLATION] * 3, rel=1e-5)
    assert demo.value("select count(*) from independence_checks where verdict like '%independent%'") == 3


def test_reserves_recover_the_claims_that_were_still_unknown(demo, true):
    for coverage in truth.COVERAGES:
        for measure, name in (
            ("reported_count", "ultimate_count"),
            ("incurred", "ultimate_cost"),
            ("paid", "ultimate_cost"),
        ):
            latest, low, high = demo.row(
                "select latest, percentile_05, percentile_95 from reserve_totals "
                "where triangle = ? and method = 'calibrated'",
                f"{coverage}/{measure}",
            )
            reserve, error = demo.row(
                "select reserve, standard_error from reserve_totals where triangle = ? and method = 'bootstrap'",
                f"{coverage}/{measure}",
            )
            outcome = sum(true[name][coverage].values()) - latest
            assert low <= outcome <= high or abs(outcome - reserve) < 3 * error, (coverage, measure)


def test_quarterly_and_yearly_grains_tell_the_same_story(demo, tuned):
    query = "select triangle, ultimate from reserve_totals where method = 'chain_ladder' and triangle not like '%paid'"
    assert tuned.mapping(query) == pytest.approx(demo.mapping(query), rel=0.015)


def test_contract_years_sum_to_their_triangles(demo, tuned):
    for book, method in ((demo, "chain_ladder"), (tuned, "cape_cod")):
        rows = book.rows(f"""
            with years as (select coverage, year, sum(ultimate_count) as ultimate, sum(claim_count) as reported
            from contract_years group by all)
            select years.ultimate / years.reported, sum(reserves.ultimate) / sum(latest)
            from years inner join reserves on triangle = coverage || '/reported_count' and year(origin) = year
                and method = '{method}'
            group by coverage, year, years.ultimate, years.reported
        """)
        assert len(rows) == 15 and [row[0] for row in rows] == pytest.approx([row[1] for row in rows])


def test_the_split_adds_up_and_its_case_reserves_are_the_open_claims(demo):
    assert demo.value("select max(abs(paid + rbns + ibner + ibnyr - ultimate)) from reserve_split") < 1e-6
    assert demo.value("select sum(rbns) from reserve_split") == pytest.approx(
        demo.value("select sum(net_cost) from claim_costs where settlement_date is null")
    )


def test_stepwise_choice_keeps_the_true_factors_and_drops_the_noise(tuned):
    kept = tuned.mapping(
        "select factor, count(distinct coverage) from model_coefficients where model = 'poisson_stepwise' group by all"
    )
    # AIC keeps a noise factor of six levels one time in thirteen.
    assert kept["zone"] == kept["activity"] == 3 and kept.get("colour", 0) <= 1


def test_settings_force_models_and_bound_coefficients(tuned):
    assert tuned.rows("select distinct model, reason from model_fits where selected and target = 'frequency'") == [
        ("hurdle_poisson", "forced by a setting")
    ]
    assert tuned.row("select min(coefficient), max(coefficient) from tariff_contracts") == (0.8, 1.5)
    assert tuned.column("select cost_trend from base_rates") == pytest.approx([1.04**2] * 3, rel=1e-5)
    assert tuned.column("select coverage from base_rates where excess_basis = 'pareto'") == ["liability"]
    assert (
        tuned.value(
            "select max(abs(safety * pure_premium / loss_standard_deviation - 0.5)) from tariff_terms "
            "inner join tariff_summary using (coverage)"
        )
        < 1e-9
    )


def test_the_history_uses_only_earlier_years(demo):
    assert demo.row("select min(coefficient), max(coefficient) from credibility_history where year = 2021") == (1, 1)
    assert (
        demo.value("""
        select max(abs(observed - (select coalesce(sum(claim_count), 0) from contract_years as y
        where y.contract_id = h.contract_id and y.coverage = h.coverage and y.year < h.year)))
        from credibility_history as h
    """)
        == 0
    )


def test_descriptive_tables_agree_with_scipy(demo):
    from scipy import stats

    pairs = demo.frame("from two_way_tables where coverage = 'glass' and factor = 'activity' and other_factor = 'zone'")
    crossed = pairs.pivot(index="level", columns="other_level", values="exposure").to_numpy()
    expected = np.sqrt(stats.chi2_contingency(crossed)[0] / crossed.sum() / 3)
    assert demo.value(
        "select cramers_v from factor_associations "
        "where coverage = 'glass' and factor = 'activity' and other_factor = 'zone'"
    ) == pytest.approx(expected)
    claims, exposure, low, high = demo.row(
        "select claim_count, exposure, frequency_lower, frequency_upper from one_way_tables "
        "where coverage = 'glass' and level = '2021'"
    )
    assert (low, high) == pytest.approx(
        (stats.gamma.ppf(0.025, claims) / exposure, stats.gamma.ppf(0.975, claims + 1) / exposure), rel=1e-4
    )
    assert demo.value("select sum(glass_2021_claim_count) from contract_overview") == claims
