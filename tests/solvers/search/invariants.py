"""Runs the kernel uncompiled, and checks its state afresh after every accept and undo.

Started by test_checked.py with NUMBA_DISABLE_JIT=1. Prints how many of each it checked.
"""

import math
from collections import Counter

import numpy as np

from benchmarks.random_problems import random_problem
from depotwise.model.settings import Settings
from depotwise.solvers.search import nearness
from depotwise.solvers.search.driver import load_kernels
from depotwise.solvers.search.encoding import encode
from depotwise.solvers.search.kernel import anneal
from depotwise.solvers.search.kernel.failures import failure_km
from depotwise.solvers.search.kernel.legs import km_from
from depotwise.solvers.search.kernel.records import NONE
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


def fresh_route_cost(model, state, route, stops):
    home, vehicle = model.size + route.depot, model.vehicles[route.vehicle]
    km = sum(km_from(model, a, b) for a, b in zip([home, *stops], [*stops, home], strict=True))
    assert_close("km", route.km, km)
    for name, _ in type(model.retailers[0])._fields_:
        assert_close(
            name, getattr(route.demand, name), sum(getattr(model.retailers[stop], name) for stop in stops)
        )
    assert_close("room", route.room, vehicle.most_load - route.demand.load)
    assert route.room > -1e-6
    assert (route.overrun > 0) == (km > vehicle.max_km or route.demand.load > vehicle.capacity)
    handling = model.sites[route.depot].unit_cost * route.demand.mean
    return handling + vehicle.rate * (km + failure_km(model, state, route, route.vehicle, False, NONE, NONE))


def check(model, state):
    routes = [(state.routes[i], walk(model, state, i)) for i in range(state.slots) if state.routes[i].size]
    assert sorted(stop for _, stops in routes for stop in stops) == list(range(model.size))
    uses = [(route.depot, route.vehicle) for route, _ in routes]
    paid = Counter(vehicle for _, vehicle in (set(uses) if model.per_vehicle else uses))
    opened = {depot for depot, _ in uses if not model.sites[depot].paid}
    cost = sum(fresh_route_cost(model, state, route, stops) for route, stops in routes)
    cost += sum(model.sites[depot].fixed_cost for depot in opened)
    cost += sum(model.vehicles[vehicle].fixed_cost * times for vehicle, times in paid.items())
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


def checking(step):
    def checked_step(model, state):
        step(model, state)
        check(model, state)
        checked[step.__name__] += 1

    return checked_step


def run(problem, settings, iterations):
    encoded = encode(problem, settings)
    Run(encoded, Tours.empty(), iterations, 3.0, 0.1, 1, np.ones(len(encoded.sites), bool))(lambda: False)


if __name__ == "__main__":
    anneal.accept, anneal.undo = checking(anneal.accept), checking(anneal.undo)
    load_kernels()
    for seed, rule in enumerate(RULES):
        run(*rule_case(rule, seed, retailers=8 + 10 * (seed % 2)), iterations=100)
    run(
        with_vehicles(random_problem(40, 3, stops_per_route=4, vehicle_types=3), count=3),
        Settings(),
        iterations=150,
    )
    run(random_problem(90, 3, stops_per_route=60, vehicle_types=2), Settings(cr_vehicle=0.2), iterations=60)
    nearness.DENSE_NODES = 0
    run(random_problem(40, 4, stops_per_route=3, geographic=True), Settings(cr_vehicle=0.3), iterations=60)
    print(checked["accept"], checked["undo"])
