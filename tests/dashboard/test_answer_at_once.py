"""Provisional plans, and neighbouring positions that are solved while idle."""

import threading
from concurrent.futures import CancelledError
from dataclasses import replace

import pytest

from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise_dashboard import jobs
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.neighbours import next_positions
from tests.dashboard.test_workspace import fresh, moved, solved, total


@pytest.fixture
def workspace(monkeypatch):
    monkeypatch.setattr(jobs, "IDLE_SECONDS", 0)
    workspace = solved(fresh())
    yield workspace
    workspace.cancel_jobs()


def repaired(workspace, **settings):
    workspace.finish_repair(moved(workspace, **settings).start_repair())
    return workspace


def test_a_move_shows_a_valid_provisional_plan_and_then_the_final_one(workspace):
    early = repaired(workspace, cr_vehicle=0.9).plan
    assert workspace.improving and early.provisional and workspace.today.plan.provisional
    assert min(route.credibility for route in (*early.routes, *workspace.today.plan.routes)) >= 0.9
    assert workspace.scenario().plan is early
    assert not any(plan.provisional for plan in workspace.known.plans)
    assert total(solved(workspace)) == 90_819.7
    assert not (workspace.improving or workspace.plan.provisional or workspace.today.plan.provisional)


def test_a_solve_that_has_ended_changes_nothing_until_it_is_taken_in(workspace):
    early = repaired(workspace, cr_vehicle=0.9).plan
    assert workspace.start_solving().wait()
    assert workspace.plan is early


def test_stopping_keeps_at_least_the_provisional_plan(workspace):
    early = repaired(workspace, cr_vehicle=0.9, seconds=600).plan
    job = workspace.start_solving()
    job.stop()
    workspace.finish_solving(job)
    assert workspace.cut_short and not workspace.plan.provisional
    assert workspace.plan.cost.total <= early.cost.total


@pytest.mark.parametrize("change", [{"method": "gcm"}, {"min_depots": 9}])
def test_other_methods_and_impossible_positions_get_no_provisional_plan(workspace, change):
    assert repaired(workspace, **change).plan is None


def test_other_retailers_get_no_provisional_plan(workspace):
    retailers = tuple(replace(each, x=each.x + 0.01) for each in workspace.problem.retailers)
    workspace.edit_problem(lambda problem: replace(problem, retailers=retailers))
    assert workspace.start_repair() is None


def test_restored_answers_are_as_they_were_and_a_provisional_one_goes_on_improving(workspace):
    early = repaired(workspace, cr_vehicle=0.9).plan
    other = fresh(cr_vehicle=0.9)
    other.restore(workspace.answers())
    assert other.improving and other.plan is early
    assert total(solved(other)) == 90_819.7
    assert moved(other, cr_vehicle=0.6).start_solving() is None and total(other) == 89_954.1


def test_other_units_relabel_the_answer_without_a_solve(workspace):
    units = Units("€", "kg")
    for position in ({}, {"cr_vehicle": 0.9}):
        cost = repaired(workspace, **position).plan.cost
        units = replace(units, currency=units.currency + "!")
        workspace.set_units(units)
        assert workspace.start_repair() is None and (workspace.improving or not workspace.start_solving())
        plans = workspace.plan, workspace.today.plan, workspace.outcome.plan
        assert {plan.problem.units for plan in plans} == {units}
        assert workspace.plan.cost == cost and workspace.plan is workspace.plan


def test_neighbours_leave_the_screen_alone_and_are_final_when_visited(workspace):
    shown = workspace.plan
    workspace.solve_neighbours()
    started = dict(workspace.neighbours.jobs)
    assert len(started) == 3 and all(job.wait() for job in started.values())
    solved(workspace).solve_neighbours()
    assert workspace.plan is shown and workspace.neighbours.jobs == started
    assert moved(workspace, cr_vehicle=0.65).start_repair() is None
    assert workspace.start_solving() is started[workspace.position]
    assert total(solved(workspace)) == total(solved(fresh(cr_vehicle=0.65)))


def test_a_closed_tab_cancels_its_neighbours(workspace):
    with jobs.requested():
        workspace.solve_neighbours()
        started = list(workspace.neighbours.jobs.values())
        workspace.cancel_jobs()
    for job in started:
        with pytest.raises(CancelledError):
            job.collect()


def test_a_speculative_job_pauses_for_a_requested_one(workspace):
    steps, under_way, asked, begun = [], *(threading.Event() for _ in range(3))

    def speculate(monitor):
        under_way.set()
        asked.wait()
        begun.set()
        monitor.stop.is_set()
        steps.append("speculative")

    def request(monitor):
        asked.set()
        begun.wait()
        steps.append("requested" if not ahead.wait(0.2) else "overtaken")

    ahead = Job("Ahead", speculate, print, speculative=True)
    under_way.wait()
    assert Job("Asked for", request, print).wait() and ahead.wait()
    assert steps == ["requested", "speculative"]


def test_the_next_step_of_the_moving_slider_comes_first():
    nearby = next_positions(Settings(cr_vehicle=0, cr_depot=0.9), Settings(cr_vehicle=0, cr_depot=0.95))
    assert [(each.cr_vehicle, each.cr_depot) for each in nearby] == [(0, 0.85), (0.05, 0.9), (0, 0.95)]


@pytest.mark.parametrize("slow", [{"method": "milp"}, {"seconds": 600}, {"effort": "thorough"}])
def test_long_solves_are_never_made_unasked(slow):
    assert next_positions(Settings(**slow), Settings()) == []
