"""The running cost of a plan, and the penalties for the limits that it may break on the way.

Vehicle capacity is never broken. Depot capacity, `max_km`, vehicle counts and the number of depots are
soft, since a search that may cross them finds the plans that only just meet them.
"""

from depotwise.solvers.compiled import inlined
from depotwise.solvers.search.kernel.pricing import Trip, price_route
from depotwise.solvers.search.kernel.records import Model, Route, State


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


@inlined
def book(model: Model, state: State, route: Route, sign: int) -> None:
    """Enter (+1) or strike (-1) a route's use of its depot and vehicle, with their fixed costs."""
    depot, vehicle = route.depot, route.vehicle
    state.depots[depot].routes += sign
    state.uses[depot, vehicle] += sign
    first_or_last = 1 if sign > 0 else 0
    if state.depots[depot].routes == first_or_last and not model.sites[depot].paid:
        state.cost += sign * model.sites[depot].fixed_cost
        state.open_depots += sign
    if not model.per_vehicle or (
        state.uses[depot, vehicle] == first_or_last and not model.prepaid[depot, vehicle]
    ):
        state.cost += sign * model.vehicles[vehicle].fixed_cost
        state.paid[vehicle] += sign
        state.extra_vehicles += sign * (state.paid[vehicle] - first_or_last >= model.vehicles[vehicle].count)


@inlined
def vehicle_cost(model: Model, state: State, depot: int, vehicle: int) -> float:
    """What booking one more route of this type at this depot would add."""
    if model.per_vehicle and (state.uses[depot, vehicle] > 0 or model.prepaid[depot, vehicle]):
        return 0.0
    row = model.vehicles[vehicle]
    return row.fixed_cost + (state.rule_penalty if state.paid[vehicle] >= row.count else 0.0)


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
    trip = Trip(route.depot, route.vehicle, route.demand.mean, route.km, route.failure_km)
    cost, overrun = price_route(model, trip)
    enter_price(state, route, cost, overrun)
    route.room = model.vehicles[route.vehicle].capacity - route.demand.load


@inlined
def enter_price(state: State, route: Route, cost: float, overrun: float) -> None:
    state.cost += cost - route.cost
    route.cost = cost
    if overrun != route.overrun:
        state.overrun += overrun - route.overrun
        state.overlong += (overrun > 0) - (route.overrun > 0)
        route.overrun = overrun


@inlined
def broken_rules(model: Model, state: State) -> float:
    miscount = max(model.min_depots - state.open_depots, state.open_depots - model.max_depots, 0)
    return miscount + state.extra_vehicles + (state.overrun if state.overlong else 0.0)


@inlined
def penalised_cost(model: Model, state: State) -> float:
    return state.cost + state.overload_penalty + state.rule_penalty * broken_rules(model, state)
