"""Routes leg by leg: the paper's X, with a variable for each fleet and each pair of places.

A fleet leaves each retailer as often as it arrives (14). The load is a flow that grows by the demand at
each stop and stays within the capacity (10). A loop that misses the depot cannot carry a flow that only
grows, so this also forbids subtours (13). Volume and `max_km` are further such flows.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.model.plan import Route
from depotwise.model.problem import Vehicle
from depotwise.solvers.milp.cuts import starved_sets
from depotwise.solvers.milp.fleets import CrispProblem, Fleet
from depotwise.solvers.milp.programme import Programme, each

HOME = -1  # A fleet's own depot, among retailer indices.
# A load this small beside the capacity is within the solver's tolerance of none, and forbids no subtour.
_FAINT_LOAD = 1e-4


class Arc(NamedTuple):
    variable: int
    fleet: Fleet
    tail: int
    head: int
    km: float


class Arcs:
    def __init__(self, programme: Programme, crisp: CrispProblem) -> None:
        self._programme, self._crisp = programme, crisp
        self._arcs = [arc for fleet in crisp.fleets for arc in self._arcs_of(fleet)]
        self.visits: dict[tuple[Fleet, int], list[int]] = defaultdict(list)
        leaving = defaultdict(list)
        for arc in self._arcs:
            self.visits[arc.fleet, arc.head].append(arc.variable)
            leaving[arc.fleet, arc.tail].append(arc.variable)
        self.trips = {fleet: leaving[fleet, HOME] for fleet in crisp.fleets}
        for place in [(fleet, retailer) for fleet in crisp.fleets for retailer in crisp.retailers]:
            programme.require(each(self.visits[place]), each(leaving[place], -1), least=0, most=0)
        self._limit_routes()

    def routes(self, values: Floats) -> list[Route]:
        driven = [arc for arc in self._arcs if values[arc.variable] > 0.5]
        following = {arc.tail: arc.head for arc in driven}
        routes = []
        for departure in (arc for arc in driven if arc.tail == HOME):
            stops = [departure.head]
            while following[stops[-1]] != HOME:
                stops.append(following[stops[-1]])
            routes.append(self._crisp.route(departure.fleet, stops))
        return routes

    def values(self, routes: Sequence[Route]) -> dict[int, float]:
        driven = {
            (route.depot, route.vehicle, *leg)
            for route in routes
            for leg in pairwise([HOME, *map(self._crisp.problem.retailer_index.get, route.stops), HOME])
        }
        return {
            variable: float((depot.id, vehicle.id, tail, head) in driven)
            for variable, (depot, vehicle), tail, head, _ in self._arcs
        }

    def cut_off(self, values: Floats) -> bool:
        legs = [arc for arc in self._arcs if HOME not in (arc.tail, arc.head)]
        driven = np.zeros((len(self._crisp.retailers),) * 2)
        for arc in legs:
            driven[arc.tail, arc.head] += values[arc.variable]
        starved = starved_sets(driven, self._crisp.sure_loads)
        for members, trips in starved:
            within = (arc.variable for arc in legs if arc.tail in members and arc.head in members)
            self._programme.require(each(within), most=len(members) - trips)
        return bool(starved)

    def _arcs_of(self, fleet: Fleet) -> list[Arc]:
        crisp = self._crisp
        km = crisp.km_from(fleet.depot)
        sizes = np.vstack([crisp.sizes, np.zeros(3)])
        arcs = []
        for tail, head in permutations([*crisp.retailers, HOME], 2):
            held = fleet.holds(*sizes[tail] + sizes[head])
            if held and fleet.reaches(km[tail][head]):
                variable = self._programme.variable(crisp.cost(fleet, km[tail][head], trips=tail == HOME))
                arcs.append(Arc(variable, fleet, tail, head, km[tail][head]))
        return arcs

    def _limit_routes(self) -> None:
        crisp = self._crisp
        self._limit_load(crisp.on_vehicle, lambda vehicle: vehicle.capacity)
        if crisp.problem.has_volume:
            self._limit_load(crisp.volumes, lambda vehicle: vehicle.max_volume)
        if crisp.on_vehicle.min() <= _FAINT_LOAD * min(crisp.largest_vehicle, crisp.on_vehicle.sum()):
            self._limit_flow(lambda arc: arc.tail != HOME, lambda arc: len(crisp.retailers))
        if any(fleet.vehicle.max_km < math.inf for fleet in crisp.fleets):
            endless_km = (len(crisp.retailers) + 1) * max((arc.km for arc in self._arcs), default=0.0)
            self._limit_flow(lambda arc: arc.km, lambda arc: min(arc.fleet.vehicle.max_km, endless_km))

    def _limit_load(self, demands: Floats, room: Callable[[Vehicle], float]) -> None:
        loads = [*demands.tolist(), 0.0]
        whole = sum(loads)
        self._limit_flow(
            lambda arc: loads[arc.tail], lambda arc: min(room(arc.fleet.vehicle), whole) - loads[arc.head]
        )

    def _limit_flow(self, adds: Callable[[Arc], float], allows: Callable[[Arc], float]) -> None:
        """A quantity that each arc of a route `adds` to, and that is at most what the arc `allows`."""
        require = self._programme.require
        unit = max(map(allows, self._arcs), default=0.0) or 1.0
        between = defaultdict(list)
        for arc in self._arcs:
            between[arc.tail, arc.head].append(arc)
        balances: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for (tail, head), arcs in between.items():
            flow = self._programme.variable(most=math.inf)
            added = [(arc.variable, -adds(arc) / unit) for arc in arcs]
            require([(flow, 1)], [(arc.variable, -allows(arc) / unit) for arc in arcs], most=0)
            require([(flow, 1)], added, least=0, most=0 if tail == HOME else math.inf)
            balances[tail] += [(flow, 1.0), *added]
            balances[head].append((flow, -1.0))
        for retailer in self._crisp.retailers:
            require(balances[retailer], least=0, most=0)
