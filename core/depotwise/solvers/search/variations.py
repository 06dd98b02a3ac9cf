"""Ways to start a new run from good plans: cross two, or reheat, rebuild or re-equip part of one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from depotwise.solvers.records import Table
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.kernel.records import NONE
from depotwise.solvers.search.params import PARAMS, Repair
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.tours import Tours


class Variation(NamedTuple):
    """A partial plan, the retailers around which it needs repair, and how to complete it.

    It is repaired within the vehicle `counts`, if it has any.
    """

    start: Tours
    disturbed: Table
    repair: Repair
    opened: Table
    favoured: int = NONE
    counts: Table | None = None

    def within(self, encoded: Encoded) -> Encoded:
        return encoded if self.counts is None else encoded.with_counts(self.counts)

    def run(self, encoded: Encoded, most_iterations: int, seed: int) -> Run:
        focus = np.unique(encoded.legs.neighbours[self.disturbed, : PARAMS.repair_neighbours])
        iterations = 100 + min(self.repair.per_retailer * len(focus), most_iterations)
        temperatures = self.repair.first_temperature, PARAMS.repair_last_temperature
        encoded = self.within(encoded)
        return Run(
            encoded, self.start, iterations, *temperatures, seed, self.opened, None, self.favoured, focus
        )


def crossover(encoded: Encoded, rng: Generator, base: Tours, donor: Tours) -> Variation:
    """The donor's routes in one area, and the base's elsewhere."""
    differing = np.flatnonzero(base.links != donor.links)
    area = _area(
        encoded, rng, PARAMS.crossover_area, differing[rng.integers(len(differing))] if len(differing) else 0
    )
    given = donor.only_routes(_route_shares(donor, area) >= 0.5, donor.handed_over[area[donor.handed_over]])
    taken = np.zeros(encoded.size, bool)
    taken[given.stops] = taken[given.handed_over] = True
    lost = _route_shares(base, taken)[base.route_of_stops]
    kept = base.only_stops(
        ~taken[base.stops] & (lost < 0.5), base.handed_over[~(taken | area)[base.handed_over]]
    )
    start = Tours.joined([kept, given], base.penalties)
    opened = encoded.open_in(base)
    if rng.random() > PARAMS.donor_depots_chance and not opened[start.depots].all():
        start = _moved_to(encoded, start, opened)
    seam = base.stops[(lost > 0) & (lost < 1)]
    return Variation(start, seam if len(seam) else np.flatnonzero(area), PARAMS.light_repair, opened)


def reheat(encoded: Encoded, rng: Generator, base: Tours) -> Variation:
    return Variation(
        base,
        np.flatnonzero(_area(encoded, rng, PARAMS.reheat_area)),
        PARAMS.deep_repair,
        encoded.open_in(base),
    )


def rebuild(encoded: Encoded, rng: Generator, base: Tours) -> Variation:
    """Dissolve the routes through an area, which can change their number."""
    area = _area(encoded, rng, PARAMS.rebuild_area)
    return _dissolved(encoded, base, _route_shares(base, area) > 0, area[base.handed_over])


def squeeze(encoded: Encoded, rng: Generator, base: Tours) -> Variation | None:
    """Do without one of the lighter shifts. Left to itself, a run seldom packs the others tightly enough.

    None where the other vehicles cannot hold the load, or where none is saved.
    """
    if encoded.rules["per_vehicle"] or base.shift_count < 2 or base.excess:
        return None
    loads = np.bincount(base.shifts[base.route_of_stops], encoded.retailers["load"][base.stops])
    types = base.vehicles[base.routes[:, 3] == 0]
    shift = min(rng.integers(len(loads), size=PARAMS.squeeze_draws), key=loads.__getitem__)
    counts = np.bincount(np.delete(types, shift), minlength=len(encoded.vehicles))
    if not encoded.rules["per_shift"] and encoded.vehicles["capacity"].repeat(counts).sum() < loads.sum():
        return None
    start = replace(base.only_routes(base.shifts != shift), penalties=None)
    return Variation(
        start, np.arange(encoded.size), PARAMS.squeeze_repair, encoded.open_in(base), counts=counts
    )


def change_vehicle(encoded: Encoded, rng: Generator, base: Tours) -> Variation:
    """Rebuild in one vehicle type. A type that is paid once a depot is only saved if all its routes go."""
    if encoded.rules["per_vehicle"] and len(base.routes):
        routes = base.depots == rng.choice(base.depots)
        variation = _dissolved(encoded, base, routes, np.zeros(len(base.handed_over), bool))
    else:
        variation = rebuild(encoded, rng, base)
    return variation._replace(favoured=int(rng.integers(len(encoded.vehicles))))


def change_depots(encoded: Encoded, rng: Generator, base: Tours) -> Variation:
    """With a mixed fleet, the routes that move are at times built anew, in a random vehicle type."""
    moved = carry(encoded, base, _neighbouring_set(encoded, rng, encoded.open_in(base)))
    if len(encoded.vehicles) == 1 or rng.random() < 0.5:
        return moved
    start = moved.start.only_stops(~np.isin(base.stops, moved.disturbed))
    return moved._replace(start=start, favoured=int(rng.integers(len(encoded.vehicles))))


def carry(encoded: Encoded, base: Tours, opened: Table) -> Variation:
    """The same routes from other depots: a closed one's routes move, and those nearest to a new one."""
    start = _moved_to(encoded, base, opened, opened & ~encoded.open_in(base))
    disturbed = base.stops[(start.depots != base.depots)[base.route_of_stops]]
    if len(base.handed_over) and (opened & ~encoded.open_in(base)).any():
        # A new depot may drive to those that were out of reach, if it is their nearest.
        sites = np.flatnonzero(opened)
        nearest = sites[encoded.km(encoded.size + sites[:, None], base.handed_over).argmin(axis=0)]
        stays = encoded.open_in(base)[nearest]
        start = replace(start, handed_over=base.handed_over[stays])
        disturbed = np.concatenate([disturbed, base.handed_over[~stays]])
    return Variation(
        start, disturbed if len(disturbed) else np.arange(encoded.size), PARAMS.deep_repair, opened
    )


def _neighbouring_set(encoded: Encoded, rng: Generator, opened: Table) -> Table:
    """Close one depot, open one, or mostly swap one for a near one; then open more until the demand fits."""
    closable, shut = np.flatnonzero(opened & ~encoded.sites["paid"]), np.flatnonzero(~opened)
    kind = rng.random()
    closes, opens = kind < 1 - PARAMS.resize_chance, kind > PARAMS.resize_chance
    if closes and len(closable):
        closing = rng.choice(closable)
        opened[closing] = False
        nearest_first = np.argsort(encoded.km(encoded.size + closing, encoded.size + shut), kind="stable")
        shut = shut[nearest_first[: rng.geometric(PARAMS.swap_decay)]]
    if opens and len(shut):
        opened[rng.choice(shut)] = True
    needed = encoded.retailers["depot_load"][np.isinf(encoded.carrier_prices)].sum()
    for site in rng.permutation(np.flatnonzero(~opened)):
        if opened.any() and encoded.throughputs[opened].sum() >= needed:
            break
        opened[site] = True
    return opened


def _area(encoded: Encoded, rng: Generator, most_share: float, centre: int = NONE) -> Table:
    """A mask of the retailers nearest to `centre`, or to a random one."""
    size = encoded.size
    least, most = min(PARAMS.smallest_area, size / 2), max(most_share * size, min(PARAMS.smallest_area, size))
    km = encoded.km(rng.integers(size) if centre == NONE else centre, np.arange(size))
    inside = np.zeros(size, bool)
    inside[np.argsort(km, kind="stable")[: int(rng.uniform(least, most)) + 1]] = True
    return inside


def _route_shares(tours: Tours, marked: Table) -> Table:
    """For each route, the share of its shift's stops that are `marked`."""
    shifts = tours.shifts[tours.route_of_stops]
    return (np.bincount(shifts, marked[tours.stops]) / np.bincount(shifts))[tours.shifts]


def _dissolved(encoded: Encoded, base: Tours, routes: Table, taken_back: Table) -> Variation:
    """The masks are of the base's routes, and of the retailers that it hands over."""
    disturbed = np.concatenate([base.stops[routes[base.route_of_stops]], base.handed_over[taken_back]])
    return Variation(
        base.only_routes(~routes, base.handed_over[~taken_back]),
        disturbed,
        PARAMS.deep_repair,
        encoded.open_in(base),
    )


def _moved_to(encoded: Encoded, tours: Tours, opened: Table, new: Table | None = None) -> Tours:
    """Hang each shift whose depot is not `opened`, or that is nearest to a `new` one, on its nearest."""
    if not len(tours.routes):
        return tours
    sites = np.flatnonzero(opened)
    km = encoded.km(encoded.size + sites[:, None], tours.stops)
    nearest = sites[np.add.reduceat(km, tours.shift_starts, axis=1).argmin(axis=0)][tours.shifts]
    moving = ~opened[tours.depots] if new is None else ~opened[tours.depots] | new[nearest]
    routes = tours.routes.copy()
    routes[moving, 1] = nearest[moving]
    return Tours(tours.stops, routes, penalties=tours.penalties, handed_over=tours.handed_over)
