"""Newton's method for a sum of terms, with their strengths estimated between the steps.

Small terms are solved together, densely, in coordinates where their prior is a unit ridge. Each large term is a
sparse block of its own, and conjugate gradients join the blocks. Nothing grows with the cross of the factors.
"""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg

from ratehouse_udfs.arrays import Floats, Integers
from ratehouse_udfs.indicators import Indicators
from ratehouse_udfs.smooth import directions
from ratehouse_udfs.smooth.dense_block import DenseBlock
from ratehouse_udfs.smooth.observations import Observations
from ratehouse_udfs.smooth.priors import Field, Posterior, Shapes
from ratehouse_udfs.smooth.strengths import learn_strengths
from ratehouse_udfs.smooth.terms import Term

MOST_STEPS, MOST_LEARNING_STEPS = 60, 8
LONGEST_STEP = 2.0
# In units of deviance. A step this small moves the fit by a small part of its standard error.
SETTLED, CONVERGED = 0.5, 1e-4
CONSTRAINED_SWEEPS = 10


@dataclass
class Start:
    """Of any terms met before. Others start flat."""

    values: dict[Term, Floats] = field(default_factory=dict)
    strengths: dict[Term, Floats] = field(default_factory=dict)

    def without_breaks(self) -> "Start":
        """A break that is in the fit tends to stay, so a fold that began with one would know of its held rows."""
        small = {
            term: each * (term.prior.first_strengths > 0)
            for term, each in self.strengths.items()
            if isinstance(term.prior, Shapes)
        }
        return Start(self.values, self.strengths | small)


class Solution:
    """The terms, fitted. With `learn` off, the strengths stay as they start.

    `least_rises` has, for a curve with a direction, the least that terms outside the solution add to each step.
    """

    def __init__(
        self,
        terms: list[Term],
        data: Observations,
        start: Start,
        learn: bool = True,
        least_rises: dict[str, Floats] | None = None,
    ) -> None:
        self.data = data
        self.small = [term for term in terms if isinstance(term.prior, Shapes)]
        self.large = {term: term.prior for term in terms if isinstance(term.prior, Field)}
        self.terms = [*self.small, *self.large]
        edges = np.cumsum([0, *(term.size for term in self.terms)])
        self.spans = {term: slice(*edges[number : number + 2]) for number, term in enumerate(self.terms)}
        self.dense = slice(0, edges[len(self.small)])
        self.strengths = {term: term.prior.first_strengths for term in self.terms if term.prior}
        self.strengths |= {term: each for term, each in start.strengths.items() if term in self.spans}
        self.values = np.concatenate([start.values.get(term, np.zeros(term.size)) for term in self.terms])
        self.design, self.offset = self.rows_of(data)
        self.posteriors: dict[Term, Posterior] = {}
        self.added: Floats | float = 0.0
        self.least_rises = least_rises or {}
        self.converged, self._is_step_exact = False, False
        self._weighed: tuple[Floats, Floats, Floats] | None = None
        self._solve(learn)

    def beside(self, added: Floats, least_rises: dict[str, Floats]) -> "Solution":
        """Fitted again with the same strengths, beside more terms, which add this to each row."""
        other = copy(self)
        other.added, other.least_rises = self.added + added, least_rises
        other._solve(learn=False)
        return other

    def reweighed(self) -> "Solution":
        """With the Hessian of the fit as it ended. The steps make do with an earlier one, and errors cannot."""
        other = copy(self)
        other._weighed, (score, information) = None, self.data.derivatives(self.log_rates)
        other._weigh(information)
        other._optimum(self.design.sums(score) / self.dispersion)
        return other

    @property
    def log_rates(self) -> Floats:
        return self.offset + self.added + self.design @ self.values

    def rows_of(self, data: Observations) -> tuple[Indicators, Floats]:
        """The design matrix and the offset."""
        offset, codes = np.full(len(data.cell), self.data.log_level()) + data.given, []
        for term in self.terms:
            entries = term.entries(data.cell)
            if term.tied_to is not None and term.offsets is not None:
                offset, entries = offset + term.offsets[entries], term.tied_to[entries]
            codes.append(entries.astype(np.min_scalar_type(term.size)))
        return Indicators(codes, [term.size for term in self.terms], len(self.small)), offset

    def table(self, term: Term) -> Floats:
        return term.table(self.values[self.spans[term]])

    def as_start(self) -> Start:
        values = {term: self.values[span] for term, span in self.spans.items()}
        return Start(values, dict(self.strengths))

    def _solve(self, learn: bool) -> None:
        damping, last_move, is_dispersed = 1.0, np.inf, self._weighed is not None
        # Strengths wait until the fit is near, since a poor fit looks dispersed and its residuals look like signal.
        to_learn, is_learning = MOST_LEARNING_STEPS * learn, bool(self.values.any())
        self.converged = False
        for _ in range(MOST_STEPS):
            log_rate = self.log_rates
            if not is_dispersed:
                self.dispersion = self.data.dispersion(log_rate, self._groupings() if is_learning or not learn else [])
                is_dispersed = is_learning or not learn
            score, information = self.data.derivatives(log_rate)
            self._weigh(information)
            working = self.design.sums(score) / self.dispersion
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
        yield from (term.entries(self.data.cell) for term in self.terms if term.axes and not term.axes[0].is_unshrunk)

    def _weigh(self, information: Floats) -> None:
        """The Hessian is most of the work, so it is kept while the weights have hardly moved."""
        by_entry = self.design.sums(information)
        if self._weighed is None or _has_moved(by_entry, self._weighed[1]):
            self._weighed = information, by_entry, self.design.cross_product(information)
        self.weights, self.diagonal, self.hessian = (each / self.dispersion for each in self._weighed)

    def _learn(self, gradient: Floats) -> None:
        """Each block learns from its own working data, with the other blocks held as they are."""
        fields, alone = {}, gradient + self.diagonal * self.values
        for term, prior in self.large.items():
            span, strengths = self.spans[term], self.strengths[term]
            shape, fields[term] = prior.best_evidence(strengths, alone[span], self.diagonal[span])
            self.strengths[term] = np.diag(strengths)[shape]
        target = gradient[self.dense] + self.hessian @ self.values[self.dense]
        self.strengths = learn_strengths(self.strengths, self.hessian, target, fields, self.data.belief)

    def _optimum(self, gradient: Floats) -> Floats:
        """Of the quadratic that stands for the likelihood here, with the priors and the directions."""
        block = self.block = DenseBlock.of({term: self.strengths[term] for term in self.small}, self.hessian)
        target = gradient + (self.curvature(self.values) if self.large else self.hessian @ self.values)
        self.posteriors = {
            term: prior.posterior(self.strengths[term], self.diagonal[self.spans[term]], self.posteriors.get(term))
            for term, prior in self.large.items()
        }
        solvers = [(self.spans[term], posterior) for term, posterior in self.posteriors.items()]
        values, is_joined = self._joint_optimum(target, solvers) if self.large else (np.zeros(len(target)), True)
        is_allowed = True
        is_directed = any(term.is_directed for term in self.small)
        for sweep in range(CONSTRAINED_SWEEPS if is_directed and self.large else 1):
            for span, solver in solvers if sweep else []:
                pull = solver.innovation.T @ (solver.innovation @ values[span])
                values[span] += solver.solve((target - self.curvature(values))[span] - pull)
            values[self.dense] = 0
            self.point = block.solve((target - self.curvature(values) if self.large else target)[self.dense])
            if is_directed:
                self.point, is_allowed = directions.nearest_allowed(self.point, block, self.least_rises)
            values[self.dense] = block.root @ self.point
        self._is_step_exact = is_joined and is_allowed
        return values

    def curvature(self, values: Floats) -> Floats:
        return self.design.sums(self.weights * (self.design @ values))

    def _joint_optimum(self, target: Floats, solvers: list[tuple[slice, Posterior]]) -> tuple[Floats, bool]:
        root, small = self.block.root, self.dense.stop
        lift = LinearOperator(
            (len(target), len(target)),
            lambda point: np.concatenate([root @ point[:small], point[small:]]),
            lambda score: np.concatenate([score[:small] @ root, score[small:]]),
            dtype=float,
        )
        precisions = [prior.precision(self.strengths[term]) for term, prior in self.large.items()]
        penalty = sparse.block_diag([sparse.eye_array(small), *precisions], format="csr")

        def by_block(residual: Floats) -> Floats:
            large = [solver.solve(residual[span]) for span, solver in solvers]
            return np.concatenate(
                [linalg.cho_solve((self.block.cholesky, True), residual[:small], check_finite=False), *large]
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


def _has_moved(weights: Floats, known: Floats) -> bool:
    return bool(np.abs(weights - known).sum() > 0.02 * known.sum() or (weights > 1.5 * known).any())
