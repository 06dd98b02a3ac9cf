"""A timed scenario with a history and a sweep, made without a solver."""

from dataclasses import replace

import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.costing.simulation import draw_days
from depotwise.model.case import Case
from depotwise.model.fuzzy import fits
from depotwise.model.history import History
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.storage.scenarios import Scenario
from depotwise.studies.sweep import TENTHS, Cell, Sweep
from depotwise.studies.today import REAL_ROUTES, Today

SETTINGS = Settings(vehicle_cost="per-shift", together=0.3, effort="quick")


def timed_scenario():
    ring = [
        Retailer(f"R{i}", 20 * np.cos(i / 4), 20 * np.sin(i / 4), 6, 10, 19, service_min=10, closes=700)
        for i in range(24)
    ]
    problem = Problem(
        (*ring, Retailer("Far", 90, 0, 1, 2, 3, carrier_cost=40)),
        (Depot("DC", 0, 0, fixed_cost=300, load_min=15, opens=360, cost_per_unit=0.1),),
        (Vehicle("van", 62, 80, 1, speed_kmh=40, shift_hours=6.5, cost_per_hour=20),),
        geographic=False,
    )
    sweep = Sweep(tuple(Cell(level, 1.0, _filled(problem, level)) for level in TENTHS))
    today, rng = _filled(problem, 0.4), np.random.default_rng(0)
    days = draw_days(problem, 0.6, 60, rng) * (rng.random((25, 60)) < 0.99)
    orders = {
        str(np.datetime64("2025-03-01") + number): dict(zip(problem.retailer_index, day, strict=True))
        for number, day in enumerate(days.T.tolist())
    }
    case = Case(problem, tuple(route.bare() for route in today.routes), history=History(orders))
    current = Today(evaluate(problem, today.routes, SETTINGS), REAL_ROUTES)
    return Scenario(case, SETTINGS, sweep.cell(0.6, 1).plan, current, sweep=sweep)


def _filled(problem, level):
    """Routes round the ring, as full as this Cr* allows, two to a shift."""
    size = max(count for count in range(1, 24) if fits(count * problem.demands[0], 62, level))
    ids = list(problem.retailer_index)[:24]
    routes = [
        Route("DC", "van", tuple(ids[at : at + size]), shift=at // size // 2 + 1) for at in range(0, 24, size)
    ]
    return evaluate(problem, routes, replace(SETTINGS, cr_vehicle=level))
