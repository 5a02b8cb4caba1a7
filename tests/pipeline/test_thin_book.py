"""Odd names, aliased factors, levels without claims, and a coverage with five."""

import pytest

from tests.awkward_books import ODD_COVERAGE, ODD_FACTOR, ODD_LEVELS


def test_text_stays_text(odd_names):
    cells = odd_names.frame("from tariff_cells")
    assert list(cells.columns[:5]) == ["coverage", "order", "frequency_level", ODD_FACTOR, "Driver Age"]
    assert set(cells["order"]) == set(ODD_LEVELS) and set(cells.coverage) == {ODD_COVERAGE, "rare", "quiet"}
    assert odd_names.value("select count(*) from rejected_rows") == 0


def test_thin_coverages_get_flagged_and_sensible_prices(odd_names):
    for coverage in (ODD_COVERAGE, "rare"):
        low, mean, high = odd_names.row(
            "select min(pure_premium), avg(pure_premium), max(pure_premium) from tariff_cells where coverage = ?",
            coverage,
        )
        assert 0 < low <= high < 5 * mean
    # Where no claim was seen, a Poisson mean of over 3 is unlikely at 5%. Under 1, the level would be all but free.
    for coverage, level in ((ODD_COVERAGE, "007"), ("rare", "other")):
        own = "from actual_vs_expected where coverage = ? and level = ?"
        seen, expected = odd_names.row(f"select sum(ultimate_count), sum(expected_count) {own}", coverage, level)
        assert seen == 0 and 1 < expected < 3
    assert odd_names.column("select distinct pure_premium from tariff_cells where coverage = 'quiet'") == [None]
    for words in ("rests on only 5 claims", "no premium for quiet", "no claims: priced from"):
        assert words in " ".join(odd_names.summary.split())


def test_an_override_keeps_its_reason_and_sets_the_ratio(odd_names):
    assert odd_names.row("select relativity, note from relativities where note like 'overridden%'") == (
        2,
        "overridden: {{ it's }} <b>",
    )


def test_a_full_search_adds_every_model_and_the_yardsticks(odd_names):
    models = set(odd_names.column("select model from model_validation where target = 'frequency' and scheme = 'folds'"))
    assert {
        "random_forest",
        "boosted_trees",
        "hurdle_negative_binomial",
        "poisson_interactions",
        "poisson_merged",
    } <= models


def test_the_commercial_premium_by_hand(odd_names):
    # Contract 0 is aged 18, so of its two surcharges only the larger applies.
    pure, commercial, total = odd_names.row(
        "select pure_premium, commercial_premium, total_premium from tariff_contracts "
        "where contract_id = '0' and coverage = ?",
        ODD_COVERAGE,
    )
    assert (commercial, total) == pytest.approx(((pure + 10) / 0.8 * 1.25, (pure + 10) / 0.8 * 1.25 * 1.1 + 5))
    assert odd_names.value("select min(commercial_premium) from tariff_contracts") == 30
    assert odd_names.value("select sum(amount) from premium_steps") == pytest.approx(
        odd_names.value("select sum(total_premium) from tariff_contracts")
    )


def test_an_existing_tariff_is_compared_by_its_relativities(odd_names):
    rows = odd_names.rows(
        "select level, contracts, current_premium from tariff_impact "
        "where basis = 'current_tariff' and factor = 'Driver Age' order by level"
    )
    assert rows == [("other", 344, pytest.approx(344 * 50)), ("young", 56, pytest.approx(56 * 100))]
