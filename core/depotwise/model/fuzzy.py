"""Triangular demands (low, likely, high) and the credibility that they fit a capacity."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

# Relative allowance on every limit, so that 0.1 + 0.2 fits into 0.3.
SLACK = 1e-10


class Triangle(NamedTuple):
    low: float
    likely: float
    high: float


def credibility(load: Triangle, capacity: float) -> float:
    """Cr{load <= capacity}: 0 at the low value, 1/2 at the likely one, 1 at the high one."""
    low, likely, high = load
    if capacity * (1 + SLACK) >= high:
        return 1.0
    if capacity * (1 + SLACK) >= likely:
        return 0.5 + max(capacity - likely, 0.0) / (2 * (high - likely))
    if capacity > low:
        return (capacity - low) / (2 * (likely - low))
    return 0.0


def crisp_demand(triangles: ArrayLike, threshold: float) -> Floats:
    """The plain demands that fit a capacity exactly when the triangles fit it with Cr >= threshold."""
    low, likely, high = np.asarray(triangles, dtype=float).T
    if threshold <= 0.5:
        return low + 2 * threshold * (likely - low)
    return high - (2 - 2 * threshold) * (high - likely)


def fits(loads: ArrayLike, capacities: ArrayLike, threshold: float) -> NDArray[np.bool_]:
    """Whether Cr{load <= capacity} >= threshold, for one load or a row each. At 0 the low must still fit."""
    return crisp_demand(loads, threshold) <= np.asarray(capacities) * (1 + SLACK)


def moments(triangles: Floats) -> tuple[Floats, Floats, Floats]:
    """Mean, variance and third central moment of each triangular distribution."""
    low, likely, high = triangles.T
    rise, fall = likely - low, high - likely
    mean = likely + (fall - rise) / 3
    variance = (rise**2 + rise * fall + fall**2) / 18
    third = (fall - rise) * (2 * rise + fall) * (rise + 2 * fall) / 270
    return mean, variance, third


def quantiles(triangles: Floats, ranks: Floats) -> Floats:
    """The demand of each triangle at each rank from 0 to 1, as `[triangle, rank]`."""
    low, likely, high = triangles.T[:, :, None]
    rising = low + np.sqrt(ranks * (high - low) * (likely - low))
    falling = high - np.sqrt((1 - ranks) * (high - low) * (high - likely))
    return np.where(ranks * (high - low) < likely - low, rising, falling)
