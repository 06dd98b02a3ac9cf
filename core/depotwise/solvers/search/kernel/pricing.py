"""The one place where the figures of a route or a shift become money and broken limits."""

from typing import NamedTuple

from depotwise.solvers.compiled import EXTENDED, inlined
from depotwise.solvers.search.kernel.loads import Cargo
from depotwise.solvers.search.kernel.records import Model, Route, State
from depotwise.solvers.search.kernel.spans import Span
from depotwise.solvers.search.params import PARAMS


class Trip(NamedTuple):
    """All that a route's price depends on, for a route that exists or one that is being tried."""

    depot: int
    vehicle: int
    cargo: Cargo
    km: float
    failure_km: float


@inlined
def price_route(model: Model, trip: Trip) -> tuple[float, float]:
    """Its cost, without fixed costs, and its overrun: 0 within its limits, else a step and then a slope.

    Searches cut off early, and rely on this: each further km costs at least the vehicle's `rate`.
    """
    vehicle, overrun = model.vehicles[trip.vehicle], 0.0
    if model.limited:
        if trip.km > vehicle.max_km:
            overrun = 0.2 + 4 * (trip.km / vehicle.max_km - 1)
        if trip.cargo.load > vehicle.capacity:
            overrun += PARAMS.overload_step + (trip.cargo.load - vehicle.capacity) * model.per_load
        if EXTENDED and trip.cargo.volume > vehicle.max_volume:
            overrun += PARAMS.overload_step + (trip.cargo.volume - vehicle.max_volume) * model.per_volume
    handling = model.sites[trip.depot].unit_cost * trip.cargo.mean
    return handling + vehicle.rate * (trip.km + trip.failure_km), overrun


@inlined
def penalised_price(model: Model, state: State, trip: Trip) -> float:
    cost, overrun = price_route(model, trip)
    return cost + state.overrun_penalty * overrun if model.limited else cost


@inlined
def present_price(state: State, route: Route) -> float:
    """The penalised price as the ledger has it."""
    return route.cost + state.overrun_penalty * route.overrun


@inlined
def price_shift(model: Model, vehicle: int, span: Span) -> tuple[float, float]:
    """Its wages, and its lateness: 0 within its windows and its length, else a step and then a slope."""
    row = model.vehicles[vehicle]
    minutes = span.warp + max(span.duration - span.warp - row.shift_minutes, 0.0)
    return row.wage * span.duration, PARAMS.lateness_step + minutes * model.per_minute if minutes > 0 else 0.0


@inlined
def penalised_shift_price(model: Model, state: State, vehicle: int, span: Span) -> float:
    cost, lateness = price_shift(model, vehicle, span)
    return cost + state.lateness_penalty * lateness
