"""The chain's routes of today, by a planner's rules of thumb and with no search.

Each shop goes to the nearest DC with room for its largest order. Trips are joined by Clarke and Wright's
savings, each gets the smallest vehicle that holds it, and a vehicle with time left drives a second one.
"""

from dataclasses import dataclass
from itertools import pairwise, permutations

import numpy as np

from depotwise.model.distances import haversine_km
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle

# A vehicle is loaded with the usual orders and this much to spare.
_ROOM = 1.12

Trip = tuple[int, ...]


def todays_routes(problem: Problem) -> tuple[Route, ...]:
    shifts = [
        (area, trips)
        for depot, shops in _territories(problem).items()
        for area in [_Area.of(depot, shops, problem.vehicles)]
        for trips in area.shifts()
    ]
    return tuple(
        Route(area.depot.id, vehicle.id, tuple(area.shops[stop].id for stop in trip), shift=number)
        for number, (area, trips) in enumerate(shifts, 1)
        if (vehicle := area.vehicle_for(trips))
        for trip in trips
    )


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


@dataclass(frozen=True)
class _Area:
    """One DC and its shops. In `km` the DC comes last, as -1."""

    depot: Depot
    shops: list[Retailer]
    vehicles: tuple[Vehicle, ...]
    km: list[list[float]]

    @classmethod
    def of(cls, depot: Depot, shops: list[Retailer], vehicles: tuple[Vehicle, ...]) -> "_Area":
        points = np.array([(place.x, place.y) for place in (*shops, depot)])
        # Rounded up to 100 m, so that no last digit of a sine can change the order of the savings.
        return cls(
            depot, shops, vehicles, (np.ceil(haversine_km(points[:, None], points) * 10) / 10).tolist()
        )

    def shifts(self) -> list[list[Trip]]:
        shifts: list[list[Trip]] = []
        for trip in sorted(self._trips(), key=lambda trip: min(self.shops[stop].closes for stop in trip)):
            if earlier := next((trips for trips in shifts if self.vehicle_for([*trips, trip])), None):
                earlier.append(trip)
            else:
                shifts.append([trip])
        return shifts

    def vehicle_for(self, trips: list[Trip]) -> Vehicle | None:
        """The smallest one that holds each trip and drives them all in time."""
        load = _ROOM * max(sum(self.shops[stop].likely for stop in trip) for trip in trips)
        return next((v for v in self.vehicles if load <= v.capacity and self._in_time(trips, v)), None)

    def _trips(self) -> list[Trip]:
        km = self.km
        trip_of: dict[int, Trip] = {stop: (stop,) for stop in range(len(self.shops))}
        for one, other in sorted(
            permutations(trip_of, 2), key=lambda p: km[p[0]][p[1]] - km[-1][p[0]] - km[-1][p[1]]
        ):
            head, tail = trip_of[one], trip_of[other]
            if head != tail and one in (head[0], head[-1]) and other in (tail[0], tail[-1]):
                joined = (head if head[-1] == one else head[::-1]) + (
                    tail if tail[0] == other else tail[::-1]
                )
                if self.vehicle_for([joined]):
                    trip_of |= dict.fromkeys(joined, joined)
        return list(dict.fromkeys(trip_of.values()))

    def _in_time(self, trips: list[Trip], vehicle: Vehicle) -> bool:
        """The driver starts so as to reach the first shop as it opens."""
        depot, minutes_a_km, first = self.depot, 60 / vehicle.speed_kmh, trips[0][0]
        lead = depot.load_min + self.km[-1][first] * minutes_a_km
        start = clock = max(depot.opens, self.shops[first].opens - lead)
        for trip in trips:
            clock += depot.load_min
            for last, stop in pairwise((-1, *trip)):
                shop = self.shops[stop]
                clock = max(clock + self.km[last][stop] * minutes_a_km, shop.opens)
                if clock > shop.closes:
                    return False
                clock += shop.service_min
            clock += self.km[trip[-1]][-1] * minutes_a_km
        return clock <= min(depot.closes, start + 60 * vehicle.shift_hours)
