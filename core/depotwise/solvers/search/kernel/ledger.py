"""The running cost of a plan, and the penalties for the limits that it may break on the way.

Depot capacity, `max_km`, time, vehicle counts and the number of depots are soft, since a search that may
cross them finds the plans that only just meet them. So is vehicle capacity, where routes are limited.
"""

from depotwise.solvers.compiled import EXTENDED, inlined, step
from depotwise.solvers.search.kernel.loads import cargo_of
from depotwise.solvers.search.kernel.pricing import Trip, price_route
from depotwise.solvers.search.kernel.records import NONE, Model, Route, State


@inlined
def add_depot_load(model: Model, state: State, depot: int, amount: float) -> None:
    row, capacity = state.depots[depot], model.sites[depot].capacity
    before = max(row.load - capacity, 0.0)
    row.load += amount
    after = max(row.load - capacity, 0.0)
    state.overload_penalty += row.penalty * (after - before)
    state.overloaded += (after > 0) - (before > 0)


@inlined
def depot_load_cost(model: Model, state: State, depot: int, amount: float) -> float:
    """What shipping `amount` more from a depot would add."""
    row = state.depots[depot]
    excess = min(max(row.load + amount - model.sites[depot].capacity, 0.0), amount)
    return row.penalty * excess + row.price * amount


@step
def book(model: Model, state: State, route: Route, sign: int) -> None:
    """Enter (+1) or strike (-1) a route's use of its depot and vehicle, with their fixed costs."""
    depot, vehicle, row = route.depot, route.vehicle, state.depots[route.depot]
    row.routes += sign
    state.uses[depot, vehicle] += sign
    first_or_last = 1 if sign > 0 else 0
    if row.routes == first_or_last and not model.sites[depot].paid:
        state.cost += sign * model.sites[depot].fixed_cost
        state.open_depots += sign
    if EXTENDED and route.previous_trip != NONE:
        return
    if not model.per_vehicle or (
        state.uses[depot, vehicle] == first_or_last and not model.prepaid[depot, vehicle]
    ):
        state.cost += sign * model.vehicles[vehicle].fixed_cost
        state.paid[vehicle] += sign
        state.extra_vehicles += sign * (state.paid[vehicle] - first_or_last >= model.vehicles[vehicle].count)
        row.vehicles += sign
        state.extra_vehicles += sign * (row.vehicles - first_or_last >= model.sites[depot].max_vehicles)


@inlined
def change_vehicle(model: Model, state: State, route: Route, vehicle: int) -> None:
    book(model, state, route, -1)
    route.vehicle = vehicle
    book(model, state, route, 1)


@inlined
def dock_cost(model: Model, state: State, depot: int, without: int) -> float:
    """The penalty for one more vehicle at this depot, were `without` of them struck."""
    return state.rule_penalty * (state.depots[depot].vehicles - without >= model.sites[depot].max_vehicles)


@inlined
def vehicle_cost(model: Model, state: State, depot: int, vehicle: int, without: int) -> float:
    """What booking one more route of this type at this depot would add, were `without` such routes struck."""
    if model.per_vehicle and (state.uses[depot, vehicle] > without or model.prepaid[depot, vehicle]):
        return 0.0
    row = model.vehicles[vehicle]
    extra = state.paid[vehicle] - without >= row.count
    return row.fixed_cost + state.rule_penalty * extra + dock_cost(model, state, depot, without)


@inlined
def opening_cost(model: Model, state: State, depot: int) -> float:
    """What a first route would add at this depot. While a plan is built, its depots count as paid."""
    if state.depots[depot].routes > 0 or model.sites[depot].paid:
        return 0.0
    miscount = (state.open_depots >= model.max_depots) - (state.open_depots < model.min_depots)
    return (0.0 if state.building else model.sites[depot].fixed_cost) + state.rule_penalty * miscount


@inlined
def reprice(model: Model, state: State, route: Route) -> None:
    """Bring a route's price and spare room up to date."""
    trip = Trip(route.depot, route.vehicle, cargo_of(route.demand), route.km, route.failure_km)
    cost, overrun = price_route(model, trip)
    enter_price(state, route, cost, overrun)
    route.room = model.vehicles[route.vehicle].most_load - route.demand.load


@inlined
def enter_price(state: State, route: Route, cost: float, overrun: float) -> None:
    state.cost += cost - route.cost
    route.cost = cost
    if overrun != route.overrun:
        state.overrun += overrun - route.overrun
        state.overlong += (overrun > 0) - (route.overrun > 0)
        route.overrun = overrun


@inlined
def enter_shift_price(state: State, route: Route, cost: float, lateness: float) -> None:
    state.cost += cost - route.shift_cost
    route.shift_cost = cost
    if lateness != route.lateness:
        state.late += (lateness > 0) - (route.lateness > 0)
        state.lateness = state.lateness + lateness - route.lateness if state.late else 0.0
        route.lateness = lateness


@inlined
def broken_rules(model: Model, state: State) -> float:
    miscount = max(model.min_depots - state.open_depots, state.open_depots - model.max_depots, 0)
    return miscount + state.extra_vehicles


@inlined
def penalised_cost(model: Model, state: State) -> float:
    overrun = state.overrun_penalty * state.overrun if state.overlong else 0.0
    if EXTENDED:
        overrun += state.lateness_penalty * state.lateness
    return state.cost + state.overload_penalty + overrun + state.rule_penalty * broken_rules(model, state)
