"""The small terms together, in coordinates where their prior is a unit ridge."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.priors import Shapes
from ratehouse_udfs.smooth.terms import Term


@dataclass(frozen=True)
class DenseBlock:
    roots: dict[Term, Floats]
    """Each takes the term's coordinates to its values, which are as many."""
    spans: dict[Term, slice]
    cross: Floats
    """The Hessian, between coordinates and values."""
    cholesky: Floats

    @classmethod
    def of(cls, variances: dict[Term, Floats], hessian: Floats) -> "DenseBlock":
        roots = {term: shapes_of(term).root(each) for term, each in variances.items()}
        ends = np.cumsum([term.size for term in roots])
        spans = {term: slice(end - term.size, end) for term, end in zip(roots, ends, strict=True)}
        cross = np.vstack([root.T @ hessian[spans[term]] for term, root in roots.items()])
        precision = np.hstack([cross[:, spans[term]] @ root for term, root in roots.items()]) + np.eye(len(cross))
        return cls(roots, spans, cross, linalg.cholesky(precision, lower=True, check_finite=False))

    @cached_property
    def root(self) -> Floats:
        return linalg.block_diag(*self.roots.values())

    @cached_property
    def covariance(self) -> Floats:
        """Of the coordinates, given the large terms."""
        return linalg.cho_solve((self.cholesky, True), np.eye(len(self.cholesky)))

    def solve(self, target: Floats) -> Floats:
        return linalg.cho_solve((self.cholesky, True), target @ self.root, check_finite=False)

    def whitened(self, columns: Floats) -> Floats:
        return linalg.solve_triangular(self.cholesky, columns, lower=True, check_finite=False)


def shapes_of(term: Term) -> Shapes:
    assert isinstance(term.prior, Shapes)
    return term.prior
