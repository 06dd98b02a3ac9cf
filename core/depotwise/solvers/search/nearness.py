"""Who is near whom: distance matrices where they fit, neighbour lists, and compact groups."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from depotwise.model.distances import EARTH_RADIUS_KM
from depotwise.model.fuzzy import Floats
from depotwise.solvers.records import Table
from depotwise.solvers.search.kernel.records import NEIGHBOURS

DENSE_NODES = 1600
_BLOCK = 400

Measure = Callable[[ArrayLike, ArrayLike], Floats]


class Legs(NamedTuple):
    """`matrices` are km[from, to] and km[to, from], or none."""

    matrices: tuple[Floats, ...]
    neighbours: Table


def among(km: Measure, nodes: Table) -> Measure:
    """A measure between some nodes, numbered anew."""
    return lambda origins, destinations: km(nodes[np.asarray(origins)], nodes[np.asarray(destinations)])


def over_globe(positions: Floats, detour: float) -> Measure:
    """Great circles from the chords between points in space, several times faster than the haversine."""

    def km(origins: ArrayLike, destinations: ArrayLike) -> Floats:
        squares = sum(
            (axis[np.asarray(origins)] - axis[np.asarray(destinations)]) ** 2 for axis in positions.T
        )
        return (
            2 * EARTH_RADIUS_KM * detour * np.arcsin(np.minimum(np.sqrt(squares) / (2 * EARTH_RADIUS_KM), 1))
        )

    return km


def measure_legs(km: Measure, positions: Floats, size: int, supplied: bool) -> Legs:
    """Only a `supplied` matrix, which is in memory anyway, is kept whole at any size."""
    width = min(NEIGHBOURS, size)
    if len(positions) > DENSE_NODES and not supplied:
        from scipy.spatial import KDTree  # Slow to import, and small problems do without.

        return Legs((), _self_first(KDTree(positions[:size]).query(positions[:size], width)[1]))
    nodes, outward = np.arange(len(positions)), whole_matrix(km, len(positions))
    inward = np.ascontiguousarray(outward.T) if supplied and (outward != outward.T).any() else outward
    nearest = [_least(outward[rows, :size] + inward[rows, :size], width) for rows in _in_blocks(nodes[:size])]
    return Legs((outward, inward), _self_first(np.concatenate(nearest)))


def whole_matrix(measure: Measure, count: int) -> Floats:
    nodes, matrix = np.arange(count), np.empty((count, count))
    for rows in _in_blocks(nodes):
        matrix[rows] = measure(rows[:, None], nodes)
    np.fill_diagonal(matrix, 0.0)
    return matrix


def _in_blocks(nodes: Table) -> list[Table]:
    """So that a large matrix is not held several times over while it is worked on."""
    return np.split(nodes, range(_BLOCK, len(nodes), _BLOCK))


def _least(rows: Floats, width: int) -> Table:
    """The columns of each row's least values, in order."""
    columns = np.argpartition(rows, width - 1, axis=1)[:, :width]
    return np.take_along_axis(
        columns, np.lexsort((columns, np.take_along_axis(rows, columns, axis=1))), axis=1
    )


def _self_first(nearest: Table) -> Table:
    """Retailers that share a point may come before the retailer itself, or crowd it out."""
    own = np.arange(len(nearest))
    nearest[own, np.argmax(nearest == own[:, None], axis=1)] = nearest[:, 0]
    nearest[:, 0] = own
    return nearest.astype(np.uint16)


def split_evenly(positions: Floats, parts: int) -> list[Table]:
    """Compact groups of about equal size, by cutting across the widest axis again and again."""

    def split(members: Table, parts: int) -> list[Table]:
        if parts == 1:
            return [members]
        if parts == len(members):
            return list(members[:, None])
        here = positions[members]
        order = members[np.argsort(here[:, np.ptp(here, axis=0).argmax()], kind="stable")]
        cut = len(members) * (parts // 2) // parts
        return split(order[:cut], parts // 2) + split(order[cut:], parts - parts // 2)

    return split(np.arange(len(positions)), parts)
