"""Cut one large plan into regions that can be improved side by side.

A region is a few hundred retailers on whole shifts. It gets its own small distance matrix and its share of
what is spare under each limit, so the regions' plans always fit together again.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from depotwise.solvers.records import Table
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.nearness import among, split_evenly
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.tours import Tours

_NOBODY = -1
_UNLIMITED = 1e9


@dataclass(frozen=True)
class Region:
    """`retailers` and `sites` give the whole problem's index for each of the region's."""

    encoded: Encoded
    start: Tours
    retailers: Table
    sites: Table

    def in_whole(self, tours: Tours) -> Tours:
        return Tours(
            self.retailers[tours.stops],
            np.column_stack([tours.sizes, self.sites[tours.depots], tours.routes[:, 2:]]),
            handed_over=self.retailers[tours.handed_over],
        )


def cut_by_routes(
    encoded: Encoded, plan: Tours, rng: Generator, size: int = PARAMS.region_size
) -> list[Region]:
    """Regions of near routes, which may share depots. Each gets some of the idle sites that are cheap."""
    centres = _centres(encoded, plan)
    owners = _parts(centres, min(_region_count(encoded, size, rng), len(centres) // 3), rng)[plan.shifts]
    # Regions that share depots cannot tell how many are open in all.
    offered = encoded.cheap_sites & ~encoded.counts_depots | encoded.sites["paid"]
    return _regions(encoded, plan, owners, offered, rng)


def cut_by_depots(encoded: Encoded, plan: Tours, rng: Generator) -> list[Region]:
    """Regions of whole depots, which they may close. Each gets some of the idle sites."""
    used, depots = np.unique(plan.depots, return_inverse=True)
    count = min(_region_count(encoded, PARAMS.region_size, rng), len(used) // PARAMS.region_depots)
    owners = _parts(encoded.positions[encoded.size + used], count, rng)[depots]
    return _regions(encoded, plan, owners, np.ones(len(encoded.sites), bool), rng)


def joined(plan: Tours, regions: list[Region], parts: list[Tours]) -> Tours:
    """The whole plan again, not costed yet."""
    assert plan.penalties
    penalties = plan.penalties._replace(depots=plan.penalties.depots.copy())
    for region, part in zip(regions, parts, strict=True):
        if part.penalties:
            penalties.depots[region.sites] = part.penalties.depots
    learnt = [part.penalties.lateness for part in parts if part.penalties]
    penalties = penalties._replace(lateness=float(np.median(learnt or penalties.lateness)))
    return Tours.joined(list(map(Region.in_whole, regions, parts)), penalties)


def _centres(encoded: Encoded, plan: Tours) -> Table:
    """Of each shift."""
    sizes = np.bincount(plan.shifts, plan.sizes)
    return np.add.reduceat(encoded.positions[plan.stops], plan.shift_starts) / sizes[:, None]


def _region_count(encoded: Encoded, size: int, rng: Generator) -> int:
    """Even, so that two threads share them."""
    return 2 * max(round(encoded.size / size / 2 * rng.uniform(0.8, 1.25)), 1)


def _parts(positions: Table, count: int, rng: Generator) -> Table:
    """The part of each position, cut along other lines each time."""
    rotation, parts = np.linalg.qr(rng.normal(size=(3, 3)))[0], np.empty(len(positions), np.int64)
    for index, members in enumerate(split_evenly(positions @ rotation, max(count, 1))):
        parts[members] = index
    return parts


def _regions(encoded: Encoded, plan: Tours, owners: Table, offered: Table, rng: Generator) -> list[Region]:
    """`owners` gives each route's region. Tables of shares are indexed [region, site or type]."""
    sites, rules, count = encoded.sites, encoded.rules, owners.max() + 1
    routes = np.zeros((count, len(sites), len(encoded.vehicles)), np.int32)
    np.add.at(routes, (owners, plan.depots, plan.vehicles), 1 - plan.routes[:, 3])
    present = routes.sum(axis=2) > 0
    idle = np.flatnonzero(offered & ~present.any(axis=0))
    present[owners[_routes_near(encoded, plan, idle, rng)], idle] = True
    shared = present.sum(axis=0) > 1
    prepaid = encoded.prepaid | routes.any(axis=0) & shared[:, None]
    paid, all_paid = routes, routes.sum(axis=0)
    if rules["per_vehicle"]:
        paid, all_paid = (routes > 0) & ~prepaid, all_paid > 0
    capacities = _shared_capacities(encoded, plan, owners, present)
    everywhere = np.ones((count, len(encoded.vehicles)))
    counts = paid.sum(axis=1) + _dealt(encoded.vehicles["count"] - all_paid.sum(axis=0), everywhere, rng)
    docks = paid.sum(axis=2) + _dealt(sites["max_vehicles"] - all_paid.sum(axis=1), present, rng)
    # A shared depot stays open, and counts as paid unless it must keep a route for the least number's sake.
    is_paid = sites["paid"] | shared & ~encoded.counts_depots
    opened = (routes.any(axis=2) & ~is_paid).sum(axis=1)
    leeway = np.array([opened.sum() - rules["min_depots"], rules["max_depots"] - opened.sum()])
    leeway = _dealt(leeway * (not shared.any()), np.ones((count, 2)), rng)
    regions, hand_overs = [], _owners_of_hand_overs(encoded, plan, owners)
    for index, own in enumerate(map(np.flatnonzero, present)):
        part = plan.only_routes(owners == index, plan.handed_over[hand_overs == index])
        members, own_sites, vehicles = (
            np.concatenate([part.stops, part.handed_over]),
            sites[own],
            encoded.vehicles.copy(),
        )
        own_sites["capacity"], own_sites["max_vehicles"] = capacities[index, own], docks[index, own]
        own_sites["paid"], vehicles["count"] = is_paid[own], counts[index]
        own_sites["fixed_cost"][shared[own]] = 0.0
        least, most = opened[index] + leeway[index] * (-1, 1) if encoded.counts_depots else (0, len(own))
        nodes = np.concatenate([members, encoded.size + own])
        small = replace(
            encoded,
            retailers=encoded.retailers[members],
            visits=encoded.visits[members],
            carrier_prices=encoded.carrier_prices[members],
            sites=own_sites,
            vehicles=vehicles,
            prepaid=prepaid[own],
            rules={**rules, "min_depots": least, "max_depots": min(most, len(own))},
            positions=encoded.positions[nodes],
            km=among(encoded.km, nodes),
            minutes=encoded.minutes and among(encoded.minutes, nodes),
        )
        own_routes = np.column_stack([part.sizes, np.searchsorted(own, part.depots), part.routes[:, 2:]])
        penalties = part.penalties and part.penalties._replace(depots=part.penalties.depots[own])
        stops, handed_over = np.split(np.arange(len(members)), [len(part.stops)])
        start = Tours(stops, own_routes, penalties=penalties, handed_over=handed_over)
        regions.append(Region(small, start, members, own))
    return regions


def _owners_of_hand_overs(encoded: Encoded, plan: Tours, owners: Table) -> Table:
    """A retailer that is left to a carrier goes with the nearest that is driven to."""
    if not len(plan.handed_over):
        return plan.handed_over
    from scipy.spatial import KDTree

    nearest = KDTree(encoded.positions[plan.stops]).query(encoded.positions[plan.handed_over])[1]
    return owners[plan.route_of_stops[nearest]]


def _routes_near(encoded: Encoded, plan: Tours, sites: Table, rng: Generator) -> Table:
    """For each site a route that might use it: one near it, or one from a DC near it, which may be full."""
    points = np.where(
        rng.random((len(plan.routes), 1)) < 0.5,
        _centres(encoded, plan)[plan.shifts],
        encoded.positions[encoded.size + plan.depots],
    )
    gaps = np.linalg.norm(encoded.positions[encoded.size + sites, None] - points, axis=2)
    return (gaps * rng.uniform(1, 2, gaps.shape)).argmin(axis=1)


def _shared_capacities(encoded: Encoded, plan: Tours, owners: Table, present: Table) -> Table:
    """A depot's capacity, shared in proportion to what each region ships from it."""
    shipped, routes = np.zeros(present.shape), plan.route_of_stops
    np.add.at(shipped, (owners[routes], plan.depots[routes]), encoded.retailers["depot_load"][plan.stops])
    spare, weights = (
        np.minimum(encoded.sites["capacity"], 1e30) - shipped.sum(axis=0),
        shipped + 1e-9 * present,
    )
    return shipped + spare * weights / np.maximum(weights.sum(axis=0), 1e-300)


def _dealt(spare: Table, present: Table, rng: Generator) -> Table:
    """Whole numbers, which may be negative, each dealt at random among the regions `present` for it."""
    spare, weights = np.minimum(spare, _UNLIMITED), present.T + 1e-12
    return (
        np.sign(spare)
        * rng.multinomial(np.abs(spare).astype(np.int64), weights / weights.sum(axis=1)[:, None]).T
    )
