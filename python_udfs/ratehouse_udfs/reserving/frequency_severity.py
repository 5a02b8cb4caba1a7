"""Frequency times severity: the number of claims and their average cost, each developed by Chain Ladder."""

from dataclasses import replace

import numpy as np

from ratehouse_udfs.arrays import Floats, divide
from ratehouse_udfs.reserving.chain_ladder import ChainLadder, chain_ladder


def frequency_severity(amounts: ChainLadder, claims: Floats, reported: ChainLadder) -> Floats:
    """Ultimates by origin. `claims` are those behind the amounts: reported for incurred, and closed for paid."""
    averages = replace(amounts.triangles, cumulative=divide(amounts.triangles.cumulative, claims))
    # Factors picked for the amounts would count the late claims twice.
    severity = chain_ladder(averages, replace(amounts.choices, selected_factors=np.nan, earned_share=1.0))
    counts = reported.triangles.latest + reported.reserves
    ultimates = counts * (averages.latest + severity.reserves)
    return np.where(counts == 0, amounts.triangles.latest, ultimates)
