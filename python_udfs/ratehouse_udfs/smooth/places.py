"""Places lean on their neighbours: a random surface over the map, in Vecchia's sparse form (1988).

In a fixed order, each place is its regression on the nearest earlier places, plus a part of its own.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from ratehouse_udfs.arrays import Floats, Integers

NEIGHBOURS = 6


@dataclass(frozen=True)
class Surface:
    reaches: tuple[float, float]
    """Of its wide and its local part, as shares of the map's radius. Correlation falls by e over each."""
    own_share: float
    """Of a place's variance, what it shares with no other."""

    def correlation(self, distance: Floats) -> Floats:
        return (1 - self.own_share) * np.mean([np.exp(-distance / reach) for reach in self.reaches], axis=0)


# The first is the usual one. Another replaces it where the data clearly says so.
SURFACES = [
    Surface((0.7, 0.14), 0.025),
    Surface((3, 1), 0.002),
    Surface((0.15, 0.03), 0.025),
    Surface((0.7, 0.14), 0.6),
]


def innovations(coordinates: Floats) -> list[sparse.csr_array]:
    """For each surface, the matrix that takes it to independent parts of variance 1.

    `coordinates` holds latitudes and longitudes. A place without them has no neighbour.
    """
    size, is_located = len(coordinates), ~np.isnan(coordinates).any(axis=1)
    # Scattered, so that the first places span the map and the later ones fill it in.
    order = np.random.default_rng(0).permutation(np.flatnonzero(is_located))
    points = _on_sphere(coordinates[order])
    points /= max(np.median(np.linalg.norm(points - np.median(points, axis=0), axis=1)), 1e-9)
    nearest = _nearest_earlier(points)
    is_real, around = nearest >= 0, points[nearest]
    to_place = np.linalg.norm(around - points[:, None], axis=2)
    between = np.linalg.norm(around[:, :, None] - around[:, None], axis=3)
    found = []
    for surface in SURFACES:
        shared = surface.correlation(to_place) * is_real
        among = surface.correlation(between) * is_real[:, :, None] * is_real[:, None]
        among[:, range(NEIGHBOURS), range(NEIGHBOURS)] = 1
        weights = np.linalg.solve(among, shared[..., None])[..., 0]
        spread = np.ones(size)
        spread[order] = np.sqrt(1 - (weights * shared).sum(axis=1))
        links = order[np.nonzero(is_real)[0]], order[nearest[is_real]]
        regression = sparse.csr_array((weights[is_real], links), (size, size))
        found.append(sparse.csr_array(sparse.diags_array(1 / spread) @ (sparse.eye_array(size) - regression)))
    return found


def _on_sphere(coordinates: Floats) -> Floats:
    """The nearest in a straight line are then the nearest on the ground, anywhere on Earth."""
    latitude, longitude = np.radians(coordinates).T
    return np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )


def _nearest_earlier(points: Floats) -> Integers:
    """(point, neighbour), or -1. Each half of the order looks for them among itself and the points before it."""
    nearest, end = np.full((len(points), NEIGHBOURS), -1), len(points)
    while end > 1:
        own = np.arange(end // 2, end)
        near = KDTree(points[:end]).query(points[own], list(range(1, 4 * NEIGHBOURS + 1)))[1]
        is_earlier = near < own[:, None]
        first = np.argsort(~is_earlier, axis=1, kind="stable")[:, :NEIGHBOURS]
        nearest[own] = np.take_along_axis(np.where(is_earlier, near, -1), first, axis=1)
        end //= 2
    return nearest
