"""Plans to export, routed by a simple rule so that no test of an export waits for a solver."""

from dataclasses import replace

import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.inputs.roads import with_roads
from depotwise.model.plan import Route
from depotwise.model.settings import Settings
from depotwise.outputs.bundle import Results
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.today import REAL_ROUTES, Today
from tests.builders import ardakan
from tests.streets import helsinki, problem_at

SETTINGS = Settings(vehicle_cost="per-vehicle")
FORMULAS = ("=1+1", "+SUM(A1)", "-2", "@cmd", "'=quoted", "007", "{=A1}", "http://example.com", "<r>x</r>")


def routes(depot, vehicle, *stop_lists):
    return tuple(Route(depot, vehicle, tuple(f"R{number}" for number in stops)) for stops in stop_lists)


PROPOSED = routes(
    "DC1", "BENZ 808", (1, 5, 6, 4, 9, 8, 3, 2), (7, 10, 11, 13, 12, 14, 18, 19, 20, 17, 16, 15)
)
DRIVEN = routes("DC3", "NISSAN", (7, 6, 5, 1, 2, 4, 3, 8, 9), (15, 16, 17, 20, 19, 18), (10, 11, 13, 12, 14))
REROUTED = routes(
    "DC3", "NISSAN", (7, 6, 5, 1, 2, 4, 3), (9, 8, 15, 16, 17, 20, 19), (10, 11, 13, 12, 14, 18)
)


def results(problem=None):
    """Ardakan with made-up routes for today, of which the first is too full."""
    problem = problem or ardakan()
    plan, driven, rerouted = (evaluate(problem, each, SETTINGS) for each in (PROPOSED, DRIVEN, REROUTED))
    cells = (
        Cell(0.5, 1.0, evaluate(problem, PROPOSED, replace(SETTINGS, cr_vehicle=0.5))),
        Cell(0.6, 1.0, plan),
        Cell(1.0, 1.0, None, "No plan is possible.", "impossible"),
    )
    today = Today(driven, REAL_ROUTES, rerouted=rerouted)
    return Results(plan, today, Sweep(cells), ("Demand is in crates.",))


def renamed(problem, names, column="name"):
    """The problem with its first retailers, and its first depot, under other names or ids."""
    changed = [replace(each, **{column: name}) for each, name in zip(problem.retailers, names, strict=False)]
    depots = (replace(problem.depots[0], **{column: names[0]}), *problem.depots[1:])
    return replace(problem, retailers=(*changed, *problem.retailers[len(names) :]), depots=depots)


def moved(problem, move):
    def there(place):
        x, y = move(place.x, place.y)
        return replace(place, x=x, y=y)

    return replace(
        problem, retailers=tuple(map(there, problem.retailers)), depots=tuple(map(there, problem.depots))
    )


def across_the_date_line():
    return moved(ardakan(), lambda x, y: ((x - 54.015) % 360 - 180, y - 49))


def swept_plan(problem, stops_per_route=8, depots=2, settings=SETTINGS):
    """Each of the first depots serves its nearest retailers, in slices around it."""
    count = len(problem.retailers)
    nearest = problem.km(np.arange(count)[:, None], count + np.arange(depots)).argmin(axis=1)
    found = []
    for index, depot in enumerate(problem.depots[:depots]):
        own = np.flatnonzero(nearest == index)
        own = own[np.argsort(np.arctan2(*(problem.points[own] - problem.points[count + index]).T))]
        for start in range(0, len(own), stops_per_route):
            stops = own[start : start + stops_per_route]
            stops = stops[np.argsort(problem.km(count + index, stops))]
            ids = tuple(problem.retailers[stop].id for stop in stops)
            found.append(Route(depot.id, problem.vehicles[-1].id, ids))
    return evaluate(problem, found, settings)


def helsinki_problem(retailers=14):
    rng = np.random.default_rng(1)
    points = rng.uniform((24.936, 60.165), (24.952, 60.178), (retailers + 1, 2))
    return with_roads(problem_at(points), helsinki())
