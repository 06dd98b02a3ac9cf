from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from depotwise.errors import InputError
from depotwise.inputs.roads import with_roads
from depotwise.model.distances import Distances
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.model.streets import Streets
from depotwise.solvers.contract import Monitor
from depotwise.solvers.solve import solve_problem
from depotwise.studies.what_if import cost_by_depot_count, runner_ups, sensitivity
from depotwise.studies.what_if_sites import site_changes, typical_site, with_site, with_status
from tests.builders import ardakan
from tests.streets import drawn_map, problem_at

SETTINGS = Settings(vehicle_cost="per-vehicle", effort="quick")


def line(depots, shops=(0, 100)):
    """Each retailer fills a van, so a plan costs its rents plus twice each way to the nearest open DC."""
    retailers = tuple(Retailer(f"R{x}", x, 0, 10, 10, 10) for x in shops)
    return Problem(retailers, tuple(depots), (Vehicle("van", 12),), geographic=False)


def by_hand(problem):
    return {
        tuple(site.id for site in sites): sum(site.fixed_cost for site in sites)
        + sum(2 * min(abs(site.x - shop.x) for site in sites) for shop in problem.retailers)
        for size in range(1, len(problem.depots) + 1)
        for sites in combinations(problem.depots, size)
    }


def test_ardakans_runner_up_is_dc5():
    study = runner_ups(solve_problem(ardakan(), SETTINGS))
    first = study.findings[0]
    assert first.plan.depot_ids == ("DC5",)
    assert first.plan.cost.total == pytest.approx(92_133.2, abs=0.1)
    assert first.extra == pytest.approx(92_133.2 - 89_954.1, abs=0.2)
    assert [each.extra for each in study.findings] == sorted(each.extra for each in study.findings)


def test_the_runner_up_can_be_the_same_dcs_and_one_more():
    problem = line([Depot("A", 0, 0, fixed_cost=10), Depot("B", 100, 0, fixed_cost=205)])
    first = runner_ups(solve_problem(problem, SETTINGS)).findings[0]
    assert (first.plan.depot_ids, first.extra) == (("A", "B"), pytest.approx(5))


def test_cost_by_number_of_dcs_equals_enumeration():
    sites = [Depot(f"D{x}", x, 0, fixed_cost=cost) for x, cost in ((5, 60), (48, 75), (90, 50))]
    problem = line(sites, shops=(0, 10, 50, 80, 100))
    costs = by_hand(problem)
    study = cost_by_depot_count(solve_problem(problem, SETTINGS))
    assert [each.plan.cost.total for each in study.findings] == pytest.approx(
        [min(cost for ids, cost in costs.items() if len(ids) == size) for size in (1, 2, 3)]
    )


def test_a_number_of_dcs_that_cannot_work_has_its_reason():
    problem = line([Depot("A", 0, 0, capacity=10), Depot("B", 100, 0, capacity=10)])
    one, two = cost_by_depot_count(solve_problem(problem, SETTINGS)).findings
    assert one.plan is None and "too small" in one.reason
    assert two.extra == 0


def test_a_cheaper_number_that_the_rules_forbid_is_shown_but_not_adopted():
    problem = line([Depot("A", 0, 0, fixed_cost=10), Depot("B", 100, 0, fixed_cost=20)])
    plan = solve_problem(problem, replace(SETTINGS, max_depots=1))
    study = cost_by_depot_count(plan)
    assert study.best is plan
    assert study.findings[1].extra == pytest.approx(-180)


@pytest.mark.parametrize("study", [runner_ups, cost_by_depot_count, sensitivity])
def test_a_variant_that_beats_the_headline_becomes_the_best(study):
    problem = line([Depot("A", 0, 0, fixed_cost=10), Depot("B", 100, 0, fixed_cost=20)])
    poor = replace(solve_problem(with_status(problem, "A", "closed"), SETTINGS), problem=problem)
    found = study(poor)
    assert found.best.cost.total == pytest.approx(30)
    assert all(each.extra >= 0 for each in found.findings)


def test_sensitivity_tells_holding_from_changing_and_from_not_coping():
    problem = line([Depot("A", 0, 0, capacity=22, fixed_cost=10), Depot("B", 100, 0, fixed_cost=230)])
    less, more, cheap, dear = sensitivity(solve_problem(problem, SETTINGS)).findings
    assert (less.extra, cheap.extra) == (0, 0)
    assert more.plan.depot_ids == ("A", "B") and more.extra is None and "too small" in more.reason
    assert dear.plan.depot_ids == ("A", "B") and dear.extra == pytest.approx(10 + 240 - (10 + 230))


def test_a_stopped_study_keeps_only_its_finished_variants():
    monitor = Monitor()
    monitor.on_progress = lambda progress: progress.stage.startswith("Variant 2") and monitor.stop.set()
    study = cost_by_depot_count(solve_problem(ardakan(), SETTINGS), monitor)
    assert [each.label for each in study.findings] == ["1"]
    assert not study.complete


def test_an_added_site_is_typical_and_has_an_id_of_its_own():
    problem = ardakan()
    for _ in range(2):
        problem = with_site(problem, typical_site(problem, 54.02 + 360, 32.31))
    site = problem.depots[-1]
    assert (site.id, site.x, site.capacity, site.fixed_cost) == ("New 2", pytest.approx(54.02), 4000, 84_000)
    changed = with_status(with_status(problem, "DC1", "closed"), "New 2", "open")
    assert site_changes(ardakan(), changed) == ["DC1 closed", "New 1 added", "New 2 added and forced open"]


def test_a_site_cannot_be_added_to_the_planners_own_matrix():
    problem = replace(line([Depot("A", 0, 0)]), distances=Distances("matrix", matrix=np.ones((3, 3))))
    with pytest.raises(InputError, match="no distances for a new site"):
        with_site(problem, typical_site(problem, 5, 5))


def test_an_added_site_is_measured_along_the_same_roads():
    pytest.importorskip("osmium")
    corners = {"a": (0.0, 0.0), "b": (0.01, 0.0), "c": (0.01, 0.01)}
    problem = with_roads(problem_at([corners["a"], corners["b"]]), drawn_map(corners, [("abc", {})]))
    problem = with_site(problem, typical_site(problem, *corners["c"]))
    assert problem.km(0, problem.depot_node("New 1")) == pytest.approx(2 * 1.112, rel=1e-3)
    saved = replace(problem.distances, streets=Streets.from_arrays(problem.distances.streets.to_arrays()))
    with pytest.raises(InputError, match="road file again"):
        with_site(replace(problem, distances=saved), typical_site(problem, 0, 0))
