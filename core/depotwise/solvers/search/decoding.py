"""The kernel's tours as routes, and back."""

from collections.abc import Sequence

import numpy as np

from depotwise.model.plan import Route, group_shifts
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.search.encoding import chains_trips
from depotwise.solvers.search.tours import Tours


def decode(problem: Problem, tours: Tours, settings: Settings) -> tuple[Route, ...]:
    depots, vehicles = problem.usable_depots, problem.usable_vehicles
    shifts: dict[int, list[tuple[int, int, list[int]]]] = {}
    rows = zip(tours.shifts.tolist(), tours.routes[:, 1:3].tolist(), tours.split(), strict=True)
    per_shift = settings.vehicle_cost == "per-shift"
    endless = per_shift and not chains_trips(problem, settings)
    for shift, (depot, vehicle), stops in rows:
        day = depot * len(vehicles) + vehicle if endless else shift
        shifts.setdefault(day, []).append((depot, vehicle, stops.tolist()))
    ordered = sorted(shifts.values(), key=lambda routes: (routes[0][0], min(routes[0][2])))
    return tuple(
        Route(
            depots[depot].id,
            vehicles[vehicle].id,
            tuple(problem.retailers[stop].id for stop in stops),
            shift=number if per_shift else None,
        )
        for number, routes in enumerate(ordered, 1)
        for depot, vehicle, stops in routes
    )


def tours_of(problem: Problem, routes: Sequence[Route], settings: Settings) -> Tours:
    """The inverse of `decode`."""
    depots = {depot.id: index for index, depot in enumerate(problem.usable_depots)}
    vehicles = {vehicle.id: index for index, vehicle in enumerate(problem.usable_vehicles)}
    chained = chains_trips(problem, settings)
    ordered = [
        (routes[index], chained and index != shift[0])
        for shift in group_shifts(routes, settings)
        for index in shift
    ]
    stops = np.array([problem.retailer_index[stop] for route, _ in ordered for stop in route.stops], np.int64)
    rows = [
        (len(each.stops), depots[each.depot], vehicles[each.vehicle], follows) for each, follows in ordered
    ]
    handed_over = np.setdiff1d(np.arange(len(problem.retailers)), stops)
    return Tours(stops, np.array(rows, np.int64).reshape(-1, 4), handed_over=handed_over)
