import warnings

import numpy as np
import pandas as pd
import pytest

from benchmarks.interval_study import interval_study
from ratehouse_udfs.reserving import checks, expected_loss
from ratehouse_udfs.reserving.backtest import backtest
from ratehouse_udfs.reserving.bootstrap import bootstrap
from ratehouse_udfs.reserving.calibrated import SCHEDULE_P_QUANTILES, standardised_errors
from ratehouse_udfs.reserving.chain_ladder import chain_ladder
from ratehouse_udfs.reserving.mack import mack
from ratehouse_udfs.reserving.one_year import one_year_errors
from ratehouse_udfs.reserving.triangles import Choices, Triangles, by_shape
from tests.books import reference, shared

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import chainladder as cl

pytestmark = pytest.mark.filterwarnings("ignore:::chainladder", "ignore:::pandas", "ignore:::sparse")
N = np.nan


def sample(name):
    """A classic triangle that chainladder-python ships, as theirs and as ours."""
    theirs = cl.load_sample(name)
    return theirs, Triangles.yearly(theirs.values[0, 0])


@pytest.fixture(scope="module")
def positive_triangles():
    """Schedule P's triangles whose cells and premiums are all positive."""
    cells = pd.read_csv(shared("data/triangles/schedule_p.csv.gz"))
    cells = cells[cells.groupby("triangle")[["cumulative", "premium"]].transform("min").min(axis=1) > 0]
    names, number = np.unique(cells.triangle, return_inverse=True)
    ((_, ours),) = by_shape(
        number, cells.origin.to_numpy() * 12, cells.age.to_numpy(), cells.cumulative.to_numpy(float)
    )
    cells = cells.assign(valuation=cells.origin + cells.age // 12 - 1)
    theirs = cl.Triangle(
        cells,
        origin="origin",
        development="valuation",
        index="triangle",
        columns=["cumulative", "premium"],
        cumulative=True,
    )
    assert list(theirs.index.triangle) == list(names) and len(names) > 300
    return theirs["cumulative"], theirs["premium"].latest_diagonal, ours


def test_taylor_ashe_error_matches_mack_1993():
    fit = chain_ladder(sample("genins")[1])
    assert fit.reserves.sum() == pytest.approx(18_680_856, abs=1)
    assert mack(fit).total_standard_error == pytest.approx(2_447_095, abs=1)


def test_one_year_errors_match_merz_and_wuthrich_2008():
    fit = chain_ladder(sample("mw2008")[1])
    by_origin, total = one_year_errors(fit, mack(fit))
    assert total == pytest.approx(81_080, abs=1)
    assert by_origin[0] == pytest.approx([0, 567, 1488, 3923, 9723, 28443, 20954, 28119, 53320], abs=2)


@pytest.mark.parametrize("name", ["raa", "genins", "ukmotor", "abc", "mw2008"])
def test_classics_match_the_reference(name):
    expected, fit = reference("triangles")[name], chain_ladder(sample(name)[1])
    assert fit.factors[0, :-1] == pytest.approx(expected["factors"], abs=1e-8)
    assert mack(fit).standard_errors[0] == pytest.approx(expected["standard_errors"], abs=0.01)


@pytest.mark.parametrize(
    ("choices", "options"),
    [
        (Choices(), {}),
        (Choices(is_simple_average=True), {"average": "simple"}),
        (Choices(last_periods=3), {"n_periods": 3}),
    ],
)
def test_averages_agree_with_chainladder(positive_triangles, choices, options):
    theirs, _, ours = positive_triangles
    assert chain_ladder(ours, choices).factors[:, :-1] == pytest.approx(
        cl.Development(**options).fit(theirs).ldf_.values[:, 0, 0], rel=1e-9
    )


@pytest.mark.parametrize("average", ["volume", "simple"])
def test_mack_errors_agree_with_chainladder(average):
    theirs, ours = sample("raa")
    peer = cl.MackChainladder().fit(cl.Development(average=average, sigma_interpolation="mack").fit_transform(theirs))
    errors = mack(chain_ladder(ours, Choices(is_simple_average=average == "simple")))
    assert errors.total_standard_error == pytest.approx(peer.total_mack_std_err_.values[0, 0], rel=1e-6)


@pytest.mark.parametrize("curve", ["exponential", "inverse_power"])
@pytest.mark.parametrize("name", ["genins", "raa", "abc"])
def test_tails_agree_with_chainladder(name, curve):
    theirs, ours = sample(name)
    peer = cl.TailCurve(curve).fit(cl.Development().fit_transform(theirs))
    assert chain_ladder(ours, Choices(tail_curve=curve)).factors[0, -1] == pytest.approx(
        peer.tail_.values[0, 0], rel=1e-6
    )


def test_a_tail_that_does_not_decay_is_flagged_and_left_at_one():
    fit = chain_ladder(Triangles.yearly([[100, 110, 132], [100, 110, N]]), Choices(tail_curve="exponential"))
    assert fit.has_failed_tail[0] and fit.factors[0, -1] == 1


def test_expected_loss_methods_agree_with_chainladder(positive_triangles):
    theirs, premium, ours = positive_triangles
    fit, volume = chain_ladder(ours), premium.values[:, 0, :, 0]
    for peer, reserves in (
        (cl.BornhuetterFerguson(apriori=0.7), expected_loss.bornhuetter_ferguson(fit, 0.7 * volume)),
        (cl.Benktander(apriori=0.7, n_iters=2), expected_loss.benktander(fit, 0.7 * volume)),
        (cl.CapeCod(), expected_loss.bornhuetter_ferguson(fit, volume * expected_loss.cape_cod_ratio(fit, volume))),
    ):
        assert ours.latest + reserves == pytest.approx(
            peer.fit(theirs, sample_weight=premium).ultimate_.values[:, 0, :, 0], rel=1e-8
        )


def test_bootstrap_matches_england_and_verrall_2002():
    # Their prediction error on Taylor and Ashe's triangle is 16% of the reserve; the analytic one is 2,945,661.
    totals = bootstrap(chain_ladder(sample("genins")[1]), 0, 20_000, np.random.default_rng(1)).sum(axis=0)
    assert totals.mean() == pytest.approx(18_680_856, rel=0.015)
    assert totals.std() == pytest.approx(2_945_661, rel=0.04)


def test_bootstrap_agrees_with_chainladder():
    theirs, ours = sample("genins")
    draws = cl.BootstrapODPSample(n_sims=4000, random_state=1).fit_transform(theirs)
    peer = np.nansum(cl.Chainladder().fit(draws).ibnr_.values, axis=(1, 2, 3))
    totals = bootstrap(chain_ladder(ours), 0, 20_000, np.random.default_rng(1)).sum(axis=0)
    assert totals.mean() == pytest.approx(peer.mean(), abs=4 * peer.std() / np.sqrt(4000))
    assert np.percentile(totals, [5, 95]) == pytest.approx(np.percentile(peer, [5, 95]), rel=0.04)


def test_checks_match_mack_1994_on_raa():
    fit = chain_ladder(sample("raa")[1])
    assert np.ravel(checks.calendar_effect(fit)) == pytest.approx([14, 12.875, 3.9785], abs=1e-4)
    assert np.ravel(checks.factor_correlation(fit)) == pytest.approx([0.070, 1 / 28], abs=1e-3)


def test_origins_of_equal_age_and_size_get_equal_errors():
    errors = mack(
        chain_ladder(Triangles.yearly([[100, 150, 160], [90, 140, 155], [80, 130, N], [70, N, N], [70, N, N]]))
    )
    assert errors.standard_errors[0, 3] == errors.standard_errors[0, 4] > 0


def test_an_age_without_volume_has_a_flagged_factor_of_one():
    fit = chain_ladder(Triangles.yearly([[0, 50], [10, N]]))
    assert fit.factors[0, 0] == 1 and not fit.has_volume[0, 0]


def test_backtest_forecasts_the_hidden_diagonal_by_hand():
    actual, expected = backtest(Triangles.yearly([[100, 150, 165], [200, 320, N], [90, N, N]]), Choices(), 1)
    np.testing.assert_allclose([actual[0], expected[0]], [[N, 120, N], [N, 100, N]])


def test_calibrated_intervals_hold_on_other_insurers():
    study, (reserves, errors, outcomes) = interval_study(shared("data/triangles"))
    assert 0.85 <= study["calibrated"]["coverage"] <= 0.95
    assert study["calibrated"]["score"] < min(
        study[other]["score"] for other in ("mack", "bootstrap", "mack_quantiles")
    )
    quantiles = np.quantile(standardised_errors(reserves, errors, outcomes), [0.05, 0.95])
    assert quantiles == pytest.approx(SCHEDULE_P_QUANTILES, abs=5e-4)
