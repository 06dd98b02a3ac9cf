"""The figures of each route: its load, its length, its refill trips and its times."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from depotwise.costing.failures import expected_refills
from depotwise.costing.in_step import in_step_refills, step_grid
from depotwise.costing.timetable import time_shift
from depotwise.model.fuzzy import Floats, Triangle, credibility
from depotwise.model.plan import CostedRoute, Route, group_shifts
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings

_ROUTES_REMEMBERED = 8192


class _Legs(NamedTuple):
    """For each stop, in km or in minutes."""

    arriving: Floats
    homeward: Floats
    round_trip: Floats


class _Measure(NamedTuple):
    """How a route fares by weight, or by volume. `refills` are those at each stop."""

    load: Triangle
    credibility: float
    refills: Floats
    chance: float
    in_step_chance: float | None


def cost_routes(problem: Problem, routes: Sequence[Route], settings: Settings) -> tuple[CostedRoute, ...]:
    """Each route must have a stop. All legs are measured at once, which is far faster than route by route."""
    if not routes:
        return ()
    sizes = np.array([len(route.stops) for route in routes], np.intp)
    ends = np.cumsum(sizes)
    stops = np.array([problem.retailer_index[stop] for route in routes for stop in route.stops], np.intp)
    depots = np.repeat([problem.depot_node(route.depot) for route in routes], sizes)
    previous = np.roll(stops, 1)
    previous[ends - sizes] = depots[ends - sizes]

    def measured(measure: Callable[[ArrayLike, ArrayLike], Floats]) -> list[_Legs]:
        homeward = measure(stops, depots)
        legs = measure(previous, stops), homeward, homeward + measure(depots, stops)
        return list(map(_Legs, *(np.split(each, ends[:-1]) for each in legs)))

    minutes: Sequence[_Legs | None] = [None] * len(routes)
    if problem.timed:
        paces = np.repeat([problem.vehicle(route.vehicle).minutes_per_km for route in routes], sizes)
        minutes = measured(lambda origins, destinations: problem.minutes(origins, destinations, paces))
    figures = zip(routes, np.split(stops, ends[:-1]), measured(problem.km), minutes, strict=True)
    costed = [_costed(problem, settings, *each) for each in figures]
    for number, members in enumerate(group_shifts(routes, settings), 1):
        if settings.vehicle_cost == "per-shift":
            for index in members:
                costed[index] = replace(costed[index], shift=number)
        if legs := [
            [*own.arriving.tolist(), float(own.homeward[-1])] for at in members if (own := minutes[at])
        ]:
            for index, times in zip(
                members, time_shift(problem, [routes[at] for at in members], legs), strict=True
            ):
                costed[index] = replace(costed[index], times=times)
    return tuple(costed)


def _costed(
    problem: Problem,
    settings: Settings,
    route: Route,
    stops: NDArray[np.intp],
    km: _Legs,
    minutes: _Legs | None,
) -> CostedRoute:
    vehicle = problem.vehicle(route.vehicle)
    measures = [_measure(problem.demands[stops], vehicle.capacity, settings.together)]
    if problem.has_volume:
        measures.append(_measure(problem.volumes[stops], vehicle.max_volume, settings.together))
    refill_minutes = minutes.round_trip + problem.depot(route.depot).load_min if minutes else 0.0
    prices = vehicle.cost_per_km * km.round_trip + vehicle.cost_per_hour / 60 * refill_minutes
    refills = max(measures, key=lambda each: (prices @ each.refills, each.chance)).refills
    riskier = max(measures, key=lambda each: each.chance)
    return CostedRoute(
        route.depot,
        route.vehicle,
        tuple(route.stops),
        shift=route.shift,
        load=measures[0].load,
        credibility=min(each.credibility for each in measures),
        planned_km=float(km.arriving.sum() + km.homeward[-1]),
        failure_km=float(km.round_trip @ refills),
        run_out_chance=riskier.chance,
        failure_minutes=float(refill_minutes @ refills) if minutes else None,
        volume=measures[1].load if problem.has_volume else None,
        in_step_chance=riskier.in_step_chance,
    )


def _measure(demands: Floats, capacity: float, together: float) -> _Measure:
    return _remembered(demands.tobytes(), capacity, together)


# Refills take most of the costing, and plans for nearby settings, or for today, share many routes.
@lru_cache(_ROUTES_REMEMBERED)
def _remembered(triangles: bytes, capacity: float, together: float) -> _Measure:
    demands = np.frombuffer(triangles).reshape(-1, 3)
    load, in_step_chance = Triangle(*demands.sum(axis=0).tolist()), 0.0 if together else None
    refills, chance = expected_refills(demands, capacity)
    if together and load.high > capacity:
        in_step, chances = in_step_refills(np.cumsum(step_grid(demands), axis=0), capacity)
        in_step_chance = float(chances[-1])
        refills, chance = (
            refills + together * (in_step - refills),
            chance + together * (in_step_chance - chance),
        )
    # A stop's own refills are those up to it, less those up to the stop before.
    own = refills.copy()
    own[1:] -= refills[:-1]
    return _Measure(load, credibility(load, capacity), own, chance, in_step_chance)
