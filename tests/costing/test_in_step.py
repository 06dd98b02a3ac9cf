"""The evaluator's refills with days in step, volume and hours, against days made from SciPy's triangles."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from depotwise.costing.evaluate import evaluate
from depotwise.costing.simulation import draw_days, simulate_days
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from tests.costing.walk import ruled_plan

# Evenly spread ranks, whose error is far below that of as many random days.
DAYS = 2**16
APART = stats.qmc.Sobol(5, seed=0).random(DAYS).T
IN_STEP = np.tile((np.arange(DAYS) + 0.5) / DAYS, (5, 1))
ROUTES = ([0, 1, 2], [3, 4])


def random_plan(seed, together):
    """Some triangles have no width or one side, and some loads fill several vehicles, or thousands."""
    rng = np.random.default_rng(seed)
    corners = [(0, 1, 2), (0, 1, 2), (0, 0, 2), (0, 2, 2), (1, 1, 1)]
    triangles = [np.sort(rng.uniform(0, 50, 3))[list(corners[rng.integers(5)])] for _ in range(5)]
    triangles[1] = np.array([0, 0, 40.0]) if seed % 3 else triangles[1]
    retailers = tuple(
        Retailer(f"R{i}", *rng.uniform(-30, 30, 2), *each, volume=rng.uniform(0, 50) * (seed % 2))
        for i, each in enumerate(triangles)
    )
    size = (60, 60, 60, 45, 7, 7, 0.01, 0.08)[seed % 8] * rng.uniform(0.9, 1.2)
    van = Vehicle("van", size, 0, 2, speed_kmh=30, cost_per_hour=40, max_volume=size * rng.uniform(1, 1.5))
    problem = Problem(retailers, (Depot("DC", 0, 0, load_min=12),), (van,), geographic=False)
    routes = [Route("DC", "van", tuple(f"R{i}" for i in stops)) for stops in ROUTES]
    return evaluate(problem, routes, Settings(together=together))


def amounts(problem, ranks):
    """By weight and by volume."""
    weights = [
        stats.triang.ppf(own, (r.likely - r.low) / (r.high - r.low), r.low, r.high - r.low)
        if r.high > r.low
        else np.full(DAYS, r.low)
        for r, own in zip(problem.retailers, ranks, strict=True)
    ]
    volumes = [
        r.volume * (own / r.likely if r.likely else np.ones(DAYS))
        for r, own in zip(problem.retailers, weights, strict=True)
    ]
    return np.array(weights), np.array(volumes)


@pytest.mark.parametrize("seed", range(24))
def test_failure_costs_and_chances_agree_with_days_drawn_another_way(seed):
    together = (0.3, 1.0, 0.7, 1.0, 0.0)[seed % 5]
    plan = random_plan(seed, together)
    problem, van = plan.problem, plan.problem.vehicles[0]
    kinds = amounts(problem, APART), amounts(problem, IN_STEP)

    def mixed(days):
        return (1 - together) * days[0].mean() + together * days[1].mean()

    cost, some_route = 0.0, np.zeros((2, DAYS), bool)
    for route, stops in zip(plan.routes, ROUTES, strict=True):
        km = 2 * np.hypot(*problem.points[stops].T)
        prices = 2 * km + 40 * (km / 30 + 12 / 60)
        so_far = [
            np.array(
                [np.maximum(np.ceil(kind[measure][stops].cumsum(axis=0) / limit) - 1, 0) for kind in kinds]
            )
            for measure, limit in enumerate((van.capacity, van.max_volume))
        ]
        cost += max(mixed(prices @ np.diff(each, axis=1, prepend=0)) for each in so_far)
        runs_out = max((each[:, -1] > 0 for each in so_far), key=mixed)
        assert route.run_out_chance == pytest.approx(mixed(runs_out), abs=1e-3)
        some_route |= runs_out
    assert plan.cost.failures == pytest.approx(cost, rel=1e-3, abs=0.03)
    assert plan.run_out_chance == pytest.approx(mixed(some_route), abs=1.5e-3)


def test_together_is_the_rank_correlation_of_simulated_days():
    demands = draw_days(ruled_plan(0).problem, 0.4, 20_000, np.random.default_rng(0))
    assert stats.spearmanr(demands[0], demands[1]).statistic == pytest.approx(0.4, abs=0.02)


@pytest.mark.parametrize("seed, unlimited", [(0, "volume"), (1, "volume"), (2, "weight"), (3, "weight")])
def test_simulated_days_agree_with_the_evaluator_where_one_measure_binds(seed, unlimited):
    plan = ruled_plan(seed, together=0.5)
    limit = {"max_volume" if unlimited == "volume" else "capacity": 1e6}
    vehicles = tuple(replace(each, **limit) for each in plan.problem.vehicles)
    plan = evaluate(replace(plan.problem, vehicles=vehicles), plan.routes, plan.settings)
    (risk,) = simulate_days([plan], 20_000, seed)
    assert plan.cost.failures > 0
    assert risk.mean == pytest.approx(plan.cost.total / 3, abs=4 * risk.day_costs.std() / 20_000**0.5 + 1e-6)
    assert risk.refill_share == pytest.approx(plan.run_out_chance, abs=0.015)


@pytest.mark.parametrize("seed", range(4))
def test_where_both_measures_bind_the_evaluators_chance_is_the_floor(seed):
    plan = ruled_plan(seed, together=0.3)
    (risk,) = simulate_days([plan], 10_000, seed)
    assert all(
        share > own.run_out_chance - 0.02 for share, own in zip(risk.route_refills, plan.routes, strict=True)
    )
