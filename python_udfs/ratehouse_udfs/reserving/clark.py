"""Clark (2003): a growth curve, fitted to the increments by over-dispersed Poisson likelihood, with its errors.

The scale of each origin (the LDF form) or of the premiums (the Cape Cod form) has a closed form, so Newton's method
runs on the curve's two parameters alone, for all triangles at once.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from itertools import product

import numpy as np

from ratehouse_udfs.arrays import Flags, Floats, Integers, divide, sum_origins
from ratehouse_udfs.reserving.triangles import Triangles

Curve = Callable[[Floats], Floats]
# Each takes omega * ln(age / theta).
CURVES: dict[str, Curve] = {
    "loglogistic": lambda z: 1 / (1 + np.exp(-z)),
    "weibull": lambda z: -np.expm1(-np.exp(z)),
}
# Of ln(theta) and ln(omega). A fit that ends on one has found no maximum.
LOWEST, HIGHEST = np.log([0.01, 0.1]), np.log([2400, 20])
STEP, MOST_ITERATIONS = 1e-3, 40


@dataclass(frozen=True)
class Clark:
    """All are NaN where the fit did not converge."""

    theta: Floats
    omega: Floats
    dispersion: Floats
    reserves: Floats
    standard_errors: Floats
    total_standard_error: Floats


@dataclass(frozen=True)
class _Sums:
    """All that the likelihood reads. Ages are Clark's: counted from the average date of occurrence."""

    log_ages: Floats
    exposed: Floats
    """(triangle, age): the share of an origin period that has passed."""
    weights: Floats
    """(triangle, scale, age): the known cells of each origin, or their premiums under one scale."""
    by_age: Floats
    by_scale: Floats

    def of(self, triangles: Integers) -> "_Sums":
        return _Sums(*(getattr(self, each.name)[triangles] for each in fields(self)))

    def growth(self, curve: Curve, parameters: Floats) -> Floats:
        return self.exposed * curve(np.clip(np.exp(parameters[:, 1:]) * (self.log_ages - parameters[:, :1]), -200, 200))

    def shares(self, curve: Curve, parameters: Floats) -> tuple[Floats, Floats]:
        """Of the ultimate: what each age adds, and what each scale's known cells hold."""
        added = np.maximum(np.diff(self.growth(curve, parameters), prepend=0), 1e-100)
        return added, np.maximum(np.einsum("tsa,ta->ts", self.weights, added), 1e-100)

    def likelihood(self, curve: Curve, parameters: Floats) -> Floats:
        added, held = self.shares(curve, parameters)
        return np.einsum("ta,ta->t", self.by_age, np.log(added)) - np.einsum("ts,ts->t", self.by_scale, np.log(held))


def clark(
    triangles: Triangles,
    curve: str = "loglogistic",
    premium: Floats | None = None,
    last_age: float | None = None,
    tail: Floats | float = 1.0,
    earned_share: Floats | float = 1.0,
) -> Clark:
    """With premiums, the Cape Cod form. The curve is cut at `last_age`; without one, at the triangle's, then `tail`."""
    shape, increments = CURVES[curve], triangles.increments
    volumes = np.ones(triangles.latest.shape) if premium is None else np.where(premium > 0, premium, np.nan)
    is_known = ~np.isnan(increments + volumes[..., None])
    amounts = np.where(is_known, increments, 0)
    if premium is None:
        # An origin whose sum is not positive has no scale.
        is_known &= (amounts.sum(axis=2) > 0)[..., None]
        amounts, weights = amounts * is_known, is_known.astype(float)
        by_scale = amounts.sum(axis=2)
    else:
        weights, by_scale = (
            sum_origins(is_known * np.nan_to_num(volumes)[..., None])[:, None],
            amounts.sum(axis=(1, 2))[:, None],
        )
    months = triangles.origin_months[:, None]
    ages = np.column_stack([triangles.ages, np.maximum(triangles.ages[:, -1], last_age or 0)]).astype(float)
    log_ages, exposed = np.log(np.maximum(ages - months / 2, ages / 2)), np.minimum(ages / months, 1)
    sums = _Sums(log_ages[:, :-1], exposed[:, :-1], weights, sum_origins(amounts), by_scale)
    to_the_end = _Sums(log_ages, exposed, weights, sums.by_age, by_scale)
    parameters, information, has_converged = _fitted(sums, shape)

    def forecast(at: Floats) -> tuple[Floats, Floats]:
        """Each origin's reserve for one unit of its scale, and that scale."""
        growth = to_the_end.growth(shape, at)
        end = growth[:, -1:] * (1 if last_age else np.reshape(tail, (-1, 1)))
        return volumes * (end * earned_share - triangles.at_latest(growth)), by_scale / sums.shares(shape, at)[1]

    (added, held), (per_unit, scale) = sums.shares(shape, parameters), forecast(parameters)
    reserves = np.where(per_unit == 0, 0, per_unit * scale)
    expected = (scale * volumes)[..., None] * added[:, None]
    freedom = is_known.sum(axis=(1, 2)) - (by_scale != 0).sum(axis=1) - 2
    squares = sum_origins(divide((amounts - expected) ** 2, expected, 0), is_known).sum(axis=1)
    dispersion = divide(squares, np.maximum(freedom, 0))

    moved = [np.prod(np.broadcast_arrays(*forecast(parameters + step)), axis=0) for step in STEP * np.eye(2)]
    slopes = (np.stack(moved, axis=-1) - reserves[..., None]) / STEP
    covariance = _inverse(information)
    of_scale = per_unit**2 * np.abs(scale) / held
    joint_of_scale = (
        of_scale.sum(axis=1) if premium is None else (per_unit.sum(axis=1) ** 2 * np.abs(scale / held)[:, 0])
    )
    variances = np.abs(reserves) + of_scale + np.einsum("toi,tij,toj->to", slopes, covariance, slopes)
    total_slopes = slopes.sum(axis=1)
    total = (
        np.abs(reserves).sum(axis=1)
        + joint_of_scale
        + np.einsum("ti,tij,tj->t", total_slopes, covariance, total_slopes)
    )

    mask = np.where(has_converged, 1, np.nan)
    theta, omega = np.exp(parameters.T) * mask
    errors = np.sqrt(np.abs(variances) * (dispersion * mask)[:, None])
    return Clark(
        theta, omega, dispersion * mask, reserves * mask[:, None], errors, np.sqrt(np.abs(total) * dispersion * mask)
    )


def _fitted(sums: _Sums, curve: Curve) -> tuple[Floats, Floats, Flags]:
    """The parameters, their observed information for a dispersion of 1, and whether they are a maximum."""
    count, sizes = len(sums.by_age), np.abs(sums.by_age)
    middle = divide((sizes * sums.log_ages).sum(axis=1), sizes.sum(axis=1), 0)
    parameters = np.column_stack([middle, np.zeros(count)])
    information, has_converged = np.zeros((count, 2, 2)), np.zeros(count, dtype=bool)
    active = np.flatnonzero((sums.by_scale.sum(axis=1) > 0) & ((sums.by_age > 0).sum(axis=1) > 2))
    for _ in range(MOST_ITERATIONS):
        if not len(active):
            break
        own, start = sums.of(active), parameters[active]
        value, gradient, curvature = _derivatives(own, curve, start)
        information[active] = curvature
        # Where the surface is not concave, its curvature is raised until it is.
        half_gap = np.hypot((curvature[:, 0, 0] - curvature[:, 1, 1]) / 2, curvature[:, 0, 1])
        least = np.trace(curvature, axis1=1, axis2=2) / 2 - half_gap
        is_concave = least > 1e-7 * sizes[active].sum(axis=1)
        raised = np.where(is_concave, 0, 2 * np.abs(least) + 1e-4 * sizes[active].sum(axis=1))
        step = np.einsum("tij,tj->ti", _inverse(curvature + raised[:, None, None] * np.eye(2)), gradient)
        length = np.abs(step).max(axis=1)
        step /= np.maximum(length, 1)[:, None]
        for _ in range(6):
            is_worse = (own.likelihood(curve, np.clip(start + step, LOWEST, HIGHEST)) < value) & (length > 1e-4)
            if not is_worse.any():
                break
            step[is_worse] /= 3
        parameters[active] = np.clip(start + step, LOWEST, HIGHEST)
        has_converged[active] = is_concave & (length < 1e-6)
        is_on_bound = ((start + step <= LOWEST) | (start + step >= HIGHEST)).any(axis=1)
        active = active[(length >= 1e-6) & ~is_on_bound & ~is_worse]
    return parameters, information, has_converged


def _derivatives(sums: _Sums, curve: Curve, at: Floats) -> tuple[Floats, Floats, Floats]:
    """The likelihood, its gradient, and minus its second derivatives, by central differences."""
    moves = [move for move in product((-1, 0, 1), repeat=2) if move[0] * move[1] >= 0]
    value = {move: sums.likelihood(curve, at + STEP * np.array(move)) for move in moves}
    gradient = np.column_stack([value[1, 0] - value[-1, 0], value[0, 1] - value[0, -1]]) / (2 * STEP)
    first, second, both = (2 * value[0, 0] - value[x, y] - value[-x, -y] for x, y in ((1, 0), (0, 1), (1, 1)))
    cross = (both - first - second) / 2
    return value[0, 0], gradient, np.column_stack([first, cross, cross, second]).reshape(-1, 2, 2) / STEP**2


def _inverse(matrices: Floats) -> Floats:
    (a, b), (c, d) = matrices.transpose(1, 2, 0)
    return divide(np.column_stack([d, -b, -c, a]), (a * d - b * c)[:, None], 0).reshape(-1, 2, 2)
