import math
from dataclasses import replace

import numpy as np
import pytest

from depotwise.errors import InfeasibleError
from depotwise.model.distances import Distances
from depotwise.model.feasibility import check_feasible
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings

NEAR, FAR = Retailer("near", 1, 0, 10, 20, 40), Retailer("far", 30, 0, 10, 50, 100)
EAST, WEST = Depot("east", 0, 0), Depot("west", -5, 0)
PROBLEM = Problem((NEAR, FAR), (EAST, WEST), (Vehicle("van", 100),), geographic=False)


def depots(**change):
    return {"depots": (replace(EAST, **change), replace(WEST, **change))}


def van(capacity=100, **limits):
    return {"vehicles": (Vehicle("van", capacity, **limits),)}


@pytest.mark.parametrize(
    ("change", "settings", "words"),
    [
        (van(70), {"cr_vehicle": 0.9}, r"every vehicle.*: far\..*highest Cr\* that would work is 0\.7\."),
        (van(5), {}, r"near, far.*No lower Cr\* would help"),
        (
            depots(capacity=105),
            {"max_depots": 1},
            r"allow more DCs.*highest Cr\*\* that would work is 0\.75\.",
        ),
        (depots(capacity=80), {}, r"none holds far.*would work is 0\.8\."),
        (van(65, count=1), {}, r"count of van.*would work is 0\.45\."),
        (van(max_km=50), {}, r"max_km.*reach far .*at least 60"),
        (van(count=0), {}, "count of 0"),
        (depots(status="closed"), {}, "every DC is closed"),
        (depots(status="open"), {"max_depots": 1}, "east, west must stay open"),
        ({}, {"min_depots": 3}, "allow only 2"),
    ],
)
def test_an_impossible_problem_names_its_rule_and_remedy(change, settings, words):
    with pytest.raises(InfeasibleError, match=words):
        check_feasible(replace(PROBLEM, **change), Settings(**settings))


def test_the_highest_threshold_named_is_the_last_that_passes():
    problem = replace(PROBLEM, **van(70))
    check_feasible(problem, Settings(cr_vehicle=0.7))
    with pytest.raises(InfeasibleError):
        check_feasible(problem, Settings(cr_vehicle=0.71))


def test_a_way_past_another_retailer_counts_as_reach():
    matrix = np.ones((4, 4)) - np.eye(4)
    matrix[2:, 1] = 1000
    problem = replace(PROBLEM, distances=Distances("matrix", matrix=matrix), **van(math.inf, max_km=3))
    check_feasible(problem, Settings())
    with pytest.raises(InfeasibleError, match="reach far"):
        check_feasible(replace(problem, **van(max_km=2.9)), Settings())
