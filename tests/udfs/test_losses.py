import numpy as np
import pytest
from scipy import stats

from ratehouse_udfs.losses import layers, pareto, series
from tests.books import reference, shared


def test_french_liability_matches_r():
    costs, expected = (
        np.sort(np.loadtxt(shared("data/losses/french_liability.csv"), skiprows=1)),
        reference("severity")["french_liability"],
    )
    assert series.mean_excess(costs, np.array([10_000.0])) == pytest.approx(expected["mean_excess_10000"])
    assert series.hill(costs, np.array([500])) == pytest.approx(expected["hill_500"])
    fit = pareto.fit_pareto(costs[costs > 10_000] - 10_000)
    assert [fit.scale, fit.shape] == pytest.approx(list(expected["pareto_over_10000"].values()), rel=1e-3)


@pytest.mark.parametrize("shape", [-0.3, 0.05, 0.6])
def test_pareto_agrees_with_scipy(shape):
    excess = np.sort(stats.genpareto.rvs(shape, scale=1000, size=2000, random_state=1))
    fit, (peer_shape, _, peer_scale) = pareto.fit_pareto(excess), stats.genpareto.fit(excess, floc=0)
    law = stats.genpareto(fit.shape, scale=fit.scale)
    assert (fit.shape, fit.scale) == (pytest.approx(peer_shape, abs=1e-3), pytest.approx(peer_scale, rel=1e-3))
    assert fit.distance(excess) == pytest.approx(stats.kstest(excess, law.cdf).statistic)
    assert fit.limited_mean(2500) == pytest.approx(law.expect(lambda x: x, ub=2500) + 2500 * law.sf(2500))


def test_deductibles_and_limits_by_hand():
    costs = np.array([100.0, 300, 800])
    assert np.ravel(layers.deductible_factors(costs, np.array([200.0]))) == pytest.approx([2 / 3, 350 / 400])
    assert layers.limit_factors(costs, np.array([500.0])) == pytest.approx([0.75])
    assert series.quantiles_in_cost(costs, np.array([0.3, 0.5])) == pytest.approx([300, 800])


def test_a_lower_deductible_recovers_the_unseen_losses():
    losses = np.sort(np.random.default_rng(1).lognormal(7, 1, 200_000))
    frequency, _ = layers.deductible_factors(losses[losses > 500] - 500, np.array([100.0]), current=500)
    assert frequency == pytest.approx((losses > 100).sum() / (losses > 500).sum(), rel=0.02)
