"""The small terms together, in coordinates where their prior is a unit ridge."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ratehouse_udfs.arrays import Floats
from ratehouse_udfs.smooth.priors import Shapes
from ratehouse_udfs.smooth.terms import Term

MOST_ROUNDS, LEAST_GAIN = 10, 0.03


@dataclass(frozen=True)
class DenseBlock:
    roots: dict[Term, Floats]
    """Each takes the term's coordinates to its values."""
    spans: dict[Term, slice]
    """Of the coordinates."""
    root: sparse.sparray
    cross: Floats
    """The Hessian, between coordinates and values."""
    cholesky: Floats

    @classmethod
    def of(cls, variances: dict[Term, Floats], hessian: Floats) -> "DenseBlock":
        roots = {term: _shapes(term).root(each) for term, each in variances.items()}
        entries, spans = _spans({term: term.size for term in roots}), _spans({t: r.shape[1] for t, r in roots.items()})
        cross = np.vstack([root.T @ hessian[entries[term]] for term, root in roots.items()])
        precision = np.hstack([cross[:, entries[term]] @ root for term, root in roots.items()]) + np.eye(len(cross))
        root = sparse.csr_array(linalg.block_diag(*roots.values()))
        return cls(roots, spans, root, cross, linalg.cholesky(precision, lower=True, check_finite=False))

    def solve(self, target: Floats) -> Floats:
        return linalg.cho_solve((self.cholesky, True), self.root.T @ target, check_finite=False)

    def whitened(self, columns: Floats) -> Floats:
        return linalg.solve_triangular(self.cholesky, columns, lower=True, check_finite=False)


def learn_variances(variances: dict[Term, Floats], hessian: Floats, target: Floats, doubt: float) -> dict[Term, Floats]:
    """Climbs the marginal likelihood of the working model (Wood and Fasiolo, 2017). No round reads the data."""
    entries, reached = _spans({term: term.size for term in variances}), -np.inf
    for _ in range(MOST_ROUNDS):
        block = DenseBlock.of(variances, hessian)
        point = block.solve(target)
        evidence = target @ (block.root @ point) / 2 - np.log(np.diag(block.cholesky)).sum()
        if abs(evidence - reached) < LEAST_GAIN:
            break
        reached, score, used = evidence, target - point @ block.cross, block.whitened(block.cross)
        variances = {
            term: _shapes(term).updated(
                variances[term], score[own], hessian[own, own] - used[:, own].T @ used[:, own], doubt
            )
            for term, own in entries.items()
        }
    return variances


def _shapes(term: Term) -> Shapes:
    assert isinstance(term.prior, Shapes)
    return term.prior


def _spans(sizes: dict[Term, int]) -> dict[Term, slice]:
    ends = np.cumsum(list(sizes.values()))
    return {term: slice(end - size, end) for (term, size), end in zip(sizes.items(), ends, strict=True)}
