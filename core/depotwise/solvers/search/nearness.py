"""Who is near whom: distance matrices where they fit, neighbour lists, and compact groups."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from depotwise.model.fuzzy import Floats
from depotwise.solvers.records import Table
from depotwise.solvers.search.kernel.records import NEIGHBOURS

DENSE_NODES = 1600

Measure = Callable[[ArrayLike, ArrayLike], Floats]


class Legs(NamedTuple):
    """`matrices` are km[from, to] and km[to, from], or none."""

    matrices: tuple[Floats, ...]
    neighbours: Table


def among(km: Measure, nodes: Table) -> Measure:
    """A measure between some nodes, numbered anew."""
    return lambda origins, destinations: km(nodes[np.asarray(origins)], nodes[np.asarray(destinations)])


def measure_legs(km: Measure, positions: Floats, size: int, supplied: bool) -> Legs:
    """Only a `supplied` matrix, which is in memory anyway, is kept whole at any size."""
    width = min(NEIGHBOURS, size)
    if len(positions) > DENSE_NODES and not supplied:
        from scipy.spatial import KDTree  # Slow to import, and small problems do without.

        return Legs((), _self_first(KDTree(positions[:size]).query(positions[:size], width)[1]))
    nodes = np.arange(len(positions))
    outward = np.ascontiguousarray(km(nodes[:, None], nodes), float)
    np.fill_diagonal(outward, 0.0)
    inward = np.ascontiguousarray(outward.T) if supplied and (outward != outward.T).any() else outward
    both_ways = outward[:size, :size] + inward[:size, :size]
    nearest = np.argpartition(both_ways, width - 1, axis=1)[:, :width]
    order = np.lexsort((nearest, np.take_along_axis(both_ways, nearest, axis=1)))
    return Legs((outward, inward), _self_first(np.take_along_axis(nearest, order, axis=1)))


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
