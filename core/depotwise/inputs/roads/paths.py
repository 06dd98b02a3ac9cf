"""Shortest paths between the vertices at which vans stop."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from depotwise.model.fuzzy import Floats
from depotwise.model.network import Indices, Network

_CELLS_PER_BATCH = 10_000_000


def around_stops(network: Network, stops: Indices) -> tuple[Network, Indices]:
    """Drop what no shortest path between stops can touch: most of a country, for one city's shops."""
    forward = network.graph()
    backward = forward.T.tocsr()
    places = network.points[stops]
    hub = stops[np.abs(places - np.median(places, axis=0)).sum(axis=1).argmin()]
    # No shortest path is longer than the longest way by the hub.
    longest = dijkstra(backward, indices=hub)[stops].max() + dijkstra(forward, indices=hub)[stops].max()
    by_vertex = sum(dijkstra(graph, indices=stops, min_only=True) for graph in (forward, backward))
    kept = by_vertex <= longest
    return network.within(kept), (np.cumsum(kept) - 1)[stops]


def fill_in(matrix: Floats, network: Network, stops: Indices, new: Indices) -> None:
    """Write the distances from and to the `new` stops into their rows and columns."""
    if len(network.points) == 1:
        matrix[:] = 0
        return
    links, stops = network.contracted(stops)
    graph = links.graph()
    matrix[new] = _from_each(graph, stops[new], stops)
    if len(new) < len(stops):
        matrix[:, new] = _from_each(graph.T.tocsr(), stops[new], stops).T


def _from_each(graph: csr_array, origins: Indices, destinations: Indices) -> Floats:
    km = np.empty((len(origins), len(destinations)))
    batch = max(1, _CELLS_PER_BATCH // graph.shape[0])
    for first in range(0, len(origins), batch):
        km[first : first + batch] = dijkstra(graph, indices=origins[first : first + batch])[:, destinations]
    return km
