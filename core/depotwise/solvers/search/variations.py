"""Ways to start a new run from good plans: mix two, change the depots, change a vehicle type, reheat."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.kernel.arrays import NONE, Table
from depotwise.solvers.search.tours import Tours


@dataclass(frozen=True)
class Variation:
    """A partial plan, the retailers around which it needs mending, and how to complete it."""

    start: Tours
    disturbed: Table
    hot: float
    opened: Table | None = None
    favoured: int = NONE


def _around(encoded: Encoded, random: Generator, centre: int, most_share: float) -> Table:
    """A mask of the retailers nearest to a node."""
    count = (
        int(random.uniform(min(15, encoded.size / 2), max(most_share * encoded.size, min(15, encoded.size))))
        + 1
    )
    inside = np.zeros(encoded.size, bool)
    inside[np.argsort(encoded.km(centre, np.arange(encoded.size)), kind="stable")[:count]] = True
    return inside


def _route_shares(tours: Tours, marked: Table) -> Table:
    """For each route, the share of its stops that are `marked`."""
    return np.bincount(tours.route_of_stops, marked[tours.stops], len(tours.routes)) / tours.sizes


def _mask(encoded: Encoded, stops: Table) -> Table:
    marked = np.zeros(encoded.size, bool)
    marked[stops] = True
    return marked


def mix(encoded: Encoded, random: Generator, base: Tours, donor: Tours) -> Variation:
    """The donor's routes in one area, and the base's elsewhere."""
    differing = np.flatnonzero(base.differs_from(donor))
    area = _around(encoded, random, random.choice(differing) if len(differing) else 0, 0.5)
    given = donor.only_routes(_route_shares(donor, area) >= 0.5)
    taken = _mask(encoded, given.stops)
    lost = _route_shares(base, taken)[base.route_of_stops]
    kept = base.only_stops(~taken[base.stops] & (lost < 0.5))
    seam = base.stops[(lost > 0) & (lost < 1)]
    start = Tours.joined([kept, given], base.penalties)
    if not random.random() < 0.3:
        start = _moved_to(encoded, start, _opened(encoded, base))
    return Variation(start, seam if len(seam) else np.flatnonzero(area), 0.4, _opened(encoded, base))


def reheat(encoded: Encoded, random: Generator, base: Tours) -> Variation:
    area = _around(encoded, random, random.integers(encoded.size), 0.4)
    return Variation(base, np.flatnonzero(area), 1.0)


def change_vehicle(encoded: Encoded, random: Generator, base: Tours) -> Variation:
    """Rebuild a depot's routes, or those of an area, in one vehicle type."""
    if encoded.rules["per_vehicle"] or random.random() < 0.3:
        rebuilt = base.depots == random.choice(base.depots)
    else:
        rebuilt = _route_shares(base, _around(encoded, random, random.integers(encoded.size), 0.2)) > 0
    disturbed = base.stops[rebuilt[base.route_of_stops]]
    vehicle = int(random.integers(len(encoded.vehicles)))
    return Variation(base.only_routes(~rebuilt), disturbed, 1.0, _opened(encoded, base), vehicle)


def change_depots(encoded: Encoded, base: Tours, opened: Table) -> Variation:
    """Move the routes of the depots that close, and those that are nearer to one that opens."""
    start = _moved_to(encoded, base, opened, np.flatnonzero(opened & ~_opened(encoded, base)))
    moved = (start.depots != base.depots)[base.route_of_stops]
    disturbed = base.stops[moved]
    return Variation(start, disturbed if len(disturbed) else base.stops, 1.0, opened)


def neighbouring_set(encoded: Encoded, random: Generator, base: Tours) -> Table:
    """Open, close or swap one depot. A swap prefers a near site."""
    opened, free = _opened(encoded, base), ~encoded.sites["paid"]
    closable, shut = np.flatnonzero(opened & free), np.flatnonzero(~opened)
    kind = random.random()
    if len(closable) and kind < 0.85 and (len(shut) or opened.sum() > 1):
        closing = random.choice(closable)
        opened[closing] = False
        shut = shut[np.argsort(encoded.km(encoded.size + closing, encoded.size + shut), kind="stable")]
        shut = shut[: random.geometric(0.15)]
    if len(shut) and (kind > 0.15 or not opened.any()):
        opened[random.choice(shut)] = True
    for site in random.permutation(np.flatnonzero(~opened)):
        if encoded.sites["capacity"][opened].sum() >= encoded.retailers["stock"].sum():
            break
        opened[site] = True
    return opened


def _opened(encoded: Encoded, tours: Tours) -> Table:
    opened = encoded.sites["paid"].copy()
    opened[tours.depots] = True
    return opened


def _moved_to(encoded: Encoded, tours: Tours, opened: Table, new: Table | None = None) -> Tours:
    """Hang each route whose depot is not `opened`, or that is nearest to a `new` one, on its nearest."""
    if new is None and opened[tours.depots].all():
        return tours
    sites = np.flatnonzero(opened)
    km = encoded.km(encoded.size + sites[:, None], tours.stops)
    nearest = sites[np.add.reduceat(km, np.cumsum(tours.sizes) - tours.sizes, axis=1).argmin(axis=0)]
    routes = tours.routes.copy()
    moving = ~opened[tours.depots] | np.isin(nearest, [] if new is None else new)
    routes[moving, 1] = nearest[moving]
    return Tours(tours.stops, routes, penalties=tours.penalties)
