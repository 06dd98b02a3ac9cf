import numpy as np
import pytest

from benchmarks.random_problems import random_problem
from depotwise.errors import InputError
from depotwise.model.feasibility import check_feasible
from depotwise.model.settings import Settings
from depotwise.studies.random_problems import paper_problem


@pytest.mark.parametrize("retailers, depots, vehicle, depot", [(30, 5, 300, 900), (100, 7, 800, 10_000)])
def test_the_families_follow_table_1(retailers, depots, vehicle, depot):
    problem = paper_problem(retailers)
    assert len(problem.retailers) == retailers
    assert [(each.capacity, each.fixed_cost) for each in problem.depots] == [(depot, 50)] * depots
    assert [(each.capacity, each.fixed_cost) for each in problem.vehicles] == [(vehicle, 10)]
    assert problem.points.min() >= 0 and problem.points.max() <= 100
    assert (problem.demands >= (10, 36, 61)).all() and (problem.demands <= (35, 60, 110)).all()
    assert depots * (depot // 110) >= retailers, "so every draw is feasible at Cr** = 1"


def test_the_seed_decides_the_draw():
    assert (
        paper_problem(30, 1).fingerprint == paper_problem(30, 1).fingerprint != paper_problem(30).fingerprint
    )
    assert random_problem(9, 2).fingerprint == random_problem(9, 2).fingerprint
    assert random_problem(9, 2).fingerprint != random_problem(9, 2, seed=1).fingerprint


def test_other_sizes_are_no_paper_problem():
    with pytest.raises(InputError, match="Use 30 or 100"):
        paper_problem(50)


@pytest.mark.parametrize("retailers, depots, stops", [(1, 1, 1), (50, 3, 1), (2000, 40, 300)])
def test_random_problems_have_room_at_the_strictest_thresholds(retailers, depots, stops):
    problem = random_problem(retailers, depots, stops_per_route=stops, vehicle_types=3)
    check_feasible(problem, Settings(cr_vehicle=1))
    assert sum(depot.capacity for depot in problem.depots) >= 1.2 * problem.demands[:, 2].sum()
    assert problem.vehicles[0].capacity >= problem.demands.max()


def test_crisp_and_geographic_versions_are_the_same_problem():
    flat, other = random_problem(40, 4), random_problem(40, 4, fuzzy=False, geographic=True)
    assert (other.demands == flat.demands[:, [1]]).all()
    assert other.km(0, np.arange(44)) == pytest.approx(flat.km(0, np.arange(44)), rel=0.01)
