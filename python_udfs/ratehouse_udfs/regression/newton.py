"""Newton's method for any likelihood whose predictors are linear in tariff factors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ratehouse_udfs.arrays import Floats, Integers, sum_by
from ratehouse_udfs.regression.design import Design
from ratehouse_udfs.regression.likelihoods import Terms

MOST_STEPS = 100
# Too weak to move a real estimate, it keeps finite one that the data sends to infinity.
FAINT_PENALTY = 1e-6


@dataclass(frozen=True)
class Solution:
    coefficients: list[Floats]
    covariances: list[Floats]
    """One block per predictor."""
    log_likelihood: float
    converged: bool


def maximise(
    likelihood: Callable[..., Terms],
    designs: Sequence[Design],
    start: Sequence[Floats],
    cell: Integers,
    weights: Floats,
    penalty: Floats | float = FAINT_PENALTY,
) -> Solution:
    """`likelihood` takes one predictor per design, by row. The penalty is that of a ridge, per coefficient."""
    edges = np.cumsum([design.width for design in designs])[:-1]
    cells = designs[0].cell_count

    def evaluate(point: Floats) -> tuple[float, Terms]:
        with np.errstate(all="ignore"):
            parts = zip(designs, np.split(point, edges), strict=True)
            terms = likelihood(*((design.matrix @ part)[cell] for design, part in parts))
            return float(weights @ terms.value - (penalty * point) @ point / 2), terms

    point, converged = np.concatenate(start), False
    objective, terms = evaluate(point)
    for _ in range(MOST_STEPS):
        gradient = np.concatenate(
            [design.matrix.T @ sum_by(cell, weights * terms.gradient[i], cells) for i, design in enumerate(designs)]
        )
        information = -np.block(
            [
                [a.cross_product(sum_by(cell, weights * terms.hessian[i, j], cells), b) for j, b in enumerate(designs)]
                for i, a in enumerate(designs)
            ]
        )
        covariance = _positive_inverse(information + np.eye(len(point)) * penalty)
        if converged:
            break
        gradient -= penalty * point
        step = covariance @ gradient
        # The step after this one would be of the order of its square.
        converged = bool(np.abs(step).max() < 1e-5 or step @ gradient < 1e-15)
        step /= max(1, np.abs(step).max() / 3)
        for _ in range(30):
            tried, tried_terms = evaluate(point + step)
            if tried >= objective - 1e-9 * (1 + abs(objective)) and np.isfinite(tried_terms.hessian).all():
                point, objective, terms = point + step, tried, tried_terms
                break
            step /= 2
        else:
            break
    blocks = np.split(np.arange(len(point)), edges)
    return Solution(
        np.split(point, edges),
        [covariance[np.ix_(own, own)] for own in blocks],
        float(weights @ terms.value),
        converged,
    )


def _positive_inverse(information: Floats) -> Floats:
    """Away from the maximum a mixture's likelihood may curve upward. There, go uphill all the same."""
    try:
        inverse_root = np.linalg.inv(np.linalg.cholesky(information))
        return inverse_root.T @ inverse_root
    except np.linalg.LinAlgError:
        values, vectors = np.linalg.eigh(np.nan_to_num(information))
        return (vectors / np.maximum(np.abs(values), FAINT_PENALTY)) @ vectors.T
