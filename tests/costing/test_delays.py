"""Simulated and replayed days against a plain walk."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.costing.replay import replay
from depotwise.costing.simulation import draw_days, punctuality, simulate_days
from depotwise.model.history import History
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem
from tests.builders import ardakan
from tests.costing.walk import ruled_plan, walk

PLANS = [(seed, paid) for seed in range(4) for paid in ("per-shift", "per-trip")] + [(4, "per-vehicle")]


@pytest.mark.parametrize("seed, paid", PLANS)
def test_late_stops_and_overtime_agree_with_a_walk(seed, paid):
    plan = ruled_plan(seed, paid, together=0.4)
    (risk,) = simulate_days([plan], 120, seed)
    demands = draw_days(plan.problem, 0.4, 120, np.random.default_rng(seed))
    days = [walk(plan, dict(zip(plan.problem.retailer_index, day, strict=True))) for day in demands.T]
    _, run_outs, late, overtime = zip(*days, strict=True)
    assert any(run_outs) and (any(late) or paid != "per-shift")
    assert sum(risk.route_refills) == pytest.approx(np.mean(run_outs))
    times_late = Counter(stop for day in late for stop in day)
    assert risk.punctuality.late_at == pytest.approx({stop: n / 120 for stop, n in times_late.items()})
    assert risk.punctuality.late_stops == pytest.approx(times_late.total() / 120)
    assert risk.punctuality.late_days == pytest.approx(np.mean(list(map(bool, late))))
    assert risk.punctuality.overtime == pytest.approx(np.mean(overtime))
    assert risk.punctuality.overtime_days == pytest.approx(np.mean(np.array(overtime) > 1e-6))


@pytest.mark.parametrize("seed, paid", PLANS)
def test_a_replay_agrees_with_a_walk_that_skips_those_who_ordered_nothing(seed, paid):
    plan, rng = ruled_plan(seed, paid), np.random.default_rng(seed)
    orders = {
        f"day {day}": {
            name: rng.uniform(1, 70) * (rng.random() < day / 40)
            for name in [*plan.problem.retailer_index, "removed"]
            if rng.random() < 0.9
        }
        for day in range(60)
    }
    found = replay(plan, History(orders))
    days = [walk(plan, {name: each for name, each in day.items() if each}) for day in orders.values()]
    cost, run_outs, late, overtime = zip(*days, strict=True)
    assert found.cost == pytest.approx(cost)
    assert found.run_outs.tolist() == list(run_outs)
    assert found.late_stops.tolist() == list(map(len, late))
    assert found.overtime == pytest.approx(overtime)


@pytest.mark.parametrize("seed, paid", PLANS)
def test_a_day_on_which_nothing_varies_costs_what_the_evaluator_says(seed, paid):
    plan = ruled_plan(seed, paid)
    steady = tuple(replace(r, low=r.high, likely=r.high, volume=0.0) for r in plan.problem.retailers)
    plan = evaluate(replace(plan.problem, retailers=steady), plan.routes, plan.settings)
    assert plan.cost.failures > 0
    day = replay(plan, History({"day": {each.id: each.high for each in steady}}))
    assert day.cost[0] == pytest.approx(plan.cost.total / 3) == simulate_days([plan], 3)[0].mean


def two_trips(opens):
    """A's refill trip takes 20 minutes. B is on the shift's next route, and is reached at 0:30 without it."""
    problem = Problem(
        (Retailer("A", 10, 0, 15, 15, 15), Retailer("B", 10, 0, 1, 1, 1, opens=opens, closes=opens + 10)),
        (Depot("DC", 0, 0),),
        (Vehicle("van", 10, speed_kmh=60, shift_hours=0.75),),
        geographic=False,
    )
    routes = [Route("DC", "van", (stop,), shift=1) for stop in "AB"]
    return problem, routes, Settings(vehicle_cost="per-shift")


def test_a_delay_reaches_the_shifts_next_route_unless_waiting_absorbs_it():
    found = punctuality(evaluate(*two_trips(30)))
    assert (found.late_at, found.overtime) == ({"B": 1}, pytest.approx(15))
    problem, routes, settings = two_trips(60)
    early = (replace(problem.retailers[0], closes=30), replace(problem.retailers[1], opens=80, closes=80))
    found = punctuality(evaluate(replace(problem, retailers=early), routes, settings))
    assert found.late_at == {"A": 1}  # The rest of its own order comes at 0:50.


def test_a_plan_with_no_routes_costs_the_carriers_prices():
    problem, _, settings = two_trips(30)
    plan = evaluate(problem, [], replace(settings, carrier_cost=7, together=0.5))
    (risk,) = simulate_days([plan], 10)
    assert (risk.mean, risk.refill_share, risk.punctuality.late_stops) == (14, 0, 0)
    assert replay(plan, History({"Mon": {"A": 2}, "Tue": {"A": 1, "B": 1}})).cost.tolist() == [7, 14]


def test_the_parts_of_a_large_retailer_share_its_order():
    problem = split_problem(two_trips(30)[0], settings := Settings(split_large=True))
    plan = evaluate(problem, [Route("DC", "van", (stop,)) for stop in problem.retailer_index], settings)
    found = replay(plan, History({"Mon": {"A": 20}, "Tue": {"A": 21}, "Wed": {"B": 1}}))
    assert (found.cost.tolist(), found.run_outs.tolist()) == ([40, 80, 20], [0, 2, 0])


def test_a_problem_without_time_has_no_punctuality():
    assert punctuality(evaluate(ardakan(), [], Settings())) is None
