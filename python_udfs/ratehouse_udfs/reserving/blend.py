"""A best estimate of what is left to pay: for each origin, the median of up to seven estimates.

docs/validation.md says how its constants were chosen, and how it did against real outcomes.
"""

from dataclasses import dataclass, replace

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, divide
from ratehouse_udfs.reserving.calibrated import calibrated_interval
from ratehouse_udfs.reserving.case_outstanding import case_outstanding
from ratehouse_udfs.reserving.chain_ladder import ChainLadder, chain_ladder
from ratehouse_udfs.reserving.expected_loss import bornhuetter_ferguson, cape_cod_ratio, developed_share
from ratehouse_udfs.reserving.mack import mack

# With incurred, favouring recent link ratios gained nothing.
PAIRED_RECENCY, PAID_RECENCY = 1.0, 0.8
# The 5% and 95% quantiles of the standardised errors on Schedule P, with incurred and without.
PAIRED_QUANTILES, PAID_QUANTILES = (-1.786, 1.562), (-2.108, 1.869)
# The oldest origins say how much of the incurred is paid by the last age.
OLDEST_ORIGINS, LEAST_PAID_SHARE = 3, 0.2


@dataclass(frozen=True)
class Blend:
    parts: dict[str, Floats]
    """By origin, each part's payments up to the last age. NaN where it lacks an input."""
    weights: dict[str, Floats]
    to_last_age: Floats
    after_last_age: Floats
    error: Floats
    """(triangle,): the size of Mack's errors, from which the interval is calibrated."""
    is_paired: Flags

    @property
    def reserves(self) -> Floats:
        return self.to_last_age + self.after_last_age

    @property
    def interval(self) -> tuple[Floats, Floats]:
        quantiles = np.where(self.is_paired[:, None], PAIRED_QUANTILES, PAID_QUANTILES).T
        low, high = calibrated_interval(self.to_last_age.sum(axis=1), self.error, quantiles)
        return low + self.after_last_age.sum(axis=1), high + self.after_last_age.sum(axis=1)


def blend(paid: ChainLadder, incurred: ChainLadder, premium: Floats, recency: float | None = None) -> Blend:
    """Where there is no incurred triangle, its cells are NaN."""
    is_paired = ~np.isnan(incurred.reserves.sum(axis=1))
    weight = recency or np.where(is_paired, PAIRED_RECENCY, PAID_RECENCY)
    recent_paid, recent_incurred = (
        chain_ladder(fit.triangles, replace(fit.choices, recency=weight, tail_curve="none", tail_factor=np.nan))
        for fit in (paid, incurred)
    )
    latest, latest_incurred = paid.triangles.latest, incurred.triangles.latest
    paid_at_end, incurred_at_end = latest + recent_paid.reserves, latest_incurred + recent_incurred.reserves
    oldest = [each[:, :OLDEST_ORIGINS].sum(axis=1, keepdims=True) for each in (paid_at_end, incurred_at_end)]
    paid_share = np.clip(divide(oldest[0], np.maximum(oldest[1], 0), 1), LEAST_PAID_SHARE, 1)

    def cape_cod(fit: ChainLadder) -> Floats:
        known = np.where(premium > 0, premium, np.nan)
        return bornhuetter_ferguson(fit, known * cape_cod_ratio(fit, known)) + 0 * known

    expected_incurred = latest_incurred + cape_cod(recent_incurred)
    prior = np.where(np.isnan(expected_incurred), incurred_at_end, expected_incurred) * paid_share
    is_ahead = paid.triangles.is_future[..., -1]
    estimates = {
        "paid_chain_ladder": recent_paid.reserves,
        "paid_cape_cod": cape_cod(recent_paid),
        "incurred_chain_ladder": incurred_at_end * paid_share - latest,
        "incurred_cape_cod": expected_incurred * paid_share - latest,
        "paid_on_incurred": prior * (1 - developed_share(recent_paid)),
        "case_outstanding": case_outstanding(recent_paid, recent_incurred)[0],
        "case_reserves": np.where(is_paired[:, None], latest_incurred - latest, np.nan),
    }
    parts: dict[str, Floats] = {name: each * is_ahead + 0.0 for name, each in estimates.items()}
    weights = _median_weights(np.array(list(parts.values())))
    to_last_age = (weights * np.nan_to_num(list(parts.values()))).sum(axis=0) + np.where(weights.any(axis=0), 0, np.nan)

    # Past the last age, the paid triangle's own tail holds if it has one. Otherwise the case reserves are paid too.
    tail, incurred_tail = paid.factors[:, -1:], incurred.factors[:, -1:]
    by_incurred = np.where(is_ahead, (latest + to_last_age) / paid_share, latest_incurred) * incurred_tail
    ultimates = np.where((tail == 1) & is_paired[:, None], by_incurred, (latest + to_last_age) * tail)
    errors = [mack(fit).total_standard_error for fit in (paid, incurred)]
    error = np.where(np.isnan(errors[1]), errors[0], np.sqrt(errors[0] * errors[1]))
    return Blend(
        parts, dict(zip(parts, weights, strict=True)), to_last_age, ultimates - latest - to_last_age, error, is_paired
    )


def _median_weights(parts: Floats) -> Floats:
    """1 on the middle of the known parts, or a half on each of the two in the middle."""
    count = (~np.isnan(parts)).sum(axis=0)
    # Rounded, so that the last digits of a sum never decide between equal parts.
    rank = np.argsort(np.argsort(np.round(parts, 6), axis=0, kind="stable"), axis=0)
    return np.where(count > 0, 0.5 * (rank == (count - 1) // 2) + 0.5 * (rank == count // 2), 0)
