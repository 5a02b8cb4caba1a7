"""A price that may only rise, or only fall, along a number: whatever the other factors, so pairs included."""

from collections.abc import Iterator

import numpy as np
from scipy import linalg
from scipy.optimize import nnls

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.dense_block import DenseBlock
from ratehouse_udfs.smooth.terms import Axis, Term

MOST_ROUNDS, TOLERANCE = 100, 1e-10


def nearest_allowed(free: Floats, block: DenseBlock) -> tuple[Floats, bool]:
    """The penalised optimum under the directions, and whether it was reached.

    Each round adds, for each step, the risk that breaks them most.
    """
    axes = {axis.name: axis for term in block.roots for axis in term.axes if axis.direction}
    point, slopes, constants = free, np.empty((0, len(free))), np.empty(0)
    for _ in range(MOST_ROUNDS):
        worst = [_worst_rises(axis, point, block) for axis in axes.values()]
        slope, constant = (np.concatenate(each) for each in zip(*worst, strict=True))
        is_broken = slope @ point + constant < -TOLERANCE
        if not is_broken.any():
            return point, True
        slopes, constants = np.vstack([slopes, slope[is_broken]]), np.append(constants, constant[is_broken])
        try:
            move = _shortest(block.whitened(slopes.T), -slopes @ free - constants)
        except RuntimeError:  # As `nnls` says that it ran out of steps.
            break
        point = free + linalg.solve_triangular(block.cholesky, move, lower=True, trans="T")
    return point, False


def shortfall(axis: Axis, tables: dict[Term, Floats]) -> Floats:
    """By level, what the axis's own table lacks for its direction to hold to the last digit."""
    rises = np.zeros(axis.ordered - 1)
    for term, table in tables.items():
        for before, after in _steps(axis, term):
            rises += (axis.direction * (table[after] - table[before])).min(axis=1)
    lacking = np.concatenate([[0], np.cumsum(np.maximum(-rises, 0))])
    return axis.direction * np.pad(lacking, (0, len(axis.levels) - axis.ordered))


def _steps(axis: Axis, term: Term) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """If the term has the axis: its entries before and after each step, as (step, group of its other axis)."""
    if axis.name in term.names:
        side = term.names.index(axis.name)
        grid = np.moveaxis(np.arange(term.size).reshape(term.shape), side, 0).reshape(term.shape[side], -1)
        entries = grid[term.groups[side][: axis.ordered]]
        yield entries[:-1], entries[1:]


def _worst_rises(axis: Axis, point: Floats, block: DenseBlock) -> tuple[Floats, Floats]:
    """For each step, its smallest rise over all risks, as slope @ point + constant."""
    steps = np.arange(axis.ordered - 1)
    slope, constant = np.zeros((len(steps), len(point))), np.zeros(len(steps))
    for term, root in block.roots.items():
        for before, after in _steps(axis, term):
            table, offsets = term.table(root @ point[block.spans[term]]), term.table(np.zeros(term.size))
            worst = (axis.direction * (table[after] - table[before])).argmin(axis=1)
            low, high = before[steps, worst], after[steps, worst]
            slope[:, block.spans[term]] = term.tied(root)[high] - term.tied(root)[low]
            constant += offsets[high] - offsets[low]
    return axis.direction * slope, axis.direction * constant


def _shortest(normals: Floats, least: Floats) -> Floats:
    """The shortest x with normalsᵀ x ≥ least, by Lawson and Hanson's reduction to non-negative least squares."""
    system = np.vstack([normals, least]) / np.linalg.norm(normals, axis=0).clip(1e-12)
    scale = max(system[-1].max(), 1e-12)
    system[-1] /= scale
    goal = np.append(np.zeros(len(normals)), 1)
    residual = system @ nnls(system, goal, maxiter=50 * len(least) + 100)[0] - goal
    return -scale * residual[:-1] / min(residual[-1], -1e-300)
