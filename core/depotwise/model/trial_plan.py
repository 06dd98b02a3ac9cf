"""Tries to build any plan at all, whatever it costs, so that advice is confirmed before it is given."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from depotwise.model.fuzzy import SLACK, crisp_demand
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.settings import Settings

_MOST_STEPS = 30_000
_STEPS_FOR_A_RETAILER = 20
_STEPS_FOR_A_LENGTH = 10


def has_plan(problem: Problem, settings: Settings) -> bool | None:
    """True and False are certain. None means that a short trial could not tell."""
    return _Trial(problem, settings).run()


@dataclass
class _Trip:
    depot: Depot
    vehicle: Vehicle
    load: float = 0.0
    stops: list[int] = field(default_factory=list)


class _Trial:
    """First fit, largest demand first, going back on a choice when a retailer finds no place."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._settings = problem, settings
        self._on_vehicle = crisp_demand(problem.demands, settings.cr_vehicle).tolist()
        self._on_depot = crisp_demand(problem.demands, settings.cr_depot).tolist()
        usable = (depot for depot in problem.depots if depot.status != "closed")
        self._depots = sorted(usable, key=lambda depot: -depot.capacity)
        self._vehicles = sorted(problem.vehicles, key=lambda vehicle: -vehicle.capacity)
        self._per_trip = settings.vehicle_cost == "per-trip"
        limits = [*(each.count for each in self._vehicles), *(each.max_vehicles for each in self._depots)]
        self._trips_are_scarce = self._per_trip and min(limits) < math.inf
        self._trips: list[_Trip] = []
        self._stock = {depot.id: 0.0 for depot in self._depots}
        self._uses: Counter[tuple[str, str]] = Counter()
        self._paid_at: Counter[str] = Counter()
        self._paid_for: Counter[str] = Counter()
        self._steps = _MOST_STEPS + _STEPS_FOR_A_RETAILER * len(problem.retailers)
        self._tried_everything = True

    def run(self) -> bool | None:
        order = np.argsort(-np.add(self._on_vehicle, self._on_depot), kind="stable").tolist()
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
        sources = [iter(self._trips), self._new_trips()]
        for source in sources if self._trips_are_scarce else reversed(sources):
            for trip in source:
                self._steps -= 1
                load, stock = trip.load, self._stock[trip.depot.id]
                new_load, new_stock = load + self._on_vehicle[retailer], stock + self._on_depot[retailer]
                if (
                    new_load <= trip.vehicle.capacity * (1 + SLACK)
                    and new_stock <= trip.depot.capacity * (1 + SLACK)
                    and self._in_reach(trip, retailer)
                ):
                    trip.stops.append(retailer)
                    trip.load, self._stock[trip.depot.id] = new_load, new_stock
                    yield True
                    trip.stops.pop()
                    trip.load, self._stock[trip.depot.id] = load, stock

    def _new_trips(self) -> Iterator[_Trip]:
        """Each empty trip that the counts allow. It is among the trips until the next is asked for."""
        opened = self._opened()
        too_few = len(opened) < self._settings.min_depots
        for depot in sorted(self._depots, key=lambda depot: (depot.id in opened) == too_few):
            if depot.id not in opened and len(opened) == self._settings.max_depots:
                continue
            for vehicle in self._vehicles:
                paid = int(self._per_trip or not self._uses[depot.id, vehicle.id])
                if (
                    self._paid_at[depot.id] + paid <= depot.max_vehicles
                    and self._paid_for[vehicle.id] + paid <= vehicle.count
                ):
                    self._trips.append(_Trip(depot, vehicle))
                    self._count(self._trips[-1], 1, paid)
                    yield self._trips[-1]
                    self._count(self._trips.pop(), -1, -paid)

    def _count(self, trip: _Trip, uses: int, paid: int) -> None:
        self._uses[trip.depot.id, trip.vehicle.id] += uses
        self._paid_at[trip.depot.id] += paid
        self._paid_for[trip.vehicle.id] += paid

    def _opened(self) -> set[str]:
        return {depot.id for depot in self._depots if depot.status == "open" or self._paid_at[depot.id]}

    def _in_reach(self, trip: _Trip, retailer: int) -> bool:
        if trip.vehicle.max_km == math.inf:
            return True
        self._steps -= _STEPS_FOR_A_LENGTH
        home = self._problem.depot_node(trip.depot.id)
        nodes = np.array([home, *trip.stops, retailer, home])
        if self._problem.km(nodes[:-1], nodes[1:]).sum() <= trip.vehicle.max_km * (1 + SLACK):
            return True
        # Another order of the stops might be short enough.
        self._tried_everything = False
        return False
