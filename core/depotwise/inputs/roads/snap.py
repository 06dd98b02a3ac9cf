"""Join each site to the nearest place on a street where a van can stop."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from depotwise.inputs.roads import MAX_SNAP_KM
from depotwise.inputs.roads.elements import RoadNetwork
from depotwise.inputs.roads.tags import RANKS
from depotwise.model.distances import from_space, to_space
from depotwise.model.fuzzy import Floats
from depotwise.model.network import Indices, Network, exact_km

_SAMPLE_KM = 0.05
# Rounded coordinates must not put a site just inside a one-way street, with a block to drive around.
_AT_VERTEX_KM = 0.001
# A divided trunk road is often an expressway that is not tagged as one, so a street this much farther wins.
_DIVIDED_TRUNK_KM = 0.1
# A join is doubtful if it is longer than the first, or if a street that is cut off is nearer by the second.
_LONG_JOIN_KM = 0.25
_NEARER_KM = 0.05


class Snaps(NamedTuple):
    """For each site its segment (-1 if none is near), how far along it the stop lies, and how far off."""

    segment: Indices
    along_km: Floats
    gap_km: Floats


def snap(network: Network, sites: Floats) -> Snaps:
    vertices, targets = to_space(network.points, True), to_space(sites, True)
    samples, owner = _samples(network, vertices, targets)
    tree = KDTree(samples)
    nearest_sample_km, _ = tree.query(targets, distance_upper_bound=MAX_SNAP_KM + _SAMPLE_KM)
    snaps = Snaps(np.full(len(sites), -1), np.zeros(len(sites)), np.full(len(sites), np.inf))
    handicap_km = _DIVIDED_TRUNK_KM * ((network.rank == RANKS["trunk"]) & ~network.two_way)
    slack_km = _SAMPLE_KM + handicap_km.max(initial=0)
    for site in np.flatnonzero(np.isfinite(nearest_sample_km)):
        near = np.unique(owner[tree.query_ball_point(targets[site], nearest_sample_km[site] + slack_km)])
        shares, gaps_km = _project(targets[site], vertices[network.start[near]], vertices[network.end[near]])
        best = np.where(gaps_km <= MAX_SNAP_KM, gaps_km + handicap_km[near], np.inf).argmin()
        if gaps_km[best] <= MAX_SNAP_KM:
            snaps.segment[site], snaps.gap_km[site] = near[best], gaps_km[best]
            snaps.along_km[site] = shares[best] * network.km[near[best]]
    return snaps


def doubtful_joins(snaps: Snaps, cut_off: Network, sites: Floats) -> Indices:
    """The sites that seem to lie somewhere else than on the street that they are joined to."""
    return np.flatnonzero(snaps.gap_km > np.minimum(snap(cut_off, sites).gap_km + _NEARER_KM, _LONG_JOIN_KM))


def _samples(network: Network, vertices: Floats, targets: Floats) -> tuple[Floats, Indices]:
    """Places along the segments around the targets, and the segment of each: a tree can search those."""
    starts, ends = vertices[network.start], vertices[network.end]
    around = (np.maximum(starts, ends) >= targets.min(axis=0) - MAX_SNAP_KM) & (
        np.minimum(starts, ends) <= targets.max(axis=0) + MAX_SNAP_KM
    )
    counts = (network.km // _SAMPLE_KM + 1).astype(int) * (network.stoppable & around.all(axis=1))
    owner = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner] + 0.5) / counts[owner]
    return starts[owner] + shares[:, None] * (ends[owner] - starts[owner]), owner


def _project(target: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    spans = ends - starts
    squares = np.maximum((spans**2).sum(axis=1), 1e-18)
    shares = np.clip(((target - starts) * spans).sum(axis=1) / squares, 0, 1)
    return shares, np.linalg.norm(starts + shares[:, None] * spans - target, axis=1)


def with_stops(network: RoadNetwork, snaps: Snaps) -> tuple[RoadNetwork, Indices]:
    """The network with a vertex at every snapped place, and each site's vertex."""
    segment, along_km = snaps.segment, exact_km(snaps.along_km)
    left_km = network.km[segment] - along_km
    stops = np.where(along_km <= left_km, network.start[segment], network.end[segment])
    inside = np.minimum(along_km, left_km) > _AT_VERTEX_KM
    cuts, cut_of_site = np.unique(np.column_stack([segment, along_km])[inside], axis=0, return_inverse=True)
    stops[inside] = len(network.points) + cut_of_site.ravel()
    return _cut(network, cuts[:, 0].astype(np.intp), cuts[:, 1]), stops


def _cut(network: RoadNetwork, segment: Indices, along_km: Floats) -> RoadNetwork:
    """Split segments at places sorted by segment and distance, which become the last vertices."""
    starts, ends = (to_space(network.points[side[segment]], True) for side in (network.start, network.end))
    places = from_space(starts + (along_km / network.km[segment])[:, None] * (ends - starts), True)
    vertices = len(network.points) + np.arange(len(segment))
    pieces = network.take(np.insert(np.arange(len(network.km)), segment, segment))
    return replace(
        pieces,
        points=np.vstack([network.points, places]),
        start=np.insert(network.start, segment + 1, vertices),
        end=np.insert(network.end, segment, vertices),
        km=np.insert(network.km, segment, along_km)
        - np.insert(np.zeros(len(network.km)), segment + 1, along_km),
    )
