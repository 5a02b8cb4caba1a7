import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from ratehouse_udfs.credibility import classes, conjugate, formulas
from ratehouse_udfs.credibility.balance import balancing_factor
from ratehouse_udfs.credibility.buhlmann_straub import Experience, Structure, buhlmann_straub
from ratehouse_udfs.credibility.forecasting import Panel, best_dynamic_rule
from ratehouse_udfs.credibility.jewell import jewell
from ratehouse_udfs.credibility.poisson_gamma import gamma_shape
from ratehouse_udfs.regression.design import Factor
from tests.awkward_books import HACHEMEISTER_RATIOS, HACHEMEISTER_WEIGHTS

HACHEMEISTER = Experience.of(np.array(HACHEMEISTER_RATIOS, dtype=float), np.array(HACHEMEISTER_WEIGHTS, dtype=float))


@pytest.mark.parametrize(
    ("estimator", "expected"),
    [
        ("buhlmann_gisler", [1742.220123, 87263.69576, 13414.84314, 1941.675409, 1542.764837]),
        ("ohlsson", [1745.054816, 88476.10893, 11628.44545, 1946.859181, 1543.250451]),
        ("iterative", [1746.246271, 88981.28901, 10951.90722, 1948.997147, 1543.495396]),
    ],
)
def test_jewell_matches_actuar_on_hachemeister(estimator, expected):
    fit = jewell(HACHEMEISTER, np.array([0, 1, 0, 1, 1]), estimator, HACHEMEISTER.within_variance)
    assert fit.converged
    assert [fit.collective, fit.between_classes, fit.between_contracts, *fit.class_premiums] == pytest.approx(
        expected, rel=1e-5
    )


def test_identical_contracts_get_no_credibility():
    experience = Experience.of(np.array([[1.0, 3], [3, 1]]), np.ones((2, 2)))
    structure = buhlmann_straub(experience)
    assert structure.collective == 2 and not structure.z(experience.weights).any()


def test_z_matches_guinet_2023():
    assert Structure(1, 32.0526, 1).z(np.array([337.0])) == pytest.approx(0.9131, abs=1e-4)


def test_the_gamma_shape_maximises_scipys_likelihood():
    random = np.random.default_rng(1)
    expected = random.uniform(0.1, 9, 3000)
    claims = random.poisson(expected * random.gamma(2, 0.5, 3000)).astype(float)
    peer = optimize.minimize_scalar(
        lambda a: -stats.nbinom.logpmf(claims, a, a / (a + expected)).sum(), bounds=(0.1, 20)
    )
    assert gamma_shape(claims, expected) == pytest.approx(peer.x, rel=1e-4)


@pytest.mark.parametrize(("persistence", "lowest", "highest"), [(1, 0.93, 1), (0.6, 0.3, 0.8)])
def test_older_years_are_discounted_only_when_risks_drift(persistence, lowest, highest):
    random = np.random.default_rng(4)
    risks = [random.gamma(1, 1, 8000)]
    for _ in range(5):
        risks.append(np.where(random.random(8000) < persistence, risks[-1], random.gamma(1, 1, 8000)))
    year, contract = np.indices((6, 8000)).reshape(2, -1)
    panel = Panel(
        contract, year, np.ones(48_000), np.full(48_000, 0.5), random.poisson(0.5 * np.ravel(risks)).astype(float)
    )
    assert lowest <= best_dynamic_rule(panel, 1).discount <= highest


@pytest.mark.parametrize(
    ("model", "prior", "likelihood", "mean", "support"),
    [
        (
            conjugate.PoissonGamma(2, 5),
            stats.gamma(2, scale=0.2),
            lambda x: stats.poisson.pmf(3, 4 * x),
            lambda x: x,
            (0, 20),
        ),
        (conjugate.BinomialBeta(2, 5), stats.beta(2, 5), lambda x: stats.binom.pmf(3, 4, x), lambda x: x, (0, 1)),
        (
            conjugate.GammaGamma(1.5, 4, 2),
            stats.gamma(4, scale=0.5),
            lambda x: stats.gamma.pdf(3, 4 * 1.5, scale=1 / x),
            lambda x: 1.5 / x,
            (0, 40),
        ),
        (
            conjugate.NormalNormal(2, 0.5, 3),
            stats.norm(2, 0.5**0.5),
            lambda x: stats.norm.pdf(3, 4 * x, 12**0.5),
            lambda x: x,
            (-10, 10),
        ),
    ],
)
def test_conjugate_premiums_are_posterior_means_by_integration(model, prior, likelihood, mean, support):
    above, below = (
        integrate.quad(lambda x, f=f: f(x) * prior.pdf(x) * likelihood(x), *support)[0] for f in (mean, lambda x: 1)
    )
    assert model.premium(3, 4) == pytest.approx(above / below, rel=1e-6)
    assert type(model).matching(Structure(0.2, 0.3, 0.05)).premium(3, 4) == pytest.approx((3 + 6 * 0.2) / (4 + 6))


def test_rules_of_thumb_by_hand():
    assert formulas.square_root_rule(np.array([1.0, 14, 99]), 5, 41) == pytest.approx([0, 0.5, 1])
    assert formulas.explicit_formula(np.array([1.0, 2, 3]), np.array([0.3, 0.5, 0.7])) == pytest.approx((0.1, 0.2, 1))


@given(
    st.lists(st.tuples(st.floats(0.01, 50), st.floats(0.1, 100)), min_size=1, max_size=30),
    st.floats(0, 1),
    st.floats(1, 4),
)
def test_bounded_coefficients_balance(contracts, floor, cap):
    coefficients, weights = np.array(contracts).T
    bounded = np.clip(balancing_factor(coefficients, weights, floor, cap) * coefficients, floor, cap)
    assert np.average(bounded, weights=weights) == pytest.approx(1)


def test_classes_follow_factors_that_go_together():
    factors = [
        Factor.of("zone", ["city", "city", "farm", "farm"]),
        Factor.of("kind", ["taxi", "tractor", "taxi", "tractor"]),
    ]
    weights = np.array([100.0, 0.01, 0.01, 100])
    labels = classes.ward(classes.correspondence_axes(factors, weights), weights, 2)
    leaves = classes.rules(factors, labels, weights, 6)
    assert [rule for rule, _, _ in leaves] == ["zone is city", "zone is not city"] and leaves[0][1] != leaves[1][1]


def test_ward_agrees_with_scipy_on_equal_weights():
    from scipy.cluster.hierarchy import fcluster, linkage

    points = np.random.default_rng(1).normal(size=(60, 3))
    assert (
        len(
            set(
                zip(classes.ward(points, np.ones(60), 4), fcluster(linkage(points, "ward"), 4, "maxclust"), strict=True)
            )
        )
        == 4
    )
