"""Penalties rise for limits that are broken too often, and fall for the others."""

from depotwise.solvers.compiled import EXTENDED, inlined
from depotwise.solvers.search.kernel.records import Model, State
from depotwise.solvers.search.params import PARAMS


@inlined
def factor(broken: int) -> float:
    """For a limit that was broken in so many iterations of the last period."""
    if broken == PARAMS.penalty_period:
        return PARAMS.stuck_penalty_rise
    if broken > (1 - PARAMS.feasible_share) * PARAMS.penalty_period:
        return PARAMS.penalty_rise
    return PARAMS.penalty_fall if broken else PARAMS.idle_penalty_fall


@inlined
def adapted(penalty: float, by: float, floor: float) -> float:
    return min(max(penalty * by, floor), 1e9 * floor)


@inlined
def adapt_penalties(model: Model, state: State, floor: float) -> None:
    by = factor(state.overloads)
    state.overload_penalty = 0.0
    for position in range(state.usable_count):
        index = state.usable[position]
        depot = state.depots[index]
        excess = max(depot.load - model.sites[index].capacity, 0.0)
        if by < 1 or excess > 0:
            depot.penalty = adapted(depot.penalty, by, floor * model.per_depot_load)
        state.overload_penalty += depot.penalty * excess
    state.overrun_penalty = adapted(state.overrun_penalty, factor(state.overruns), floor)
    state.rule_penalty = adapted(state.rule_penalty, factor(state.breaches), floor)
    if EXTENDED:
        state.lateness_penalty, state.delays = adapted(state.lateness_penalty, factor(state.delays), floor), 0
    state.overloads = state.overruns = state.breaches = 0
