"""The programme (8), (10)-(22), with like vehicles merged into fleets: one type at one depot.

    y[f, j]  fleet f serves retailer j      the paper's Y and W
    z[d]     depot d is paid for            Z
    w[f]     fleet f is paid for            `per-vehicle` only
    c[j]     a carrier takes retailer j     where it has a price

    minimise  sum O[d] z[d] + rounds * (handling + driving + carrier + F a trip or w)    (8)
    sum_f y[f, j] + c[j] = 1                                                            (12)
    y[f, j] <= z[depot of f]
    sum_j p[j] y[f, j] over the fleets of d <= P[d] z[d], with p crisp at Cr**          (11)
    each fleet's routes visit exactly its retailers, within Cr*                (10), (13)-(18)

The last line is `tours` where all of them can be listed, and `arcs` otherwise.
"""

import math
from collections import defaultdict

import numpy as np

from depotwise.model.problem import Depot, Vehicle
from depotwise.solvers.milp.arcs import Arcs
from depotwise.solvers.milp.cuts import trips_needed
from depotwise.solvers.milp.fleets import CrispProblem, Fleet, Routing
from depotwise.solvers.milp.programme import Programme, each
from depotwise.solvers.milp.tours import Tours, list_loads

Serves = dict[Fleet, list[int]]


def formulate(crisp: CrispProblem) -> tuple[Programme, Routing]:
    programme = Programme()
    loads = list_loads(crisp)
    routing: Routing = Arcs(programme, crisp) if loads is None else Tours(programme, crisp, loads)
    serves = _serve_everyone(programme, crisp, routing)
    _open_depots(programme, crisp, serves)
    _pay_vehicles(programme, crisp, routing, serves)
    _count_trips(programme, crisp, routing, serves)
    return programme, routing


def _serve_everyone(programme: Programme, crisp: CrispProblem, routing: Routing) -> Serves:
    units = (crisp.settings.rounds * crisp.problem.demands.mean(axis=1)).tolist()
    serves = {
        fleet: [programme.variable(fleet.depot.cost_per_unit * handled) for handled in units]
        for fleet in crisp.fleets
    }
    for retailer, price in enumerate(crisp.carrier_prices.tolist()):
        carrier = [programme.variable(crisp.settings.rounds * price)] if price < math.inf else []
        programme.require(
            each(served[retailer] for served in serves.values()), each(carrier), least=1, most=1
        )
        for fleet, served in serves.items():
            programme.require(
                each(routing.visits[fleet, retailer]), [(served[retailer], -1)], least=0, most=0
            )
    return serves


def _open_depots(programme: Programme, crisp: CrispProblem, serves: Serves) -> None:
    paid = [programme.variable(depot.fixed_cost) for depot in crisp.depots]
    for depot, opened in zip(crisp.depots, paid, strict=True):
        fleets = [fleet for fleet in crisp.fleets if fleet.depot is depot]
        for retailer in crisp.retailers:
            programme.require(each(serves[fleet][retailer] for fleet in fleets), [(opened, -1)], most=0)
        if 0 < depot.capacity < crisp.on_depot.sum():
            shares = np.minimum(crisp.on_depot / depot.capacity, 2).tolist()
            loads = (zip(serves[fleet], shares, strict=True) for fleet in fleets)
            programme.require(*loads, [(opened, -1)], most=0)
        if depot.status == "open":
            programme.require([(opened, 1)], least=1)
        else:  # An idle depot would otherwise count towards the least number.
            programme.require(*(each(serves[fleet]) for fleet in fleets), [(opened, -1)], least=0)
    settings = crisp.settings
    programme.require(each(paid), least=settings.min_depots, most=settings.max_depots or math.inf)


def _pay_vehicles(programme: Programme, crisp: CrispProblem, routing: Routing, serves: Serves) -> None:
    payments: dict[Vehicle | Depot, list[int]] = defaultdict(list)
    for fleet in crisp.fleets:
        if crisp.settings.vehicle_cost == "per-trip":
            paid = routing.trips[fleet]
        else:
            paid = [programme.variable(crisp.settings.rounds * fleet.vehicle.fixed_cost)]
            for served in serves[fleet]:
                programme.require([(served, 1), (paid[0], -1)], most=0)
        payments[fleet.vehicle] += paid
        payments[fleet.depot] += paid
    for payer, variables in payments.items():
        if (most := payer.count if isinstance(payer, Vehicle) else payer.max_vehicles) < math.inf:
            programme.require(each(variables), most=most)


def _count_trips(programme: Programme, crisp: CrispProblem, routing: Routing, serves: Serves) -> None:
    """Rows that every plan satisfies and that shorten the proof: each fleet makes enough whole trips."""
    counts = []
    for fleet, served in serves.items():
        counts.append(count := programme.variable(most=len(served)))
        programme.require(each(routing.trips[fleet]), [(count, -1)], least=0, most=0)
        shares = np.minimum(crisp.on_vehicle / fleet.vehicle.capacity, 1).tolist()
        programme.require(zip(served, shares, strict=True), [(count, -1)], most=0)
        for variable in served:
            programme.require([(variable, 1), (count, -1)], most=0)
    if np.isinf(crisp.carrier_prices).any():
        programme.require(each(counts), least=trips_needed(crisp.sure_loads))
