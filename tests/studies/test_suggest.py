import numpy as np
import pytest

from depotwise.model.problem import Problem, Retailer
from depotwise.model.settings import Settings
from depotwise.solvers.solve import solve_problem
from depotwise.studies.suggest import site_names, suggest_depots, suggest_vehicle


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


def test_sites_are_named_for_their_towns_and_keep_their_ids():
    depots = suggested(towns((-8.61, 41.15), (-74.08, 4.62), (-30, 30))).depots
    assert [depot.id for depot in depots] == [f"Site {number + 1}" for number in range(len(depots))]
    assert len({depot.label for depot in depots}) == len(depots)
    assert {depot.name.split()[0] for depot in depots if depot.x < -70} == {"Bogotá"}
    assert any(depot.name.startswith("Porto") for depot in depots)
    assert {depot.name for depot in depots if -40 < depot.x < -20} == {""}


def test_sites_of_one_town_are_told_apart_by_their_side():
    points = [(-74.08, 4.61), (-74.08, 4.70), (-74.081, 4.701), (-74.14, 4.61), (54.37, 31.9), (54.0, 32.5)]
    assert site_names(points) == [
        *("Bogotá centre", "Bogotá north 1", "Bogotá north 2", "Bogotá west"),
        *("Yazd", "21 km north of Ardakān"),
    ]


def test_sites_on_a_flat_plane_have_no_town():
    retailers = towns((10, 50))
    depots, _ = suggest_depots(retailers, [suggest_vehicle(retailers, False)[0]], False)
    assert {depot.name for depot in depots} == {""}


def test_a_site_never_takes_the_name_of_a_retailer():
    depots = suggested((Retailer("R1", -8.61, 41.15, 1, 2, 3, name="PORTO"),)).depots
    assert [depot.name for depot in depots] == ["Porto site"]
