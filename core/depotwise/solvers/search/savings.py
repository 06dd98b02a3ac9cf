"""A start for long routes, by Clarke and Wright's savings.

Inserting retailers one by one, beside near ones only, leaves long routes tangled and too many, and
removing a few stops at a time cannot join them.
"""

import numpy as np
from numpy.typing import ArrayLike

from depotwise.solvers.records import Table
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.kernel.records import NONE
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.sites.ranking import DepotSet
from depotwise.solvers.search.tours import Tours

_ROWS_AT_ONCE = 256


def suits_savings(encoded: Encoded, sites: DepotSet, vehicle: int) -> bool:
    """Whether this vehicle type alone can drive the plan, in long routes."""
    row, loads = encoded.vehicles[vehicle], encoded.retailers["load"]
    enough = row["count"] >= loads.sum() / row["capacity"] + sites.opened.sum()
    long = encoded.size >= PARAMS.long_route and row["capacity"] >= PARAMS.long_route * loads.mean()
    by_weight_alone = not (encoded.rules["timed"] or encoded.rules["has_volume"])
    return bool(enough and long and by_weight_alone and row["capacity"] >= loads.max())


def by_savings(encoded: Encoded, sites: DepotSet, vehicle: int) -> Tours:
    depots = np.flatnonzero(sites.opened)
    everyone = np.arange(encoded.size)
    radial_km = np.array([_both_ways(encoded, encoded.size + depot, everyone) for depot in depots])
    homes = _assign(encoded, radial_km, depots, sites.prices[depots], vehicle)
    chains = _Chains(encoded, radial_km[homes, everyone], vehicle)
    first, second = (
        np.repeat(everyone, PARAMS.savings_partners),
        encoded.legs.neighbours[:, 1 : PARAMS.savings_partners + 1].ravel(),
    )
    together = homes[first] == homes[second]
    chains.join(first[together], second[together])
    for home in range(len(depots)):
        while chains.join(*_near_pairs(encoded, chains.ends(homes == home))):
            pass
    routes = chains.routes()
    return Tours(
        np.concatenate(routes),
        np.array([(len(stops), depots[homes[stops[0]]], vehicle, 0) for stops in routes]),
    )


def _both_ways(encoded: Encoded, one: ArrayLike, other: ArrayLike) -> Table:
    """The mean of the two directions, since a chain has none yet."""
    km = encoded.km(one, other)
    return (km + encoded.km(other, one)) / 2 if encoded.supplied else km


def _assign(encoded: Encoded, radial_km: Table, depots: Table, prices: Table, vehicle: int) -> Table:
    """Each retailer's cheapest depot with room, as a place in `depots`. Who has most to lose goes first."""
    row, retailers = encoded.vehicles[vehicle], encoded.retailers
    trip_shares = encoded.trip_shares(vehicle)
    costs = 2 * row["rate"] * radial_km + prices[:, None] * retailers["depot_load"] / trip_shares
    choices = np.argsort(costs, axis=0, kind="stable")
    best_two = np.take_along_axis(costs, choices[:2], axis=0)
    room, homes = encoded.throughputs[depots].tolist(), np.empty(encoded.size, np.int64)
    depot_loads = retailers["depot_load"].tolist()
    for retailer in np.argsort(best_two[0] - best_two[-1], kind="stable"):
        depot_load, options = depot_loads[retailer], choices[:, retailer]
        homes[retailer] = home = next((depot for depot in options if room[depot] >= depot_load), options[0])
        room[home] -= depot_load
    return homes


def _near_pairs(encoded: Encoded, members: Table) -> tuple[Table, Table]:
    width = min(PARAMS.savings_partners, len(members))
    nearest = [np.zeros((0, width), np.int64)]
    for start in range(0, len(members), _ROWS_AT_ONCE):
        km = _both_ways(encoded, members[start : start + _ROWS_AT_ONCE, None], members)
        nearest.append(np.argsort(km, axis=1, kind="stable")[:, :width])
    return np.repeat(members, width), members[np.concatenate(nearest).ravel()]


class _Chains:
    """Routes without a direction. Only a chain's two ends know its load, its length and each other."""

    def __init__(self, encoded: Encoded, radial_km: Table, vehicle: int) -> None:
        self._encoded, self._radial_km = encoded, radial_km
        self._capacity, self._max_km = encoded.vehicles[["capacity", "max_km"]][vehicle].item()
        self._links: list[list[int]] = [[] for _ in range(encoded.size)]
        self._other_end = list(range(encoded.size))
        self._load, self._km = encoded.retailers["load"].tolist(), (2 * radial_km).tolist()

    def join(self, first: Table, second: Table) -> bool:
        """Link those pairs that can be, the largest saving first, and say whether there were any."""
        saved_km = self._radial_km[first] + self._radial_km[second] - _both_ways(self._encoded, first, second)
        order = np.argsort(-saved_km, kind="stable")
        pairs = zip(first[order].tolist(), second[order].tolist(), saved_km[order].tolist(), strict=True)
        return sum(self._link(*pair) for pair in pairs) > 0

    def _link(self, one: int, other: int, saved_km: float) -> bool:
        if len(self._links[one]) == 2 or len(self._links[other]) == 2 or other in (one, self._other_end[one]):
            return False
        load, km = self._load[one] + self._load[other], self._km[one] + self._km[other] - saved_km
        if load > self._capacity or km > self._max_km:
            return False
        self._links[one].append(other)
        self._links[other].append(one)
        ends = self._other_end[one], self._other_end[other]
        for end, opposite in (ends, ends[::-1]):
            self._other_end[end], self._load[end], self._km[end] = opposite, load, km
        return True

    def ends(self, among: Table) -> Table:
        return np.array([stop for stop in np.flatnonzero(among) if len(self._links[stop]) < 2], np.int64)

    def routes(self) -> list[list[int]]:
        ends = self.ends(np.ones(self._encoded.size, bool)).tolist()
        return [self._walk(end) for end in ends if end <= self._other_end[end]]

    def _walk(self, end: int) -> list[int]:
        stops, previous = [end], NONE
        while onward := [stop for stop in self._links[stops[-1]] if stop != previous]:
            previous = stops[-1]
            stops.append(onward[0])
        return stops
