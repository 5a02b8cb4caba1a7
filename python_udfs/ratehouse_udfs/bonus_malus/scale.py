"""A scale, as a Markov chain driven by a Poisson number of claims a year."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu
from scipy.special import gammainc, gammaln, xlogy

from ratehouse_udfs.arrays import Flags, Floats, Integers

DENSE_STATES = 60


class ScaleError(ValueError):
    """The rows given do not make a scale."""


@dataclass(frozen=True)
class Scale:
    relativities: Floats
    """By level, from the best."""
    level: Integers
    """By state. Most scales have one state a level; the French one also remembers recent years."""
    moves: Integers
    """(state, claims): the next state. The last column stands for that many claims or more."""
    entry: int

    @classmethod
    def from_rows(
        cls,
        levels: Integers,
        relativities: Floats,
        is_entry: Flags,
        origins: Integers,
        claims: Integers,
        targets: Integers,
    ) -> "Scale":
        count = len(levels)
        if not count or sorted(levels) != list(range(1, count + 1)):
            raise ScaleError("scale_levels must number its levels 1, 2, 3 and so on, without a gap")
        if is_entry.sum() != 1:
            raise ScaleError(f"scale_levels must mark one entry level, and marks {is_entry.sum()}")
        if len(unknown := np.setdiff1d(np.append(origins, targets), levels)):
            raise ScaleError(f"scale_moves names the unknown level {unknown[0]}")
        moves = np.full((count, claims.max(initial=1) + 1), -1)
        moves[origins - 1, claims] = targets - 1
        # A level's last row also holds for more claims, if it leads to the top or every level stops there.
        last = moves.shape[1] - 1 - np.argmax(moves[:, ::-1] >= 0, axis=1)
        at_top = (moves[np.arange(count), last] == count - 1) & (last > 0)
        moves[at_top[:, None] & (np.arange(moves.shape[1]) > last[:, None])] = count - 1
        if len(missing := np.argwhere(moves < 0)):
            raise ScaleError(f"scale_moves has no move from level {missing[0, 0] + 1} after {missing[0, 1]} claims")
        scale = cls(relativities[np.argsort(levels)], np.arange(count), moves, int(levels[is_entry][0]) - 1)
        scale._require_one_stationary_law()
        return scale

    def _require_one_stationary_law(self) -> None:
        _, component = connected_components(self.matrix(self.claim_probabilities(np.array(1.0))), connection="strong")
        leaves = (component[self.moves] != component[:, None]).any(axis=1)
        closed = np.setdiff1d(component, component[leaves])
        if len(closed) > 1:
            first, second = sorted(int(np.argmax(component == each)) + 1 for each in closed)[:2]
            raise ScaleError(f"has no single stationary law: levels {first} and {second} never lead to each other")

    @cached_property
    def to_levels(self) -> Floats:
        """(state, level): 1 where the state is at the level."""
        return np.eye(len(self.relativities))[self.level]

    def claim_probabilities(self, frequency: Floats) -> Floats:
        """(..., claims), matching the columns of `moves`."""
        last, frequency = self.moves.shape[1] - 1, frequency[..., None]
        claims = np.arange(last)
        exact = np.exp(xlogy(claims, frequency) - frequency - gammaln(claims + 1))
        return np.concatenate([exact, gammainc(last, frequency)], axis=-1)

    def matrix(self, probabilities: Floats) -> sparse.csr_array:
        """The sparse transition matrix, from probabilities by claims, or by state and claims."""
        origins = np.repeat(np.arange(len(self.moves)), self.moves.shape[1])
        values = np.broadcast_to(probabilities, self.moves.shape).ravel()
        return sparse.csr_array((values, (origins, self.moves.ravel())), (len(self.moves),) * 2)

    def stationary(self, frequencies: Floats) -> Floats:
        """(frequency, state)."""
        size, probabilities = len(self.moves), self.claim_probabilities(frequencies)
        if size <= DENSE_STATES:
            systems = np.eye(size) - np.tensordot(probabilities, np.eye(size)[self.moves.T], axes=1) + 1
            return np.maximum(
                np.linalg.solve(systems.transpose(0, 2, 1), np.ones((len(frequencies), size, 1)))[..., 0], 0
            )
        # The same system, with its ones in one column alone so that it stays sparse.
        ones = sparse.csr_array((np.ones(size), (np.arange(size), np.zeros(size, dtype=int))), (size, size))
        fixed, first = sparse.eye_array(size) + ones, np.eye(1, size)[0]
        return np.maximum([splu((fixed - self.matrix(each)).tocsc()).solve(first, "T") for each in probabilities], 0)

    def year_by_year(self, frequencies: Floats, years: int) -> Floats:
        """(year, frequency, state), from the entry in year 0."""
        probabilities, size = self.claim_probabilities(frequencies), len(self.moves)
        arrivals = sparse.csr_array(
            (np.ones(self.moves.size), (self.moves.ravel(), np.arange(self.moves.size))), (size, self.moves.size)
        )
        shares = np.zeros((years + 1, size, len(frequencies)))
        shares[0, self.entry] = 1
        for year in range(years):
            shares[year + 1] = arrivals @ (shares[year][:, None] * probabilities.T).reshape(self.moves.size, -1)
        return shares.transpose(0, 2, 1)
