"""The nodes and ways of a map file, gathered in any order, and the street segments that they make."""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from depotwise.inputs.roads.speeds import YARD_KMH
from depotwise.inputs.roads.tags import Access, Street, Tags, streets_of
from depotwise.model.distances import haversine_km
from depotwise.model.network import Flags, Indices, Network, exact_km

UNITS_PER_DEGREE = 10_000_000
# Off the globe, where osmium too puts a node that it lacks.
NOWHERE = 2**31 - 1


@dataclass(frozen=True, eq=False)
class RoadNetwork(Network):
    """A network with what measuring needs, and drawing does not."""

    access: NDArray[np.int8]
    ferry: Flags
    kmh: NDArray[np.int8]


class Elements:
    """Of several versions of a node or way the latest counts. Add a deleted one without place or tags."""

    def __init__(self) -> None:
        self._nodes = array("q")  # id, version, x, y, access
        self._ways = array("q")  # id, version
        self._streets = array("q")  # row in _ways, number of nodes, the fields of Street
        self._street_nodes = array("q")

    def add_node(self, id: int, version: int, x: int, y: int, access: Access = Access.THROUGH) -> None:
        self._nodes.extend((id, version, x, y, access))

    def add_way(self, id: int, version: int, nodes: Sequence[int], tags: Tags) -> None:
        for direction, street in streets_of(tags):
            self._streets.extend((len(self._ways) // 2, len(nodes), *street))
            self._street_nodes.extend(nodes[::direction])
        self._ways.extend((id, version))

    def network(self) -> RoadNetwork:
        ids, vertex = np.unique(_rows(self._street_nodes, 1).ravel(), return_inverse=True)
        places = self._places(ids)
        points = places[:, :2] / UNITS_PER_DEGREE
        streets = _rows(self._streets, 2 + len(Street._fields))
        current = np.isin(streets[:, 0], _latest(_rows(self._ways, 2)))
        street = np.repeat(np.arange(len(streets)), streets[:, 1])
        # A way that leaves the extract names nodes that the file lacks.
        located = (np.abs(points[:, 0]) <= 180) & (np.abs(points[:, 1]) <= 90)
        usable = located[vertex] & current[street]
        kept = (street[:-1] == street[1:]) & usable[:-1] & usable[1:] & (vertex[:-1] != vertex[1:])
        start, end = vertex[:-1][kept], vertex[1:][kept]
        columns = {
            name: streets[street[:-1][kept], column].astype(bool if kind is bool else np.int8)
            for column, (name, kind) in enumerate(Street.__annotations__.items(), 2)
        }
        km = exact_km(haversine_km(points[start], points[end]))
        return _split_at_barriers(RoadNetwork(points, start, end, km, **columns), places[:, 2])

    def _places(self, ids: Indices) -> Indices:
        """Rows of x, y and access for these sorted node ids."""
        nodes = _rows(self._nodes, 5)
        latest = _latest(nodes)
        _, wanted, found = np.intersect1d(ids, nodes[latest, 0], assume_unique=True, return_indices=True)
        places = np.tile([NOWHERE, NOWHERE, Access.THROUGH], (len(ids), 1))
        places[wanted] = nodes[latest[found], 2:]
        return places


def _rows(values: array, width: int) -> Indices:
    return np.frombuffer(values, dtype=np.int64).reshape(-1, width)


def _latest(rows: Indices) -> Indices:
    """For each id in the first column, the row with the highest version in the second."""
    newest_first = np.lexsort((rows[:, 1], rows[:, 0]))[::-1]
    return newest_first[np.unique(rows[newest_first, 0], return_index=True)[1]]


def _split_at_barriers(network: RoadNetwork, access: Indices) -> RoadNetwork:
    """Each segment ends at its own copy of a barrier. At a private gate, links of no length join them."""
    ends = np.concatenate([network.start, network.end])
    blocked = np.flatnonzero(access[ends] != Access.THROUGH)
    barriers, copies = ends[blocked], len(network.points) + np.arange(len(blocked))
    ends[blocked] = copies
    start, end = np.split(ends, 2)
    split = replace(
        network, points=np.vstack([network.points, network.points[barriers]]), start=start, end=end
    )
    gates = access[barriers] == Access.PRIVATE
    return split.extended(links(split, copies[gates], barriers[gates], two_way=True))


def links(network: RoadNetwork, start: Indices, end: Indices, *, two_way: bool = False) -> RoadNetwork:
    """Private segments of no length, between vertices at the same place."""
    rank = network.rank.max(initial=0)
    street = Street(two_way, stoppable=False, rank=rank, access=Access.PRIVATE, ferry=False, kmh=YARD_KMH)
    columns = {
        name: np.full(len(start), value, getattr(network, name).dtype)
        for name, value in street._asdict().items()
    }
    return RoadNetwork(network.points, start, end, np.zeros(len(start)), **columns)
