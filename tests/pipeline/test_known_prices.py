"""Books whose right price is known by construction, with the default settings."""

import numpy as np
import pandas as pd
import pytest

from tests.books import CASES
from tests.made_up_books import KNOWN, WHOLE_YEARS, book_of, group, known, notes, prices, quoted

ZONES = {
    "plain": (100, 200),
    "nil_claims": (100, 100),
    "recovered": (100, 100),
    "refunds": (100, 75),
    "not_at_fault": (100, 100),
    "large_losses": (198, 590),
    "late_reports": (100, 100),
}


def zone_prices(zones, coverage):
    return zones.column("select pure_premium from tariff_cells where coverage = ? order by zone", coverage)


@pytest.mark.parametrize("coverage", ZONES)
def test_each_zone_gets_its_own_cost(zones, coverage):
    tolerance = 0.1 if coverage == "large_losses" else 0.04
    assert zone_prices(zones, coverage) == pytest.approx(ZONES[coverage], rel=tolerance)


@pytest.mark.parametrize("coverage", ["quiet_year", "inflation"])
def test_a_zone_sold_in_one_year_does_not_stand_in_for_that_year(zones, coverage):
    first, second = zone_prices(zones, coverage)
    assert second == pytest.approx(first, rel=0.04)


def test_a_trend_in_cost_that_no_index_covers_is_named(zones):
    (message,) = zones.column("select message from build_notes where message like '%no index covers%'")
    assert "of inflation moves by +16.7%" in message


def test_the_rate_tables_are_still_the_whole_price(zones):
    products = zones.rows("""
        select product(relativity) * min(excess_load), min(pure_premium)
        from tariff_cells as cells inner join rate_tables as rates on cells.coverage = rates.coverage
        where term = 'base' or level = zone group by cells.coverage, zone
    """)
    assert len(products) == 18 and [each[0] for each in products] == pytest.approx([each[1] for each in products])


def test_large_losses_by_level_leave_the_expected_capped_cost_right(zones):
    """Capped at 10,000, a claim costs 1,180 in zone a and 1,900 in zone b."""
    query = "select sum(expected_cost) / sum(expected_count) from actual_vs_expected where coverage = 'large_losses'"
    assert zones.column(f"{query} group by level order by level") == pytest.approx([1180, 1900], rel=0.04)


def test_the_intervals_of_severity_allow_for_the_mix_of_claims(zones):
    """A third of zone b's 900 claims are nil, which alone gives an error of 2.4%."""
    low, high = zones.row("""
        select relativity_lower, relativity_upper from rate_tables
        where coverage = 'nil_claims' and target = 'severity' and relativity <> 1 and term = 'zone'
    """)
    assert low < 2 / 3 < high and 0.015 < np.log(high / low) / 3.92 < 0.05


def test_large_losses_fall_on_their_level_without_a_threshold(modelled):
    (first, first_claims), (second, second_claims) = (group(zone, 6000, 600, zone=zone) for zone in "ab")
    first_claims.loc[::50, "amount"], second_claims.loc[::10, "amount"] = 50_000, 50_000
    right = {"a": first_claims.amount.sum() / 18_000, "b": second_claims.amount.sum() / 18_000}
    models = modelled(WHOLE_YEARS, factors="zone", **book_of((first, first_claims), (second, second_claims)))
    assert prices(models) == pytest.approx(right, rel=0.06)


def test_a_few_very_large_claims_fall_on_their_level_though_the_model_holds_them_back(modelled):
    """Zone b has 45 claims of 100,000 more, which are fewer than the root of the number of claims."""
    policies, claims = group("b", 6000, 600, zone="b")
    book = book_of(
        group("a", 6000, 600, zone="a"),
        (policies, claims.assign(amount=claims.amount + 1e5 * (claims.index % 40 == 0))),
    )
    models = modelled(WHOLE_YEARS, "severity_model=gamma_smooth", factors="zone", **book)
    # Zone a has had none, and shrinkage leaves it a few. So only zone b has a right price here.
    assert prices(models)["b"] == pytest.approx(350, rel=0.1)


def test_refunds_that_exceed_a_levels_claims_leave_it_a_price_and_a_note(modelled):
    book = book_of(group("a", zone="a"), group("b", zone="b"), group("r", 200, 200, -1500.0, zone="b"))
    models = modelled(WHOLE_YEARS, factors="zone", **book)
    assert 0 < prices(models)["b"] < 0.1 * prices(models)["a"]
    assert "negative" in models.rows("model_fits", "note", "where selected and target = 'severity'")[0][0]


def test_a_year_of_nil_claims_is_not_laid_on_the_zone_that_opened_then(modelled):
    """In 2023, half of every zone's claims cost nothing."""
    book = book_of(group("a", claims=400, zone="a"), group("b", claims=400, years=(2023,), zone="b"))
    claims = book["claims"]
    claims["amount"] = np.where(
        (claims.occurrence_date.dt.year == 2023) & (claims.index % 2 == 0), 0, 900 + claims.index % 200
    )
    found = prices(modelled(WHOLE_YEARS, factors="zone", **book))
    assert found["b"] == pytest.approx(found["a"], rel=0.02)


def test_each_kind_of_claim_may_follow_its_own_factor(modelled):
    """Zone b has cheap claims without fault, vans have dearer claims, and private use has refunds of one size."""
    groups, right = [], {}
    for zone, kind, use in [(zone, kind, use) for zone in "ab" for kind in ("car", "van") for use in ("job", "own")]:
        policies, claims = group(zone + kind + use, mean=2000 if kind == "van" else 1000, zone=zone, kind=kind, use=use)
        faultless = claims.assign(liability=0.0, amount=claims.amount * 0.3)[:: 1 if zone == "b" else 10]
        claims = pd.concat([claims, faultless, claims[::2].assign(amount=-300.0)[: 300 * (use == "own")]])
        groups.append((policies, claims))
        right[zone + kind + use] = claims.amount.sum() / len(policies)
    models = modelled(WHOLE_YEARS, factors="zone,kind,use", **book_of(*groups))
    assert prices(models, "zone || kind || use") == pytest.approx(right, rel=0.05)


def test_a_cost_that_goes_to_another_coverage_is_priced_there(modelled):
    groups = []
    for zone, routed in (("a", 10), ("b", 2)):
        policies, claims = group(zone, zone=zone)
        claims = claims.assign(amount=1000.0, nature=np.where(claims.index % routed, "bodily", "material"))
        groups += [(policies.assign(coverage=each), claims.assign(coverage=each)) for each in ("liability", "damage")]
    routing = {"cost_routing": "coverage,nature,cost_coverage\nliability,material,damage"}
    found = prices(modelled(WHOLE_YEARS, factors="zone", assumptions=routing, **book_of(*groups)), "coverage || zone")
    assert found == pytest.approx({"liabilitya": 90, "liabilityb": 50, "damagea": 110, "damageb": 150}, rel=0.04)


def test_rules_on_severity_hold_whatever_the_mix_of_claims(modelled):
    groups = []
    for size, nil_every in ((1, 100), (2, 2), (3, 100)):
        policies, claims = group(f"s{size}", zone="abc"[size - 1], years=(2023,), claims=600, band=size)
        groups.append((policies, claims.assign(amount=claims.amount * (claims.index % nil_every > 0))))
    rules = {"factor_rules": "factor,target,direction\nband,severity,rising"}
    fixed = {"relativity_overrides": "coverage,target,factor,level,relativity,reason\nall,severity,zone,b,0.9,agreed"}
    severities = modelled(factors="band", assumptions=rules, **book_of(*groups)).rows("tariff_cells", "band, severity")
    assert np.diff([each for _, each in sorted(severities)]).min() > -1e-6
    by_zone = dict(
        modelled(factors="zone", assumptions=fixed, **book_of(*groups)).rows("tariff_cells", "zone, severity")
    )
    assert by_zone["b"] / by_zone["a"] == pytest.approx(0.9)


def test_a_winter_quarter_is_not_taken_for_a_quarter_of_a_year(modelled):
    models = modelled("valuation_date=2024-03-31", **known("winter"))
    ((price, balanced),) = models.rows("tariff_cells", "pure_premium, exposure * pure_premium / trend")
    assert price == pytest.approx(100, rel=0.02)
    assert balanced == pytest.approx(pd.read_csv(KNOWN / "winter/claims.csv").amount.sum())
    assert "have seasons" in notes(models) and not models.rows("quality_warnings", "warning")


def test_seasons_hold_for_a_zone_that_opened_in_winter_for_dearer_winters_and_for_the_indication(modelled):
    """Half of the claims fall in the first quarter, and cost twice as much. So a year costs 150, as its premium."""
    groups = []
    for zone, years in (("a", (2021, 2022, 2023, 2024)), ("b", (2024,))):
        policies, claims = group(zone, 4000, 400, years=years, zone=zone)
        number, start = claims.index % 400, pd.to_datetime(claims.occurrence_date.dt.year.astype(str))
        day = start + pd.to_timedelta(np.where(number < 200, number * 90 // 200, 91 + (number - 200) * 274 // 200), "D")
        amount = np.where(number < 200, 2000, 1000) * np.where(number % 2, 0.5, 1.5)
        groups.append((policies, claims.assign(occurrence_date=day, report_date=day, amount=amount)))
    models = modelled("valuation_date=2024-03-31", factors="zone", **book_of(*groups))
    assert prices(models) == pytest.approx({"a": 150, "b": 150}, rel=0.02)
    assert models.rows("rate_indications", "indicated_change") == [(pytest.approx(0, abs=0.02),)]


@pytest.mark.parametrize("months_back", [0, 6])
def test_a_term_stays_with_its_claims(modelled, months_back):
    """Terms from October, and from April, whose premium is just enough."""
    book = known("october")
    policies = pd.read_csv(book["policies"], parse_dates=["start_date", "end_date"])
    policies["start_date"] -= pd.DateOffset(months=months_back)
    policies["end_date"] = policies.start_date + pd.DateOffset(years=1, days=-1)
    models = modelled("year_weights=20,30,50", **book | {"policies": policies})
    assert models.rows("rate_indications", "indicated_change") == [(pytest.approx(0, abs=0.002),)]
    # The last terms are still the ones that renew.
    assert models.rows("tariff_contracts", "sum(vehicles), avg(pure_premium)") == [(500, pytest.approx(100, rel=0.002))]


def test_such_a_term_is_trended_from_its_own_middle(modelled):
    """Terms centred on April 2022, 2023 and 2024, and new ones on January 2026."""
    models = modelled("loss_trend=0.1", **known("october"))
    assert [each for (each,) in models.rows("indication_years", "trend_years", "order by year")] == pytest.approx(
        [3.75, 2.75, 1.75], abs=0.01
    )


def test_a_repeated_weight_counts_twice(modelled):
    models = modelled("year_weights=25,25,50", policies=KNOWN / "three_years.csv")
    assert models.rows("rate_indications", "loss_ratio") == [(pytest.approx(0.65),)]


def test_each_coverage_has_its_own_term(modelled):
    models = modelled(WHOLE_YEARS, **known("two_terms"))
    factors = models.rows("on_level_factors", "coverage, factor", "where year = 2022 and method = 'parallelogram'")
    assert dict(factors) == pytest.approx({"annual": 1.2 / 1.025, "short": 1.2 / 1.05})
    assert dict(models.rows("rate_indications", "coverage, term_months")) == {"annual": 12, "short": 6}


def test_a_code_for_missing_is_outside_the_curve(modelled):
    models = modelled(factors="age", policies=KNOWN / "coded_ages.csv.gz")
    lines = [{"contract_id": str(age), "levels": {"age": age}} for age in [*range(18, 78), 90, 999, 999.0]]
    found = quoted(models, *lines, column="frequency")
    assert [found.pop("999"), found.pop("999.0")] == pytest.approx([0.45, 0.45], rel=0.05)
    assert list(found.values()) == pytest.approx([0.15] * 61, rel=0.05)
    said = notes(models, "input_notes")
    assert 'In age, 999 stands far from the other numbers, and is taken as a code for "missing"' in said


def test_codes_are_told_from_real_values_at_the_ends(modelled):
    ordinary = np.arange(2000)
    columns = {
        "minus_one": (ordinary % 21, -1),
        "weight": (800 + ordinary, 0),
        "two_codes": (18 + ordinary % 60, [998, 999] * 100),
        "top_code": (18 + ordinary % 78, 99),
        "far": (18 + ordinary % 60, 500),
        "bonus": (51 + ordinary % 60, 50),
        "deductible": (100 * (1 + ordinary % 5), 2500),
        "claims_free": (1 + ordinary % 15, 0),
    }
    policies = pd.DataFrame({name: np.append(values, np.resize(code, 200)) for name, (values, code) in columns.items()})
    models = modelled(factors=",".join(columns), policies=policies.assign(claim_count=0))
    assert sorted(models.rows("factor_levels", "factor, level", "where treatment = 'missing code'")) == [
        ("far", "500"),
        ("minus_one", "-1"),
        ("top_code", "99"),
        ("two_codes", "998"),
        ("two_codes", "999"),
        ("weight", "0"),
    ]


def test_claims_without_exposure_stay_with_their_zone(modelled):
    models = modelled(factors="zone", policies=KNOWN / "idle.csv.gz")
    found = prices(models)
    assert found["b"] / found["a"] == pytest.approx(1.25, rel=0.07)
    assert "50 claims are on risks with no exposure" in notes(models, "quality_warnings")


def test_a_zone_that_has_claims_and_no_exposure_at_all_is_priced_as_the_others(modelled):
    policies = pd.read_csv(KNOWN / "idle.csv.gz")
    models = modelled(factors="zone", policies=policies.assign(zone=policies.zone.where(policies.exposure > 0, "c")))
    assert dict(models.rows("tariff_cells", "zone, pure_premium")) == pytest.approx(dict.fromkeys("abc", 112.5))


@pytest.mark.parametrize("model", ["auto", "poisson_smooth", "poisson_shrunk", "poisson"])
def test_more_claims_never_lower_a_price(modelled, model):
    found = prices(modelled(f"frequency_model={model}", factors="zone", policies=KNOWN / "few_claims.csv.gz"))
    assert 0 < found["b"] < found["c"] < found["d"] < found["e"] < found["a"]


@pytest.mark.parametrize("settings", [[], ["coefficient_cap=2.5"], ["coefficient_floor=0.7"]])
def test_a_newcomer_costs_the_average(modelled, settings):
    models = modelled(*settings, policies=KNOWN / "repeat_claimers.csv.gz")
    lines = [{"contract_id": "new"}, {"contract_id": "week"}, {"contract_id": "week", "year": 2023, "exposure": 0.02}]
    found = quoted(models, *lines)
    assert found["new"] == pytest.approx(100) and found["week"] <= 100.5
    assert models.rows("tariff_contracts", "avg(pure_premium)") == [(pytest.approx(100),)]
    assert models.rows("tariff_contracts", "min(coefficient) < 1, max(coefficient) > 2") == [(True, True)]


def test_float_noise_makes_no_step_and_no_level(modelled):
    policies = pd.read_csv(KNOWN / "noisy_score.csv.gz", dtype={"score": str})
    lines = [
        {"contract_id": text, "levels": {"score": text}} for text in ("57", "56.99999999999999", "57.00000000000001")
    ]
    for others in ([], ["40", "70"]):
        more = [
            policies[policies.score == "50.0"].assign(score=each, contract_id=lambda rows: -rows.contract_id - 1)
            for each in others
        ]
        found = quoted(modelled(factors="score", policies=pd.concat([policies, *more])), *lines)
        assert len(set(found.values())) == 1 and found["57"] == pytest.approx(200, rel=0.04)


@pytest.mark.parametrize(("scale", "remedy"), [(1, "Divide it by 365"), (12 / 365, "Divide it by 12"), (1 / 365, "")])
def test_exposure_in_another_unit_is_named(modelled, scale, remedy):
    policies = pd.read_csv(KNOWN / "days.csv.gz")
    message = notes(
        modelled(policies=policies.assign(exposure=(policies.exposure * scale).round(6))), "extract_warnings"
    )
    assert remedy in message and bool(message) == bool(remedy)


def test_years_whose_claims_were_not_exported_are_named(modelled):
    message = notes(modelled(policies=KNOWN / "claims_stop.csv"), "quality_warnings")
    assert "no claim for the book in 2022, 2023" in message and "exclusions" in message


def test_an_empty_figure_is_not_taken_for_nothing_without_a_word(modelled):
    loss_run = (CASES / "extracts/loss_run.csv").read_text()
    assert "paid is empty" not in notes(modelled(claims=loss_run), "extract_warnings")
    emptied = notes(modelled(claims=loss_run.replace(",900,", ",,")), "extract_warnings")
    assert "paid is empty in 1 row of the loss run, such as row 2" in emptied
    rows = "claim_count,claim_amount\n1,500\n1,\n0,"
    assert "claim_amount is empty in 1 row with claims, such as row 2" in notes(
        modelled(policies=rows), "extract_warnings"
    )


def test_the_average_premium_of_grouped_data_is_weighted_by_exposure(modelled):
    rows = "zone,exposure,claim_count,claim_amount\na,9000,900,900000\nb,1000,500,500000"
    models = modelled(factors="zone", policies=rows)
    assert models.rows("tariff_summary", "average_pure_premium") == [(pytest.approx(140),)]
    assert "exposure is read" not in notes(models, "extract_warnings")
