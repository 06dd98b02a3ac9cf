"""Where a map looks, and coordinates in the compact form that its script reads."""

import hashlib
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from depotwise.model.fuzzy import Floats

_DEGREE_STEP = 1e-6
_LEAST_DEGREES = 0.002
# A main area holds at least this many shops, or all that there are.
_FEW_SHOPS = 8
# The map opens on a share of the demand where the whole is this many times as wide.
_BLOTS = ((0.8, 3), (0.65, 10))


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

    def main_area(self, points: Floats, demands: Floats) -> dict[str, object] | None:
        """Where most of the demand lies, if far-off points would shrink it to a blot.

        `points` are the retailers, each with one of the `demands`, and then the sites.
        """
        places = self.steps(points) * self.step
        shops, near = places[: len(demands)], np.ones(len(places), bool)
        # Neither a giant or two nor a column of zeros may decide alone.
        demands = np.minimum(demands, np.sort(demands)[-3:][0])
        weights = demands / (demands.sum() or 1) + 0.2 / len(demands)
        centre = np.quantile(shops, 0.5, axis=0, weights=weights, method="inverted_cdf")
        gaps = np.abs(places - centre).max(axis=1)
        least = np.sort(gaps[: len(shops)])[:_FEW_SHOPS][-1]
        for share, blot in _BLOTS:
            reach = np.quantile(gaps[: len(shops)], share, weights=weights, method="inverted_cdf")
            nearer = gaps <= _outskirts(gaps, max(reach, least))
            if 0 < blot * np.ptp(places[nearer], axis=0).max() < np.ptp(places[near], axis=0).max():
                near = nearer
        if near.all():
            return None
        corners = [places[near].min(axis=0).tolist(), places[near].max(axis=0).tolist()]
        return {"corners": corners, "beyond": int((~near).sum())}

    def steps(self, points: ArrayLike) -> np.ndarray:
        rows = np.asarray(points, dtype=float).reshape(-1, 2)
        return np.rint((unwrapped(rows, self.middle_longitude) if self.geographic else rows) / self.step)

    def pack(self, points: ArrayLike) -> list[int]:
        """x, y, x, y..., each as the change from the point before, which keeps streets short."""
        return packed(self.steps(points))


def _outskirts(gaps: Floats, reach: float) -> float:
    """How far to go beyond the bulk of the demand: to the last stragglers, if nothing follows them."""
    clear = not ((gaps > 3 * reach) & (gaps < 5 * reach)).any()
    return reach * (3 if clear else 1.5)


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
