"""What is said of the choice of DCs, of today and of the risk."""

from dataclasses import replace

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.model.case import Case
from depotwise.model.plan import Firmness, Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.outputs import wording
from depotwise.solvers.contract import Solution
from depotwise.solvers.solve import costed, solve_problem
from depotwise.storage.scenarios import Scenario, scenario_from_json, scenario_to_json
from depotwise.studies import pool, sweep_tasks, what_if
from depotwise.studies.caution import caution_sentence
from depotwise.studies.pool import PlanPool
from depotwise.studies.sweep import Cell, Sweep, sweep_case
from depotwise.studies.today import BEST_ROUTES, Today, propose, saving

QUICK = Settings(effort="quick")
# The sites share a point, so plans differ by their rents alone.
RENTS = {"A": 100, "B": 103, "C": 120, "D": 150}
PROBLEM = Problem(
    (Retailer("R", 3, 4, 1, 1, 1),),
    tuple(Depot(name, 0, 0, fixed_cost=rent, current=name == "B") for name, rent in RENTS.items()),
    (Vehicle("van", 9),),
    geographic=False,
)


def routes(depot):
    return (Route(depot, "van", ("R",)),)


def found(depot, runner_up="", settings=QUICK):
    return costed(
        PROBLEM, settings, Solution(routes(depot), runner_up=runner_up and routes(runner_up), noise=5)
    )


@pytest.mark.parametrize(
    ("own", "known", "best", "rival"),
    [
        ("AC", "", "A", "C"),
        ("CA", "", "A", "C"),
        ("AC", "B", "A", "B"),
        ("CD", "A", "A", "C"),
        ("CD", "BA", "A", "B"),
    ],
)
def test_the_next_best_is_the_cheapest_other_set_from_any_source(own, known, best, rival):
    plan = PlanPool(map(found, known)).improve(found(*own))
    assert (plan.depot_ids, plan.firmness.depots) == ((best,), (rival,))
    assert plan.firmness.extra == pytest.approx(RENTS[rival] - RENTS[best])
    assert plan.firmness.firm == (rival != "B")


@pytest.mark.parametrize(
    ("rival", "told"),
    [("ABCDEFGI", "with I; without H"), ("ABCDEFG", "without H"), ("ABCDEFGHI", "with I"), ("AI", "A, I")],
)
def test_a_long_next_best_set_is_told_by_how_it_differs(rival, told):
    sites = tuple(Depot(name, 0, 0, status="open" if name < "I" else "candidate") for name in "ABCDEFGHI")
    plan = evaluate(replace(PROBLEM, depots=sites), routes("A"), QUICK)
    plan = replace(plan, firmness=Firmness(tuple(rival), 9, 1, 1))
    assert f"tried ({told}) costs" in wording.firmness_sentence(plan, None)


def test_the_line_says_firm_too_close_or_nothing():
    assert "is firm: the next-best set tried (C) costs 20.0" in wording.firmness_sentence(
        found("A", "C"), None
    )
    assert "too close to call" in wording.firmness_sentence(found("A", "B"), None)
    line = wording.firmness_sentence(found("A", "C"), Today(found("B"), BEST_ROUTES))
    assert line.startswith("Too close to call: moving from today's DCs saves 3.0")
    assert (
        wording.firmness_sentence(solve_problem(replace(PROBLEM, depots=PROBLEM.depots[:1]), QUICK), None)
        == ""
    )


def test_firmness_comes_through_a_sweep_and_a_scenario():
    sweep = sweep_case(Case(PROBLEM), QUICK, [0.5], [0.5, 1])
    opened = scenario_from_json(scenario_to_json(Scenario(Case(PROBLEM), QUICK, None, sweep=sweep)), "file")
    assert [plan.firmness for plan in opened.sweep.plans] == [plan.firmness for plan in sweep.plans]
    assert [(plan.firmness.depots, plan.firmness.extra) for plan in sweep.plans] == [(("B",), 3)] * 2


def test_an_unlucky_sweep_keeps_todays_dcs(monkeypatch):
    monkeypatch.setattr(sweep_tasks, "solve_problem", lambda _, settings, monitor: found("C", "D", settings))
    plans = sweep_case(Case(PROBLEM), Settings(), [0.3, 0.9], [0.5, 1]).plans
    assert [(plan.depot_ids, plan.firmness.depots) for plan in plans] == [(("B",), ("C",))] * 4


def test_an_idle_current_dc_is_paid_for_today():
    plan, today = propose(PROBLEM, QUICK, routes("A"))
    assert today.plan.cost.depots == 203
    assert saving(today, plan).total == pytest.approx(103)


def test_the_search_starts_from_the_best_known_plans(monkeypatch):
    given = []
    monkeypatch.setattr(pool, "solve_problem", lambda *args: given.extend(args[3]) or found("D"))
    PlanPool(map(found, "CBBD")).solve(PROBLEM, QUICK)
    assert [start[0].depot for start in given] == ["B", "C"]


def test_the_runner_ups_draw_on_the_search_today_and_known_plans(monkeypatch):
    monkeypatch.setattr(what_if, "_neighbours", lambda plan: [])
    study = what_if.runner_ups(found("A", "C"), known=[found("D")])
    assert [finding.label for finding in study.findings] == ["B", "C", "D"]


def test_daily_run_outs_are_counted():
    retailers = tuple(Retailer(f"R{at}", 1, at, 0, 9, 18) for at in range(20))
    trips = [Route("A", "van", (each.id,)) for each in retailers]
    plan = evaluate(replace(PROBLEM, retailers=retailers), trips, Settings(cr_vehicle=0.5))
    assert wording.run_out_risk(plan) == "10.0 routes a day"
    assert "10.0 routes running out a day" in caution_sentence(Sweep((Cell(0.5, 1, plan),)), 0.5, 1)
