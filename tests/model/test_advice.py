import math
import random
import re
from collections import Counter
from dataclasses import replace

import pytest

from depotwise.errors import InfeasibleError
from depotwise.model.feasibility import check_feasible
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.solve import solve_problem
from tests.brute_force import optimal_total

HUB = Depot("Hub", 0, 0)
PAIRED = [(50, 50, 70), (40, 40, 60), *[(30, 30, 40)] * 3, (20, 20, 30)]


def problem_of(demands, vehicles, depots=(HUB,)):
    retailers = tuple(Retailer(f"R{at}", at + 1, at % 3, *demand) for at, demand in enumerate(demands))
    return Problem(retailers, tuple(depots), tuple(vehicles), geographic=False)


@pytest.mark.parametrize(
    ("demands", "van", "hub", "words"),
    [
        (
            [(20, 30, 60), *[(20, 30, 40)] * 2, (10, 15, 20)],
            Vehicle("van", 50, count=2),
            HUB,
            "work is 0.25.$",
        ),
        (PAIRED, Vehicle("van", 100, count=2), HUB, "work is 0.5.$"),
        (PAIRED, Vehicle("van", 100), replace(HUB, max_vehicles=2), "max_vehicles of Hub.*work is 0.5.$"),
        (PAIRED, Vehicle("van", 100), replace(HUB, max_vehicles=0), "max_vehicles of 0"),
    ],
)
def test_the_advice_minds_every_limit(demands, van, hub, words):
    with pytest.raises(InfeasibleError, match=words):
        check_feasible(problem_of(demands, [van], [hub]), Settings(cr_vehicle=0.9))


def test_advice_is_true_against_brute_force():
    draw, seen = random.Random(1), Counter()

    def possible(problem, settings):
        return optimal_total(problem, settings, failures=False) < math.inf

    for _ in range(120):
        demands = [sorted(draw.randint(5, 60) for _ in range(3)) for _ in range(4)]
        depots = [
            Depot(name, 0, at, capacity=draw.choice([70, 110, math.inf]), max_vehicles=draw.choice([1, 2, 4]))
            for at, name in enumerate("AB")
        ]
        van = Vehicle(
            "van", draw.randint(30, 80), count=draw.randint(1, 4), max_km=draw.choice([11, math.inf])
        )
        problem = problem_of(demands, [van], depots)
        paying = draw.choice(["per-trip", "per-vehicle"])
        settings = Settings(
            cr_vehicle=0.9, vehicle_cost=paying, max_depots=draw.choice([1, 2]), effort="quick"
        )
        try:
            check_feasible(problem, settings)
            continue
        except InfeasibleError as error:
            message = str(error)
        assert not possible(problem, settings)
        names = {"*": "cr_vehicle", "**": "cr_depot"}
        if found := re.search(r"highest Cr(\*+) that would work is ([\d.]+)\.$", message):
            seen["highest"] += 1
            name, level = names[found[1]], float(found[2])
            assert solve_problem(problem, replace(settings, **{name: level})).feasible
            assert not possible(problem, replace(settings, **{name: level + 0.01}))
        elif found := re.search(r"No lower Cr(\*+) ", message):
            seen["none"] += 1
            assert not possible(problem, replace(settings, **{names[found[1]]: 0}))
    assert seen["highest"] > 5 and seen["none"] > 5
