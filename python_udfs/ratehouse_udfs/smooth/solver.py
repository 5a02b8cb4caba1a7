"""Newton's method for a sum of terms, with their strengths estimated between the steps.

Small terms are solved together, densely, in coordinates where their prior is a unit ridge. Each large term is a
sparse block of its own, and conjugate gradients join the blocks. Nothing grows with the cross of the factors.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg

from ratehouse_udfs.arrays import Floats, Integers, sum_by
from ratehouse_udfs.smooth import directions
from ratehouse_udfs.smooth.dense_block import DenseBlock, learn_variances
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.priors import Field, Posterior, Shapes
from ratehouse_udfs.smooth.terms import Term

MOST_STEPS, MOST_LEARNING_STEPS = 60, 8
LONGEST_STEP = 2.0
# In units of deviance. A step this small moves the fit by a small part of its standard error.
SETTLED, CONVERGED = 0.5, 1e-4
CONSTRAINED_SWEEPS = 10
ROWS_AT_A_TIME = 50_000


@dataclass
class Start:
    """Of any terms met before. Others start flat."""

    values: dict[Term, Floats] = field(default_factory=dict)
    strengths: dict[Term, Floats] = field(default_factory=dict)
    posteriors: dict[Term, Posterior] = field(default_factory=dict)


class Solution:
    """The terms, fitted. With `learn` off, the strengths stay as they start."""

    def __init__(self, terms: list[Term], data: Observations, start: Start, learn: bool = True) -> None:
        self.data = data
        self.small = [term for term in terms if isinstance(term.prior, Shapes)]
        self.large = {term: term.prior for term in terms if isinstance(term.prior, Field)}
        self.terms = [*self.small, *self.large]
        edges = np.cumsum([0, *(term.size for term in self.terms)])
        self.spans = {term: slice(*edges[number : number + 2]) for number, term in enumerate(self.terms)}
        self.dense = slice(0, edges[len(self.small)])
        self.strengths = {term: start.strengths.get(term, term.prior.first_strengths) for term in self.terms}
        self.values = np.concatenate([start.values.get(term, np.zeros(term.size)) for term in self.terms])
        self.design, self.offset = self.rows_of(data.cell)
        self.posteriors = start.posteriors
        self.converged, self._is_step_exact = False, False
        self._weighed_at: Floats | None = None
        self._solve(learn)

    def rows_of(self, cells: Integers) -> tuple[sparse.sparray, Floats]:
        """The design matrix and the offset."""
        columns = np.empty((len(cells), len(self.terms)), dtype=np.int32)
        offset = np.full(len(cells), np.log(self.data.outcome.sum() / self.data.volume.sum()))
        for number, term in enumerate(self.terms):
            entries = term.entries(cells)
            if term.tied_to is not None and term.offsets is not None:
                offset, entries = offset + term.offsets[entries], term.tied_to[entries]
            columns[:, number] = self.spans[term].start + entries
        starts = np.arange(0, columns.size + 1, len(self.terms), dtype=np.int32)
        return sparse.csr_array(
            (np.ones(columns.size), columns.ravel(), starts), (len(cells), len(self.values))
        ), offset

    def table(self, term: Term) -> Floats:
        return term.table(self.values[self.spans[term]]) if term in self.spans else np.zeros(term.size)

    def as_start(self) -> Start:
        values = {term: self.values[span] for term, span in self.spans.items()}
        return Start(values, dict(self.strengths), self.posteriors)

    @cached_property
    def covariance(self) -> Floats:
        """Of the small terms' own coordinates, given the large terms."""
        return linalg.cho_solve((self.block.cholesky, True), np.eye(len(self.block.cholesky)))

    def _solve(self, learn: bool) -> None:
        damping, last_move = 1.0, np.inf
        # Strengths wait until the fit is near, since a poor fit looks dispersed and its residuals look like signal.
        to_learn, is_learning = MOST_LEARNING_STEPS * learn, False
        for _ in range(MOST_STEPS):
            log_rate = self.offset + self.design @ self.values
            if to_learn or self._weighed_at is None:
                self.dispersion = self.data.dispersion(log_rate, self._groupings())
            score, information = self.data.derivatives(log_rate)
            self._weigh(information)
            self.score = score / self.dispersion
            working = self.design.T @ self.score
            if is_learning and to_learn:
                self._learn(working)
            step = self._optimum(working) - self.values
            change = self.design @ step
            move = float(self.weights @ change**2)
            longest = max(np.abs(change).max(), 1e-12)
            if not to_learn and move < CONVERGED:
                self.values, self.converged = self.values + step, self._is_step_exact
                return
            damping = damping / 2 if not to_learn and move > last_move else damping
            self.values = self.values + step * min(damping, LONGEST_STEP / longest)
            last_move = np.inf if to_learn else move
            if is_learning:
                to_learn = 0 if move < SETTLED else max(to_learn - 1, 0)
            is_learning = is_learning or move < 0.05 * self.weights.sum()

    def _groupings(self) -> Iterator[Integers]:
        yield self.data.cell
        yield from (
            term.entries(self.data.cell) for term in self.terms if len(term.axes) == 1 and not term.axes[0].is_unshrunk
        )

    def _weigh(self, information: Floats) -> None:
        """The Hessian is most of the work, so it is kept while the weights have hardly moved."""
        known = self._weighed_at
        if known is None or np.abs(information - known).sum() > 0.01 * known.sum() or (information > 1.5 * known).any():
            self._weighed_at, self._hessian = information, self._cross_products(information)
        assert self._weighed_at is not None
        self.weights, self.hessian = self._weighed_at / self.dispersion, self._hessian / self.dispersion
        self.diagonal = self.design.T @ self.weights

    def _cross_products(self, weights: Floats) -> Floats:
        hessian, spans = np.zeros((self.dense.stop, self.dense.stop)), [self.spans[term] for term in self.small]
        columns = self.design.indices.reshape(len(weights), -1)
        # A few rows at a time stay in the processor's cache.
        for first in range(0, len(weights), ROWS_AT_A_TIME):
            rows = slice(first, first + ROWS_AT_A_TIME)
            codes = [columns[rows, number].astype(np.intp) - span.start for number, span in enumerate(spans)]
            for number, (span, own) in enumerate(zip(spans, codes, strict=True)):
                size = span.stop - span.start
                for other, theirs in zip(spans[:number], codes, strict=False):
                    table = sum_by(theirs * size + own, weights[rows], size * (other.stop - other.start))
                    hessian[other, span] += table.reshape(-1, size)
        return hessian + hessian.T + np.diag((self.design.T @ weights)[self.dense])

    def _learn(self, gradient: Floats) -> None:
        """Each block learns from its own working data, with the other blocks held as they are."""
        target = gradient[self.dense] + self.hessian @ self.values[self.dense]
        self.strengths |= learn_variances(
            {term: self.strengths[term] for term in self.small}, self.hessian, target, self.data.doubt
        )
        for term, prior in self.large.items():
            span = self.spans[term]
            if np.count_nonzero(self.strengths[term]) > 1:
                own = gradient[span] + self.diagonal[span] * self.values[span]
                self.strengths[term] = prior.best_shape(own, self.diagonal[span])
            elif term in self.posteriors:
                self.strengths[term] = self.posteriors[term].updated(self.values[span])

    def _optimum(self, gradient: Floats) -> Floats:
        """Of the quadratic that stands for the likelihood here, with the priors and the directions."""
        block = self.block = DenseBlock.of({term: self.strengths[term] for term in self.small}, self.hessian)
        target = gradient + self.curvature(self.values)
        self.posteriors = {
            term: prior.posterior(self.strengths[term], self.diagonal[self.spans[term]], self.posteriors.get(term))
            for term, prior in self.large.items()
        }
        solvers = [(self.spans[term], posterior) for term, posterior in self.posteriors.items()]
        values, is_joined = self._joint_optimum(target, solvers) if self.large else (np.zeros(len(target)), True)
        is_allowed = True
        is_directed = any(axis.direction for term in self.small for axis in term.axes)
        for sweep in range(CONSTRAINED_SWEEPS if is_directed and self.large else 1):
            for span, solver in solvers if sweep else []:
                pull = solver.innovation.T @ (solver.innovation @ values[span])
                values[span] += solver.solve((target - self.curvature(values))[span] - pull)
            values[self.dense] = 0
            self.point = block.solve((target - self.curvature(values) if self.large else target)[self.dense])
            if is_directed:
                self.point, is_allowed = directions.nearest_allowed(self.point, block)
            values[self.dense] = block.root @ self.point
        self._is_step_exact = is_joined and is_allowed
        return values

    def curvature(self, values: Floats) -> Floats:
        return self.design.T @ (self.weights * (self.design @ values))

    def _joint_optimum(self, target: Floats, solvers: list[tuple[slice, Posterior]]) -> tuple[Floats, bool]:
        root, small, rank = self.block.root, self.dense.stop, self.block.root.shape[1]
        lift = sparse.block_diag([root, sparse.eye_array(len(target) - small)], format="csr")
        precisions = [prior.precision(self.strengths[term]) for term, prior in self.large.items()]
        penalty = sparse.block_diag([sparse.eye_array(rank), *precisions], format="csr")

        def by_block(residual: Floats) -> Floats:
            large = [
                solver.solve(residual[span.start - small + rank : span.stop - small + rank]) for span, solver in solvers
            ]
            return np.concatenate(
                [linalg.cho_solve((self.block.cholesky, True), residual[:rank], check_finite=False), *large]
            )

        system = LinearOperator(penalty.shape, lambda x: lift.T @ self.curvature(lift @ x) + penalty @ x, dtype=float)
        known = self.values[small:]
        rest = self.curvature(np.concatenate([np.zeros(small), known]))
        start = np.concatenate([self.block.solve((target - rest)[self.dense]), known])
        residual = lift.T @ target - system @ start
        step, failure = cg(
            system, residual, rtol=1e-3, maxiter=200, M=LinearOperator(penalty.shape, by_block, dtype=float)
        )
        return lift @ (start + step), not failure
