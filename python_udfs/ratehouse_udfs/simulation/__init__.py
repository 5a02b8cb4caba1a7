"""A simulated fleet book whose true parameters are known."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.simulation.claims import draw_claims, observed_claims, observed_movements, true_totals
from ratehouse_udfs.simulation.policies import Columns, draw_situations, observed_policies

CONTRACTS_PER_PART = 5_000


@dataclass(frozen=True)
class BookPart:
    policies: Columns
    claims: Columns
    movements: Columns
    true_totals: Columns


def simulate(contracts: int, seed: int) -> Iterator[BookPart]:
    """The book in parts, so that memory does not grow with its size."""
    for first in range(0, contracts, CONTRACTS_PER_PART):
        random = np.random.default_rng([seed, first])
        situations = draw_situations(random, first, min(CONTRACTS_PER_PART, contracts - first))
        claims = draw_claims(random, situations, first)
        yield BookPart(
            observed_policies(situations), observed_claims(claims), observed_movements(claims), true_totals(claims)
        )
