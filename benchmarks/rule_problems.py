"""Seeded problems of any size with the planner's rules switched on."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.random_problems import random_problem
from depotwise.model.distances import Distances
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings, VehicleCost

RULE_NAMES = ("handling", "hours", "windows", "shifts", "volume", "together", "carrier")


def rule_problem(
    retailers: int, depots: int, seed: int = 0, rules: Collection[str] = RULE_NAMES
) -> tuple[Problem, Settings]:
    """The rule `minutes` adds a matrix with one-way times."""
    problem = random_problem(retailers, depots, seed=seed, vehicle_types=2, stops_per_route=6)
    rng, likely = np.random.default_rng([retailers, seed]), problem.demands[:, 1]

    def change(table: str, **columns: Any) -> Problem:
        records = getattr(problem, table)
        rows = zip(
            *(np.broadcast_to(values, len(records)).tolist() for values in columns.values()), strict=True
        )
        changed = [
            replace(each, **dict(zip(columns, row, strict=True)))
            for each, row in zip(records, rows, strict=True)
        ]
        tables: dict[str, Any] = {table: tuple(changed)}
        return replace(problem, **tables)

    if "handling" in rules:
        problem = change("depots", cost_per_unit=rng.uniform(1, 4, depots).round(2) / likely.mean())
    if "hours" in rules:
        problem = change("retailers", service_min=rng.integers(8, 26, retailers))
        problem = change("depots", load_min=20)
        problem = change(
            "vehicles", speed_kmh=[60, 52], shift_hours=[8, 9], cost_per_hour=[18, 22], fixed_cost=[70, 110]
        )
    if "windows" in rules:
        opens = 30 * rng.integers(14, 27, retailers)
        problem = change("retailers", opens=opens, closes=opens + rng.choice([90, 120, 240, 480], retailers))
        problem = change("depots", opens=240, closes=1260)
    if "volume" in rules:
        problem = change("retailers", volume=(likely * rng.uniform(0.04, 0.16, retailers)).round(2))
        problem = change("vehicles", max_volume=[0.11 * each.capacity for each in problem.vehicles])
    if "carrier" in rules:
        prices = np.where(rng.random(retailers) < 0.3, rng.integers(20, 90, retailers), np.inf)
        problem = change("retailers", carrier_cost=prices)
    if "minutes" in rules:
        nodes = np.arange(len(problem.points))
        km = problem.km(nodes[:, None], nodes)
        problem = replace(
            problem, distances=Distances("matrix", matrix=km, minutes=km * rng.uniform(0.8, 1.3, km.shape))
        )
    vehicle_cost: VehicleCost = "per-shift" if "shifts" in rules else "per-trip"
    return problem, Settings(vehicle_cost=vehicle_cost, together=0.3 * ("together" in rules))
