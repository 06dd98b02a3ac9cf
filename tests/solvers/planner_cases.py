"""A small random problem under any mix of the planner's rules."""

import math
import random
from dataclasses import replace

import numpy as np

from depotwise.model.settings import Settings
from tests.builders import small_problem
from tests.solvers.rule_cases import with_one_way_matrix

RULES = (
    *("windows", "depot hours", "shift length", "wages", "per-shift", "counts", "minutes", "speeds"),
    *("volume", "carriers", "together"),
)
# Each rule with what it needs to bite, and then all at once.
MIXES = {
    "windows": "windows, depot hours",
    "shift length": "shift length",
    "wages": "wages, windows",
    "per-shift": "per-shift, shift length",
    "counts": "counts, per-shift, shift length",
    "minutes": "minutes, windows, wages",
    "speeds": "speeds, shift length, wages",
    "volume": "volume",
    "carriers": "carriers",
    "together": "together",
    "all": ", ".join(RULES),
}


def planner_case(rules, seed, retailers=5, **settings):
    """`rules` is a key of MIXES, or some of RULES between commas."""
    on, draw = set(MIXES.get(rules, rules).split(", ")), random.Random(seed)
    problem = small_problem(seed, retailers)

    def changed(records, columns):
        return tuple(
            replace(
                each, **{k: v for rule in RULES if rule in on for k, v in columns().get(rule, {}).items()}
            )
            for each in records
        )

    def of_retailer():
        opens, service = draw.uniform(420, 800), {"service_min": draw.choice([0, 10, 25])}
        return {
            "windows": draw.choice([{}, *[{"opens": opens, "closes": opens + draw.uniform(20, 200)}] * 3])
            | service,
            "shift length": service,
            "volume": {"volume": draw.uniform(0, 5)},
            "carriers": {"carrier_cost": draw.choice([math.inf, draw.uniform(10, 160)])},
        }

    def of_depot():
        loading = {"load_min": draw.choice([0, 15, 30])}
        return {
            "depot hours": {"opens": draw.uniform(300, 480), "closes": draw.uniform(850, 1100)} | loading,
            "shift length": loading,
            "counts": {"max_vehicles": draw.choice([1, 2, math.inf])},
        }

    def of_vehicle():
        return {
            "shift length": {"shift_hours": draw.uniform(3, 8)},
            "wages": {"cost_per_hour": draw.uniform(5, 40)},
            "per-shift": {"fixed_cost": draw.uniform(40, 120)},
            "counts": {"count": draw.choice([1, 2])},
            "speeds": {"speed_kmh": draw.uniform(25, 70)},
            "volume": {"max_volume": draw.uniform(5, 11)},
        }

    problem = replace(
        problem,
        retailers=changed(problem.retailers, of_retailer),
        depots=changed(problem.depots, of_depot),
        vehicles=changed(problem.vehicles, of_vehicle),
    )
    if "minutes" in on:
        distances = with_one_way_matrix(problem, seed).distances
        pace = np.random.default_rng(seed + 1).uniform(0.5, 2, distances.matrix.shape)
        problem = replace(problem, distances=replace(distances, minutes=distances.matrix * pace))
    chosen = {
        "vehicle_cost": "per-shift"
        if "per-shift" in on
        else draw.choice(["per-trip", "per-trip", "per-vehicle"]),
        "together": draw.choice([0.3, 1.0]) if "together" in on else 0.0,
        "carrier_cost": draw.choice([None, 90.0]) if "carriers" in on else None,
        "cr_vehicle": draw.choice([0.3, 0.6]),
        "cr_depot": 0.7,
        "rounds": draw.choice([1, 3]),
        "effort": "quick",
    }
    return problem, Settings(**chosen | settings)
