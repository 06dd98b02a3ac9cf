"""The chain's routes of today, by a planner's rules of thumb and with no search.

Each shop goes to the nearest DC with room for its largest order. Trips are joined by Clarke and Wright's
savings, and a vehicle with time left drives another. Each DC tries this with both trucks, and with the
shops that take afternoon deliveries on trips of their own, and keeps the cheapest.
"""

import math
from collections.abc import Sequence
from itertools import combinations, count, pairwise

import numpy as np

from depotwise.model.distances import haversine_km
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.records import DEFAULT_KMH

# A vehicle must hold this many times its shops' usual orders.
_ROOM = 1.12
_NOON = 12 * 60

Trip = tuple[int, ...]
Shift = tuple[Trip, ...]


def todays_routes(problem: Problem) -> tuple[Route, ...]:
    routes, numbers = [], count(1)
    for depot, shops in _territories(problem).items():
        territory = _Territory(depot, shops, problem.vehicles)
        for shift, number in zip(territory.cheapest_shifts(), numbers, strict=False):
            vehicle = territory.vehicle_for(shift).id
            routes += [
                Route(depot.id, vehicle, tuple(shops[stop].id for stop in trip), shift=number)
                for trip in shift
            ]
    return tuple(routes)


def _territories(problem: Problem) -> dict[Depot, list[Retailer]]:
    """The shops that would lose most by going to their second DC choose first."""
    depots = [depot for depot in problem.depots if depot.current]
    sites = np.array([(depot.x, depot.y) for depot in depots])
    kms = {shop: haversine_km(sites, np.array([shop.x, shop.y])).round(1) for shop in problem.retailers}
    served: dict[Depot, list[Retailer]] = {depot: [] for depot in depots}
    for shop in sorted(kms, key=lambda shop: np.subtract(*np.sort(kms[shop])[:2])):
        nearest = (depots[index] for index in np.argsort(kms[shop], kind="stable"))
        with_room = (d for d in nearest if shop.high + sum(each.high for each in served[d]) <= d.capacity)
        served[next(with_room)].append(shop)
    return served


class _Territory:
    """One DC and its shops. A stop is a shop's index, and the DC's is -1."""

    def __init__(self, depot: Depot, shops: list[Retailer], vehicles: Sequence[Vehicle]) -> None:
        self._depot, self._shops, self._vehicles = depot, shops, vehicles
        points = np.array([*((shop.x, shop.y) for shop in shops), (depot.x, depot.y)])
        # Rounded up to 100 m, so that no machine's last digit of a sine changes the order of the savings.
        self._km = (np.ceil(haversine_km(points[:, None], points) * 10) / 10).tolist()

    def cheapest_shifts(self) -> list[Shift]:
        stops = range(len(self._shops))
        morning = [stop for stop in stops if self._shops[stop].closes <= _NOON]
        afternoon = [stop for stop in stops if stop not in morning]
        tried = (
            self._shifts([trip for wave in waves for trip in self._trips(wave, truck)])
            for waves in ([stops], [morning, afternoon])
            for truck in self._vehicles[1:]
        )
        return min(tried, key=lambda shifts: sum(map(self._least_cost, shifts)))

    def vehicle_for(self, shift: Shift) -> Vehicle:
        return min(self._vehicles, key=lambda vehicle: self._cost(shift, vehicle))

    def _trips(self, stops: Sequence[int], truck: Vehicle) -> list[Trip]:
        km = self._km
        trip_of: dict[int, Trip] = {stop: (stop,) for stop in stops}
        by_saving = sorted((km[a][b] - km[-1][a] - km[-1][b], a, b) for a, b in combinations(stops, 2))
        for _, one, other in by_saving:
            head, tail = trip_of[one], trip_of[other]
            if head != tail and one in (head[0], head[-1]) and other in (tail[0], tail[-1]):
                joined = (head if head[-1] == one else head[::-1]) + (
                    tail if tail[0] == other else tail[::-1]
                )
                cost, joined = min((self._cost((way,), truck), way) for way in (joined, joined[::-1]))
                if cost < math.inf:
                    trip_of |= dict.fromkeys(joined, joined)
        return list(dict.fromkeys(trip_of.values()))

    def _shifts(self, trips: list[Trip]) -> list[Shift]:
        """The most urgent trip first, each after the shift where it adds least, or in a new one."""
        shifts: list[Shift] = []
        for trip in sorted(trips, key=lambda trip: min(self._shops[stop].closes for stop in trip)):
            before = min(
                [(), *shifts], key=lambda shift: self._least_cost((*shift, trip)) - self._least_cost(shift)
            )
            shifts = [*(shift for shift in shifts if shift != before), (*before, trip)]
        return shifts

    def _least_cost(self, shift: Shift) -> float:
        return min(self._cost(shift, vehicle) for vehicle in self._vehicles) if shift else 0

    def _cost(self, shift: Shift, vehicle: Vehicle) -> float:
        """Infinite if it is too full or too late. The driver reaches the first shop as it opens."""
        depot, shops, first = self._depot, self._shops, shift[0][0]
        if any(_ROOM * sum(shops[stop].likely for stop in trip) > vehicle.capacity for trip in shift):
            return math.inf
        pace, km = 60 / (vehicle.speed_kmh or DEFAULT_KMH), 0.0
        start = clock = max(depot.opens, shops[first].opens - depot.load_min - self._km[-1][first] * pace)
        for trip in shift:
            clock += depot.load_min
            for last, stop in pairwise((-1, *trip, -1)):
                km, clock = km + self._km[last][stop], clock + self._km[last][stop] * pace
                if stop >= 0:
                    if clock > shops[stop].closes:
                        return math.inf
                    clock = max(clock, shops[stop].opens) + shops[stop].service_min
        if clock > min(depot.closes, start + 60 * vehicle.shift_hours):
            return math.inf
        # Whole euros add up exactly, and so tie in the same way everywhere.
        return round(
            vehicle.fixed_cost + km * vehicle.cost_per_km + (clock - start) / 60 * vehicle.cost_per_hour
        )
