"""When a shift loads, arrives and returns, with the earliest start that makes it shortest."""

import math
from collections.abc import Sequence

from depotwise.model.plan import Route, Timetable
from depotwise.model.problem import Problem


def time_shift(problem: Problem, routes: Sequence[Route], legs: Sequence[Sequence[float]]) -> list[Timetable]:
    """`legs` are each route's driving minutes, the way home included. A late shift starts no later for it."""
    depot = problem.depot(routes[0].depot)
    earliest = _driven(problem, routes, legs, depot.opens)
    waited, may_delay = 0.0, math.inf
    for route, times in zip(routes, earliest, strict=True):
        for stop, arrival, start in zip(route.stops, times.arrivals, times.starts, strict=True):
            waited += start - arrival
            may_delay = min(may_delay, waited + max(problem.retailer(stop).closes - start, 0.0))
    delay = min(waited, may_delay)
    return _driven(problem, routes, legs, depot.opens + delay) if delay else earliest


def _driven(
    problem: Problem, routes: Sequence[Route], legs: Sequence[Sequence[float]], now: float
) -> list[Timetable]:
    timetables = []
    for route, minutes in zip(routes, legs, strict=True):
        loads, arrivals, starts = now, [], []
        now = leaves = now + problem.depot(route.depot).load_min
        for retailer, leg in zip(map(problem.retailer, route.stops), minutes, strict=False):
            arrivals.append(now + leg)
            starts.append(max(arrivals[-1], retailer.opens))
            now = starts[-1] + retailer.service_min
        now += minutes[-1]
        timetables.append(Timetable(loads, leaves, tuple(arrivals), tuple(starts), now))
    return timetables
