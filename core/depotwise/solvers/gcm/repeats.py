"""Run the four phases again and again, simulate each plan's failures, and keep the cheapest."""

import itertools
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from depotwise.costing.driving import drive
from depotwise.costing.evaluate import evaluate
from depotwise.costing.simulation import draw_days
from depotwise.errors import NoPlanFoundError
from depotwise.model.fuzzy import Floats
from depotwise.model.plan import Route
from depotwise.model.problem import Problem, Vehicle
from depotwise.model.remedies import limiting_columns
from depotwise.model.settings import Settings
from depotwise.solvers.compiled import announcing_compile
from depotwise.solvers.contract import Monitor, Progress, Solution
from depotwise.solvers.gcm.allocation import allocate
from depotwise.solvers.gcm.clustering import Cluster, form_clusters
from depotwise.solvers.gcm.ranking import RankedDepot, gravity_centres, rank_depots
from depotwise.solvers.gcm.routing import route_cluster, shortest_tour
from depotwise.solvers.refusals import check_method

REPEATS = {"quick": 10, "normal": 50, "thorough": 250}
SIMULATED_DAYS = 500  # The paper's M.
# Beyond this many retailers, repeats and days shrink in proportion.
_FULL_EFFORT_RETAILERS = 1_000


@dataclass(frozen=True, eq=False)
class Attempt:
    """What each phase of one repeat made. Route i drives cluster i.

    `simulated_total` only ranks the repeats; the figures that users see come from the evaluator.
    """

    clusters: Sequence[Cluster]
    centres: Floats
    ranking: Sequence[RankedDepot]
    routes: tuple[Route, ...]
    simulated_total: float


def find_routes(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    best, repeats = best_attempt(problem, settings, monitor)
    return Solution(best.routes, iterations=repeats, notes=_notes(problem, settings))


def best_attempt(problem: Problem, settings: Settings, monitor: Monitor) -> tuple[Attempt, int]:
    """The cheapest repeat, and how many were made."""
    check_method(problem, settings)
    with announcing_compile(monitor):
        shortest_tour(np.ones((3, 3)), 0)
    started = time.monotonic()
    rng = np.random.default_rng(settings.seed)
    share = min(_FULL_EFFORT_RETAILERS / len(problem.retailers), 1)
    # All repeats face the same days, so that luck in the draw picks no winner.
    demands = draw_days(problem, settings.together, max(round(SIMULATED_DAYS * share), 100), rng)
    fleets = _fleets(problem)
    planned_repeats = max(round(REPEATS[settings.effort] * share), len(fleets))
    best: Attempt | None = None
    dead_ends: Counter[str] = Counter()
    for repeat, preferred in enumerate(itertools.cycle(fleets), 1):
        try:
            attempt = _attempt(problem, settings, preferred, demands, rng)
            if best is None or attempt.simulated_total < best.simulated_total:
                best = attempt
        except NoPlanFoundError as dead_end:
            dead_ends[str(dead_end)] += 1
        done = (
            (time.monotonic() - started) / settings.seconds if settings.seconds else repeat / planned_repeats
        )
        monitor.on_progress(
            Progress("Clustering and routing", min(done, 1.0), best.simulated_total if best else None)
        )
        if done >= 1 or monitor.stop.is_set():
            break
    if best is None:
        raise NoPlanFoundError(
            f"The paper's method found no plan in {repeat:,} repeats, though one may exist: "
            f"{dead_ends.most_common(1)[0][0]}. Use the search, which plans around that limit, or ease it.",
            limiting_columns(problem),
        )
    return best, repeat


def _fleets(problem: Problem) -> list[Vehicle | None]:
    """The paper's fleet is uniform, so the repeats take each type in turn, and then a random mix."""
    types = problem.usable_vehicles
    return [*types, None] if len(types) != 1 else [*types]


def _attempt(
    problem: Problem, settings: Settings, preferred: Vehicle | None, demands: Floats, rng: np.random.Generator
) -> Attempt:
    clusters = form_clusters(problem, settings, preferred, rng)
    centres = gravity_centres(problem, clusters)
    ranking = rank_depots(problem, centres)
    depots = allocate(problem, settings, clusters, ranking)
    routes = tuple(route_cluster(problem, *pair, rng) for pair in zip(depots, clusters, strict=True))
    return Attempt(clusters, centres, ranking, routes, _simulated_total(problem, settings, routes, demands))


def _simulated_total(problem: Problem, settings: Settings, routes: Sequence[Route], demands: Floats) -> float:
    """Objective 8, plus the additional distance f averaged over the simulated days (steps 2 to 4)."""
    cost = evaluate(problem, routes, settings).cost
    simulated = sum(drive(problem, route, demands)[1].mean() for route in routes)
    return float(cost.before_failures + settings.rounds * simulated)


def _notes(problem: Problem, settings: Settings) -> tuple[str, ...]:
    notes = ["The paper's method ranks DCs by distance alone, whatever they cost."]
    if problem.distances.matrix is not None:
        notes.append(
            "It ranks and fills DCs by straight lines, since a gravity centre has no entry in a matrix. "
            f"Its clusters, tours and costs use {problem.distance_label}."
        )
    if np.isfinite(problem.carrier_prices(settings.carrier_cost)).any():
        notes.append("It drives to every retailer, and leaves none to a carrier.")
    return tuple(notes)
