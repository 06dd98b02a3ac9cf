from dataclasses import replace

import pytest

from depotwise.model.case import Case
from depotwise.solvers.solve import solve_problem
from depotwise.storage.scenarios import scenario_from_json, scenario_to_json
from depotwise.studies.sweep import Cell, Sweep, run_sweep
from depotwise.studies.what_if_sites import with_current, with_status
from depotwise_dashboard.workspace import Workspace
from tests.builders import ardakan


@pytest.fixture
def workspace():
    return solved(fresh())


def fresh(**settings):
    workspace = Workspace(Case(ardakan(), vehicle_cost="per-vehicle"))
    return moved(workspace, effort="quick", **settings)


def moved(workspace, **settings):
    workspace.settings = replace(workspace.settings, **settings)
    return workspace


def solved(workspace):
    workspace.finish_solving(workspace.start_solving())
    return workspace


def total(workspace):
    return round(workspace.plan.cost.total, 1)


def test_a_position_already_visited_needs_no_solve(workspace):
    assert total(solved(moved(workspace, cr_vehicle=0.9))) == 90_819.7
    assert moved(workspace, cr_vehicle=0.6).start_solving() is None
    assert total(workspace) == 89_954.1


def test_a_solve_for_a_position_left_behind_is_stopped_and_dropped():
    workspace = fresh()
    first = workspace.start_solving()
    second = moved(workspace, cr_vehicle=0.9).start_solving()
    workspace.finish_solving(first)
    assert first.stopped and workspace.plan is None
    workspace.finish_solving(second)
    assert total(workspace) == 90_819.7
    assert moved(workspace, cr_vehicle=0.6).plan is None


def test_two_tabs_solving_at_once_get_their_own_answers():
    one, other = fresh(cr_vehicle=0.8), fresh()
    other.try_problem(with_status(other.problem, "DC1", "closed"))
    jobs = one.start_solving(), other.start_solving()
    for workspace, job in zip((one, other), jobs, strict=True):
        workspace.finish_solving(job)
    assert (total(one), total(other)) == (90_238.6, 92_133.2)


def test_a_stopped_solve_keeps_its_best_plan_and_can_be_done_in_full():
    workspace = fresh(seconds=600)
    job = workspace.start_solving()
    job.stop()
    workspace.finish_solving(job)
    assert workspace.plan.feasible and workspace.cut_short
    workspace.solve_again()
    again = workspace.start_solving()
    workspace.cancel_jobs()
    assert again not in (None, job) and again.wait()


def test_an_impossible_position_keeps_the_last_good_plan_and_is_not_tried_twice(workspace):
    solved(moved(workspace, min_depots=9))
    assert "least number of DCs" in workspace.error
    assert workspace.plan is None and workspace.start_solving() is None
    assert round(workspace.last_good.plan.cost.total, 1) == 89_954.1


def test_the_headline_and_the_sweep_adopt_a_cheaper_plan_that_fits():
    workspace = fresh()
    problem, settings = workspace.problem, workspace.settings
    poor = replace(solve_problem(with_status(problem, "DC1", "closed"), settings), problem=problem)
    workspace.sweep = Sweep((Cell(0.6, 1.0, poor),))
    workspace.remember([solve_problem(problem, replace(settings, cr_vehicle=0.1))])
    assert total(workspace) == 92_133.2
    workspace.remember([solve_problem(problem, replace(settings, cr_vehicle=0.8))])
    assert total(workspace) == 90_238.6
    assert workspace.sweep.cells[0].plan.cost == workspace.plan.cost
    assert workspace.plan.settings == settings


def test_the_papers_method_never_borrows_the_searchs_plan(workspace):
    search = workspace.plan
    own = total(solved(moved(workspace, method="gcm")))
    workspace.remember([search])
    assert total(workspace) == own > 90_000


def test_a_sweep_lasts_only_while_thresholds_alone_change(workspace):
    workspace.sweep = run_sweep(workspace.problem, workspace.settings, [0.3])
    assert moved(workspace, cr_vehicle=0.3).plan.cost == workspace.sweep.cells[0].plan.cost
    assert moved(workspace, rounds=5).sweep is None


def test_a_study_is_dropped_when_the_case_changes(workspace):
    results = []
    workspace.run_job("Waiting", lambda monitor: monitor.stop.wait(60), results.append)
    job = workspace.study
    workspace.try_problem(with_status(workspace.problem, "DC1", "closed"))
    workspace.drop_stale_jobs()
    assert job.wait() and job.stopped
    assert workspace.study is None and results == []


def test_undoing_what_ifs_keeps_edits_of_the_data(workspace):
    workspace.try_problem(with_status(workspace.problem, "DC1", "closed"))
    workspace.edit_problem(lambda problem: with_current(problem, ["DC2"], []))
    workspace.undo_what_ifs()
    assert workspace.problem.fingerprint == with_current(ardakan(), ["DC2"], []).fingerprint
    assert workspace.before_what_ifs is None


def test_a_reopened_scenario_has_everything_and_starts_no_solve(workspace):
    workspace.pin("Before", workspace.plan)
    workspace.try_problem(with_status(workspace.problem, "DC2", "open"))
    solved(moved(workspace, cr_vehicle=0.8, rounds=2))
    workspace.sweep = run_sweep(workspace.problem, workspace.settings, [0.8])
    text = scenario_to_json(workspace.scenario())
    other = fresh()
    other.reopen(scenario_from_json(text, "saved.json"))
    assert other.start_solving() is None
    assert (other.plan.cost, other.today.plan.cost) == (workspace.plan.cost, workspace.today.plan.cost)
    assert scenario_to_json(other.scenario()) == text
