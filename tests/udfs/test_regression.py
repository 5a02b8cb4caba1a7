import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from ratehouse_udfs.regression import likelihoods
from ratehouse_udfs.regression.counts import Counts, Specification
from ratehouse_udfs.regression.design import Factor
from ratehouse_udfs.regression.frequency_models import FREQUENCY_MODELS
from ratehouse_udfs.regression.severity import SEVERITY_MODELS, Costs
from ratehouse_udfs.regression.trend import year_effects
from ratehouse_udfs.regression.validation import Forecast

ZONES, USES = np.repeat(list("abc"), 2), np.tile(list("xy"), 3)
FACTORS = [Factor.of("zone", ZONES), Factor.of("use", USES)]
RATES = 0.5 * np.repeat([1, 1.5, 1.5], 2) * np.tile([1, 0.6], 3)


def counts_of(cell, count, exposure, cells=6, year=None):
    row = np.arange(len(cell))
    return Counts(
        cell, count.astype(float), exposure, np.ones(len(cell)), row % 5, 0 * row if year is None else year, row, cells
    )


@pytest.fixture(scope="module")
def risks():
    """Simulated, with heterogeneity and extra zeros. Levels a and x are the most exposed."""
    random = np.random.default_rng(3)
    cell, exposure = random.choice(6, 8000, p=[0.3, 0.2, 0.2, 0.1, 0.1, 0.1]), random.uniform(0.5, 5, 8000)
    count = random.poisson(RATES[cell] * exposure * random.gamma(3, 1 / 3, 8000)) * (random.random(8000) > 0.25)
    design = sm.add_constant(
        pd.get_dummies(pd.DataFrame({"zone": ZONES[cell], "use": USES[cell]}), drop_first=True).to_numpy(float)
    )
    return counts_of(cell, count, exposure), design


def estimates(predictor):
    values = np.concatenate([[predictor.intercept], *(each.coefficients[1:] for each in predictor.effects)])
    return values, np.concatenate(
        [[predictor.intercept_error], *(each.standard_errors[1:] for each in predictor.effects)]
    )


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("name", "peer", "mean_part"),
    [
        ("poisson", sm.Poisson, slice(0, 4)),
        ("negative_binomial", sm.NegativeBinomial, slice(0, 4)),
        ("zero_inflated_poisson", sm.ZeroInflatedPoisson, slice(1, 5)),
        ("zero_inflated_negative_binomial", sm.ZeroInflatedNegativeBinomialP, slice(1, 5)),
    ],
)
def test_count_models_agree_with_statsmodels(risks, name, peer, mean_part):
    counts, design = risks
    theirs = peer(counts.count, design, exposure=counts.exposure).fit(method="bfgs", maxiter=500, gtol=1e-9, disp=0)
    fit = FREQUENCY_MODELS[name](counts, Specification(FACTORS))
    values, errors = estimates(fit.parts["mean"])
    assert fit.converged and fit.log_likelihood == pytest.approx(theirs.llf, abs=1e-3)
    assert values == pytest.approx(theirs.params[mean_part], abs=1e-4)
    # statsmodels leaves the cross terms out of the zero-inflated Poisson's Hessian.
    if name != "zero_inflated_poisson":
        assert errors == pytest.approx(theirs.bse[mean_part], rel=1e-2)


def test_the_hurdle_is_a_logit_and_a_truncated_count(risks):
    counts, design = risks
    some = counts.count > 0
    logit = sm.Logit(some, design, offset=np.log(counts.exposure)).fit(disp=0)
    fit = FREQUENCY_MODELS["hurdle_poisson"](counts, Specification(FACTORS))
    mean = np.exp(design @ estimates(fit.parts["mean"])[0])[some] * counts.exposure[some]
    assert estimates(fit.parts["zero"])[0] == pytest.approx(logit.params, abs=1e-4)
    assert fit.log_likelihood == pytest.approx(
        logit.llf + (stats.poisson.logpmf(counts.count[some], mean) - np.log(-np.expm1(-mean))).sum()
    )


def test_two_steps_are_least_squares_then_moments(risks):
    counts, design = risks
    squares = sm.GLM(counts.count, design, sm.families.Gaussian(sm.families.links.Log()), exposure=counts.exposure).fit(
        start_params=np.zeros(4), tol=1e-12
    )
    mean, fit = squares.fittedvalues, FREQUENCY_MODELS["negative_binomial_two_step"](counts, Specification(FACTORS))
    assert estimates(fit.parts["mean"])[0] == pytest.approx(squares.params, abs=1e-5)
    assert 1 / fit.shape == pytest.approx(
        (((counts.count - mean) ** 2 - mean) * mean**2).sum() / (mean**4).sum(), rel=1e-4
    )


@pytest.mark.parametrize("shape", ["truncated", "zero_inflated"])
def test_derivatives_agree_with_finite_differences(shape):
    counts = np.array([1.0, 2, 5] if shape == "truncated" else [0.0, 1, 4])

    def terms(point):
        law = [
            likelihoods.negative_binomial(likelihoods.Observed(each), *(np.full(3, x) for x in point[:2]))
            for each in (counts, 0 * counts)
        ]
        return (
            likelihoods.truncated(*law)
            if shape == "truncated"
            else likelihoods.zero_inflated(law[0], counts == 0, np.full(3, point[2]))
        )

    point = np.array([0.3, 0.5, -1.0])[: 2 if shape == "truncated" else 3]
    for axis, step in enumerate(1e-6 * np.eye(len(point))):
        above, below = terms(point + step), terms(point - step)
        assert terms(point).gradient[axis] == pytest.approx((above.value - below.value) / 2e-6, abs=1e-6)
        assert terms(point).hessian[axis] == pytest.approx((above.gradient - below.gradient) / 2e-6, abs=1e-6)


def test_levels_that_are_truly_equal_are_merged(risks):
    fit = FREQUENCY_MODELS["poisson_merged"](risks[0], Specification(FACTORS))
    assert [change for change, _ in fit.steps] == ["merged zone c into b"]


@pytest.mark.parametrize("name", FREQUENCY_MODELS)
def test_every_model_prices_a_thin_aliased_book_sensibly(name):
    # Five claims, none in zone c; `twin` repeats zone; `one` has a single level.
    cell = np.repeat(np.arange(6), 20)
    counts = counts_of(cell, np.isin(np.arange(120), [0, 1, 25, 45, 70]), np.ones(120))
    fit = FREQUENCY_MODELS[name](
        counts, Specification([*FACTORS, Factor.of("twin", ZONES), Factor.of("one", ["z"] * 6)])
    )
    assert fit.converged and (fit.rates > 5 / 120 / 5).all() and (fit.rates < 5 / 120 * 5).all()
    if name == "poisson":
        notes = [list(effect.notes) for effect in fit.parts["mean"].effects]
        assert (
            notes[0][2].startswith("no claims") and notes[2][1].startswith("aliased") and notes[3] == ["the only level"]
        )


def test_under_dispersion_falls_back_to_poisson():
    counts = counts_of(np.zeros(100, dtype=int), np.arange(100) % 2, np.ones(100), cells=1)
    fit = FREQUENCY_MODELS["negative_binomial"](counts, Specification([]))
    assert np.isnan(fit.shape) and "no over-dispersion" in fit.note and fit.rates == pytest.approx([0.5])


def test_the_year_effect_is_net_of_the_mix():
    # Zone b has twice the frequency and grows, while every frequency rises by a tenth.
    counts = counts_of(
        np.array([0, 1, 0, 1]),
        np.array([100, 200, 110, 660]),
        np.array([1000.0, 1000, 1000, 3000]),
        2,
        np.array([2020, 2020, 2021, 2021]),
    )
    assert np.exp(year_effects(counts, [Factor.of("zone", ["a", "b"])])[3]) == pytest.approx(1.1, rel=1e-6)


def test_gini_by_hand():
    # Half the exposure, ranked higher, has three claims in four: the area under the curve is 3/8.
    assert Forecast.of(
        counts_of(np.array([0, 1]), np.array([1, 3]), np.ones(2)), np.array([1.0, 2.0])
    ).gini() == pytest.approx(0.25)


def test_severity_models_agree_with_statsmodels(risks):
    counts, design = risks
    cost = np.random.default_rng(1).gamma(2, 500 * RATES[counts.cell])
    costs = Costs(
        counts.cell,
        counts.fold,
        counts.year,
        counts.risks,
        cost,
        cost**2,
        np.log(cost),
        np.log(cost) ** 2,
        counts.cell_exposure,
    )
    gamma, peer = (
        SEVERITY_MODELS["gamma"](costs, FACTORS),
        sm.GLM(cost, design, sm.families.Gamma(sm.families.links.Log())).fit(tol=1e-12),
    )
    assert np.array(estimates(gamma.parts["mean"])) == pytest.approx(np.array([peer.params, peer.bse]), rel=1e-5)
    assert gamma.log_likelihood == pytest.approx(
        stats.gamma.logpdf(cost, gamma.shape, scale=peer.fittedvalues / gamma.shape).sum()
    )
    assert gamma.shape == pytest.approx(stats.gamma.fit(cost / peer.fittedvalues, floc=0)[0], rel=1e-5)
    lognormal, peer = SEVERITY_MODELS["lognormal"](costs, FACTORS), sm.OLS(np.log(cost), design).fit()
    assert lognormal.log_likelihood == pytest.approx(peer.llf - np.log(cost).sum())
    assert lognormal.rates[0] == pytest.approx(np.exp(peer.params[0] + peer.ssr / len(cost) / 2))
