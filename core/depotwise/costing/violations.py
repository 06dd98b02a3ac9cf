"""The thresholds and rules that costed routes break, in a planner's words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from depotwise.errors import name_some
from depotwise.model.fuzzy import SLACK, fits
from depotwise.model.plan import CostedRoute, OpenDepot, Violation
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings


def find_violations(
    problem: Problem,
    settings: Settings,
    routes: Sequence[CostedRoute],
    depots: Sequence[OpenDepot],
    paid: Counter[str],
) -> Iterator[Violation]:
    yield from _of_visits(problem, routes)
    yield from _of_routes(problem, settings, routes)
    yield from _of_depots(problem, settings, depots)
    for vehicle in problem.vehicles:
        if paid[vehicle.id] > vehicle.count:
            message = f"{vehicle.id} is needed {paid[vehicle.id]} times, and its count is {vehicle.count:g}."
            yield Violation("count", message)


def _of_visits(problem: Problem, routes: Sequence[CostedRoute]) -> Iterator[Violation]:
    visits = Counter(stop for route in routes for stop in route.stops)
    if missing := [retailer for retailer in problem.retailer_index if retailer not in visits]:
        yield Violation("visits", f"On no route: {name_some(missing)}.")
    if repeated := [retailer for retailer, times in visits.items() if times > 1]:
        yield Violation("visits", f"Visited more than once: {name_some(repeated)}.")


def _of_routes(problem: Problem, settings: Settings, routes: Sequence[CostedRoute]) -> Iterator[Violation]:
    for index, route in enumerate(routes):
        vehicle = problem.vehicles[problem.vehicle_index[route.vehicle]]
        name = f"Route {index + 1} ({name_some(route.stops, 4)})"
        if not fits(route.load, vehicle.capacity, settings.cr_vehicle):
            message = (
                f"{name} is too full for {vehicle.id} at Cr* {settings.cr_vehicle:g}: "
                f"its credibility is {route.credibility:.2f}."
            )
            yield Violation("cr_vehicle", message, index)
        if route.planned_km > vehicle.max_km * (1 + SLACK):
            message = (
                f"{name} is {route.planned_km:,.1f} km, and the max_km of {vehicle.id} is {vehicle.max_km:g}."
            )
            yield Violation("max_km", message, index)
        if problem.depots[problem.depot_index[route.depot]].status == "closed":
            yield Violation("closed", f"{name} starts at {route.depot}, which is closed.", index)


def _of_depots(problem: Problem, settings: Settings, depots: Sequence[OpenDepot]) -> Iterator[Violation]:
    for depot in depots:
        if not fits(depot.load, problem.depots[problem.depot_index[depot.id]].capacity, settings.cr_depot):
            message = (
                f"{depot.id} is too full at Cr** {settings.cr_depot:g}: "
                f"its credibility is {depot.credibility:.2f}."
            )
            yield Violation("cr_depot", message)
    if len(depots) < settings.min_depots:
        yield Violation(
            "min_depots", f"DCs in use: {len(depots)}. The least allowed is {settings.min_depots}."
        )
    if settings.max_depots is not None and len(depots) > settings.max_depots:
        yield Violation(
            "max_depots", f"DCs in use: {len(depots)}. The most allowed is {settings.max_depots}."
        )
