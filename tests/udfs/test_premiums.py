import numpy as np
import pytest
from scipy import optimize, stats

from ratehouse_udfs.premiums.annual_loss import AnnualLoss
from ratehouse_udfs.premiums.principles import safety_loadings

LEVELS = np.array([0.05, 0.5, 0.995])


@pytest.mark.parametrize(("excess", "law"), [(0, stats.poisson(400)), (800, stats.nbinom(200, 1 / 3))])
def test_equal_costs_give_the_quantiles_of_the_count(excess, law):
    loss = AnnualLoss(400, excess, np.array([1000.0]), np.ones(1))
    assert [loss.mean, loss.variance] == pytest.approx([1000 * law.mean(), 1e6 * law.var()])
    assert loss.quantiles(LEVELS) == pytest.approx(1000 * law.ppf(LEVELS), rel=5e-4)


def test_quantiles_with_recoveries_and_large_claims_match_a_simulation():
    costs, chances = np.array([-300.0, 1000, 50_000]), np.array([0.2, 0.79, 0.01])
    totals = np.random.default_rng(1).poisson(200 * chances, (400_000, 3)) @ costs
    assert AnnualLoss(200, 0, costs, chances).quantiles(LEVELS) == pytest.approx(np.quantile(totals, LEVELS), rel=0.01)


def test_each_principle_solves_its_own_equation():
    loss, aversion = AnnualLoss(30, 0, np.array([10.0]), np.ones(1)), 0.004
    totals, chances = 10 * np.arange(200), stats.poisson.pmf(np.arange(200), 30)

    def solved(equation):
        return optimize.brentq(equation, 250, 500)

    expected = {
        "net": 300,
        "expected_value": 330,
        "variance": 300 + aversion * 3000,
        "standard_deviation": 300 + 0.5 * 3000**0.5,
        "exponential": np.log(chances @ np.exp(aversion * totals)) / aversion,
        "zero_utility": solved(lambda p: chances @ ((p - totals) - aversion * (p - totals) ** 2 / 2)),
        "mean_value": (chances @ totals**2) ** 0.5,
        "swiss": solved(lambda p: chances @ (totals - p / 2) ** 2 - (p / 2) ** 2),
        "esscher": chances @ (totals * np.exp(aversion * totals)) / (chances @ np.exp(aversion * totals)),
        "maximal_loss": 0.9 * 300 + 0.1 * 450,
    }
    assert {
        name: 300 * (1 + each) for name, each in safety_loadings(loss, loss, 0.1, aversion, 0.5, 450).items()
    } == pytest.approx(expected)
