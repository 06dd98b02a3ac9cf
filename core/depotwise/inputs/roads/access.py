"""Ways that are no through roads. A leg may start and end on them, but not leave the through roads between.

Each such way goes into the network twice: once for leaving a site, with no way in from the through roads,
and once for arriving, with no way back to them. Plain shortest paths then keep the rule.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from depotwise.inputs.roads.elements import RoadNetwork, links
from depotwise.inputs.roads.tags import Access
from depotwise.model.network import Indices


class Stops(NamedTuple):
    """For each site, the vertex at which legs from it start, and the one at which legs to it end."""

    departures: Indices
    arrivals: Indices


def with_through_roads(network: RoadNetwork) -> RoadNetwork:
    """A yard that can only be reached by a private way is private too, whatever its own tags say."""
    public = network.access == Access.THROUGH
    if public.all():
        return network
    main = network.take(public).largest_part()
    behind = public & ~(main[network.start] & main[network.end])
    return replace(network, access=np.where(behind, np.int8(Access.PRIVATE), network.access))


def at_ends_only(network: RoadNetwork, vertices: Indices) -> tuple[RoadNetwork, Stops]:
    """The network in which no path between the sites at `vertices` cuts through a restricted way."""
    is_through = network.access == Access.THROUGH
    if is_through.all():
        return network, Stops(vertices, vertices)
    through, restricted = network.take(is_through), network.take(~is_through).directed()
    aside = ~through.used()
    stops = np.unique(vertices)
    originals = np.concatenate([np.arange(len(aside)), np.flatnonzero(aside), stops, stops])
    # A vertex keeps its number for leaving.
    arriving = np.where(aside, len(aside) + np.cumsum(aside) - 1, np.arange(len(aside)))
    departure, arrival = np.full((2, len(aside)), -1)
    departure[stops], arrival[stops] = np.arange(len(originals))[-2 * len(stops) :].reshape(2, -1)

    start, end, local = restricted.start, restricted.end, restricted.access == Access.LOCAL
    layered = replace(through, points=network.points[originals]).extended(
        restricted.take(aside[start]),
        replace(restricted, start=arriving[start], end=arriving[end]).take(aside[end]),
        # A site at a junction of a street for local traffic is one of its addresses.
        replace(restricted, start=departure[start]).take(local & (departure[start] >= 0)),
        replace(restricted, start=arriving[start], end=arrival[end]).take(local & (arrival[end] >= 0)),
        links(network, departure[stops], stops),
        links(network, stops, arrival[stops]),
        links(network, arriving[stops], arrival[stops]),
    )
    return layered, Stops(departure[vertices], arrival[vertices])
