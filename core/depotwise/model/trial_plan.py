"""Tries to build any plan at all, whatever it costs, so that advice is confirmed before it is given."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from depotwise.model.clock import TIME_SLACK
from depotwise.model.fuzzy import SLACK, crisp_demand
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.reach import limits_reach, limits_time
from depotwise.model.settings import Settings

_MOST_STEPS = 30_000
_STEPS_FOR_A_RETAILER = 50
_STEPS_FOR_A_LENGTH = 10


def has_plan(problem: Problem, settings: Settings) -> bool | None:
    """True and False are certain. None means that a short trial could not tell."""
    return _Trial(problem, settings).run()


@dataclass(eq=False)
class _Trip:
    """The trips of one shift share the list `shift`, which holds them in driving order."""

    depot: Depot
    vehicle: Vehicle
    shift: list["_Trip"] = field(default_factory=list)
    load: float = 0.0
    volume: float = 0.0
    stops: list[int] = field(default_factory=list)


class _Trial:
    """First fit, by closing time and then size, going back on a choice when a retailer finds no place."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._settings = problem, settings
        self._on_vehicle = crisp_demand(problem.demands, settings.cr_vehicle).tolist()
        self._on_depot = crisp_demand(problem.demands, settings.cr_depot).tolist()
        self._volumes = crisp_demand(problem.volumes, settings.cr_vehicle).tolist()
        self._priced = np.isfinite(problem.carrier_prices(settings.carrier_cost))
        self._timed, self._nearest_first = limits_time(problem), limits_reach(problem)
        self._depots = sorted(problem.usable_depots, key=lambda depot: -depot.capacity)
        self._vehicles = sorted(problem.vehicles, key=lambda vehicle: -vehicle.capacity)
        # Where time sets no limit, one shift can drive all the trips, as under per-vehicle.
        self._per_shift = settings.vehicle_cost == "per-shift" and self._timed
        self._each_is_paid = self._per_shift or settings.vehicle_cost == "per-trip"
        limits = [*(each.count for each in self._vehicles), *(each.max_vehicles for each in self._depots)]
        self._trips_are_scarce = self._each_is_paid and min(limits) < math.inf
        self._trips: list[_Trip] = []
        self._stock = {depot.id: 0.0 for depot in self._depots}
        self._uses: Counter[tuple[str, str]] = Counter()
        self._paid_at: Counter[str] = Counter()
        self._paid_for: Counter[str] = Counter()
        self._steps = _MOST_STEPS + _STEPS_FOR_A_RETAILER * len(problem.retailers)
        self._tried_everything = True

    def run(self) -> bool | None:
        closes = [retailer.closes for retailer in self._problem.retailers]
        order = np.lexsort(
            np.array([-np.add(self._on_vehicle, self._on_depot), closes, self._priced])
        ).tolist()
        placed = [self._placements(order[0])]
        while placed and self._steps > 0:
            if not next(placed[-1], False):
                placed.pop()
            elif len(placed) < len(order):
                placed.append(self._placements(order[len(placed)]))
            elif len(self._opened()) >= self._settings.min_depots:
                return True
        return False if not placed and self._tried_everything else None

    def _placements(self, retailer: int) -> Iterator[bool]:
        """Put the retailer in each place that it fits, and take it out again when resumed."""
        priced, depots_lacking = self._priced[retailer], len(self._opened()) < self._settings.min_depots
        if priced and not depots_lacking:
            yield True  # The carrier takes it.
        sources = [iter(self._trips), self._further_trips(), self._new_shifts(retailer)]
        for source in (
            sources if self._trips_are_scarce and not (priced and depots_lacking) else reversed(sources)
        ):
            for trip in source:
                self._steps -= 1
                yield from self._on_trip(trip, retailer)
        if priced and depots_lacking:
            self._steps -= 1
            yield True

    def _on_trip(self, trip: _Trip, retailer: int) -> Iterator[bool]:
        before = trip.load, trip.volume, self._stock[trip.depot.id]
        added = self._on_vehicle[retailer], self._volumes[retailer], self._on_depot[retailer]
        load, volume, stock = map(float.__add__, before, added)
        if (
            load <= trip.vehicle.capacity * (1 + SLACK)
            and volume <= trip.vehicle.max_volume * (1 + SLACK)
            and stock <= trip.depot.capacity * (1 + SLACK)
        ):
            trip.stops.append(retailer)
            if self._in_reach(trip):
                trip.load, trip.volume, self._stock[trip.depot.id] = load, volume, stock
                yield True
                trip.load, trip.volume, self._stock[trip.depot.id] = before
            trip.stops.pop()

    def _further_trips(self) -> Iterator[_Trip]:
        for trip in self._trips if self._per_shift else ():
            if trip is trip.shift[0]:
                yield from self._started(_Trip(trip.depot, trip.vehicle, trip.shift), paid=0)

    def _new_shifts(self, retailer: int) -> Iterator[_Trip]:
        """The first trip of each shift that the counts allow."""
        opened = self._opened()
        too_few = len(opened) < self._settings.min_depots
        depots = sorted(self._depots, key=lambda depot: (depot.id in opened) == too_few)
        if self._nearest_first:
            km = self._problem.km([self._problem.depot_node(depot.id) for depot in depots], retailer)
            later = np.array([too_few and depot.id in opened for depot in depots])
            depots = [depots[at] for at in np.lexsort((km, later))]
        for depot in depots:
            if depot.id not in opened and len(opened) == self._settings.max_depots:
                continue
            for vehicle in self._vehicles:
                paid = int(self._each_is_paid or not self._uses[depot.id, vehicle.id])
                if (
                    self._paid_at[depot.id] + paid <= depot.max_vehicles
                    and self._paid_for[vehicle.id] + paid <= vehicle.count
                ):
                    yield from self._started(_Trip(depot, vehicle), paid)

    def _started(self, trip: _Trip, paid: int) -> Iterator[_Trip]:
        """The empty trip is among the trips until the next is asked for."""
        self._trips.append(trip)
        trip.shift.append(trip)
        self._count(trip, 1, paid)
        yield trip
        trip.shift.pop()
        self._count(self._trips.pop(), -1, -paid)

    def _count(self, trip: _Trip, uses: int, paid: int) -> None:
        self._uses[trip.depot.id, trip.vehicle.id] += uses
        self._paid_at[trip.depot.id] += paid
        self._paid_for[trip.vehicle.id] += paid

    def _opened(self) -> set[str]:
        return {depot.id for depot in self._depots if depot.status == "open" or self._paid_at[depot.id]}

    def _in_reach(self, trip: _Trip) -> bool:
        if self._short_enough(trip) and self._in_time(trip):
            return True
        # Another order of the stops might do.
        self._tried_everything = False
        return False

    def _short_enough(self, trip: _Trip) -> bool:
        if trip.vehicle.max_km == math.inf:
            return True
        nodes = self._nodes([trip])
        return bool(self._problem.km(nodes[:-1], nodes[1:]).sum() <= trip.vehicle.max_km * (1 + SLACK))

    def _in_time(self, trip: _Trip) -> bool:
        """Started at time t, the shift so far ends at max(t + busy, earliest), if t is at most `latest`."""
        if not self._timed:
            return True
        depot, retailers, nodes = trip.depot, self._problem.retailers, self._nodes(trip.shift)
        legs = self._problem.minutes(nodes[:-1], nodes[1:], trip.vehicle.minutes_per_km).tolist()
        busy, earliest, latest, stay = 0.0, depot.opens, math.inf, depot.load_min
        for node, leg in zip(nodes[1:], legs, strict=True):
            place = depot if node == nodes[0] else retailers[node]
            busy, earliest = busy + stay + leg, max(earliest + stay + leg, place.opens)
            if earliest > place.closes + TIME_SLACK:
                return False
            latest = min(latest, place.closes - busy)
            stay = depot.load_min if node == nodes[0] else retailers[node].service_min
        return max(busy, earliest - latest) <= 60 * trip.vehicle.shift_hours + TIME_SLACK

    def _nodes(self, trips: list[_Trip]) -> list[int]:
        self._steps -= _STEPS_FOR_A_LENGTH
        home = self._problem.depot_node(trips[0].depot.id)
        return [home, *(node for trip in trips for node in (*trip.stops, home))]
