"""The fastest ways, on a square block whose one side may be slower than the other three."""

from dataclasses import replace

import numpy as np
import pytest
from geopy.distance import great_circle

from depotwise.inputs.roads import measure, with_roads
from depotwise.model.problem import Depot
from depotwise.storage.packing import Packer
from depotwise.storage.problems import ProblemWriter, read_problems
from depotwise.studies.what_if_sites import with_site
from tests.inputs.roads.test_rules import BLOCK, SIDE, SIDE_KM
from tests.streets import drawn_map, problem_at

CORNERS = problem_at([BLOCK["a"], BLOCK["b"]])
TIMED = replace(CORNERS, vehicles=(replace(CORNERS.vehicles[0], shift_hours=8),))


def town(tags):
    return drawn_map(BLOCK, [("ab", tags), ("bcda", {"maxspeed": "60"})])


@pytest.mark.parametrize(
    ("tags", "sides", "kmh"),
    [
        ({}, 1, 30),
        ({"highway": "primary"}, 1, 60),
        ({"maxspeed": "25 mph"}, 1, 40),
        ({"maxspeed": "DE:urban"}, 1, 50),
        ({"maxspeed": "signals"}, 1, 30),
        ({"maxspeed": "0"}, 1, 30),
        ({"maxspeed": "70;50"}, 1, 50),
        ({"maxspeed": "10"}, 3, 60),
        ({"highway": "living_street"}, 3, 60),
    ],
)
def test_a_leg_takes_the_fastest_way(tags, sides, kmh):
    distances = with_roads(TIMED, town(tags)).distances
    assert distances.matrix[0, 1] == pytest.approx(sides * SIDE_KM, abs=1e-3)
    assert distances.minutes[0, 1] == pytest.approx(60 * sides * SIDE_KM / kmh, abs=1e-3)


def drawn_km(problem):
    line = problem.distances.streets.path(0, 1)[:, ::-1]
    return sum(great_circle(*pair).km for pair in zip(line, line[1:], strict=False))


def test_only_a_timed_problem_gets_minutes_whatever_is_cached():
    for forgetful in (False, True):
        for problem, sides in ((CORNERS, 1), (TIMED, 3)):
            if forgetful:
                measure.forget()
            measured = with_roads(problem, town({"maxspeed": "10"}))
            assert measured.timed == (problem is TIMED)
            assert [measured.km(0, 1), drawn_km(measured)] == pytest.approx([sides * SIDE_KM] * 2, abs=1e-3)


def test_an_added_site_and_a_saved_problem_keep_the_fastest_ways():
    problem = with_site(with_roads(TIMED, town({"maxspeed": "10"})), Depot("New", SIDE / 2, SIDE))
    assert problem.distances.minutes[0] == pytest.approx(SIDE_KM * np.array([0, 3, 1.5]), abs=1e-3)
    writer = ProblemWriter(Packer())
    writer.add(problem)
    (reopened,) = read_problems(writer.stored)
    assert reopened.fingerprint == problem.fingerprint and drawn_km(reopened) == drawn_km(problem)
