from decimal import ROUND_DOWN, Decimal

import numpy as np
import pytest
from scipy import stats

from ratehouse_udfs.bonus_malus import paths
from ratehouse_udfs.bonus_malus.france import french_scale
from ratehouse_udfs.bonus_malus.hunger import retentions
from ratehouse_udfs.bonus_malus.portfolio import Portfolio
from ratehouse_udfs.bonus_malus.relativities import LongRun, best_scale, loimaranta
from ratehouse_udfs.bonus_malus.scale import Scale, ScaleError
from ratehouse_udfs.bonus_malus.tables import bonus_malus_table
from ratehouse_udfs.count_laws.hofmann import Hofmann
from tests.books import reference

ONE, LEVEL = np.ones(1), np.arange(7)
BRAZIL = Scale(
    np.array([0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 1]), LEVEL, np.clip(LEVEL[:, None] + [-1, 1, 2, 3, 4, 5, 6], 0, 6), 6
)
TOP = Scale(np.ones(6), LEVEL[:6], np.column_stack([np.maximum(LEVEL[:6] - 1, 0), [5] * 6]), 5)


@pytest.mark.parametrize("name", ["table_1", "table_2", "table_3"])
def test_tables_match_thyrion_1960(name):
    expected = reference("published")["thyrion_1960"][name]
    table = bonus_malus_table(Hofmann(0.25, expected["a"], expected["b"]), np.arange(1.0, 6), 4)
    assert table.coefficients == pytest.approx(np.array(expected["computed"]), abs=1e-5)
    if name == "table_1":
        assert table.variation == pytest.approx(np.array(expected["coefficient_of_variation"]), abs=1e-5)


def test_negative_binomial_tables_have_their_closed_forms():
    shape, rate, years, claims = 1.5, 10, np.array([1.0, 4]), np.arange(4)[:, None]
    table = bonus_malus_table(Hofmann(shape / rate, 1, 1 / rate), years, 3)
    assert table.coefficients == pytest.approx((shape + claims) * rate / ((rate + years) * shape))
    chance = rate / (rate + years)
    assert table.coefficients_above == pytest.approx(
        stats.nbinom.sf(claims, shape + 1, chance) / stats.nbinom.sf(claims, shape, chance)
    )


def test_scales_match_the_reference():
    scales = reference("published")["scales"]
    top, brazil = scales["minus_one_top_6_levels"], scales["brazil"]
    for scale, portfolio, expected in (
        (TOP, Portfolio.gamma(0.1474 * ONE, ONE, 0.8888), top),
        (BRAZIL, Portfolio.gamma(0.1 * ONE, ONE, 1.5), brazil),
        (BRAZIL, Portfolio.gamma(np.array([0.05, 0.15]), np.ones(2), 1.5), brazil["segmented"]),
    ):
        long_run = LongRun.of(scale, portfolio)
        assert long_run.shares == pytest.approx(expected["stationary_share"], abs=1e-5)
        assert long_run.norberg == pytest.approx(expected["norberg"], abs=1e-5)
        if "gilde_sundt" in expected:
            assert long_run.gilde_sundt == pytest.approx(expected["gilde_sundt"], abs=1e-5)
    poisson = LongRun.of(BRAZIL, Portfolio.gamma(0.1 * ONE, ONE, np.nan))
    assert poisson.rsap(BRAZIL.relativities) == pytest.approx(brazil["poisson"]["rsap"], abs=1e-7)
    assert loimaranta(BRAZIL, 0.1 * ONE)[1] == pytest.approx(brazil["poisson"]["loimaranta"], abs=1e-7)


@pytest.mark.parametrize("shape", [0.05, 0.9, 11, 13, 500])
def test_the_best_level_of_minus_one_top_has_its_closed_form(shape):
    long_run = LongRun.of(TOP, Portfolio.gamma(0.2 * ONE, ONE, shape))
    assert [long_run.shares[0], long_run.norberg[0]] == pytest.approx(
        [(shape / (shape + 1)) ** shape, shape / (shape + 1)], abs=1e-5
    )


def french_driver(claims_by_year):
    """The clause, read from the Code des assurances one driver at a time, in decimals."""
    coefficient, clean_years, years_at_lowest = Decimal(1), 0, 0
    for claims in claims_by_year:
        if claims:
            for _ in range(claims - (years_at_lowest >= 3)):
                coefficient = min((coefficient * Decimal("1.25")).quantize(Decimal("0.01"), ROUND_DOWN), Decimal("3.5"))
            clean_years = years_at_lowest = 0
        else:
            clean_years, years_at_lowest = clean_years + 1, years_at_lowest + (coefficient == Decimal("0.5"))
            coefficient = max((coefficient * Decimal("0.95")).quantize(Decimal("0.01"), ROUND_DOWN), Decimal("0.5"))
            coefficient = min(coefficient, 1) if clean_years >= 2 else coefficient
        yield float(coefficient)


def french_path(claims, shared=None, is_intensive=False):
    claims = np.array(claims)
    shared = 0 * claims if shared is None else np.array(shared)
    return (
        paths.french_path(np.arange(len(claims)) == 0, claims, shared, np.full(len(claims), is_intensive))[1] + 50
    ).tolist()


def test_the_french_clause_by_hand():
    assert french_path([0] * 13) == [95, 90, 85, 80, 76, 72, 68, 64, 60, 57, 54, 51, 50]
    assert french_path([3, 0, 0]) == [195, 185, 100]
    assert french_path([1, 9], shared=[1, 0]) == [112, 350]
    assert french_path([0, 1], is_intensive=True) == [93, 111]
    assert french_path([0] * 16 + [1, 1])[-2:] == [50, 62]
    assert french_path([0] * 15 + [1])[-1] == 62


def test_simulated_french_drivers_confirm_the_stationary_law():
    claims = np.random.default_rng(1).poisson(0.15, 300_000)
    simulated, scale = np.array(list(french_driver(claims.tolist()))), french_scale()
    shares = scale.stationary(0.15 * ONE)[0] @ scale.to_levels
    observed = np.bincount(np.round(simulated * 100).astype(int) - 50, minlength=301) / len(simulated)
    assert np.abs(np.cumsum(observed - shares)).max() < 0.012
    assert french_path(claims[:2000]) == np.round(simulated[:2000] * 100).tolist()


@pytest.mark.parametrize("scale", [BRAZIL, TOP, french_scale()])
def test_simulated_drivers_confirm_the_mixed_law_year_by_year(scale):
    random = np.random.default_rng(2)
    risk, state = random.gamma(1.5, 1 / 1.5, 100_000), np.full(100_000, scale.entry)
    portfolio = Portfolio.gamma(0.15 * ONE, ONE, 1.5)
    for year in range(1, 151):
        state = scale.moves[state, np.minimum(random.poisson(0.15 * risk), scale.moves.shape[1] - 1)]
        if year in (4, 150):
            laws = (
                scale.year_by_year(portfolio.frequencies, 4)[4]
                if year == 4
                else scale.stationary(portfolio.frequencies)
            )
            observed = np.bincount(scale.level[state], minlength=len(scale.relativities)) / len(state)
            assert np.abs(np.cumsum(observed - portfolio.shares @ laws @ scale.to_levels)).max() < 0.006


def test_discrete_risks_by_hand():
    two = Scale(np.ones(2), LEVEL[:2], np.array([[0, 1], [0, 1]]), 0)
    clean = np.exp([-0.1, -0.3])
    assert LongRun.of(two, Portfolio.discrete(0.2 * ONE, ONE, np.array([1.0, 3]), np.ones(2))).norberg[
        0
    ] == pytest.approx(clean @ [0.5, 1.5] / clean.sum())


def test_the_designed_scale_balances_and_beats_brazils_rules():
    portfolio = Portfolio.gamma(0.1 * ONE, ONE, 1.5)
    designed = best_scale(7, portfolio)
    ours, theirs = LongRun.of(designed, portfolio), LongRun.of(BRAZIL, portfolio)
    assert ours.shares @ designed.relativities == pytest.approx(1) and ours.explained(
        designed.relativities
    ) > theirs.explained(theirs.norberg)


def test_a_rare_claimant_keeps_a_loss_under_next_years_discounted_malus():
    two = Scale(np.array([1.0, 1.5]), LEVEL[:2], np.array([[0, 1], [0, 1]]), 0)
    kept, settled = retentions(two, 1e-7, 400, 7, 1, 0.05)
    assert settled and kept == pytest.approx([200 / 1.05] * 2)


@pytest.mark.parametrize(
    ("moves", "cause"),
    [
        ([(1, 0, 1), (1, 1, 2), (2, 1, 2)], "no move from level 2 after 0 claims"),
        ([(1, 0, 1), (1, 1, 3), (2, 0, 1), (2, 1, 2)], "unknown level 3"),
        ([(1, 0, 1), (1, 1, 1), (2, 0, 2), (2, 1, 2)], "no single stationary law"),
    ],
)
def test_a_faulty_scale_is_refused_with_its_cause(moves, cause):
    with pytest.raises(ScaleError, match=cause):
        Scale.from_rows(np.array([1, 2]), np.ones(2), np.array([True, False]), *np.array(moves).T)
