"""A plan driven through the days of a history, skipping the retailers that ordered nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from depotwise.costing.driving import Bools, drive, legs, run_clock, stops_of
from depotwise.costing.simulation import days_at_once, punctuality
from depotwise.model.fuzzy import Floats
from depotwise.model.history import History
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.split import parts_of


@dataclass(frozen=True, eq=False)
class Replay:
    """Each figure has a value for each day. `run_outs` counts routes, and `overtime` is in minutes."""

    cost: Floats
    run_outs: Floats
    late_stops: Floats
    overtime: Floats


@lru_cache(maxsize=2)
def replay(plan: Plan, history: History) -> Replay:
    """A day pays for what was driven, worked, handled and carried, and its share of the DCs and the fleet."""
    days, batch = list(history.orders.values()), days_at_once(plan.problem)
    batches = (_demands(plan.problem, days[at : at + batch]) for at in range(0, len(days), batch))
    return Replay(*np.hstack([_figures(plan, demands) for demands in batches]))


def expected(plan: Plan) -> dict[str, float]:
    """What the model says of an average day, for each figure of a replay."""
    timing = punctuality(plan)
    return {
        "cost": plan.cost.total / plan.settings.rounds,
        "run_outs": plan.run_outs_a_day,
        "late_stops": timing.late_stops if timing else 0.0,
        "overtime": timing.overtime if timing else 0.0,
    }


def _demands(problem: Problem, days: Sequence[Mapping[str, float]]) -> Floats:
    """As `[retailer, day]`. The parts of a large retailer share its order."""
    index, parts = problem.retailer_index, parts_of(problem)
    demands = np.zeros((len(index), len(days)))
    for column, orders in enumerate(days):
        known = {index[name]: amount for name, amount in orders.items() if name in index}
        known |= {
            index[part]: orders.get(shop, 0.0) / len(own) for shop, own in parts.items() for part in own
        }
        demands[list(known), column] = list(known.values())
    return demands


def _figures(plan: Plan, demands: Floats) -> Floats:
    problem, ordered, days = plan.problem, demands > 0, demands.shape[1]
    cost, refills = _cost_of_orders(plan, demands, ordered), []
    run_outs, late_stops, overtime = np.zeros((3, days))
    for route in plan.routes:
        trips, refill_cost = drive(problem, route, demands, ordered)
        refills.append(trips)
        cost += refill_cost
        run_outs += trips.any(axis=0)
    if problem.timed:
        clocked = run_clock(plan, refills, days, ordered)
        late_stops, overtime = clocked.late.sum(axis=0), clocked.overtime.sum(axis=0)
        # A refill trip has paid for its own minutes.
        worked = run_clock(plan, [0 * each for each in refills], days, ordered).worked
        cost += (
            np.array([problem.vehicle(shift.vehicle).cost_per_hour for shift in plan.shifts]) @ worked / 60
        )
    return np.array([cost, run_outs, late_stops, overtime])


def _cost_of_orders(plan: Plan, demands: Floats, ordered: Bools) -> Floats:
    """All but hours and refill trips."""
    problem, parts, per_trip = plan.problem, plan.cost, plan.settings.vehicle_cost == "per-trip"
    varying = parts.handling + parts.planned + parts.hours + parts.carrier + parts.vehicles * per_trip
    cost = np.full(demands.shape[1], max(parts.before_failures - varying, 0.0) / plan.settings.rounds)
    for route in plan.routes:
        stops, vehicle = stops_of(problem, route), plan.vehicle_of(route)
        cost += vehicle.cost_per_km * legs(problem, route, ordered[stops], problem.km).sum(axis=0)
        cost += vehicle.fixed_cost * per_trip * ordered[stops].any(axis=0)
        cost += plan.site(route.depot).cost_per_unit * demands[stops].sum(axis=0)
    for retailer, price in plan.carrier.items():
        cost += price * ordered[problem.retailer_index[retailer]]
    return cost
