"""The kinds of distance. Points are (x, y); on the globe that is (longitude, latitude)."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from depotwise.errors import InputError
from depotwise.model.fuzzy import Floats
from depotwise.model.network import Indices
from depotwise.model.streets import Streets

EARTH_RADIUS_KM = 6371.009

# "rounded" is the benchmarks' convention: planar distance times 100, rounded up on each leg.
DistanceKind = Literal["straight", "rounded", "matrix", "roads"]


@dataclass(frozen=True, eq=False)
class Distances:
    """How legs are measured. `matrix[from, to]` is in node order: retailers, then depots.

    `minutes` has the same layout, and replaces the vehicles' speeds.
    """

    kind: DistanceKind = "straight"
    detour: float = 1.0
    matrix: Floats | None = None
    streets: Streets | None = None
    minutes: Floats | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.detour < math.inf:
            raise InputError(f"The detour factor is {self.detour}. Use 1 or more, such as 1.3.")
        if self.detour != 1 and self.kind != "straight":
            raise InputError("A detour factor applies to straight lines only. Leave it at 1.")
        if (self.matrix is not None) != (self.kind in ("matrix", "roads")):
            raise InputError("Matrix and road distances need a matrix, and the other kinds take none.")
        for what, table in (("distances", self.matrix), ("minutes", self.minutes)):
            if table is not None and not (np.isfinite(table).all() and (table >= 0).all()):
                raise InputError(f"The matrix has empty or negative {what}. Give every pair 0 or more.")
        if self.minutes is not None and (self.matrix is None or self.matrix.shape != self.minutes.shape):
            raise InputError("Minutes need a distance for each of their pairs. Give both in one matrix.")

    def between(self, nodes: Indices) -> "Distances":
        """For a problem whose nodes are these of the present one. A node may be named several times."""
        pairs = np.ix_(nodes, nodes)
        matrix, minutes = (None if each is None else each[pairs] for each in (self.matrix, self.minutes))
        return replace(
            self, matrix=matrix, minutes=minutes, streets=self.streets and self.streets.between(nodes)
        )


def haversine_km(origins: Floats, destinations: Floats) -> Floats:
    """Great-circle distances between broadcastable arrays of (longitude, latitude)."""
    start, end = np.radians(origins), np.radians(destinations)
    half_sines = np.sin((end - start) / 2) ** 2
    share = half_sines[..., 1] + np.cos(start[..., 1]) * np.cos(end[..., 1]) * half_sines[..., 0]
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(share, 1.0)))


def planar_km(origins: Floats, destinations: Floats) -> Floats:
    return np.hypot(destinations[..., 0] - origins[..., 0], destinations[..., 1] - origins[..., 1])


def to_space(points: Floats, geographic: bool) -> Floats:
    """Points in three dimensions, in km, where nearness and means also hold across the date line."""
    if not geographic:
        return np.column_stack([points, np.zeros(len(points))])
    lon, lat = np.radians(points).T
    return EARTH_RADIUS_KM * np.column_stack(
        [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    )


def from_space(positions: Floats, geographic: bool) -> Floats:
    """The inverse of `to_space`, also for means of positions, which lie inside the globe."""
    if not geographic:
        return positions[:, :2]
    x, y, z = positions.T
    return np.degrees(np.column_stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]))
