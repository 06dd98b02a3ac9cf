"""The one evaluator. Every figure that a user sees about a plan comes from here."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module

from depotwise.costing.routes import cost_routes
from depotwise.costing.rules import RULES
from depotwise.errors import InputError, name_some
from depotwise.model.fuzzy import Triangle, credibility
from depotwise.model.plan import COST_PARTS, Cost, CostedRoute, OpenDepot, Plan, Route, Violation
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings

_PARTS = {name: import_module(f"depotwise.costing.parts.{name}") for name in COST_PARTS}


def evaluate(problem: Problem, routes: Iterable[Route], settings: Settings) -> Plan:
    """Cost routes as they are. What they break is listed in the plan's `violations`."""
    driven = [route for route in routes if route.stops]
    _check_known(problem, driven)
    costed = cost_routes(problem, driven, settings)
    plan = Plan(problem, settings, costed, _open_depots(problem, costed), Cost())
    cost = Cost(**{name: float(part.cost(plan)) for name, part in _PARTS.items()})
    return replace(plan, cost=cost, violations=tuple(find_violations(plan)))


def find_violations(plan: Plan) -> Iterator[Violation]:
    return (violation for rule in RULES for violation in rule.violations(plan))


def _open_depots(problem: Problem, routes: Sequence[CostedRoute]) -> tuple[OpenDepot, ...]:
    served: dict[str, list[CostedRoute]] = {depot.id: [] for depot in problem.depots}
    for route in routes:
        served[route.depot].append(route)
    opened = []
    for depot in problem.depots:
        own = served[depot.id]
        if own or depot.status == "open":
            load = Triangle(*(float(sum(route.load[part] for route in own)) for part in range(3)))
            stop_count = sum(len(route.stops) for route in own)
            opened.append(OpenDepot(depot.id, load, credibility(load, depot.capacity), len(own), stop_count))
    return tuple(opened)


def _check_known(problem: Problem, routes: Sequence[Route]) -> None:
    for what, named, known in (
        ("depots", {route.depot for route in routes}, problem.depot_index),
        ("vehicles", {route.vehicle for route in routes}, problem.vehicle_index),
        ("retailers", {stop for route in routes for stop in route.stops}, problem.retailer_index),
    ):
        if unknown := sorted(named - known.keys(), key=str):
            raise InputError(
                f"The routes name {what} that are not in the {what} table: {name_some(unknown)}. "
                "Add them there, or correct the routes."
            )
