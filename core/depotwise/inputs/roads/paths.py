"""Shortest paths between the vertices at which vans stop."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from depotwise.inputs.roads.access import Stops
from depotwise.inputs.roads.elements import RoadNetwork
from depotwise.inputs.roads.tags import Access
from depotwise.model.fuzzy import Floats
from depotwise.model.network import Indices, Network

_CELLS_PER_BATCH = 10_000_000


def around_stops(network: RoadNetwork, stops: Stops) -> tuple[RoadNetwork, Stops]:
    """Drop what no shortest path between stops can touch: most of a country, for one city's shops."""
    through = network.start[network.access == Access.THROUGH]
    if not len(through):
        return network, stops
    forward = network.graph()
    backward = forward.T.tocsr()
    middle = np.median(network.points[stops.departures], axis=0)
    hub = through[np.abs(network.points[through] - middle).sum(axis=1).argmin()]
    sides = (forward, stops.departures), (backward, stops.arrivals)
    # No shortest path is longer than the longest way by the hub.
    longest = dijkstra(backward, indices=hub)[stops.departures].max()
    longest += dijkstra(forward, indices=hub)[stops.arrivals].max()
    kept = sum(dijkstra(graph, indices=ends, min_only=True) for graph, ends in sides) <= longest
    return network.within(kept), Stops(*(np.cumsum(kept) - 1)[np.array(stops)])


def fill_in(matrix: Floats, network: Network, stops: Stops, new: Indices) -> None:
    """Write the distances from and to the `new` stops into their rows and columns."""
    if len(network.points) == 1:
        matrix[:] = 0
        return
    links, (departures, arrivals) = network.contracted(np.array(stops))
    graph = links.graph()
    matrix[new] = _from_each(graph, departures[new], arrivals)
    if len(new) < len(matrix):
        matrix[:, new] = _from_each(graph.T.tocsr(), arrivals[new], departures).T


def ferry_leg(network: RoadNetwork, stops: Stops, km: Floats) -> Indices:
    """Two sites between which a shortest way takes a ferry, or none. `km` is from stop to stop."""
    if network.ferry.any():
        forward, ferries = network.graph(), network.take(network.ferry).directed()
        backward = forward.T.tocsr()
        boardings = ferries.take(network.take(~network.ferry).used()[ferries.start])
        for pier, afloat, length in zip(boardings.start, boardings.end, boardings.km, strict=True):
            before = dijkstra(backward, indices=pier)[stops.departures]
            after = dijkstra(forward, indices=afloat)[stops.arrivals]
            if len(legs := np.argwhere(before[:, None] + length + after <= km)):
                return legs[-1]  # The depots come last.
    return np.zeros(0, dtype=np.intp)


def _from_each(graph: csr_array, origins: Indices, destinations: Indices) -> Floats:
    km = np.empty((len(origins), len(destinations)))
    batch = max(1, _CELLS_PER_BATCH // graph.shape[0])
    for first in range(0, len(origins), batch):
        km[first : first + batch] = dijkstra(graph, indices=origins[first : first + batch])[:, destinations]
    return km
