import numpy as np
import pytest

from depotwise.model.problem import Problem, Retailer
from depotwise.model.settings import Settings
from depotwise.solvers.solve import solve_problem
from depotwise.studies.suggest import suggest_depots, suggest_vehicle


def towns(*centres, size=25):
    rng = np.random.default_rng(0)
    points = np.vstack([centre + rng.normal(0, 0.02, (size, 2)) for centre in centres])
    return tuple(Retailer(f"R{index}", x, y, 5, 10, 20) for index, (x, y) in enumerate(points.tolist()))


def suggested(retailers):
    vehicles = (suggest_vehicle(retailers, True)[0],)
    return Problem(retailers, suggest_depots(retailers, vehicles, True)[0], vehicles)


def solved(retailers, cr_vehicle=1):
    return solve_problem(suggested(retailers), Settings(cr_vehicle=cr_vehicle, effort="quick"))


@pytest.mark.parametrize("centres", [[(10, 50)], [(10, 50), (12, 50)], [(180, -17)]])
def test_each_town_gets_a_dc_and_routes_of_several_stops(centres):
    plan = solved(towns(*centres), 0.6)
    assert len(plan.depots) == len(centres)
    assert 2 * len(centres) <= len(plan.routes) <= 8 * len(centres)


@pytest.mark.parametrize(
    "retailers",
    [
        (Retailer("Site 1", 10, 50, 1, 2, 3),),
        tuple(Retailer(name, 10, 50, 0, 0, 0) for name in "abc"),
        (*towns((10, 50)), Retailer("giant", 10, 50, 1, 2, 9001)),
    ],
)
def test_odd_retailers_still_get_a_plan_at_full_caution(retailers):
    plan = solved(retailers)
    assert plan.feasible and not plan.problem.depot_index.keys() & plan.problem.retailer_index.keys()


def test_a_stray_point_hardly_moves_the_assumed_costs():
    town = towns((10, 50), size=60)
    usual, strayed = suggested(town), suggested((*town, Retailer("lost", 0, 0, 5, 10, 20)))
    assert strayed.depots[0].fixed_cost == pytest.approx(usual.depots[0].fixed_cost, rel=0.15)
