"""The streets behind road distances. Lines are arrays of (x, y) rows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.model.network import Indices, Network

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from depotwise.model.problem import Problem

# About 2 MB in an exported map.
MAX_BACKGROUND_SEGMENTS = 80_000
_LEAST_MARGIN_DEGREES = 0.01
_ARRAYS = ("sites", "stops", "matrix", "arrivals", "doubtful_joins", "ferry_leg")
_NETWORKS = ("network", "nearby")


@dataclass(frozen=True, eq=False)
class Streets:
    """Site i lies at `sites[i]`. Legs from it start at the vertex `stops[i]`, and end at `arrivals[i]`.

    A leg is the shortest way in `network`, and `matrix` has its length there. Where legs are the fastest
    ways, those lengths are not km: only `Distances` has the km.
    """

    sites: Floats
    stops: Indices
    matrix: Floats
    network: Network
    nearby: Network
    arrivals: Indices
    # The sites whose straight line to the street may well cross something.
    doubtful_joins: Indices
    # The two sites of one leg that takes a ferry, or none.
    ferry_leg: Indices
    # Measures other sites on the same road file. A saved scenario no longer has the file.
    remeasure: Callable[["Problem"], "Problem"] | None = None
    _paths: dict[tuple[int, int], Floats] = field(default_factory=dict, repr=False)

    def path(self, origin: int, destination: int) -> Floats:
        """The line driven between two nodes of the problem, both ends included."""
        if (origin, destination) not in self._paths:
            self._paths[origin, destination] = self._trace(origin, destination)
        return self._paths[origin, destination]

    def background(self) -> list[Floats]:
        return self._lines

    def between(self, nodes: Indices) -> "Streets":
        """As `Distances.between`."""
        ferry_leg = [np.flatnonzero(nodes == end)[:1] for end in self.ferry_leg]
        return replace(
            self,
            sites=self.sites[nodes],
            stops=self.stops[nodes],
            arrivals=self.arrivals[nodes],
            matrix=self.matrix[np.ix_(nodes, nodes)],
            doubtful_joins=np.flatnonzero(np.isin(nodes, self.doubtful_joins)),
            ferry_leg=np.array(ferry_leg if all(map(len, ferry_leg)) else [], np.intp).ravel(),
            _paths={},
        )

    def to_arrays(self) -> dict[str, np.ndarray]:
        """Everything but `remeasure`, as plain arrays."""
        arrays = {name: getattr(self, name) for name in _ARRAYS}
        for name in _NETWORKS:
            network = getattr(self, name)
            arrays |= {f"{name}.{part.name}": getattr(network, part.name) for part in fields(Network)}
        return arrays

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, np.ndarray]) -> "Streets":
        # The first scenarios lack these.
        none = np.zeros(0, dtype=np.intp)
        arrays = {"arrivals": arrays["stops"], "doubtful_joins": none, "ferry_leg": none, **arrays}
        plain: dict[str, Any] = {name: arrays[name] for name in _ARRAYS}
        network, nearby = (
            Network(*(arrays[f"{name}.{part.name}"] for part in fields(Network))) for name in _NETWORKS
        )
        return cls(network=network, nearby=nearby, **plain)

    @cached_property
    def _lines(self) -> list[Floats]:
        return self.nearby.lines()

    @cached_property
    def _graph(self) -> "csr_array":
        return self.network.graph()

    def _trace(self, origin: int, destination: int) -> Floats:
        from scipy.sparse.csgraph import dijkstra

        length = self.matrix[origin, destination]
        if length == 0:
            return self.sites[[origin, destination]]
        first, trail = self.stops[origin], [self.arrivals[destination]]
        _, previous = dijkstra(self._graph, indices=first, limit=length, return_predecessors=True)
        while trail[-1] != first:
            trail.append(previous[trail[-1]])
        return np.vstack([self.sites[origin], self.network.points[trail[::-1]], self.sites[destination]])


def streets_near(network: Network, sites: Floats) -> Network:
    """The streets around the sites, without the smallest classes where they would be too many."""
    low, high = sites.min(axis=0), sites.max(axis=0)
    margin = max(0.15 * (high - low).max(), _LEAST_MARGIN_DEGREES)
    inside = ((network.points >= low - margin) & (network.points <= high + margin)).all(axis=1)
    segments = np.flatnonzero(inside[network.start] | inside[network.end])
    ranks = network.rank[segments]
    classes = np.count_nonzero(np.cumsum(np.bincount(ranks)) <= MAX_BACKGROUND_SEGMENTS)
    return network.take(segments[ranks < classes]).compact()
