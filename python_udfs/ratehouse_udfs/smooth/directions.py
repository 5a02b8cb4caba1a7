"""A price that may only rise, or only fall, along a number: whatever the other factors, so pairs included."""

import numpy as np
from scipy import linalg
from scipy.optimize import isotonic_regression, nnls

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.dense_block import DenseBlock
from ratehouse_udfs.smooth.terms import Axis, Term

TOLERANCE = 1e-10


def nearest_allowed(free: Floats, block: DenseBlock, beside: dict[str, Floats]) -> tuple[Floats, bool]:
    """The penalised optimum under the directions, and whether it was reached.

    `beside` has the least rises of the terms outside the block.
    """
    curves = [term for term in block.roots if term.axes and term.axes[0].direction]
    rises = [_rises(term, block) for term in curves]
    slopes = np.vstack([slope for slope, _ in rises])
    constants = np.concatenate(
        [own + beside.get(term.names[0], 0) for term, (_, own) in zip(curves, rises, strict=True)]
    )
    # A step between two fixed levels cannot be moved.
    is_free = slopes.any(axis=1)
    slopes, lacking = slopes[is_free], -(slopes @ free + constants)[is_free]
    if lacking.max(initial=0) <= TOLERANCE:
        return free, True
    try:
        move = _shortest(block.whitened(slopes.T), lacking)
    except RuntimeError:  # As `nnls` says that it ran out of steps.
        return free, False
    return free + linalg.solve_triangular(block.cholesky, move, lower=True, trans="T"), True


def least_rises(axis: Axis, tables: dict[Term, Floats]) -> Floats:
    """For each step of the axis, what these tables add to it at the least, over all risks."""
    rises = np.zeros(axis.ordered - 1)
    for term, table in tables.items():
        if axis.name in term.names:
            side = term.names.index(axis.name)
            grid = np.moveaxis(table.reshape(term.shape), side, 0).reshape(term.shape[side], -1)
            rises += (axis.direction * np.diff(grid[term.groups[side][: axis.ordered]], axis=0)).min(axis=1)
    return rises


def shortfall(axis: Axis, tables: dict[Term, Floats]) -> Floats:
    """By level, what the axis's own table lacks for its direction to hold to the last digit."""
    lacking = np.concatenate([[0], np.cumsum(np.maximum(-least_rises(axis, tables), 0))])
    return axis.direction * np.pad(lacking, (0, len(axis.levels) - axis.ordered))


def allowed(term: Term, table: Floats, weights: Floats, others: dict[Term, Floats]) -> Floats:
    """The nearest table that turns no step against its direction, given the room that the other tables leave.

    Every line of an axis has the same weights, so mending one axis keeps the order along another.
    """
    table, weights, room = table.reshape(term.shape), weights.reshape(term.shape), np.zeros(term.shape)
    directed = [(side, axis) for side, axis in enumerate(term.axes) if axis.direction]
    for side, axis in directed:
        climb = np.append(0, np.cumsum(least_rises(axis, others).clip(0)))
        first = np.unique(term.groups[side][: axis.ordered], return_index=True)[1]
        np.moveaxis(room, side, -1)[..., : len(first)] += axis.direction * climb[first]
    total = table + room
    for side, axis in directed:
        steps = slice(term.groups[side][axis.ordered - 1] + 1)
        own = np.moveaxis(weights, side, 0).reshape(term.shape[side], -1).sum(axis=1)[steps] + 1e-9
        lines = np.moveaxis(total, side, -1)[..., steps]
        lines[:] = np.apply_along_axis(_in_order, -1, lines, own, axis.direction)
    return total - room


def _in_order(line: Floats, weights: Floats, direction: int) -> Floats:
    return isotonic_regression(line, weights=weights, increasing=direction > 0).x


def _rises(term: Term, block: DenseBlock) -> tuple[Floats, Floats]:
    """Of each step of a curve, as slope @ point + constant."""
    (axis,) = term.axes
    slope = np.zeros((axis.ordered - 1, len(block.cholesky)))
    slope[:, block.spans[term]] = np.diff(term.tied(block.roots[term])[: axis.ordered], axis=0)
    return axis.direction * slope, axis.direction * np.diff(term.table(np.zeros(term.size))[: axis.ordered])


def _shortest(normals: Floats, least: Floats) -> Floats:
    """The shortest x with normalsᵀ x ≥ least, by Lawson and Hanson's reduction to non-negative least squares."""
    system = np.vstack([normals, least]) / np.linalg.norm(normals, axis=0).clip(1e-12)
    scale = max(system[-1].max(), 1e-12)
    system[-1] /= scale
    goal = np.append(np.zeros(len(normals)), 1)
    residual = system @ nnls(system, goal, maxiter=50 * len(least) + 100)[0] - goal
    return -scale * residual[:-1] / min(residual[-1], -1e-300)
