"""From the fit to its tables: steps, bands, pairs and details. Books are simulated, with seeds."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ratehouse_udfs.indicators import Indicators
from ratehouse_udfs.smooth import steps
from ratehouse_udfs.smooth.bands import Banded
from ratehouse_udfs.smooth.tariff import Fitting, Grids, Plan, fit_tariff
from ratehouse_udfs.smooth.terms import one_way
from ratehouse_udfs.smooth.validation import validated_tariff
from tests.smooth_books import axis, counted, tables, weak_book


@given(st.integers(0, 10_000), st.lists(st.integers(1, 30), min_size=1, max_size=6))
def test_indicators_are_their_dense_matrix(seed, sizes):
    random = np.random.default_rng(seed)
    codes = [random.integers(size, size=900) for size in sizes]
    dense = np.hstack([np.eye(size)[own] for size, own in zip(sizes, codes, strict=True)])
    design, weights, values = Indicators(codes, sizes), random.random(900), random.random(sum(sizes))
    assert design @ values == pytest.approx(dense @ values) and design.sums(weights) == pytest.approx(weights @ dense)
    assert design.cross_product(weights) == pytest.approx(dense.T * weights @ dense)


@pytest.mark.parametrize("bounds", [(np.nan, 20), (20, 21), (-5, 25000), (70, np.nan)])
@pytest.mark.parametrize("is_whole", [True, False])
def test_a_steps_name_gives_back_its_bounds(bounds, is_whole):
    np.testing.assert_equal(steps.named_bounds(steps.step_name(*bounds, is_whole)), bounds)


@pytest.mark.parametrize(("price", "expected"), [(0.2, [0, 0.1, 1, 2]), (0.8, [0.075, 0.075, 1, 2])])
def test_neighbours_are_one_row_if_parting_them_is_worth_less_than_a_row(price, expected):
    # Parting the first two saves 0.1² / (1/100 + 1/300) = 0.75.
    weights = np.array([100.0, 300, 100, 100])
    curve = one_way(axis("age", np.arange(4), True), weights)
    assert Banded.of(curve, np.array([0, 0.1, 1, 2]), weights).at_price(price).by_level == pytest.approx(expected)


def test_one_value_of_a_score_stands_out_from_its_neighbours():
    numbers = np.arange(50.0, 151)
    exposure = np.where(numbers == 50, 200_000, 2000.0)
    step = np.searchsorted(steps.fine_cuts(numbers, exposure), numbers, "right").repeat(5)
    truth = np.where(numbers == 62, 0.28, 0.07).repeat(5)
    data = counted(np.random.default_rng(1), truth, exposure.repeat(5) / 5)
    tariff, _ = fit_tariff(Plan([axis("bonus", step, True)], data.volume), data)
    assert np.exp(tariff.log_rates(data.cell)) == pytest.approx(truth, rel=0.08) and tariff.rows < 30


@pytest.mark.parametrize("is_number", [True, False])
def test_a_named_pair_of_thousands_of_entries_is_smooth_along_its_number(is_number):
    random = np.random.default_rng(2)
    age, other = np.indices((40, 120)).reshape(2, -1)
    slopes = np.linspace(-1, 1, 120) if is_number else random.normal(0, 0.6, 120)
    truth = slopes[other] * (age - 19.5) / 40
    data = counted(random, np.exp(truth), 8.0)
    plan = Plan([axis("age", age, True), axis("other", other, is_number)], data.volume, [("age", "other")])
    # An entry has 8 claims, so at best an entry shrunk on its own is off by 0.15.
    assert np.std(fit_tariff(plan, data)[0].log_rates(data.cell) - truth) < 0.08


@pytest.fixture(scope="module")
def paired():
    return weak_book(0, 0.9)


@pytest.mark.parametrize("detail", [1, 4])
def test_the_scores_are_of_the_tariff_that_is_published(paired, detail):
    plan, data = replace(paired[0], detail=detail), paired[1]
    result = validated_tariff(plan, data)
    # A cold fit that never saw the fold.
    alone = Fitting(plan, data.where(data.fold != 0), Grids.of(plan, data)).tariff(detail)
    assert np.std(result.held_log_rates[data.fold == 0] - alone.log_rates(data.cell[data.fold == 0])) < 0.015
    assert ("age:use" in tables(result.tariff)) == (detail > 1)


def test_less_detail_has_fewer_rows_and_loses_the_pair(paired):
    details = validated_tariff(*paired).details.values()
    rows, losses = [each.rows for each in details], [paired[1].loss(each.held_log_rates).sum() for each in details]
    assert rows == sorted(set(rows)) and losses[0] - max(losses[1:]) > 10


def test_an_offset_that_is_right_leaves_nothing_to_fit():
    random = np.random.default_rng(3)
    age = random.integers(20, size=20_000)
    data = counted(random, 0.3 * np.exp(-0.1 * age))
    tariff, _ = fit_tariff(Plan([axis("age", age, True)], data.volume), replace(data, offset=-0.1 * age))
    assert np.exp(tariff.log_rates(data.cell)) == pytest.approx(0.3, rel=0.07)
