"""The two kernels that Python calls: build a plan, then improve it.

They take the model and the state as tables of one row, which Numba unpacks far faster than a bare record.
"""

import math

from depotwise.solvers.compiled import EXTENDED, inlined, kernel, merged, step
from depotwise.solvers.records import Array, Table
from depotwise.solvers.search.kernel.journal import keep, undo
from depotwise.solvers.search.kernel.ledger import broken_rules, penalised_cost, reprice
from depotwise.solvers.search.kernel.legs import km_via
from depotwise.solvers.search.kernel.links import insert_stop, set_handed_over, start_route
from depotwise.solvers.search.kernel.loads import cargo_of
from depotwise.solvers.search.kernel.penalties import adapt_penalties
from depotwise.solvers.search.kernel.pricing import Trip, price_route, price_shift
from depotwise.solvers.search.kernel.records import NONE, Model, State
from depotwise.solvers.search.kernel.recreate import recreate, sort_removed
from depotwise.solvers.search.kernel.refit import refit
from depotwise.solvers.search.kernel.rng import below, uniform
from depotwise.solvers.search.kernel.ruin import ruin
from depotwise.solvers.search.kernel.schedule import lone_span
from depotwise.solvers.search.kernel.shifts import chain, reprice_changed_shifts
from depotwise.solvers.search.params import PARAMS


@step
def refit_changed(model: Model, state: State, may_move: bool) -> None:
    for position in range(state.changed_route_count):
        index = state.changed_routes[position]
        if state.routes[index].size > 0:
            refit(model, state, index, may_move)


@merged
def iterate(model: Model, state: State, limit: float) -> bool:
    """Ruin and recreate once, and say whether the result costs less than `limit`."""
    if not ruin(model, state):
        return False
    if EXTENDED and model.timed:
        reprice_changed_shifts(model, state)
    sort_removed(model, state)
    mixed = model.type_count > 1
    favoured = (
        below(state.rng, model.type_count) if mixed and uniform(state.rng) < PARAMS.favour_chance else NONE
    )
    upgrades = mixed and uniform(state.rng) < PARAMS.upgrade_chance
    new_route = uniform(state.rng) < PARAMS.new_route_chance
    state.minds_refills = uniform(state.rng) * model.size < PARAMS.refill_gap_retailers
    refits = uniform(state.rng) < (
        PARAMS.timed_refit_chance if EXTENDED and model.timed else PARAMS.refit_chance
    )
    if EXTENDED and model.has_carrier:
        state.ventures = max(
            below(state.rng, 2 * PARAMS.most_ventures) + 1 - PARAMS.most_ventures, int(new_route)
        )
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
    for slot in range(state.slots):
        route = state.kept_routes[slot]
        index = slot if route.size > 0 and route.previous_trip == NONE else NONE
        while index != NONE:
            route = state.kept_routes[index]
            state.best_routes[state.best_count, 0] = route.size
            state.best_routes[state.best_count, 1] = route.depot
            state.best_routes[state.best_count, 2] = route.vehicle
            state.best_routes[state.best_count, 3] = 0 if index == slot else 1
            state.best_count += 1
            stop, index = route.first, route.next_trip
            for _ in range(route.size):
                state.best_stops[position] = stop
                stop, position = state.kept_stops[stop].next, position + 1


@step
def accept(model: Model, state: State) -> None:
    """Keep the plan. The best one is the least infeasible, then the cheapest; it is saved on leaving it."""
    excess = broken_rules(model, state) + (state.overrun if state.overlong else 0.0) + state.lateness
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
        state.delays += state.late > 0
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
                others = 0.0 if model.per_vehicle or model.per_shift else model.vehicles[vehicle].fixed_cost
                # Within a shift, a trip may fill time that is paid for anyway.
                if EXTENDED and model.timed and not model.per_shift:
                    others += price_shift(model, vehicle, lone_span(model, retailer, depot, vehicle))[0]
                trip = Trip(depot, vehicle, cargo_of(model.retailers[retailer]), km, 0.0)
                least = min(least, others + price_route(model, trip)[0])
        state.least_route_cost[retailer] = least


@kernel
def build(
    models: Array[Model],
    states: Array[State],
    stops: Table,
    routes: Table,
    handed_over: Table,
    missing: Table,
    favoured: int,
    depots: Table,
) -> None:
    """Lay out the given parts of `Tours`, then insert the `missing` retailers.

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
        if EXTENDED and routes[row, 3]:
            chain(model, state, index - 1, index)
    if EXTENDED:
        for position in range(len(handed_over)):
            set_handed_over(model, state, handed_over[position], True)
        if model.timed:
            reprice_changed_shifts(model, state)
    # Routes that are on time must stay so.
    penalty, state.lateness_penalty = state.lateness_penalty, 1e6 * state.lateness_penalty
    refit_changed(model, state, False)
    state.lateness_penalty = penalty
    for retailer in range(len(missing)):
        keep(state)
        state.removed[0], state.removed_count, state.ventures = missing[retailer], 1, 1
        recreate(model, state, favoured, False, False, math.inf)
    state.building = False
    accept(model, state)
