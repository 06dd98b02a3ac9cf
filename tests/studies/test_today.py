from dataclasses import replace

import numpy as np
import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.model.distances import Distances
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.solve import solve_problem
from depotwise.studies import today as module
from depotwise.studies.today import Today, current_status, learn_from, propose, saving
from depotwise.studies.what_if_sites import with_current, with_status
from tests.builders import ardakan

SETTINGS = Settings(vehicle_cost="per-vehicle", effort="quick")
TODAY = pytest.approx(102_555.2, abs=0.1)


def driven(problem, size=15):
    """Made-up routes in the order of the table, too full for the NISSAN."""
    ids = list(problem.retailer_index)
    return tuple(Route("DC3", "NISSAN", tuple(ids[at : at + size])) for at in range(0, len(ids), size))


def test_ardakan_today_and_its_saving_are_the_exact_optima():
    plan, today = propose(ardakan(), SETTINGS)
    assert today.plan.cost.total == TODAY
    saved = saving(today, plan)
    assert saved.total == pytest.approx(102_555.2 - 89_954.1, abs=0.2)
    assert saved.share == pytest.approx(0.12287, abs=1e-4)
    assert saved.from_routes is None


def test_closing_todays_dc_flags_today_but_keeps_it():
    plan, today = propose(with_status(ardakan(), "DC3", "closed"), SETTINGS)
    assert today.plan.cost.total == TODAY
    assert {violation.rule for violation in today.plan.violations} == {"closed"}
    assert plan.feasible


def test_today_does_not_pay_for_a_site_that_is_only_to_be_opened():
    today = current_status(with_status(ardakan(), "DC2", "open"), replace(SETTINGS, min_depots=2))
    assert today.plan.cost.total == TODAY


def test_today_pays_for_a_current_dc_that_the_best_routes_leave_idle():
    problem = with_current(ardakan(), ["DC3", "DC5"], ["NISSAN"])
    assert current_status(problem, SETTINGS).plan.cost.depots == 84_000 + 72_000


def test_today_is_routed_by_the_search_whatever_the_method():
    assert current_status(ardakan(), replace(SETTINGS, method="gcm")).plan.cost.total == TODAY


def test_today_is_the_same_on_a_matrix_of_the_same_distances():
    problem = ardakan()
    nodes = np.arange(len(problem.points))
    problem = replace(problem, distances=Distances("matrix", matrix=problem.km(nodes[:, None], nodes)))
    assert current_status(problem, SETTINGS).plan.cost.total == TODAY


def test_nothing_marked_gives_a_reason_and_no_saving():
    plan, today = propose(with_current(ardakan(), [], []), SETTINGS)
    assert today.plan is None
    assert "marked" in today.reason
    assert saving(today, plan) is None


def test_a_today_that_cannot_meet_the_thresholds_says_why_beside_the_proposal():
    problem = ardakan()
    depots = tuple(replace(depot, capacity=100) if depot.current else depot for depot in problem.depots)
    plan, today = propose(replace(problem, depots=depots), SETTINGS)
    assert today.plan is None
    assert "DC3" in today.reason and "too small" in today.reason
    assert plan.cost.total == pytest.approx(89_954.1, abs=0.1)


def test_real_routes_are_costed_as_they_are_and_the_saving_splits_in_two():
    problem = ardakan()
    routes = driven(problem)
    plan, today = propose(problem, SETTINGS, routes)
    assert [route.stops for route in today.plan.routes] == [route.stops for route in routes]
    assert today.plan.cost == evaluate(problem, routes, SETTINGS).cost
    assert "cr_vehicle" in {violation.rule for violation in today.plan.violations}
    saved = saving(today, plan)
    assert saved.from_routes == pytest.approx(today.plan.cost.total - 102_555.2, abs=0.1)
    assert saved.from_network == pytest.approx(102_555.2 - 89_954.1, abs=0.2)


def test_routes_that_today_could_drive_are_no_saving():
    problem = ardakan()
    best = current_status(problem, SETTINGS).plan
    unlucky = Today(evaluate(problem, driven(problem, 3), SETTINGS), "")
    assert saving(unlucky, best).total > 0
    assert saving(learn_from(unlucky, best), best).total == 0


def test_the_proposal_is_never_dearer_than_today_even_when_stopped():
    monitor = Monitor()
    monitor.stop.set()
    plan, today = propose(with_current(ardakan(), ["DC1"], ["BENZ 808"]), SETTINGS, monitor=monitor)
    assert plan.cost.total <= today.plan.cost.total


def test_one_clock_is_shared_by_both_solves(monkeypatch):
    clocks, solve = [], solve_problem

    def timed(problem, settings, *rest):
        clocks.append(settings.seconds)
        return solve(problem, replace(settings, seconds=None), *rest)

    monkeypatch.setattr("depotwise.studies.pool.solve_problem", timed)
    monkeypatch.setattr(module, "time", type("Clock", (), {"monotonic": staticmethod(lambda: sum(clocks))}))
    settings = replace(SETTINGS, seconds=8)
    plan, today = propose(ardakan(), settings)
    assert clocks == [4, 4]
    assert plan.settings == today.plan.settings == settings
