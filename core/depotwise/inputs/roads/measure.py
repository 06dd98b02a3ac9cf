"""The road matrix: from a site straight to its street, along the shortest way, and straight to the next.

Where time is in play the lengths are those of `speeds.by_time`, so that the shortest way is the fastest.
"""

import threading
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from depotwise.errors import InputError, name_some
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import MAX_SNAP_KM, cache, with_roads
from depotwise.inputs.roads.access import at_ends_only
from depotwise.inputs.roads.extract import Roads, open_extract, read_network
from depotwise.inputs.roads.paths import around_stops, ferry_leg, fill_in
from depotwise.inputs.roads.snap import doubtful_joins, snap, with_stops
from depotwise.inputs.roads.speeds import YARD_KMH, by_time, km_and_minutes
from depotwise.inputs.roads.warnings import site_labels
from depotwise.model.distances import Distances, haversine_km
from depotwise.model.fuzzy import Floats
from depotwise.model.network import Indices, Network, exact_km
from depotwise.model.problem import Problem
from depotwise.model.streets import Streets, streets_near


@dataclass
class _Region:
    """What is remembered of the extract used last, so that one more site costs little."""

    digest: str = ""
    roads: Roads | None = None
    measured: Streets | None = None
    timed: bool = False


_region = _Region()
_lock = threading.Lock()


def road_distances(problem: Problem, source: str | Path | Upload) -> Distances:
    extract = open_extract(source)
    with _lock:
        if _region.digest != extract.digest:
            _region.digest, _region.roads, _region.measured = extract.digest, None, None
        if _region.timed != problem.timed:
            _region.timed, _region.measured = problem.timed, None
        streets = _region.measured
        if streets is None or not np.array_equal(streets.sites, problem.points):
            path = cache.cache_path(extract.digest, problem.points, problem.timed)
            if (streets := cache.load(path)) is None:
                _region.roads = _region.roads or read_network(extract)
                streets = _measure(problem, _region.roads, extract.name, _region.measured)
                cache.store(path, streets)
            _region.measured = streets
    streets = replace(streets, remeasure=partial(with_roads, source=source))
    km, minutes = km_and_minutes(streets.matrix) if problem.timed else (streets.matrix, None)
    return Distances("roads", matrix=km, streets=streets, minutes=minutes)


def forget() -> None:
    """Drop what is held in memory. The cache on disk stays."""
    with _lock:
        _region.digest, _region.roads, _region.measured = "", None, None


def _measure(problem: Problem, roads: Roads, name: str, earlier: Streets | None) -> Streets:
    sites = problem.points
    snaps = snap(roads.connected, sites)
    _check_near(problem, np.flatnonzero(snaps.segment < 0), roads.connected, name)
    network, vertices = with_stops(roads.connected, snaps)
    joins = exact_km(haversine_km(sites, network.points[vertices]))
    if problem.timed:
        network, joins = replace(network, km=by_time(network.km, network.kmh)), by_time(joins, YARD_KMH)
    network, stops = around_stops(*at_ends_only(network, vertices))
    rows = _earlier_rows(sites, earlier)
    new, old = np.flatnonzero(rows < 0), np.flatnonzero(rows >= 0)
    matrix = np.zeros((len(sites), len(sites)))
    fill_in(matrix, network, stops, new)
    if earlier is not None:
        matrix[np.ix_(old, old)] = (
            earlier.matrix[np.ix_(rows[old], rows[old])] - joins[old, None] - joins[old]
        )
    by_ferry = ferry_leg(network, stops, matrix)
    matrix += joins[:, None]
    matrix += joins
    matrix[(sites[:, None] == sites).all(axis=2)] = 0
    nearby, doubtful = streets_near(roads.connected, sites), doubtful_joins(snaps, roads.cut_off, sites)
    return Streets(sites, stops.departures, matrix, network, nearby, stops.arrivals, doubtful, by_ferry)


def _earlier_rows(sites: Floats, earlier: Streets | None) -> Indices:
    """Each site's row in the earlier matrix, or -1."""
    known = {} if earlier is None else {tuple(site): row for row, site in enumerate(earlier.sites)}
    return np.array([known.get(tuple(site), -1) for site in sites])


def _check_near(problem: Problem, astray: Indices, network: Network, name: str) -> None:
    if not len(astray):
        return
    labels = site_labels(problem)
    (west, south), (east, north) = network.points.min(axis=0), network.points.max(axis=0)
    raise InputError(
        f"These lie more than {MAX_SNAP_KM * 1000:g} m from any connected street with a place to stop "
        f"in {name}: "
        f"{name_some([labels[node] for node in astray], 20)}. Those streets span latitude {south:.3f} to "
        f"{north:.3f} and longitude {west:.3f} to {east:.3f}. Correct the coordinates, or use an extract "
        "that covers them."
    )
