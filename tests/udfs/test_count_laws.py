import numpy as np
import pytest
from scipy import integrate, stats

from ratehouse_udfs.count_laws import fitting
from ratehouse_udfs.count_laws.hofmann import Hofmann
from tests.awkward_books import LEMAIRE, THYRION


def one_year(counts):
    return fitting.Histogram(np.arange(len(counts)), np.ones(len(counts)), np.array(counts, dtype=float))


def test_hofmann_by_moments_matches_thyrion_1960():
    law = fitting.by_moments(one_year(THYRION), "hofmann").law
    assert [law.p, law.b, law.a] == pytest.approx([0.21435366, 0.34777652, 0.34178], abs=3e-5)
    assert fitting.classes(one_year(THYRION), law)[1][:8] == pytest.approx(
        [7840.0, 1322.1, 225.4, 51.2, 14.6, 4.8, 1.7, 0.7], abs=0.06
    )


def test_negative_binomial_matches_lemaire_1985():
    moments = fitting.by_moments(one_year(LEMAIRE), "negative_binomial").law
    assert [moments.p / moments.b, 1 / moments.b] == pytest.approx([1.6049, 15.8778], abs=1e-4)
    # Recomputed by a separate program.
    likeliest = fitting.by_maximum_likelihood(one_year(LEMAIRE), "negative_binomial").law
    assert [likeliest.p / likeliest.b, 1 / likeliest.b] == pytest.approx([1.63127468, 16.13834993], rel=1e-5)


def test_a_of_one_half_is_the_poisson_inverse_gaussian():
    p, b, exposure = 0.3, 0.4, 2.5
    risk = stats.invgauss(b / p, scale=p * p / b)
    expected = [
        integrate.quad(lambda x, n=n: stats.poisson.pmf(n, x * exposure) * risk.pdf(x), 0, np.inf)[0] for n in range(5)
    ]
    assert Hofmann(p, 0.5, b).table(np.array([exposure]), 4)[:, 0] == pytest.approx(expected, rel=1e-6)


def test_the_recursion_meets_the_negative_binomial():
    assert Hofmann(0.3, 1 + 1e-9, 0.4).table(np.array([2.0]), 6)[:, 0] == pytest.approx(
        stats.nbinom.pmf(range(7), 0.75, 1 / 1.8), rel=1e-6
    )


@pytest.mark.parametrize("fit", [fitting.by_moments, fitting.by_maximum_likelihood])
def test_unequal_exposures_recover_a_simulated_law(fit):
    random = np.random.default_rng(2)
    exposure = random.choice([0.2, 1, 6], 100_000)
    rows, risks = np.unique(
        np.column_stack([random.poisson(random.gamma(2, 0.1, 100_000) * exposure), exposure]),
        axis=0,
        return_counts=True,
    )
    law = fit(fitting.Histogram(rows[:, 0].astype(int), rows[:, 1], risks.astype(float)), "negative_binomial").law
    assert [law.p, law.b] == pytest.approx([0.2, 0.1], rel=0.06)


def test_no_heterogeneity_falls_back_to_poisson():
    fit = fitting.by_maximum_likelihood(one_year([50, 50]), "hofmann")
    assert fit.law.b == 0 and "Poisson" in fit.note


def test_chi_square_merges_the_tail_to_five():
    statistic, freedom, _ = fitting.chi_square(np.array([80.0, 12, 5, 2, 1]), np.array([78.0, 16, 4, 1.5, 0.5]), 1)
    assert (statistic, freedom) == (pytest.approx(4 / 78 + 16 / 16 + 4 / 6), 1)
