"""One annealing run: complete a partial plan, improve it, return its best."""

import threading
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from depotwise.solvers.compiled import extended
from depotwise.solvers.records import Table, sparse_record
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.kernel.anneal import anneal, build
from depotwise.solvers.search.kernel.records import NONE, State, clear
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.tours import Penalties, Tours

# Between two calls of the kernel a run can notice that it should stop.
_CHUNK = 5000
_FEW_MISSING = 20

_of_thread = threading.local()


@dataclass(frozen=True)
class Run:
    """Temperatures are in units of the problem's `step_cost`.

    Retailers missing from `start` are inserted first, at the `opened` depots, steered by their `prices`
    and in the `favoured` vehicle type. Ruins then centre on the retailers in `focus`, or on any.
    A run whose cooling `goes_on` in another returns a plan from its end, although an earlier one cost less.
    """

    encoded: Encoded
    start: Tours
    iterations: int
    first_temperature: float
    last_temperature: float
    seed: int
    opened: Table | None = None
    prices: Table | None = None
    favoured: int = NONE
    focus: Table | None = None
    goes_on: bool = False

    def __call__(self, interrupted: Callable[[], bool]) -> Tours:
        models, states = self.encoded.models, self._built()
        kernel = extended(anneal) if self.encoded.extended else anneal
        chunks = max(1, self.iterations // _CHUNK)
        temperatures = (
            self.encoded.step_cost
            * self.first_temperature
            * (self.last_temperature / self.first_temperature) ** (np.arange(chunks + 1) / chunks)
        )
        for chunk in range(chunks):
            iterations = 0 if interrupted() else self.iterations // chunks
            if self.goes_on and iterations and chunk == chunks - 1:
                states[0]["best_cost"] = np.inf
            kernel(models, states, iterations, temperatures[chunk], temperatures[chunk + 1])
            if not iterations:
                break
        # The runs of a small problem end before their penalties can rise to the rent of another depot.
        if states[0]["best_excess"] and iterations and self.encoded.size <= PARAMS.small:
            _raise_penalties(states[0], PARAMS.last_penalty_rise)
            kernel(models, states, iterations // 2, temperatures[-2], temperatures[-1])
        return _best_of(states[0], self.encoded)

    def _built(self) -> Table:
        encoded, start = self.encoded, _without_overloads(self.encoded, self.start)
        opened = encoded.open_in(self.start) | (False if self.opened is None else self.opened)
        missing = self._missing(start, opened)
        # A run that only costs a plan needs no depots to choose from, and is spared measuring them.
        usable = np.flatnonzero((opened | encoded.cheap_sites) & bool(self.iterations or len(missing)))
        states = _thread_states(encoded.size)
        state = states[0]
        state["rng"] = self.seed
        _fill(state, "focus", np.arange(encoded.size) if self.focus is None else self.focus)
        self._set_penalties(state)
        # The opened depots and their prices steer the building alone.
        _fill(state, "usable", np.flatnonzero(opened))
        kernel = extended(build) if encoded.extended else build
        kernel(
            encoded.models,
            states,
            start.stops,
            start.routes,
            start.handed_over,
            missing,
            self.favoured,
            usable,
        )
        _fill(state, "usable", usable)
        state["depots"]["price"] = 0.0
        return states

    def _set_penalties(self, state: np.void) -> None:
        depots, prices = (
            state["depots"][: len(self.encoded.sites)],
            0.0 if self.prices is None else self.prices,
        )
        penalties = self.start.penalties or first_penalties(self.encoded, prices)
        depots["penalty"], state["overrun_penalty"], state["lateness_penalty"], state["rule_penalty"] = (
            penalties
        )
        depots["price"] = prices

    def _missing(self, start: Tours, opened: Table) -> Table:
        """Farthest from a depot first, so that routes start outside and pick up the rest on the way."""
        absent = np.ones(self.encoded.size, bool)
        absent[start.stops] = absent[start.handed_over] = False
        missing, positions = np.flatnonzero(absent), self.encoded.positions
        if len(missing) <= _FEW_MISSING:
            return missing
        nearest = np.full(len(missing), np.inf)
        for depot in positions[self.encoded.size :][opened]:
            nearest = np.minimum(nearest, ((positions[missing] - depot) ** 2).sum(axis=1))
        return missing[np.argsort(-nearest, kind="stable")]


def first_penalties(encoded: Encoded, prices: Table | float = 0.0, factor: float = 1.0) -> Penalties:
    step, trip = encoded.step_cost, encoded.vehicles["fixed_cost"].max()
    depots = (
        np.full(len(encoded.sites), PARAMS.depot_penalty_steps * step * encoded.rules["per_depot_load"])
        + PARAMS.price_penalty * prices
    )
    rules = PARAMS.rule_penalty_steps * step + 2 * trip + encoded.sites["fixed_cost"].max()
    overrun, lateness = PARAMS.rule_penalty_steps * step + trip, PARAMS.lateness_penalty_steps * step + trip
    return Penalties(factor * depots, factor * overrun, factor * lateness, rules)


def _raise_penalties(state: np.void, factor: float) -> None:
    state["depots"]["penalty"] *= factor
    for name in ("overload_penalty", "overrun_penalty", "lateness_penalty", "rule_penalty"):
        state[name] *= factor


def _without_overloads(encoded: Encoded, start: Tours) -> Tours:
    """A run that allowed overloads may have left routes which this one could not see are too full."""
    too_full = np.zeros(len(start.routes), bool)
    measures = ("load", "most_load"), ("volume", "most_volume")
    for load, most in measures[: 1 + bool(encoded.rules["has_volume"])]:
        loads = np.bincount(start.route_of_stops, encoded.retailers[load][start.stops])
        too_full |= loads > encoded.vehicles[most][start.vehicles]
    return start.only_routes(~too_full) if too_full.any() else start


def _thread_states(size: int) -> Table:
    """Each thread keeps one state, since clearing it is far cheaper than getting a new one."""
    if not hasattr(_of_thread, "states"):
        _of_thread.states = sparse_record(State)
    clear(_of_thread.states, size)
    return _of_thread.states


def _fill(state: np.void, name: str, values: Table) -> None:
    state[name][: len(values)] = values
    state[f"{name}_count"] = len(values)


def _best_of(state: np.void, encoded: Encoded) -> Tours:
    routes = state["best_routes"][: state["best_count"]].copy()
    stops, absent = state["best_stops"][: routes[:, 0].sum()].copy(), np.ones(encoded.size, bool)
    absent[stops] = False
    return Tours(
        stops=stops,
        routes=routes,
        handed_over=np.flatnonzero(absent),
        cost=float(state["best_cost"]),
        excess=float(state["best_excess"]),
        penalties=Penalties(
            state["depots"]["penalty"][: len(encoded.sites)].copy(),
            float(state["overrun_penalty"]),
            float(state["lateness_penalty"]),
            float(state["rule_penalty"]),
        ),
        iterations=int(state["age"]),
    )
