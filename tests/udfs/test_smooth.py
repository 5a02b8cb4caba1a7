"""The smooth tariff's kernels. Books are simulated, with seeds."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import minimize

from ratehouse_udfs.smooth import places, steps
from ratehouse_udfs.smooth.observations import Severities
from ratehouse_udfs.smooth.priors import Field
from ratehouse_udfs.smooth.solver import Solution, Start
from ratehouse_udfs.smooth.tariff import Plan, fit_tariff
from ratehouse_udfs.smooth.terms import intercept, one_way
from ratehouse_udfs.smooth.validation import validated_tariff
from tests.smooth_books import axis, counted, tables, weak_book


@given(st.integers(0, 10_000), st.sampled_from([0.001, 0.37, 1, 250]), st.booleans())
def test_steps_are_few_and_round_and_none_is_empty(seed, unit, is_skewed):
    random = np.random.default_rng(seed)
    numbers = np.unique(unit * np.round(random.lognormal(7, 1, 5000) if is_skewed else random.normal(0, 2000, 5000)))
    cuts = steps.cuts(numbers, random.random(len(numbers)))
    assert 30 < len(cuts) < 48 and np.bincount(np.searchsorted(cuts, numbers, "right")).min() > 0
    assert [float(f"{cut:.3g}") for cut in cuts] == list(cuts)


def test_a_few_values_are_a_step_each_and_a_heavy_one_stands_alone():
    assert list(steps.cuts(np.array([1.5, 2, 7]), np.ones(3))) == [2, 7]
    numbers = np.arange(1000.0)
    assert {437, 438} <= set(steps.cuts(numbers, np.where(numbers == 437, 500, 1.0)))


def test_a_steps_name_says_what_it_holds():
    lower, upper = np.array([np.nan, 20, 21, 25000]), np.array([20, 21, 25000, np.nan])
    assert list(steps.step_names(lower, upper, True)) == ["up to 19", "20", "21 to 24999", "25000 and over"]
    assert list(steps.step_names(lower / 8, upper / 8, False))[:2] == ["under 2.5", "2.5 to under 2.625"]


def test_a_small_map_has_its_surfaces_own_covariance():
    # With no more places than neighbours, Vecchia's form is exact. Along the equator, distance is longitude.
    longitude = np.array([0, 0.01, 0.03, 0.07, 0.1])
    innovation = places.innovations(np.column_stack([np.zeros(5), longitude]))[0].toarray()
    distance = np.abs(longitude[:, None] - longitude) / 0.03
    expected = 0.975 * (np.exp(-distance / 0.7) + np.exp(-distance / 0.14)) / 2 + 0.025 * np.eye(5)
    assert np.linalg.inv(innovation.T @ innovation) == pytest.approx(expected, abs=1e-5)


def test_a_field_of_independent_levels_has_the_closed_form():
    information, score = np.array([1.0, 10, 100]), np.array([2.0, -3, 20])
    posterior = Field([sparse.eye_array(3, format="csr")]).posterior(np.array([0.1]), information)
    z = information / (information + 10)
    assert posterior.solve(score) == pytest.approx(z * score / information) and posterior.freedom == pytest.approx(
        z.sum()
    )
    assert posterior.evidence(score) == pytest.approx((z * score**2 / information + np.log(1 - z)).sum() / 2)


@pytest.mark.parametrize("direction", [0, 1])
def test_the_solver_finds_the_optimum_that_scipy_finds(direction):
    random = np.random.default_rng(1)
    age, place = random.integers(8, size=3000), random.integers(30, size=3000)
    data = counted(random, 0.5 * np.exp(0.4 * np.sin(age) + 0.01 * place))
    curve = one_way(axis("age", age, True, direction=direction), np.bincount(age).astype(float))
    field = one_way(axis("place", place, coordinates=random.random((30, 2))), np.ones(30))
    strengths = {
        curve: np.append([0.02, 0.05, 0.02, 0.01], curve.prior.first_strengths[4:]),
        field: np.array([0.03, 0, 0, 0]),
    }
    solution = Solution([intercept(), curve, field], data, Start(strengths=strengths), learn=False)
    root, precision = curve.prior.root(strengths[curve]), field.prior.precision(strengths[field])

    def log_rates(point):
        return point[0] + (root @ point[31:])[age] + point[1:31][place]

    def objective(point):
        penalty = point[31:] @ point[31:] + point[1:31] @ precision @ point[1:31]
        return data.loss(log_rates(point)).sum() / solution.dispersion + penalty / 2

    rising = [{"type": "ineq", "fun": lambda point: np.diff(root @ point[31:])}] * direction
    best = minimize(
        objective, np.zeros(31 + root.shape[1]), method="SLSQP", constraints=rising, tol=1e-11, options={"maxiter": 500}
    )
    assert solution.converged
    assert solution.offset + solution.design @ solution.values == pytest.approx(log_rates(best.x), abs=2e-3)


@pytest.fixture(scope="module")
def correlated():
    """Two categories that go together, with so many claims that shrinkage is nothing."""
    random = np.random.default_rng(2)
    zone = random.choice(4, 4000, p=[0.4, 0.3, 0.2, 0.1])
    use = np.where(random.random(4000) < 0.6, zone % 3, random.integers(3, size=4000))
    data = counted(random, np.array([1, 1.5, 0.7, 2])[zone] * np.array([1, 1.6, 0.6])[use], 50.0)
    return Plan([axis("zone", zone), axis("use", use)], data.volume, most_pairs=0), data


def glm(data, offset, **factors):
    design = sm.add_constant(pd.get_dummies(pd.DataFrame(factors).astype(str), drop_first=True, dtype=float))
    return sm.GLM(data.outcome, design, sm.families.Poisson(), offset=offset + np.log(data.volume)).fit()


def test_on_a_large_book_the_fit_and_its_errors_are_statsmodels(correlated):
    plan, data = correlated
    tariff, solution = fit_tariff(plan, data)
    zone, expected = next(iter(tariff.tables)), glm(data, 0, zone=plan.axes[0].codes, use=plan.axes[1].codes)
    assert tables(tariff)["zone"] == pytest.approx([0, *expected.params[1:4]], abs=1e-3)
    errors = validated_tariff(plan, data).errors[zone][1:] / np.sqrt(solution.dispersion)
    assert errors == pytest.approx(expected.bse[1:4].to_numpy(), rel=0.02)


def test_a_fixed_relativity_is_an_offset_as_in_statsmodels(correlated):
    plan, data = correlated
    zone, use = (each.codes for each in plan.axes)
    tariff, _ = fit_tariff(replace(plan, fixed={"zone": np.array([np.nan, np.log(1.1), np.nan, np.nan])}), data)
    expected = glm(data, np.log(1.1) * (zone == 1), zone=np.where(zone == 1, 0, zone), use=use).params.to_numpy()
    assert tables(tariff)["zone"] == pytest.approx([0, np.log(1.1), *expected[1:3]], abs=1e-3)
    assert tables(tariff)["use"] == pytest.approx([0, *expected[3:]], abs=1e-3)
    assert tariff.free_tables["zone"][1] == pytest.approx(np.log(1.5), abs=0.02)


def test_a_fixed_base_level_moves_against_the_others(correlated):
    plan, data = correlated
    tariff, _ = fit_tariff(replace(plan, fixed={"zone": np.array([np.log(1.2), np.nan, np.nan, np.nan])}), data)
    assert np.exp(tables(tariff)["zone"][:2]) == pytest.approx([1.2, 1.5], rel=0.02)


def test_no_factor_stands_in_for_a_control_and_the_total_holds(correlated):
    plan, data = correlated
    tariff, _ = fit_tariff(replace(plan, axes=[plan.axes[0], replace(plan.axes[1], is_control=True)]), data)
    rates = np.exp(tariff.log_rates(data.cell))
    assert rates / rates[plan.axes[0].codes == 0][0] == pytest.approx(
        np.array([1, 1.5, 0.7, 2])[plan.axes[0].codes], rel=0.02
    )
    assert rates @ data.volume == pytest.approx(data.outcome.sum())


@given(st.integers(0, 10_000), st.sampled_from([1, -1]), st.booleans())
def test_a_direction_holds_for_every_risk_with_pairs_and_fixed_steps(seed, direction, is_fixed):
    random = np.random.default_rng(seed)
    age, use, size = np.indices((14, 3, 5)).reshape(3, -1)
    data = counted(
        random, np.exp(random.normal(0, 0.4, (14, 3))[age, use] + random.normal(0, 0.1) * age * (size - 2)), 30.0
    )
    axes = [axis("age", age, True, direction=direction), axis("use", use), axis("size", size, True, direction=1)]
    fixed = {"age": np.where(np.arange(14) == 6, direction * 0.3, np.nan)} if is_fixed else {}
    tariff, _ = fit_tariff(Plan(axes, data.volume, [("age", "use"), ("age", "size")], fixed=fixed), data)
    prices = tariff.log_rates(data.cell).reshape(14, 3, 5)
    assert (direction * np.diff(prices, axis=0)).min() > -1e-12 and np.diff(prices, axis=2).min() > -1e-12
    assert tariff.converged and (not is_fixed or tables(tariff)["age"][6] == pytest.approx(direction * 0.3, abs=1e-7))


def test_where_there_is_no_pair_one_is_seldom_kept_and_noise_is_all_but_flat():
    fits = [tables(validated_tariff(*weak_book(seed, 0)).tariff) for seed in range(20)]
    spans = [np.ptp(fit["noise"]) for fit in fits]
    assert sum(len(fit) > 4 for fit in fits) <= 2 and np.median(spans) < 0.05 and max(spans) < 0.2


def test_a_planted_pair_is_found_and_gains_out_of_fold():
    for seed in range(3):
        result = validated_tariff(*weak_book(seed, 0.7))
        assert "age:use" in tables(result.tariff) and result.gains["age", "use"].sum() > 10


def test_contracts_with_many_rows_do_not_make_noise_look_like_signal():
    # Each of 400 fleets has one level and its own hidden risk, of variance 1. A count of 10 then has a variance of 110.
    random = np.random.default_rng(3)
    fleet = np.arange(20_000) // 50
    data = replace(counted(random, 0.2 * random.gamma(1, 1, 400)[fleet]), fold=fleet % 5)
    tariff, solution = fit_tariff(Plan([axis("age", (fleet // 5) % 20, True)], data.volume), data)
    assert 6 < solution.dispersion < 16 and np.ptp(tables(tariff)["age"]) < 0.3


def test_one_large_claim_does_not_price_its_level():
    random = np.random.default_rng(4)
    zone, cells = random.integers(10, size=2000), np.arange(2000)
    costs = random.gamma(2, 500, 2000) * np.where(zone == 3, 1.5, 1)
    costs[np.flatnonzero(zone == 7)[0]] = 400_000
    tariff, _ = fit_tariff(
        Plan([axis("zone", zone)], np.ones(2000)), Severities(cells, cells % 5, np.ones(2000), costs)
    )
    relativities = np.exp(tables(tariff)["zone"] - np.median(tables(tariff)["zone"]))
    assert 1.25 < relativities[3] < 1.6 and relativities[7] < 1.4
    assert np.exp(tariff.log_rates(cells)).sum() == pytest.approx(costs.sum())
