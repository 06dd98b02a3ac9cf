"""A plan driven through given days: where vehicles run out, and what that does to the clock.

Arrays are `[retailer, day]` or `[stop, day]`. A retailer that has not `ordered` is skipped.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from depotwise.costing.failures import whole_refills
from depotwise.model.clock import TIME_SLACK
from depotwise.model.fuzzy import Floats
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem

Bools = NDArray[np.bool_]
Measure = Callable[[ArrayLike, ArrayLike], Floats]


class Clocked(NamedTuple):
    """`late` is `[retailer, day]`. `worked` and `overtime` are minutes, as `[shift, day]`."""

    late: Bools
    worked: Floats
    overtime: Floats


def stops_of(problem: Problem, route: Route) -> list[int]:
    return [problem.retailer_index[stop] for stop in route.stops]


def drive(
    problem: Problem, route: Route, demands: Floats, ordered: Bools | None = None
) -> tuple[Floats, Floats]:
    """The paper's step 2: the refill trips as `[stop, day]`, and what they cost on each day.

    With a volume, the trips needed up to a stop are those of the measure that needs more on that day.
    """
    stops, vehicle = stops_of(problem, route), problem.vehicle(route.vehicle)
    needed = whole_refills(np.cumsum(demands[stops], axis=0), vehicle.capacity)
    if problem.has_volume:
        volumes = _volumes(problem, stops, demands[stops]) * (True if ordered is None else ordered[stops])
        needed = np.maximum(needed, whole_refills(np.cumsum(volumes, axis=0), vehicle.max_volume))
    refills = np.diff(needed, axis=0, prepend=0)
    cost = vehicle.cost_per_km * (_round_trips(problem, route, problem.km) @ refills)
    if vehicle.cost_per_hour:
        cost += vehicle.cost_per_hour / 60 * (_refill_minutes(problem, route) @ refills)
    return refills, cost


def legs(problem: Problem, route: Route, visited: Bools, measure: Measure) -> Floats:
    """The way to each stop from the last one visited, and then the way home. A skipped stop has none."""
    depot, goes = problem.depot_node(route.depot), visited.any(axis=0)
    nodes, reached = np.array([depot, *stops_of(problem, route), depot]), np.vstack([goes, visited, goes])
    last = np.maximum.accumulate(reached * np.arange(len(nodes))[:, None], axis=0)
    return measure(nodes[last[:-1]], nodes[1:, None]) * reached[1:]


def run_clock(plan: Plan, refills: Sequence[Floats], days: int, ordered: Bools | None = None) -> Clocked:
    """Time a timed plan's shifts, given each route's refill trips.

    A shift starts when its first route that is driven was planned to. A delay carries on through all its
    later stops and routes, until waiting absorbs it. A stop is late if the last of its order comes after it
    closes. Overtime is what lies past the shift's length or the DC's closing, whichever is first.
    """
    problem = plan.problem
    ordered = np.ones((len(problem.retailers), 1), bool) if ordered is None else ordered
    late = np.zeros((len(problem.retailers), days), bool)
    worked, overtime = np.zeros((2, len(plan.shifts), days))
    for number, shift in enumerate(plan.shifts):
        began = now = np.full(days, np.nan)
        for index in shift.routes:
            route, stops = plan.routes[index], stops_of(problem, plan.routes[index])
            assert route.times
            now = np.where(np.isnan(now) & ordered[stops].any(axis=0), route.times.loads, now)
            began = np.fmin(began, now)
            missed, now = _time_route(problem, route, refills[index], ordered[stops], now)
            late[stops] |= missed
        due = np.minimum(
            began + 60 * problem.vehicle(shift.vehicle).shift_hours, plan.site(shift.depot).closes
        )
        worked[number] = np.nan_to_num(now - began)
        overtime[number] = np.where(now > due + TIME_SLACK, now - due, 0.0)
    return Clocked(late, worked, overtime)


def _time_route(
    problem: Problem, route: Route, refills: Floats, visited: Bools, now: Floats
) -> tuple[Bools, Floats]:
    """Which stops are late, and when the vehicle is back."""
    hours = [(each.opens, each.closes, each.service_min) for each in map(problem.retailer, route.stops)]
    opens, closes, service = np.array(hours, float).T[:, :, None]
    minutes = legs(problem, route, visited, _minutes(problem, route))
    delays = refills * _refill_minutes(problem, route)[:, None]
    stays = delays + service * visited
    # With no waiting, a stop is reached this long after leaving. A wait is the same as having left later.
    underway = np.cumsum(minutes[:-1] + stays, axis=0) - stays
    leaves = now + problem.depot(route.depot).load_min * visited.any(axis=0)
    as_if_left = np.maximum.accumulate(np.where(visited, opens - underway, -np.inf), axis=0)
    starts = underway + np.maximum(leaves, as_if_left)
    return visited & (starts + delays > closes + TIME_SLACK), starts[-1] + stays[-1] + minutes[-1]


def _volumes(problem: Problem, stops: list[int], demands: Floats) -> Floats:
    """They are the same goods, so a day's volume goes with its demand."""
    likely = problem.demands[stops, 1:2]
    return problem.volumes[stops, 1:2] * np.divide(
        demands, likely, out=np.ones_like(demands), where=likely > 0
    )


def _minutes(problem: Problem, route: Route) -> Measure:
    return partial(problem.minutes, minutes_per_km=problem.vehicle(route.vehicle).minutes_per_km)


def _round_trips(problem: Problem, route: Route, measure: Measure) -> Floats:
    stops, depot = stops_of(problem, route), problem.depot_node(route.depot)
    return measure(stops, depot) + measure(depot, stops)


def _refill_minutes(problem: Problem, route: Route) -> Floats:
    return _round_trips(problem, route, _minutes(problem, route)) + problem.depot(route.depot).load_min
