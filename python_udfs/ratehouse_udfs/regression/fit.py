"""What a regression returns, and how coefficients become an effect for every level."""

from dataclasses import dataclass, field

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, Texts, divide, first_reason, sum_by
from ratehouse_udfs.notes import Note, noted
from ratehouse_udfs.regression.design import Design, Factor, base_level

# A level without claims is priced as if it had already shown this many, at the average rate.
PRIOR_CLAIMS = 4.0
LOWEST_SHRINKAGE = 0.25
# But it never costs more than this many claims would make it, so that its first claim raises its price.
MOST_IMPLIED_CLAIMS = 0.9
BOUND = 8.0
NO_CLAIMS = noted("no_claims")


@dataclass(frozen=True)
class Effect:
    factor: Factor
    coefficients: Floats
    standard_errors: Floats
    notes: Texts


@dataclass(frozen=True)
class Predictor:
    intercept: float
    intercept_error: float
    effects: list[Effect]

    def by_cell(self, cell_count: int) -> Floats:
        return sum((each.coefficients[each.factor.codes] for each in self.effects), np.full(cell_count, self.intercept))


@dataclass(frozen=True)
class Fit:
    parts: dict[str, Predictor]
    rates: Floats
    """By cell: claims per vehicle-year, or the average cost."""
    log_likelihood: float
    parameters: float
    deviance: float
    converged: bool
    shape: float = np.nan
    """Of the gamma law in the negative binomial and gamma models; sigma in the lognormal."""
    note: Note | None = None
    steps: list[tuple[str, float]] = field(default_factory=list)
    """For a model found by search: each change made, and the statistic that decided it."""
    is_shrunk: bool = False

    def variance_inflation(self, dispersion: float) -> float:
        """A shrunk model's errors already allow for the dispersion between contracts."""
        return 1 if self.is_shrunk else dispersion


def predictor(
    design: Design,
    coefficients: Floats,
    covariance: Floats,
    exposure: Floats,
    claims: Floats,
    is_frequency: bool = True,
) -> Predictor:
    """Levels that the fit could not estimate get a flagged coefficient near their factor's average."""
    errors = np.sqrt(np.diag(covariance))
    fitted = np.exp(np.clip(design.matrix @ coefficients, -50, 50))
    effects, is_lowered = [], np.zeros(len(exposure), dtype=bool)
    for factor, columns, values, level_errors in zip(
        design.factors, design.columns, design.by_level(coefficients), design.by_level(errors, np.nan), strict=True
    ):
        claimless, is_base = factor.totals(claims) == 0, factor.tied_to == base_level(factor, exposure, claims)
        # An interaction's parent is its main effects; a main effect's is the average level.
        if claimless.any() and not _is_interaction(factor, design):
            average = average_relativity(factor, values, exposure, claimless)
            # The same lack of claims does not lower a cell a second time, through another factor.
            expected = factor.totals(exposure * fitted * ~is_lowered) * average * is_frequency
            is_lowered |= claimless[factor.codes]
            shrinkage = np.maximum(PRIOR_CLAIMS / (PRIOR_CLAIMS + expected), LOWEST_SHRINKAGE)
            shrinkage = np.minimum(shrinkage, divide(MOST_IMPLIED_CLAIMS, expected, 1))
            values = np.where(claimless, np.log(average * shrinkage), values)
        notes = first_reason(
            (claimless, NO_CLAIMS),
            (is_base & (len(values) == 1), noted("only_level")),
            (is_base, noted("base")),
            (columns < 0, noted("aliased")),
            (np.abs(values) > BOUND, noted("at_bound")),
            (factor.tied_to != np.arange(len(values)), noted("merged")),
        )
        effects.append(Effect(factor, values, level_errors, notes))
    return Predictor(float(coefficients[0]), float(errors[0]), effects)


def average_relativity(factor: Factor, coefficients: Floats, exposure: Floats, claimless: Flags) -> float:
    weights = sum_by(factor.codes, exposure, len(coefficients)) * ~claimless
    return float(divide(weights @ np.exp(coefficients), weights.sum(), 1))


def _is_interaction(factor: Factor, design: Design) -> bool:
    names = [each.name for each in design.factors]
    return any(factor.name == f"{first}:{second}" for first in names for second in names)
