"""The example chain."""

import hashlib
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.inputs.load import load_example
from depotwise.model.basemap import data_file, vertices
from depotwise.model.settings import Settings
from depotwise.model.towns import towns_in
from depotwise.outputs.bundle import Results
from depotwise.outputs.report import report_html
from depotwise.solvers.solve import solve_problem
from depotwise.studies.chain.network import DAYS_IN_STEP, chain_network
from depotwise.studies.chain.today import todays_routes
from depotwise.studies.together import estimate_together

SETTINGS = Settings(vehicle_cost="per-shift", rounds=250, effort="quick")


@pytest.fixture
def case():
    return load_example("chain")


def test_its_workbook_reads_back_as_what_was_made(case):
    problem, history = chain_network()
    assert (case.problem.retailers, case.problem.depots) == (problem.retailers, problem.depots)
    assert (case.problem.vehicles, case.history.orders) == (problem.vehicles, history.orders)
    assert case.current_routes == todays_routes(problem)
    assert (case.vehicle_cost, case.rounds, case.warnings) == ("per-shift", 250, ())
    assert "invented" in case.notes[0]


def test_it_is_the_chain_that_the_worked_example_quotes(case):
    shops = [(shop.x, shop.y, shop.low, shop.likely, shop.high) for shop in case.problem.retailers]
    made = repr((shops, [route.stops for route in case.current_routes]))
    assert hashlib.sha256(made.encode()).hexdigest()[:12] == "99e5bf3cd865"


def test_its_history_shows_the_days_in_step(case):
    assert len(case.history.orders) == 60
    assert estimate_together(case.history) == pytest.approx(DAYS_IN_STEP / 60, abs=0.05)


def test_no_shop_or_site_is_in_the_sea_or_a_lake(case):
    """A ray from land crosses an odd number of coasts and shores."""
    x, y = case.problem.points.T[:, :, None]
    crossings = np.zeros(len(x), int)
    for line in data_file("gshhsmeta_i.dat").decode().splitlines():
        size, south, north, offset = map(float, line.split()[2:6])
        if south < y.max() and north > y.min():
            ring = vertices("gshhs")[int(offset) // 8 :][: int(size)].astype(float)
            (x0, y0), (x1, y1) = ring.T, np.roll(ring, 1, axis=0).T
            to_the_east = ((x1 - x0) * (y - y0) - (x - x0) * (y1 - y0)) * np.sign(y1 - y0) > 0
            crossings += (((y0 > y) != (y1 > y)) & to_the_east).sum(axis=1)
    assert (crossings % 2 == 1).all()


def test_sites_lie_in_the_towns_that_they_are_named_for(case):
    for site in case.problem.depots:
        assert site.id in [
            town.name for town in towns_in(-5, 42, 8, 52, 2000) if town.km_to(site.x, site.y) < 4
        ]


def test_todays_routes_are_valid_and_not_wasteful(case):
    today = evaluate(case.problem, case.current_routes, SETTINGS)
    assert not today.violations and len(today.shifts) < len(today.routes)
    own = replace(case.problem, depots=tuple(depot for depot in case.problem.depots if depot.current))
    assert today.cost.total < 1.1 * solve_problem(own, SETTINGS).cost.total


def test_both_sliders_change_the_plan(case):
    usual, roomy, lean = (
        solve_problem(case.problem, replace(SETTINGS, **change))
        for change in ({}, {"cr_vehicle": 0.9}, {"cr_depot": 0.5})
    )
    assert roomy.run_out_chance < 0.02 < usual.run_out_chance and roomy.cost.total > usual.cost.total
    assert len(lean.depots) == 2 and lean.cost.total < 0.95 * usual.cost.total
    # Whatever a search finds, no two sites hold the high demands.
    two_sites = max(one.capacity + other.capacity for one, other in combinations(case.problem.depots, 2))
    assert two_sites < case.problem.demands[:, 2].sum()


def test_its_report_says_at_the_top_that_it_is_invented(case):
    plan = evaluate(case.problem, case.current_routes, SETTINGS)
    for notes, said in ((case.notes, True), ((), False)):
        above_the_headline = report_html(Results(plan, notes=notes)).split("<h1>")[0]
        assert ("An invented example" in above_the_headline) == said
