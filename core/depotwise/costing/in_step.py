"""Expected refills on days when all retailers take the same quantile of their triangles.

A load then rises with that quantile's rank, so it passes a level on exactly the days above one rank.
"""

from collections.abc import Sequence

import numpy as np

from depotwise.costing.failures import MANY_LOADS, whole_refills
from depotwise.model.fuzzy import SLACK, Floats, quantiles

_SUBSET_POINTS = 49


def step_grid(demands: Floats, points: int = 513) -> Floats:
    """Each demand at so many ranks. They crowd at both ends, where a quantile bends like a square root."""
    return quantiles(demands, _rank(np.linspace(0, 1, points)))


def in_step_refills(loads: Floats, capacity: float) -> tuple[Floats, Floats]:
    """N(S) and the chance of running out, for each row of `loads`: a sum of rows of a `step_grid`."""
    certain = whole_refills(loads[:, 0], capacity)
    capacity *= 1 + SLACK
    refills, chances = certain.copy(), (certain > 0).astype(float)
    spread = loads[:, -1] - loads[:, 0] > MANY_LOADS * capacity
    rows = np.flatnonzero(~spread)
    for further in range(1, MANY_LOADS + 2):
        rows = rows[loads[rows, -1] > capacity * (certain[rows] + further)]
        if not len(rows):
            break
        above = _share_above(loads[rows], capacity * (certain[rows] + further))
        refills[rows] += above
        chances[rows] = np.maximum(chances[rows], above)
    if spread.any():  # The last of so many loads is half full on average.
        ranks = _rank(np.linspace(0, 1, loads.shape[1]))
        refills[spread] = (loads[spread, 1:] + loads[spread, :-1]) @ np.diff(ranks) / (2 * capacity) - 0.5
        chances[spread] = 1.0
    return refills, chances


def subset_refills_in_step(demands: Floats, capacities: Sequence[float]) -> Floats:
    """N(S) for each capacity and each subset of a few retailers, indexed by the subset's bits."""
    loads = np.zeros((1, _SUBSET_POINTS))
    for row in step_grid(demands, _SUBSET_POINTS):
        loads = np.concatenate([loads, loads + row])
    return np.array([in_step_refills(loads, capacity)[0] for capacity in capacities])


def _rank(places: Floats) -> Floats:
    return np.where(places < 0.5, 2 * places**2, 1 - 2 * (1 - places) ** 2)


def _share_above(loads: Floats, levels: Floats) -> Floats:
    rows, past = np.arange(len(loads)), np.maximum((loads > levels[:, None]).argmax(axis=1), 1)
    below, above = loads[rows, past - 1], loads[rows, past]
    between = np.clip((levels - below) / np.where(above > below, above - below, 1.0), 0, 1)
    return 1 - _rank((past - 1 + between) / (loads.shape[1] - 1))
