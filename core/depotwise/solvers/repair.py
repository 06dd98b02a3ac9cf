"""A plan for changed thresholds, prices or demands, made in a moment from the routes of an earlier one."""

import threading
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.compiled import announcing_compile
from depotwise.solvers.contract import Monitor
from depotwise.solvers.records import Table
from depotwise.solvers.search.decoding import decode, tours_of
from depotwise.solvers.search.driver import load_kernels
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.encoding import encode, needs_extended
from depotwise.solvers.search.run import Run, first_penalties
from depotwise.solvers.search.tours import Tours

_ITERATIONS_EACH, _MOST_ITERATIONS = 100, 8_000
_TEMPERATURES = 0.4, 0.04
# A larger plan is touched only where it has to change, since each changed route must be costed again.
_MOST_RETAILERS_IMPROVED, _ITERATIONS_EACH_SHED = 2_000, 4
_FORBIDDING = 5000.0
# Costing is many small NumPy calls. Two threads at once spend their time passing the GIL back and forth.
_COSTING = threading.Lock()


def repair(problem: Problem, settings: Settings, routes: Sequence[Route], monitor: Monitor) -> Plan | None:
    """None if a short run finds no plan that meets the rules. The problem must pass `check_feasible`."""
    depots = {depot.id for depot in problem.usable_depots}
    vehicles = {vehicle.id for vehicle in problem.usable_vehicles}
    kept = [route for route in routes if route.depot in depots and route.vehicle in vehicles]
    stops = [stop for route in kept for stop in route.stops]
    if not stops or len(set(stops)) < len(stops):
        return None
    with announcing_compile(monitor):
        load_kernels(needs_extended(problem, settings))
    encoded = encode(problem, settings)
    old = tours_of(problem, kept, settings)
    start, opened = _within_capacities(encoded, old), _enough_depots(encoded, old)
    iterations = first = min(_ITERATIONS_EACH * encoded.size, _MOST_ITERATIONS)
    focus = None
    if encoded.size > _MOST_RETAILERS_IMPROVED:
        shed = np.setdiff1d(old.stops, start.stops)
        first, focus = min(_ITERATIONS_EACH_SHED * len(shed), iterations), shed if len(shed) else None
    # The first try all but forbids breaking a limit. The second is longer, may cross limits and use any site.
    tries = (_FORBIDDING, first, opened), (1.0, 3 * iterations, np.ones_like(opened))
    for factor, length, sites in tries:
        start = replace(start, penalties=first_penalties(encoded, factor=factor))
        run = Run(encoded, start, length, *_TEMPERATURES, settings.seed, sites, focus=focus)
        if not (start := run(monitor.stop.is_set)).excess:
            with _COSTING:
                plan = evaluate(problem, decode(problem, start, settings), settings)
            return plan if plan.feasible else None
    return None


def _within_capacities(encoded: Encoded, tours: Tours) -> Tours:
    """A full route sheds its stops nearest to the depot, where a new one is cheap; a DC its farthest."""
    routes, retailers = tours.route_of_stops, encoded.retailers[tours.stops]
    depots, vehicles = tours.depots[routes], encoded.vehicles[tours.vehicles[routes]]
    km = encoded.km(encoded.size + depots, tours.stops)
    kept = _running_totals(retailers["load"], routes, -km) <= vehicles["capacity"]
    kept &= _running_totals(retailers["volume"], routes, -km) <= vehicles["max_volume"]
    kept &= _running_totals(kept * retailers["depot_load"], depots, km) <= encoded.sites["capacity"][depots]
    return tours.only_stops(kept, tours.handed_over[np.isfinite(encoded.carrier_prices[tours.handed_over])])


def _running_totals(amounts: Table, groups: Table, ranks: Table) -> Table:
    """For each entry, the sum over those of its group up to its own rank."""
    order = np.lexsort((ranks, groups))
    running, totals = np.cumsum(amounts[order]), np.empty(len(order))
    before = (running - amounts[order])[np.searchsorted(groups[order], groups[order])]
    totals[order] = running - before
    return totals


def _enough_depots(encoded: Encoded, tours: Tours) -> Table:
    """A mask of the DCs in use, and of the cheapest others that it takes to hold the demand."""
    opened, room = encoded.open_in(tours), encoded.throughputs
    needed = encoded.retailers["depot_load"][np.isinf(encoded.carrier_prices)].sum()
    while (short := needed - room[opened].sum()) > 0 and len(shut := np.flatnonzero(~opened & (room > 0))):
        opened[shut[np.argmin(encoded.sites["fixed_cost"][shut] / np.minimum(room[shut], short))]] = True
    return opened
