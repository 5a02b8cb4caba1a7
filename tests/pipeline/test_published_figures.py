"""Published figures, through the whole pipeline."""

import csv

import numpy as np
import pytest

from tests.books import CASES


def test_guinets_triangle_gives_the_printed_ultimates(published):
    ultimates = published.column(
        "select ultimate from reserves where triangle = 'guinet' and method = 'chain_ladder' order by origin"
    )
    assert ultimates == pytest.approx([44738334, 47514297, 50928090, 38002282, 45915047], abs=0.5)
    assert published.value(
        "select reserve from reserve_totals where triangle = 'guinet' and method = 'chain_ladder'"
    ) == pytest.approx(8_329_775, abs=1)
    assert published.value("select sum(amount) from future_payments where triangle = 'guinet'") == pytest.approx(
        8_329_775, abs=1
    )


def test_awkward_triangles_get_their_reserves_and_an_error_or_a_reason(published):
    with (CASES / "triangles_expected.csv").open() as file:
        expected = {row["triangle"]: float(row["reserve"]) for row in csv.DictReader(file)}
    # By hand: 80 × (110/100 − 1) + 10 × (180/150 × 110/100 − 1), and 60 × 0.5 + 10 × 3.5.
    expected |= {"sparse": 8 + 3.2, "irregular": 65}
    reserves = published.mapping("select triangle, reserve from reserve_totals where method = 'chain_ladder'")
    assert {name: reserves[name] for name in expected} == pytest.approx(expected, abs=1e-4)
    assert published.value("select count(*) from reserve_totals where standard_error is null and note is null") == 0
    assert (
        published.value(
            "select incremental from triangle_cells where triangle = 'unknown_upper_left' order by origin, age limit 1"
        )
        is None
    )


def test_duplicate_cells_and_mixed_grains_are_refused_with_their_rows(published):
    reasons = published.rows("select source_row ->> 'triangle', reason from rejected_rows order by row_number")
    assert [name for name, _ in reasons] == ["twice"] * 3 + ["mixed"] * 2
    assert "duplicate cell" in reasons[0][1] and "mixed grains" in reasons[3][1]


def test_the_actuarys_choices_apply_and_keep_their_reasons(published):
    assert published.rows("select factor, note from development_factors where triangle = 'chosen' order by age")[1] == (
        1.2,
        "picked by hand: market pattern",
    )
    assert published.column(
        "select to_ultimate from development_factors where triangle = 'chosen' order by age"
    ) == pytest.approx([2.52, 1.26, 1.05])
    assert published.value("select sum(amount) from future_payments where triangle = 'chosen'") == pytest.approx(
        11 + 900 * 0.26 + 50 * 1.52
    )


def test_hachemeister_gives_actuars_figures(published):
    own = "coverage = 'hachemeister' and method"
    structure = published.row(
        "select collective, between_variance, within_variance from credibility_parameters "
        f"where {own} = 'buhlmann_straub'"
    )
    assert structure == pytest.approx((1683.713437, 89638.72623, 139120025.9), rel=1e-8)
    for method, column, expected in (
        ("buhlmann_straub", "z", [0.9847404019, 0.927635218, 0.8984753552, 0.7279092094, 0.9587911494]),
        ("buhlmann_straub", "estimate", [2055.16535, 1523.706278, 1793.443604, 1442.966549, 1603.285404]),
        ("jewell", "estimate", [2049.732556, 1522.03165, 1864.280056, 1488.504347, 1587.096721]),
    ):
        assert published.column(
            f"select {column} from credibility_coefficients where {own} = ? order by contract_id", method
        ) == pytest.approx(expected, rel=1e-8)


def test_thyrions_counts_give_his_fit_and_its_bonus_malus(published):
    fits = published.mapping(
        "select parameter, value from count_law_fits "
        "where coverage = 'thyrion' and method = 'moments' and law in ('hofmann', 'negative_binomial')"
    )
    assert fits == pytest.approx(
        {"p": 0.21435366, "b": 0.34777652, "a": 0.34176036, "shape": 0.61635462, "rate": 2.8754098}, rel=1e-6
    )
    coefficient = published.value(
        "select coefficient from bonus_malus_coefficients "
        "where coverage = 'thyrion' and law = 'negative_binomial' and method = 'moments' and years = 3 "
        "and claims = 2"
    )
    assert coefficient == pytest.approx((0.61635462 + 2) * 2.8754098 / ((2.8754098 + 3) * 0.61635462))


def test_scales_from_seed_rows_give_their_known_laws(published):
    query = (
        "select stationary_share, norberg_relativity from bonus_malus_levels "
        "where coverage = 'thyrion' and scale = ? order by level"
    )
    expected = [
        [0.584656, 0.051532, 0.062249, 0.076796, 0.097277, 0.127489],
        [0.546685, 1.21958, 1.348203, 1.507254, 1.709032, 1.973534],
    ]
    assert np.transpose(published.rows(query, "minus_one_top")) == pytest.approx(np.array(expected), abs=1e-5)
    ratio = 0.8888 / (0.8888 + 0.1474)
    assert published.rows(query, "two")[0] == pytest.approx((ratio**0.8888, ratio))


def test_real_histories_follow_each_scale(published):
    query = "select next_relativity from bonus_malus_paths where contract_id = ? and scale = ? order by year"
    assert published.column(query, "clean", "france") == [
        0.95,
        0.9,
        0.85,
        0.8,
        0.76,
        0.72,
        0.68,
        0.64,
        0.6,
        0.57,
        0.54,
        0.51,
        0.5,
        0.5,
    ]
    assert published.column(query, "crash", "france") == [0.95, 1.47, 1.39]
    assert published.column(query, "crash", "brazil") == [0.9, 1, 0.9]
