"""The two kernels that Python calls: build a plan, then improve it.

They take the model and the state as tables of one row, which Numba unpacks far faster than a bare record.
"""

import math

from depotwise.solvers.compiled import inlined, kernel, merged, step
from depotwise.solvers.records import Array, Table
from depotwise.solvers.search.kernel.journal import keep, undo
from depotwise.solvers.search.kernel.ledger import broken_rules, penalised_cost, reprice
from depotwise.solvers.search.kernel.legs import km_via
from depotwise.solvers.search.kernel.links import insert_stop, start_route
from depotwise.solvers.search.kernel.loads import cargo_of
from depotwise.solvers.search.kernel.penalties import adapt_penalties
from depotwise.solvers.search.kernel.pricing import Trip, price_route
from depotwise.solvers.search.kernel.records import NONE, Model, State
from depotwise.solvers.search.kernel.recreate import recreate, sort_removed
from depotwise.solvers.search.kernel.refit import refit
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.kernel.ruin import ruin
from depotwise.solvers.search.params import PARAMS


@step
def refit_changed(model: Model, state: State, may_move: bool) -> None:
    for position in range(state.changed_route_count):
        route = state.routes[state.changed_routes[position]]
        if route.size > 0:
            refit(model, state, route, may_move)


@merged
def iterate(model: Model, state: State, limit: float) -> bool:
    """Ruin and recreate once, and say whether the result costs less than `limit`."""
    if not ruin(model, state):
        return False
    sort_removed(model, state)
    mixed = model.type_count > 1
    favoured = (
        below(state.rng, model.type_count) if mixed and uniform(state.rng) < PARAMS.favour_chance else NONE
    )
    upgrades = mixed and uniform(state.rng) < PARAMS.upgrade_chance
    new_route = uniform(state.rng) < PARAMS.new_route_chance
    state.minds_refills = uniform(state.rng) * model.size < PARAMS.refill_gap_retailers
    refits = uniform(state.rng) < PARAMS.refit_chance
    # Refitting can win back what the insertions cost, so only without it is giving up early safe.
    if not recreate(model, state, favoured, upgrades, new_route, math.inf if refits else limit):
        return False
    if refits:
        refit_changed(model, state, uniform(state.rng) < PARAMS.move_chance)
    return penalised_cost(model, state) < limit


@step
def save_best(state: State) -> None:
    """Write out the last accepted plan."""
    position = 0
    state.best_count, state.best_unsaved = 0, False
    for index in range(state.slots):
        route = state.kept_routes[index]
        if route.size > 0:
            state.best_routes[state.best_count, 0] = route.size
            state.best_routes[state.best_count, 1] = route.depot
            state.best_routes[state.best_count, 2] = route.vehicle
            state.best_count += 1
            stop = route.first
            for _ in range(route.size):
                state.best_stops[position] = stop
                stop, position = state.kept_stops[stop].next, position + 1


@step
def accept(model: Model, state: State) -> None:
    """Keep the plan. The best one is the least infeasible, then the cheapest; it is saved on leaving it."""
    excess = broken_rules(model, state) + (state.overrun if state.overlong else 0.0)
    if state.overloaded:
        for depot in range(model.site_count):
            excess += max(state.depots[depot].load - model.sites[depot].capacity, 0.0) * model.per_depot_load
    if excess < state.best_excess or (excess == state.best_excess and state.cost < state.best_cost):
        state.best_excess, state.best_cost, state.best_unsaved = excess, state.cost, True
    elif state.best_unsaved:
        save_best(state)
    keep(state)


@kernel
def anneal(
    models: Array[Model], states: Array[State], iterations: int, temperature: float, last_temperature: float
) -> None:
    """Run `iterations` while cooling geometrically. A run may be made of many such calls."""
    model, state = models[0], states[0]
    cooling = (last_temperature / temperature) ** (1 / max(iterations, 1))
    for _ in range(iterations):
        limit = penalised_cost(model, state) - temperature * math.log(1 - uniform(state.rng))
        if iterate(model, state, limit):
            accept(model, state)
        else:
            undo(model, state)
        temperature *= cooling
        state.overloads += state.overloaded > 0
        state.overruns += state.overlong > 0
        state.breaches += broken_rules(model, state) > 0
        state.age += 1
        if state.age % PARAMS.penalty_period == 0:
            adapt_penalties(model, state, temperature)
    if state.best_unsaved:
        save_best(state)


@inlined
def bound_route_costs(model: Model, state: State, depots: Table) -> None:
    for retailer in range(model.size):
        least = math.inf
        for position in range(len(depots)):
            depot, node = depots[position], model.size + depots[position]
            km = km_via(model, retailer, node, node)
            for vehicle in range(model.type_count):
                fixed_cost = 0.0 if model.per_vehicle else model.vehicles[vehicle].fixed_cost
                trip = Trip(depot, vehicle, cargo_of(model.retailers[retailer]), km, 0.0)
                least = min(least, fixed_cost + price_route(model, trip)[0])
        state.least_route_cost[retailer] = least


@kernel
def build(
    models: Array[Model],
    states: Array[State],
    stops: Table,
    routes: Table,
    missing: Table,
    favoured: int,
    depots: Table,
) -> None:
    """Lay out the given routes, as rows of (size, depot, vehicle), then insert the `missing` retailers.

    `depots` are all that the run may use, now or later.
    """
    model, state, position = models[0], states[0], 0
    state.building, state.best_excess = True, math.inf
    bound_route_costs(model, state, depots)
    for row in range(len(routes)):
        index, after = start_route(model, state, routes[row, 1], routes[row, 2]), model.size + routes[row, 1]
        for _ in range(routes[row, 0]):
            insert_stop(model, state, stops[position], index, after)
            after, position = stops[position], position + 1
        reprice(model, state, state.routes[index])
    refit_changed(model, state, False)
    for retailer in range(len(missing)):
        keep(state)
        state.removed[0], state.removed_count = missing[retailer], 1
        recreate(model, state, favoured, False, False, math.inf)
    state.building = False
    accept(model, state)
