"""Delivery days, simulated as in section 4.4 of the paper. Expected costs come from the evaluator instead."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from depotwise.costing.driving import drive, run_clock, stops_of
from depotwise.errors import InputError
from depotwise.model.fuzzy import SLACK, Floats, quantiles
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem

DAYS = 5_000
_DEMANDS_AT_ONCE = 1_000_000
_FEWEST_DAYS = 200


def draw_demands(triangles: Floats, days: int, rng: np.random.Generator) -> Floats:
    """The paper's step 1, as `[retailer, day]`: draw from low to high, and accept by the membership."""
    low, likely, high = np.repeat(triangles, days, axis=0).T
    demands = likely.copy()
    wanted = np.flatnonzero(high > low)
    while len(wanted):
        least, peak, most = low[wanted], likely[wanted], high[wanted]
        drawn = least + rng.random(len(wanted)) * (most - least)
        # r <= membership, multiplied out so that a triangle with a vertical side divides nothing by 0.
        accepted = np.abs(drawn - peak) <= rng.random(len(wanted)) * np.where(
            drawn < peak, peak - least, most - peak
        )
        demands[wanted[accepted]] = drawn[accepted]
        wanted = wanted[~accepted]
    return demands.reshape(len(triangles), days)


def draw_days(problem: Problem, together: float, days: int, rng: np.random.Generator) -> Floats:
    """On a share `together` of the days, all retailers take the same quantile of their triangles."""
    demands = draw_demands(problem.demands, days, rng)
    if together:
        in_step = np.flatnonzero(rng.random(days) < together)
        demands[:, in_step] = quantiles(problem.demands, rng.random(len(in_step)))
    return demands


def days_at_once(problem: Problem) -> int:
    return max(_DEMANDS_AT_ONCE // len(problem.retailers), 1)


@dataclass(frozen=True)
class Punctuality:
    """`late_stops` and the minutes of `overtime` are those of an average day. The rest are shares of days."""

    late_stops: float
    overtime: float
    late_days: float
    overtime_days: float
    late_at: dict[str, float]


@dataclass(frozen=True, eq=False)
class Risk:
    """How one plan fared. A day is one delivery round, and bears 1 / `rounds` of the depots' cost.

    `route_refills` follows the plan's routes; `depot_shortages` and `run_outs` are keyed by depot and
    retailer id. All are shares of the days. Only a timed problem has a `punctuality`.
    """

    plan: Plan
    day_costs: Floats
    refill_share: float
    route_refills: tuple[float, ...]
    depot_shortages: dict[str, float]
    run_outs: dict[str, float]
    punctuality: Punctuality | None = None

    @property
    def mean(self) -> float:
        return float(self.day_costs.mean())

    @property
    def percentile_95(self) -> float:
        return float(np.quantile(self.day_costs, 0.95, method="inverted_cdf"))

    @property
    def dearest(self) -> float:
        return float(self.day_costs.max())


def simulate_days(
    plans: Sequence[Plan], days: int = DAYS, seed: int = 0, go_on: Callable[[float], bool] | None = None
) -> tuple[Risk, ...]:
    """Drive plans for the same retailers through the same days.

    `go_on` hears the share of days done, and can end the simulation early with fewer days.
    """
    problem, together = plans[0].problem, plans[0].settings.together
    if days < 1:
        raise InputError(f"The number of days is {days}. Use 1 or more.")
    if any(plan.problem.retailers != problem.retailers for plan in plans):
        raise InputError("These plans are for different retailers. Simulate them one at a time.")
    if any(plan.settings.together != together for plan in plans):
        raise InputError("These plans differ in their days in step. Simulate them one at a time.")
    rng = np.random.default_rng(seed)
    tallies = [_Tally(plan) for plan in plans]
    batch = days_at_once(problem)
    for done in range(0, days, batch):
        if done and go_on and not go_on(done / days):
            break
        demands = draw_days(problem, together, min(batch, days - done), rng)
        for tally in tallies:
            tally.add(demands)
    return tuple(tally.risk() for tally in tallies)


_PUNCTUALITIES: WeakKeyDictionary[Plan, Punctuality | None] = WeakKeyDictionary()


def punctuality(plan: Plan) -> Punctuality | None:
    """For showing beside a plan's exact figures. Plans for the same retailers face the same days.

    A large problem gets fewer days, since each has more routes to average over.
    """
    if plan.problem.timed and plan not in _PUNCTUALITIES:
        days = min(max(days_at_once(plan.problem), _FEWEST_DAYS), DAYS) if plan.run_out_chance else 1
        _PUNCTUALITIES[plan] = simulate_days([plan], days, plan.settings.seed)[0].punctuality
    return _PUNCTUALITIES.get(plan)


def cost_histogram(risks: Sequence[Risk], bins: int = 40) -> tuple[Floats, list[Floats]]:
    """Bin edges that the plans share, and each plan's share of days in each bin."""
    costs = np.concatenate([risk.day_costs for risk in risks])
    margin = max(np.ptp(costs) / bins / 2, costs.max() * 1e-4) or 1.0
    edges = np.linspace(costs.min() - margin, costs.max() + margin, bins + 1)
    return edges, [np.histogram(risk.day_costs, edges)[0] / len(risk.day_costs) for risk in risks]


class _Tally:
    """Counts days batch by batch, so that memory does not grow with days times retailers."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._refill_costs: list[Floats] = []
        self._refill_days = 0
        self._route_days = np.zeros(len(plan.routes))
        self._depot_days = np.zeros(len(plan.problem.depots))
        self._stop_days, self._late_days = np.zeros((2, len(plan.problem.retailers)))
        self._late_stops: list[Floats] = []
        self._overtimes: list[Floats] = []

    def add(self, demands: Floats) -> None:
        problem, days = self._plan.problem, demands.shape[1]
        costs, refilled = np.zeros(days), np.zeros(days, dtype=bool)
        shipped = np.zeros((len(problem.depots), days))
        ran_out = np.zeros(demands.shape, dtype=bool)
        trips = []
        for index, route in enumerate(self._plan.routes):
            stops = stops_of(problem, route)
            refills, cost = drive(problem, route, demands)
            trips.append(refills)
            costs += cost
            refilled |= refills.any(axis=0)
            ran_out[stops] |= refills > 0
            shipped[problem.depot_index[route.depot]] += demands[stops].sum(axis=0)
            self._route_days[index] += refills.any(axis=0).sum()
        capacities = np.array([[depot.capacity] for depot in problem.depots])
        self._depot_days += (shipped > capacities * (1 + SLACK)).sum(axis=1)
        self._stop_days += ran_out.sum(axis=1)
        self._refill_days += int(refilled.sum())
        self._refill_costs.append(costs)
        if problem.timed:
            clocked = run_clock(self._plan, trips, days)
            self._late_days += clocked.late.sum(axis=1)
            self._late_stops.append(clocked.late.sum(axis=0))
            self._overtimes.append(clocked.overtime.sum(axis=0))

    def risk(self) -> Risk:
        plan, problem = self._plan, self._plan.problem
        refill_costs = np.concatenate(self._refill_costs)
        days = len(refill_costs)
        certain = plan.cost.before_failures / plan.settings.rounds
        shortages = dict(zip(problem.depot_index, (self._depot_days / days).tolist(), strict=True))
        return Risk(
            plan,
            certain + refill_costs,
            self._refill_days / days,
            tuple((self._route_days / days).tolist()),
            {depot.id: shortages[depot.id] for depot in plan.depots},
            self._by_retailer(self._stop_days / days),
            self._punctuality(days) if problem.timed else None,
        )

    def _punctuality(self, days: int) -> Punctuality:
        late, overtime = np.concatenate(self._late_stops), np.concatenate(self._overtimes)
        return Punctuality(
            float(late.mean()),
            float(overtime.mean()),
            np.count_nonzero(late) / days,
            np.count_nonzero(overtime) / days,
            self._by_retailer(self._late_days / days),
        )

    def _by_retailer(self, shares: Floats) -> dict[str, float]:
        pairs = zip(self._plan.problem.retailer_index, shares.tolist(), strict=True)
        return {retailer: share for retailer, share in pairs if share > 0}
