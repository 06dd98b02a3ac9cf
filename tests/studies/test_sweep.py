import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np
import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError, NoPlanFoundError
from depotwise.model.case import Case
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.outputs.tables import sweep_csv
from depotwise.solvers.contract import Monitor
from depotwise.solvers.solve import solve_problem
from depotwise.storage.scenarios import Scenario, scenario_from_json, scenario_to_json
from depotwise.studies import sweep_tasks
from depotwise.studies.pool import NoPlan
from depotwise.studies.random_problems import paper_problem
from depotwise.studies.sweep import TENTHS, Cell, Sweep, run_sweep, sweep_case
from tests.brute_force import optimal_total
from tests.builders import FIXTURES, ardakan, csv_rows, small_problem
from tests.solvers.planner_cases import planner_case
from tests.solvers.rule_cases import with_depot, with_vehicles

QUICK = Settings(effort="quick")
LEVELS = (0.2, 0.6, 1.0)


class Recording(ThreadPoolExecutor):
    """Keeps the settings of every solve."""

    def __init__(self):
        super().__init__(2)
        self.solves = []

    def submit(self, task, problem, settings, monitor):
        self.solves.append(settings)
        return super().submit(task, problem, settings, monitor)


def table(sweep):
    return [
        (cell.cr_vehicle, cell.cr_depot, cell.reason, cell.plan and cell.plan.routes) for cell in sweep.cells
    ]


def one_route_each(problem):
    return [Route("DC1", "NISSAN", (name,)) for name in problem.retailer_index]


def test_the_ardakan_curve_is_the_exact_one():
    optima = {
        float(row["cr_vehicle"]): float(row["per_vehicle"])
        for row in csv_rows(FIXTURES / "ardakan_optima.csv")
    }
    sweep = run_sweep(ardakan(), Settings(vehicle_cost="per-vehicle"), optima)
    assert {cell.cr_vehicle: cell.plan.cost.total for cell in sweep.cells} == pytest.approx(optima, rel=1e-4)


@pytest.mark.parametrize("method", ["search", "milp"])
def test_every_cell_is_optimal_though_solves_are_skipped(method):
    problem = small_problem(2, 4)
    with Recording() as executor:
        sweep = run_sweep(problem, replace(QUICK, method=method), LEVELS, LEVELS, executor=executor)
    assert 3 < len(executor.solves) < 9
    for cell in sweep.cells:
        settings, cost = cell.plan.settings, cell.plan.cost
        assert (settings.cr_vehicle, settings.cr_depot, settings.threads) == (
            cell.cr_vehicle,
            cell.cr_depot,
            None,
        )
        assert evaluate(problem, cell.plan.routes, settings).feasible
        total = cost.total if method == "search" else cost.total - cost.failures
        assert total == pytest.approx(optimal_total(problem, settings, method == "search"), rel=1e-4)


def test_the_searchs_total_never_falls_as_a_threshold_rises_even_when_solves_are_erratic(monkeypatch):
    def erratic(problem, settings, monitor):
        return solve_problem(problem, replace(settings, method="gcm"))

    monkeypatch.setattr(sweep_tasks, "solve_problem", erratic)
    searched, own = (
        run_sweep(paper_problem(30), replace(QUICK, method=method), TENTHS[2:7], (0.5, 1))
        for method in ("search", "gcm")
    )
    totals, raw = (np.reshape([plan.cost.total for plan in each.plans], (2, 5)) for each in (searched, own))
    assert (np.diff(raw, axis=1) < 0).any()
    assert (np.diff(totals, axis=0) >= 0).all() and (np.diff(totals, axis=1) >= 0).all()
    assert all(evaluate(plan.problem, plan.routes, plan.settings).feasible for plan in searched.plans)


@pytest.mark.parametrize("problem, solves", [(ardakan(), 2), (paper_problem(30), 4)])
def test_the_papers_method_gives_each_cell_its_own_answer(problem, solves):
    with Recording() as executor:
        sweep = run_sweep(problem, replace(QUICK, method="gcm"), (0.3, 0.6), (0.5, 1), executor=executor)
    assert len(executor.solves) == solves
    assert [plan.routes for plan in sweep.plans] == [
        solve_problem(problem, plan.settings).routes for plan in sweep.plans
    ]


def test_depots_with_room_cost_one_row_of_solves_on_one_thread_each():
    with Recording() as executor:
        sweep = run_sweep(ardakan(), QUICK, TENTHS, TENTHS, executor=executor)
    assert len(sweep.plans) == 100
    assert [settings.threads for settings in executor.solves] == [1] * 10


def test_known_plans_fill_only_the_cells_whose_thresholds_and_rules_they_meet(monkeypatch):
    def luckless(*_):
        raise NoPlanFoundError("None found.")

    monkeypatch.setattr(sweep_tasks, "solve_problem", luckless)
    problem = with_vehicles(ardakan(), capacity=70)
    sweep = run_sweep(problem, QUICK, LEVELS, known=[one_route_each(problem)])
    assert [(cell.reason, cell.kind) for cell in sweep.cells] == [("", None)] * 2 + [
        ("None found.", "not-found")
    ]
    closed = with_depot(problem, 0, status="closed")
    assert run_sweep(closed, QUICK, LEVELS, known=[one_route_each(problem)]).plans == ()


def test_an_impossible_cell_says_why():
    first, last = run_sweep(with_vehicles(ardakan(), capacity=70), QUICK, (1, 0.6, 0.6)).cells
    assert first.plan and first.kind is None
    assert last.kind == "impossible" and "R12" in last.reason


def test_processes_give_the_same_table_as_threads():
    problem = paper_problem(30)
    local = run_sweep(problem, QUICK, LEVELS, (0.5, 1))
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert table(run_sweep(problem, QUICK, LEVELS, (0.5, 1), executor=executor)) == table(local)
    assert all(plan.problem is problem for plan in local.plans)


def test_a_task_sends_back_routes_alone():
    assert len(pickle.dumps(sweep_tasks.solve_cell(paper_problem(100), QUICK))) < 2_000


def test_progress_runs_to_the_end():
    heard = []
    run_sweep(ardakan(), QUICK, LEVELS, LEVELS, monitor=Monitor(heard.append))
    assert (heard[0].fraction < 1, heard[-1].fraction, heard[-1].stage) == (True, 1, "Solved 9 of 9 settings")


def test_a_stop_ends_running_solves_and_marks_their_cells():
    monitor = Monitor(lambda progress: monitor.stop.set())
    sweep = run_sweep(ardakan(), Settings(seconds=3600), LEVELS, LEVELS, monitor=monitor)
    assert [cell.stopped for cell in sweep.cells] == [True] * 9
    assert not sweep.covers(LEVELS, LEVELS)


@pytest.mark.parametrize("levels", [[], [0.5, 1.5], [float("nan")], ["high"]])
def test_bad_thresholds_are_refused_before_any_solve(levels):
    with Recording() as executor, pytest.raises(InputError, match="from 0 to 1"):
        run_sweep(ardakan(), QUICK, [0.5], levels, executor=executor)
    assert executor.solves == []


def test_merging_keeps_plans_over_stopped_cells():
    plan = evaluate(ardakan(), one_route_each(ardakan()), QUICK)
    older = Sweep((Cell(0.3, 1, plan), Cell(0.5, 1, None, "Stopped.", "stopped")))
    newer = Sweep(
        (Cell(0.9, 0.5, plan), Cell(0.1 + 0.2, 1, None, "Stopped.", "stopped"), Cell(0.5, 1, None, "No."))
    )
    assert older.merged(newer).cells == (newer.cells[0], older.cells[0], newer.cells[2])


@pytest.mark.parametrize("seed", range(2))
def test_cells_with_shifts_and_carriers_are_optimal_and_outlast_a_scenario(seed):
    problem, settings = planner_case("per-shift, shift length, carriers, together", seed, carrier_cost=90.0)
    case = Case(replace(problem, depots=(replace(problem.depots[0], current=True), *problem.depots[1:])))
    sweep = sweep_case(case, settings, [0.3, 0.9], [0.5, 1])
    totals = [plan.cost.total for plan in sweep.plans]
    optima = [optimal_total(problem, plan.settings) for plan in sweep.plans]
    assert len(totals) == 4 and totals == pytest.approx(optima, rel=2e-3)
    assert any(plan.carrier or len(plan.shifts) < len(plan.routes) for plan in sweep.plans)
    opened = scenario_from_json(scenario_to_json(Scenario(case, settings, None, sweep=sweep)), "file")
    assert sweep_csv(opened.sweep) == sweep_csv(sweep)


def test_a_known_plan_with_no_routes_serves_a_sweep(monkeypatch):
    monkeypatch.setattr(sweep_tasks, "solve_cell", lambda *_: NoPlan("not-found", "None found."))
    case = Case(with_depot(small_problem(0), 0, status="open"))
    (plan,) = sweep_case(case, Settings(carrier_cost=1), [0.5], known=[()]).plans
    assert (plan.routes, plan.cost.carrier) == ((), 6)
