"""The road matrix: from a site straight to its street, along the shortest way, and straight to the next."""

import threading
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from depotwise.errors import InputError, name_some
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import MAX_SNAP_KM, cache, with_roads
from depotwise.inputs.roads.extract import open_extract, read_network
from depotwise.inputs.roads.paths import around_stops, fill_in
from depotwise.inputs.roads.snap import snap, with_stops
from depotwise.model.distances import Distances, haversine_km
from depotwise.model.fuzzy import Floats
from depotwise.model.network import Indices, Network, exact_km
from depotwise.model.problem import Problem
from depotwise.model.streets import Streets, streets_near


@dataclass
class _Region:
    """What is remembered of the extract used last, so that one more site costs little."""

    digest: str = ""
    network: Network | None = None
    measured: Streets | None = None


_region = _Region()
_lock = threading.Lock()


def road_distances(problem: Problem, source: str | Path | Upload) -> Distances:
    extract = open_extract(source)
    with _lock:
        if _region.digest != extract.digest:
            _region.digest, _region.network, _region.measured = extract.digest, None, None
        streets = _region.measured
        if streets is None or not np.array_equal(streets.sites, problem.points):
            path = cache.cache_path(extract.digest, problem.points)
            if (streets := cache.load(path)) is None:
                _region.network = _region.network or read_network(extract)
                streets = _measure(problem, _region.network, extract.name, _region.measured)
                cache.store(path, streets)
            _region.measured = streets
    streets = replace(streets, remeasure=partial(with_roads, source=source))
    return Distances("roads", matrix=streets.matrix, streets=streets)


def forget() -> None:
    """Drop what is held in memory. The cache on disk stays."""
    with _lock:
        _region.digest, _region.network, _region.measured = "", None, None


def _measure(problem: Problem, whole: Network, name: str, earlier: Streets | None) -> Streets:
    sites = problem.points
    snaps = snap(whole, sites)
    _check_near(problem, np.flatnonzero(snaps.segment < 0), whole, name)
    network, stops = around_stops(*with_stops(whole, snaps))
    rows = _earlier_rows(sites, earlier)
    new, old = np.flatnonzero(rows < 0), np.flatnonzero(rows >= 0)
    matrix = np.zeros((len(sites), len(sites)))
    fill_in(matrix, network, stops, new)
    access_km = exact_km(haversine_km(sites, network.points[stops]))
    matrix += access_km[:, None]
    matrix += access_km
    matrix[(sites[:, None] == sites).all(axis=2)] = 0
    if earlier is not None:
        matrix[np.ix_(old, old)] = earlier.matrix[np.ix_(rows[old], rows[old])]
    return Streets(sites, stops, matrix, network, streets_near(whole, sites))


def _earlier_rows(sites: Floats, earlier: Streets | None) -> Indices:
    """Each site's row in the earlier matrix, or -1."""
    known = {} if earlier is None else {tuple(site): row for row, site in enumerate(earlier.sites)}
    return np.array([known.get(tuple(site), -1) for site in sites])


def _check_near(problem: Problem, astray: Indices, network: Network, name: str) -> None:
    if not len(astray):
        return
    labels = [f"retailer {each}" for each in problem.retailer_index]
    labels += [f"depot {each}" for each in problem.depot_index]
    (west, south), (east, north) = network.points.min(axis=0), network.points.max(axis=0)
    raise InputError(
        f"These lie more than {MAX_SNAP_KM * 1000:g} m from the connected streets in {name}: "
        f"{name_some([labels[node] for node in astray], 20)}. Those streets span latitude {south:.3f} to "
        f"{north:.3f} and longitude {west:.3f} to {east:.3f}. Correct the coordinates, or use an extract "
        "that covers them."
    )
