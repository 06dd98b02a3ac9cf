"""Where a map looks, and coordinates in the compact form that its script reads."""

import hashlib
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from depotwise.model.fuzzy import Floats

_DEGREE_STEP = 1e-6
_LEAST_DEGREES = 0.002
_FEW_POINTS = 20
# A main area that spans less than one part in this many of the whole cannot be read.
_BLOT = 4


@dataclass(frozen=True)
class Extent:
    """Positions are sent as whole numbers of `step`. Maps with the same `key` share their view."""

    geographic: bool
    middle_longitude: float
    step: float
    corners: list[list[float]]
    key: str

    @classmethod
    def around(cls, points: Floats, anchors: Floats, geographic: bool) -> "Extent":
        """Show all `points`. The key follows `anchors` alone, so a new site does not reset the zoom."""
        middle = middle_longitude(anchors[:, 0]) if geographic and len(anchors) else 0.0
        shown = unwrapped(points, middle) if geographic else points
        if not len(shown):
            shown = np.array([[-120.0, -50.0], [120.0, 65.0]])
        least, most = shown.min(axis=0), shown.max(axis=0)
        span = float((most - least).max())
        side = max(span, _LEAST_DEGREES) if geographic else span if span > 1e-9 else 1.0
        margin = (side - span) / 2
        step = _DEGREE_STEP if geographic else 10.0 ** (math.floor(math.log10(side)) - 6)
        key = hashlib.sha256(np.ascontiguousarray(anchors).tobytes() + bytes([geographic])).hexdigest()[:16]
        return cls(geographic, middle, step, [(least - margin).tolist(), (most + margin).tolist()], key)

    def main_area(self, points: Floats) -> dict[str, object] | None:
        """Where most points lie, if a few far-off ones would shrink all the others to a blot."""
        places = self.steps(points) * self.step
        gaps = np.abs(places - np.median(places, axis=0)).max(axis=1)
        near = places[gaps <= 2 * np.quantile(gaps, 0.9)]
        span = np.ptp(near, axis=0).max()
        if len(places) < _FEW_POINTS or not 0 < _BLOT * span < np.ptp(places, axis=0).max():
            return None
        corners = [near.min(axis=0).tolist(), near.max(axis=0).tolist()]
        return {"corners": corners, "beyond": len(places) - len(near)}

    def steps(self, points: ArrayLike) -> np.ndarray:
        rows = np.asarray(points, dtype=float).reshape(-1, 2)
        return np.rint((unwrapped(rows, self.middle_longitude) if self.geographic else rows) / self.step)

    def pack(self, points: ArrayLike) -> list[int]:
        """x, y, x, y..., each as the change from the point before, which keeps streets short."""
        return packed(self.steps(points))


def packed(steps: np.ndarray) -> list[int]:
    return np.diff(steps, axis=0, prepend=0).astype(np.int64).ravel().tolist()


def middle_longitude(longitudes: Floats) -> float:
    """The middle of the shortest arc that holds them all, which may lie across the date line."""
    around = np.sort(longitudes % 360)
    gaps = np.diff(around, append=around[0] + 360)
    widest = int(gaps.argmax())
    return float((around[widest] + gaps[widest] / 2) % 360 - 180)


def unwrapped(points: Floats, middle: float) -> Floats:
    """Longitudes moved by whole turns to lie within 180° of the middle."""
    turns = np.rint((points[:, 0] - middle) / 360)
    return np.column_stack([points[:, 0] - 360 * turns, points[:, 1]])
