"""The methods that read several triangles, and Clark's curves, against their papers and chainladder-python."""

import chainladder as cl
import numpy as np
import pytest

from benchmarks.blend_study import blend_study
from ratehouse_udfs.reserving import blend, expected_loss
from ratehouse_udfs.reserving.berquist_sherman import at_present_case_reserves, at_present_settlement_rates
from ratehouse_udfs.reserving.case_outstanding import case_outstanding
from ratehouse_udfs.reserving.chain_ladder import chain_ladder
from ratehouse_udfs.reserving.clark import clark
from ratehouse_udfs.reserving.drift import yearly_drift
from ratehouse_udfs.reserving.frequency_severity import frequency_severity
from ratehouse_udfs.reserving.munich import munich
from ratehouse_udfs.reserving.roll_forward import roll_forward
from ratehouse_udfs.reserving.triangles import Choices, Triangles
from tests.books import reference, shared

pytestmark = pytest.mark.filterwarnings("ignore:::chainladder", "ignore:::pandas", "ignore:::sparse")
N = np.nan
GENINS = Triangles.yearly(cl.load_sample("genins").values[0, 0])
CLARKS_PREMIUMS = (10_000_000 + 400_000 * np.arange(10.0))[None]


def fitted(cells):
    return chain_ladder(Triangles.yearly(cells))


def test_munich_matches_quarg_and_mack_2004():
    found = munich(*(fitted(cl.load_sample("mcl")[name].values[0, 0]) for name in ("paid", "incurred")))
    # The paper prints these two.
    assert np.concatenate(found.correlations) == pytest.approx([0.64, 0.44], abs=0.005)
    expected = reference("paid_and_incurred")["munich_ultimates_quarg_mack"]
    assert found.paid_ultimates[0] == pytest.approx(expected["paid"], abs=0.001)
    assert found.incurred_ultimates[0] == pytest.approx(expected["incurred"], abs=0.001)


@pytest.mark.parametrize("curve", ["loglogistic", "weibull"])
def test_clarks_curves_match_the_reference(curve):
    found, expected = clark(GENINS, curve), reference("paid_and_incurred")["clark_genins"][curve]
    assert (found.theta[0], found.omega[0]) == pytest.approx((expected["theta"], expected["omega"]), rel=1e-3)
    theirs = cl.Chainladder().fit(cl.ClarkLDF(growth=curve).fit_transform(cl.load_sample("genins")))
    assert found.reserves.sum() == pytest.approx(theirs.ibnr_.sum(), rel=1e-3)


@pytest.mark.parametrize(
    ("premium", "reserve", "error"), [(None, 28_987_633, 4_885_707), (CLARKS_PREMIUMS, 29_707_484, 3_422_547)]
)
def test_clarks_reserves_and_errors_match_clark_2003(premium, reserve, error):
    # The paper's own optimum differs from chainladder-python's by a quarter of a percent in theta.
    found = clark(GENINS, premium=premium, last_age=240)
    assert (found.reserves.sum(), found.total_standard_error[0]) == pytest.approx((reserve, error), rel=0.01)


@pytest.mark.parametrize("line", ["MedMal", "Auto"])
def test_berquist_shermans_restatements_agree_with_chainladder(line):
    sample = cl.load_sample("berqsherm").loc[line]
    cells = {name: sample[name].values[0, 0] for name in sample.columns}
    names = {
        "paid_amount": "Paid",
        "incurred_amount": "Incurred",
        "reported_count": "Reported",
        "closed_count": "Closed",
    }
    theirs, counts = cl.BerquistSherman(**names, trend=0.15).fit_transform(sample), fitted(cells["Reported"])
    paid = at_present_settlement_rates(
        Triangles.yearly(cells["Paid"]), cells["Closed"][None], counts.triangles.latest + counts.reserves
    )
    assert paid.cumulative == pytest.approx(theirs["Paid"].values[0], nan_ok=True)
    if line == "MedMal":
        open_claims = (cells["Reported"] - cells["Closed"])[None]
        incurred = at_present_case_reserves(Triangles.yearly(cells["Incurred"]), cells["Paid"][None], open_claims, 0.15)
        expected = reference("paid_and_incurred")["berquist_sherman_trend_15_percent"]["restated_incurred_of_1969"]
        assert incurred.cumulative[0, 0] == pytest.approx(expected, abs=1)


def test_cape_cod_with_decay_and_trend_agrees_with_chainladder():
    sample = cl.load_sample("genins")
    premium = sample.latest_diagonal * 0 + CLARKS_PREMIUMS[None, :, :, None].reshape(1, 1, 10, 1)
    theirs = cl.CapeCod(decay=0.75, trend=0.04).fit(sample, sample_weight=premium)
    fit = chain_ladder(GENINS)
    prior = CLARKS_PREMIUMS * expected_loss.decayed_cape_cod_ratios(fit, CLARKS_PREMIUMS, 0.75, 0.04)
    # It counts the years of a trend in days.
    assert expected_loss.bornhuetter_ferguson(fit, prior)[0] == pytest.approx(
        np.nan_to_num(theirs.ibnr_.values.ravel()), rel=1e-3
    )


def test_case_outstanding_by_hand():
    paid, incurred = fitted([[10, 50, 70], [20, 80, N], [30, N, N]]), fitted([[90, 90, 80], [140, 140, N], [80, N, N]])
    # Of the reserves, 100 of 200 are paid and 100 kept in the first year; then 20 of 40 are paid and 10 kept.
    payments, left = case_outstanding(paid, incurred)
    assert payments.tolist() == [[0, 30, 25 + 12.5]] and left.tolist() == [[10, 15, 6.25]]


def test_frequency_times_severity_by_hand():
    counts, amounts = fitted([[10, 12], [30, 30], [20, N]]), fitted([[100, 240], [600, 750], [400, N]])
    # Counts grow by 42 / 40, and the average cost by (20 + 25) / (10 + 20).
    assert frequency_severity(amounts, counts.triangles.cumulative, counts)[0, 2] == pytest.approx(21 * 20 * 1.5)


def test_a_roll_forward_by_hand():
    found = roll_forward(fitted([[100, 200, 220], [100, 260, N], [150, N, N]]))
    # A year ago the factor was 2. Now the factors are 2.3 and 1.1.
    assert found.expected[0, :2].tolist() == [0, 100] and found.actual.tolist() == [[20, 160, 150]]
    assert found.earlier_ultimate.tolist() == [[200, 200, 0]] and found.experience.tolist() == [[20, 60, 0]]
    assert found.changed_factors[0] == pytest.approx([0, 26, 0])
    assert found.new_origins[0] == pytest.approx([0, 0, 150 * 2.3 * 1.1])


def test_the_rest_of_an_origin_that_was_unfinished_is_new():
    cells = Triangles(
        np.array([[[50, 200, 200], [50, 200, N], [50, N, N]]]), np.array([[0, 12, 24]]), np.array([[6, 18, 30]])
    )
    found = roll_forward(chain_ladder(cells, Choices(earned_share=np.array([[1, 1, 0.5]]))))
    assert found.earlier_ultimate.tolist() == [[200, 100, 0]] and found.new_origins.tolist() == [[0, 100, 100]]


def test_a_drift_is_the_yearly_growth_at_equal_ages():
    values = np.where(np.isnan(GENINS.cumulative), N, np.outer(1.07 ** np.arange(10), np.arange(1, 11)))
    slope, error = yearly_drift(GENINS, values, GENINS.cumulative)
    assert (np.expm1(slope[0]), error[0]) == pytest.approx((0.07, 0), abs=1e-9)


def test_the_blend_is_exact_where_every_origin_follows_one_pattern():
    size, known = np.array([[100], [200], [300], [400]]), np.add.outer(range(4), range(4)) < 4
    paid, incurred = (fitted(np.where(known, size * each, N)) for each in ([0.2, 0.5, 0.8, 0.9], [0.6, 0.8, 0.95, 1]))
    found = blend.blend(paid, incurred, 2.0 * size.T)
    assert found.to_last_age[0] == pytest.approx([0, 20, 120, 280]) and found.reserves[0] == pytest.approx(
        [10, 40, 150, 320]
    )
    assert sum(found.weights.values()).tolist() == [[1] * 4]


def test_the_blend_beats_its_targets_on_other_insurers():
    scores = blend_study(shared("data/triangles"))
    paired, alone = scores.loc["paid, incurred and premium"], scores.loc["paid"]
    assert paired.median_error < 0.2 and abs(paired.median_bias) < 0.05 and 0.85 < paired.coverage < 0.95
    assert paired.median_width < scores.median_width["calibrated"] and 0.85 < alone.coverage < 0.95
    # The constants in the kernel are those that the study fits.
    assert (paired.recency, paired.lower, paired.upper) == pytest.approx(
        (blend.PAIRED_RECENCY, *blend.PAIRED_QUANTILES), abs=1e-3
    )
    assert (alone.recency, alone.lower, alone.upper) == pytest.approx(
        (blend.PAID_RECENCY, *blend.PAID_QUANTILES), abs=1e-3
    )


def test_the_rounding_of_sums_moves_no_method_once_every_claim_is_closed():
    known = np.add.outer(range(7), range(7)) < 7
    draw = np.random.default_rng(0)
    ultimate = draw.uniform(900, 1100, (7, 1))
    paid, incurred = (
        np.where(known, ultimate * np.column_stack([draw.uniform(*each, (7, 3)) * [0.5, 0.8, 1], np.ones((7, 4))]), N)
        for each in ((0.7, 0.9), (1.0, 1.3))
    )

    def results(noise):
        first, second = (fitted(each * (1 + noise * draw.normal(size=(7, 7)))) for each in (paid, incurred))
        parts = [
            munich(first, second).paid_ultimates,
            case_outstanding(first, second)[0],
            clark(first.triangles).reserves,
        ]
        return np.concatenate([*parts, blend.blend(first, second, 2 * ultimate.T).reserves])

    assert results(1e-15) == pytest.approx(results(0), rel=1e-7, abs=1e-7)
