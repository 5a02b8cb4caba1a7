"""Chain Ladder's ultimates at an earlier valuation, and what has moved them since."""

from dataclasses import dataclass, replace

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers
from ratehouse_udfs.reserving.chain_ladder import ChainLadder, chain_ladder


@dataclass(frozen=True)
class RollForward:
    """By origin. The earlier ultimate and the three changes add up to the present one."""

    end_month: Integers
    """(triangle,): the month after the earlier valuation, or -1 if the triangle has no cell as early."""
    expected: Floats
    actual: Floats
    earlier_ultimate: Floats
    experience: Floats
    changed_factors: Floats
    new_origins: Floats


def roll_forward(fit: ChainLadder, end_month: int | None = None) -> RollForward:
    """From the last diagonal valued before `end_month`. By default, from the one before the latest."""
    now = fit.triangles
    is_earlier = ~np.isnan(now.cumulative) & (now.years_old > 0) & (now.months <= (end_month or np.inf))
    then = replace(now, cumulative=np.where(is_earlier, now.cumulative, np.nan))
    earlier = chain_ladder(then, replace(fit.choices, earned_share=1.0))
    ends = np.where(is_earlier, now.months, -1).max(axis=(1, 2))
    is_new = now.origins >= ends[:, None]

    # The origin that was then unfinished had earned the share that the last one has now. The rest of it is new.
    was_unfinished = now.origins + now.origin_months[:, None] > ends[:, None]
    share = np.where(was_unfinished, fit.earned_share.min(axis=1, keepdims=True), 1)
    whole, ultimate = then.latest * earlier.remaining, now.latest + fit.reserves
    at_earlier_factors = now.latest * now.at_latest(earlier.to_ultimate)
    return RollForward(
        ends,
        np.where(is_new, np.nan, now.at_latest(earlier.projected) - then.latest),
        now.latest - np.where(is_new, 0, then.latest),
        np.where(is_new, 0, whole * share),
        np.where(is_new, 0, at_earlier_factors - whole),
        np.where(is_new, 0, ultimate - at_earlier_factors),
        np.where(is_new, ultimate, whole * (1 - share)),
    )
