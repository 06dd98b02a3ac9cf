"""Runs the kernel uncompiled, and checks its state afresh after every accept and undo.

Started by test_checked.py with NUMBA_DISABLE_JIT=1. Prints how many of each it checked.
"""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from benchmarks.random_problems import random_problem
from benchmarks.rule_problems import RULE_NAMES, rule_problem
from depotwise.model.settings import Settings
from depotwise.solvers.compiled import extended, inlined
from depotwise.solvers.search import nearness
from depotwise.solvers.search.driver import load_kernels
from depotwise.solvers.search.encoding import encode
from depotwise.solvers.search.kernel import anneal
from depotwise.solvers.search.kernel.anneal import accept
from depotwise.solvers.search.kernel.failures import failure_km
from depotwise.solvers.search.kernel.journal import undo
from depotwise.solvers.search.kernel.legs import driving_minutes, km_from
from depotwise.solvers.search.kernel.pricing import price_shift
from depotwise.solvers.search.kernel.records import NONE
from depotwise.solvers.search.kernel.spans import joined, no_span, span_of
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.tours import Tours
from tests.solvers.rule_cases import RULES, rule_case, with_vehicles

checked = Counter()


def assert_close(name, running, fresh):
    assert math.isclose(running, fresh, rel_tol=1e-7, abs_tol=1e-6), f"{name} is {running}, not {fresh}"


def walk(model, state, index):
    """A route's stops, after checking its links in both directions."""
    route, stops = state.routes[index], []
    previous, node = model.size + route.depot, route.first
    for _ in range(route.size):
        stop = state.stops[node]
        assert (stop.route, stop.previous, stop.changed) == (index, previous, False)
        assert_close("a leg", stop.next_km, km_from(model, node, stop.next))
        assert bytes(stop)[:20] == bytes(state.kept_stops[node])[:20]
        stops.append(node)
        previous, node = node, stop.next
    assert (node, route.last, route.changed, route.listed) == (
        model.size + route.depot,
        previous,
        False,
        False,
    )
    return stops


def figures(record):
    return np.frombuffer(bytes(record))


def fresh_route_cost(model, state, route, stops):
    home, vehicle = model.size + route.depot, model.vehicles[route.vehicle]
    km = sum(km_from(model, a, b) for a, b in pairwise([home, *stops, home]))
    assert_close("km", route.km, km)
    demand = sum(figures(model.retailers[stop]) for stop in stops)
    assert np.allclose(figures(route.demand), demand, atol=1e-6)
    assert_close("room", route.room, vehicle.most_load - route.demand.load)
    assert min(route.room, vehicle.most_volume - route.demand.volume) > -1e-6
    too_full = route.demand.load > vehicle.capacity or route.demand.volume > vehicle.max_volume
    assert (route.overrun > 0) == (km > vehicle.max_km or too_full)
    handling = model.sites[route.depot].unit_cost * route.demand.by_weight.mean
    failure = extended(failure_km)(model, state, route, route.vehicle, False, NONE, NONE)
    return handling + vehicle.rate * (km + failure)


def shift_of(state, index):
    """The routes from a shift's first, after checking their links."""
    trips = [index]
    while (following := state.routes[trips[-1]].next_trip) != NONE:
        route, first = state.routes[following], state.routes[index]
        assert (route.previous_trip, route.depot, route.vehicle) == (trips[-1], first.depot, first.vehicle)
        assert (route.shift_cost, route.lateness) == (0, 0)
        trips.append(following)
    return trips


def fresh_shift_cost(model, state, trips):
    """Also checks the timings that are kept for each stop."""
    first, span, seen = state.routes[trips[0]], no_span(), []
    site, home, pace = model.sites[first.depot], model.size + first.depot, model.vehicles[first.vehicle].pace
    for index in trips:
        span = joined(span, 0.0, span_of(site.loading))
        for a, b in pairwise([home, *walk(model, state, index), home]):
            driving = driving_minutes(model, pace, a, b, km_from(model, a, b))
            if b != home:
                seen.append(joined(span, driving, span_of(state.from_stop[b])))
            span = joined(span, driving, span_of(site.arrival if b == home else model.visits[b]))
            assert np.allclose(
                span, figures(state.through_trip[index] if b == home else state.through_stop[b])
            )
    assert np.allclose([*seen, figures(state.from_trip[trips[0]])], span, atol=1e-6)
    cost, lateness = price_shift(model, first.vehicle, span)
    assert_close("a shift's lateness", first.lateness, lateness)
    return cost


def check(model, state):
    used = [index for index in range(state.slots) if state.routes[index].size]
    routes = [(state.routes[index], walk(model, state, index)) for index in used]
    handed_over = [stop for stop in range(model.size) if state.stops[stop].handed_over]
    assert sorted([*handed_over, *(stop for _, stops in routes for stop in stops)]) == list(range(model.size))
    shifts = [shift_of(state, index) for index in used if state.routes[index].previous_trip == NONE]
    assert sorted(index for trips in shifts for index in trips) == used
    firsts = [state.routes[trips[0]] for trips in shifts]
    uses = [(route.depot, route.vehicle) for route in firsts]
    paid = Counter(vehicle for _, vehicle in (set(uses) if model.per_vehicle else uses))
    opened = {depot for depot, _ in uses if not model.sites[depot].paid}
    cost = sum(fresh_route_cost(model, state, route, stops) for route, stops in routes)
    cost += sum(model.sites[depot].fixed_cost for depot in opened)
    cost += sum(model.vehicles[vehicle].fixed_cost * times for vehicle, times in paid.items())
    cost += sum(model.carrier_prices[stop] for stop in handed_over)
    cost += sum(fresh_shift_cost(model, state, trips) for trips in shifts if model.timed)
    assert_close("the lateness", state.lateness, sum(route.lateness for route in firsts))
    assert state.late == sum(route.lateness > 0 for route in firsts)
    assert_close("the cost", state.cost, cost)
    assert state.open_depots == len(opened)
    based = Counter(depot for depot, _ in (set(uses) if model.per_vehicle else uses))
    extra = [times - model.vehicles[vehicle].count for vehicle, times in paid.items()]
    extra += [times - model.sites[depot].max_vehicles for depot, times in based.items()]
    assert state.extra_vehicles == sum(max(each, 0) for each in extra)
    assert state.overlong == sum(route.overrun > 0 for route, _ in routes)
    overloads = []
    for depot in range(model.site_count):
        load = sum(route.demand.depot_load for route, _ in routes if route.depot == depot)
        assert_close("a depot's load", state.depots[depot].load, load)
        overloads.append(max(load - model.sites[depot].capacity, 0) * state.depots[depot].penalty)
    assert_close("the overload penalty", state.overload_penalty, sum(overloads))


@inlined
def checked_accept(model, state):
    accept(model, state)
    check(model, state)
    checked["accept"] += 1


@inlined
def checked_undo(model, state):
    undo(model, state)
    check(model, state)
    checked["undo"] += 1


def run(problem, settings, iterations):
    encoded = encode(problem, settings)
    Run(encoded, Tours.empty(), iterations, 3.0, 0.1, 1, np.ones(len(encoded.sites), bool))(lambda: False)


if __name__ == "__main__":
    anneal.accept, anneal.undo = checked_accept, checked_undo
    load_kernels()
    for seed, rule in enumerate(RULES):
        run(*rule_case(rule, seed, retailers=8 + 10 * (seed % 2)), iterations=100)
    run(
        with_vehicles(random_problem(40, 3, stops_per_route=4, vehicle_types=3), count=3),
        Settings(),
        iterations=150,
    )
    run(random_problem(90, 3, stops_per_route=60, vehicle_types=2), Settings(cr_vehicle=0.2), iterations=60)
    for rules in (RULE_NAMES, ("hours", "shifts"), ("windows", "minutes"), ("volume", "carrier", "together")):
        run(*rule_problem(20, 3, rules=rules), iterations=130)
    nearness.DENSE_NODES = 0
    run(random_problem(40, 4, stops_per_route=3, geographic=True), Settings(cr_vehicle=0.3), iterations=60)
    print(checked["accept"], checked["undo"])
