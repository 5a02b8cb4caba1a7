"""Classes of similar risks: multiple correspondence analysis, Ward's clustering, then a tree that names them.

SciPy's Ward takes no weights, and importing scikit-learn for one small tree would add a second to each build.
"""

from collections.abc import Sequence

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, Integers, divide
from ratehouse_udfs.regression.design import Factor, every_level

CLUSTERED_CELLS = 200


def correspondence_axes(factors: Sequence[Factor], weights: Floats) -> Floats:
    """(cell, axis): coordinates on the axes whose eigenvalue is above the mean."""
    design = every_level(factors, len(weights))
    burt = design.cross_product(weights / weights.sum())[1:, 1:]
    shares = np.diag(burt)
    scale = divide(1, np.sqrt(shares * len(factors)), 0)
    values, vectors = np.linalg.eigh((burt - np.outer(shares, shares)) * np.outer(scale, scale))
    # Independent factors have every eigenvalue at the mean: all are then kept.
    return design.matrix[:, 1:] @ (scale[:, None] * vectors[:, values > 1 / len(factors) - 1e-9])


def ward(points: Floats, weights: Floats, count: int) -> Integers:
    """Clusters the heaviest points, and gives each of the others to the nearest centre."""
    heaviest = np.argsort(-np.round(weights, 6), kind="stable")[: min(CLUSTERED_CELLS, int(np.count_nonzero(weights)))]
    centres, masses, labels = points[heaviest], weights[heaviest], np.arange(len(heaviest))
    while len(centres) > count:
        loss = np.outer(masses, masses) / (masses[:, None] + masses) * _squared_distances(centres, centres)
        loss[np.tril_indices(len(loss))] = np.inf
        kept, gone = np.unravel_index(np.argmax(loss <= loss.min() * (1 + 1e-7) + 1e-9), loss.shape)
        centres[kept] = np.average(centres[[kept, gone]], axis=0, weights=masses[[kept, gone]])
        masses[kept] += masses[gone]
        centres, masses = np.delete(centres, gone, axis=0), np.delete(masses, gone)
        labels = np.where(labels == gone, kept, labels - (labels > gone))
    nearest = np.round(_squared_distances(points, centres), 8).argmin(axis=1)
    nearest[heaviest] = labels
    return nearest


def rules(factors: Sequence[Factor], labels: Integers, weights: Floats, most: int) -> list[tuple[str, int, Flags]]:
    """The leaves of a tree grown best split first, on Gini's impurity: each one's rule, class and cells."""
    votes = np.eye(labels.max() + 1)[labels] * weights[:, None]
    design = every_level(factors, len(labels))
    tests = [(factor, level) for factor in factors for level in range(len(factor.levels))]
    leaves: list[tuple[list[tuple[Factor, int, bool]], Flags]] = [([], np.ones(len(labels), dtype=bool))]

    def purity(totals: Floats) -> Floats:
        return divide((totals**2).sum(axis=-1), totals.sum(axis=-1), 0)

    def gains(cells: Flags) -> Floats:
        totals = design.matrix.T @ (votes * cells[:, None])
        return (purity(totals[1:]) + purity(np.maximum(totals[0] - totals[1:], 0)) - purity(totals[0])) / weights.sum()

    while len(leaves) < most:
        table = np.round([gains(cells) for _, cells in leaves], 9)
        if table.max() < 0.002:
            break
        leaf, test = np.unravel_index(table.argmax(), table.shape)
        (path, cells), (factor, level) = leaves.pop(leaf), tests[test]
        # Once a factor's level is known, what it is not need not be said.
        others = [step for step in path if step[0] is not factor]
        leaves.append(([*others, (factor, level, True)], cells & (factor.codes == level)))
        leaves.append(([*path, (factor, level, False)], cells & (factor.codes != level)))
    return [
        (
            " and ".join(
                f"{factor.name} {'is' if holds else 'is not'} {factor.levels[level]}" for factor, level, holds in path
            )
            or "any risk",
            int(np.round(votes[cells].sum(axis=0), 6).argmax()),
            cells,
        )
        for path, cells in leaves
    ]


def _squared_distances(first: Floats, second: Floats) -> Floats:
    return np.maximum((first**2).sum(axis=1)[:, None] + (second**2).sum(axis=1) - 2 * first @ second.T, 0)
