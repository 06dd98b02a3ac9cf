"""Reasons why no plan can exist, found before any solver starts."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from depotwise.errors import InfeasibleError, name_some
from depotwise.model.fuzzy import SLACK, Floats, crisp_demand, fits
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.settings import Settings


def check_feasible(problem: Problem, settings: Settings) -> None:
    """Raise `InfeasibleError` where a rule certainly leaves no plan. Passing proves nothing."""
    depots = [depot for depot in problem.depots if depot.status != "closed"]
    vehicles = [vehicle for vehicle in problem.vehicles if vehicle.count > 0]
    if not depots:
        raise InfeasibleError("No plan is possible: every DC is closed. Make at least one a candidate.")
    if not vehicles:
        raise InfeasibleError("No plan is possible: every vehicle type has a count of 0. Raise one.")
    reasons = [_depot_count(problem, settings, depots)]
    if not reasons[0]:
        reasons = [
            _vehicle_size(problem, settings, vehicles)
            or _fleet_size(problem, settings, vehicles)
            or _reach(problem, settings, _usable(settings, depots), vehicles),
            _depot_capacity(problem, settings, depots, vehicles),
        ]
    if any(reasons):
        raise InfeasibleError("No plan is possible. " + " ".join(filter(None, reasons)))


def _usable(settings: Settings, depots: list[Depot]) -> list[Depot]:
    forced = [depot for depot in depots if depot.status == "open"]
    return forced if len(forced) == settings.max_depots else depots


def _depot_count(problem: Problem, settings: Settings, depots: list[Depot]) -> str:
    forced = [depot.id for depot in depots if depot.status == "open"]
    if settings.max_depots is not None and len(forced) > settings.max_depots:
        return (
            f"{name_some(forced)} must stay open, but the most number of DCs is {settings.max_depots}. "
            "Raise that number, or make one of them a candidate."
        )
    routes = min(len(problem.retailers), sum(vehicle.count for vehicle in problem.vehicles))
    possible = min(len(depots), len(forced) + routes)
    if settings.min_depots > possible:
        return (
            f"The least number of DCs is {settings.min_depots}, but the sites, retailers and vehicle counts "
            f"allow only {possible:g}. Lower that number."
        )
    return ""


def _vehicle_size(problem: Problem, settings: Settings, vehicles: list[Vehicle]) -> str:
    largest = max(vehicle.capacity for vehicle in vehicles)

    def too_big(threshold: float) -> list[str]:
        return _named(problem, ~fits(problem.demands, largest, threshold))

    if not (names := too_big(settings.cr_vehicle)):
        return ""
    needed = crisp_demand(problem.demands, settings.cr_vehicle).max()
    return (
        f"At Cr* {settings.cr_vehicle:g} these retailers are too big for every vehicle (the largest holds "
        f"{largest:,.10g}): {name_some(names)}. Add a vehicle that holds {needed:,.10g}, or split their "
        f"demand over several rows. {_highest('Cr*', settings.cr_vehicle, lambda at: not too_big(at))}"
    )


def _fleet_size(problem: Problem, settings: Settings, vehicles: list[Vehicle]) -> str:
    if settings.vehicle_cost == "per-vehicle" or any(vehicle.count == math.inf for vehicle in vehicles):
        return ""
    most = len(problem.retailers)
    trips = [vehicle.capacity for vehicle in vehicles for _ in range(int(min(vehicle.count, most)))]
    demands = crisp_demand(problem.demands, settings.cr_vehicle)
    if not (shortage := _shortage(problem, demands, trips)):
        return ""
    return (
        f"At Cr* {settings.cr_vehicle:g} the count of {name_some([each.id for each in vehicles])} allows "
        f"too few trips: {shortage}. Raise a count, or pay per vehicle so that each drives several routes. "
        + _highest("Cr*", settings.cr_vehicle, lambda at: _packs(crisp_demand(problem.demands, at), trips))
    )


def _depot_capacity(
    problem: Problem, settings: Settings, depots: list[Depot], vehicles: list[Vehicle]
) -> str:
    allowed = sorted(depots, key=lambda depot: (depot.status != "open", -depot.capacity))[
        : settings.max_depots
    ]
    # Every depot that ships needs a vehicle of its own.
    supplied = int(min(len(allowed), sum(vehicle.count for vehicle in vehicles)))
    capacities = sorted((depot.capacity for depot in allowed), reverse=True)[:supplied]
    demands = crisp_demand(problem.demands, settings.cr_depot)
    if not (shortage := _shortage(problem, demands, capacities)):
        return ""
    remedies = ["Add a DC or raise a capacity"]
    remedies += ["allow more DCs"] * (len(allowed) < len(depots))
    remedies += ["raise a vehicle count"] * (supplied < len(allowed))
    remedies += ["reopen a closed DC"] * (len(depots) < len(problem.depots))
    return (
        f"At Cr** {settings.cr_depot:g} the DCs that can be used together "
        f"({name_some([depot.id for depot in allowed])}) are too small: {shortage}. "
        f"{', or '.join(remedies)}. "
        + _highest(
            "Cr**", settings.cr_depot, lambda at: _packs(crisp_demand(problem.demands, at), capacities)
        )
    )


def _shortage(problem: Problem, demands: Floats, capacities: Sequence[float]) -> str:
    """Why the demands certainly cannot be shared among the capacities."""
    room = np.array(capacities, dtype=float) * (1 + SLACK)
    if names := _named(problem, demands > room.max()):
        return f"none holds {name_some(names)}, with up to {demands.max():,.10g}"
    if demands.sum() > room.sum():
        return f"they hold {sum(capacities):,.10g} and the retailers need {demands.sum():,.10g}"
    for size in np.unique(np.quantile(demands, np.linspace(0, 1, 50), method="lower")):
        if size > 0 and (demands >= size).sum() > (places := np.floor(room / size).sum()):
            return f"they hold only {places:g} of {name_some(_named(problem, demands >= size))}"
    return ""


def _packs(demands: Floats, capacities: Sequence[float]) -> bool:
    """Whether first fit, largest first, finds a place for every demand."""
    room = np.array(capacities, dtype=float) * (1 + SLACK)
    if demands.sum() > room.sum():
        return False
    for demand in np.sort(demands)[::-1]:
        place = np.argmax(room >= demand)
        if room[place] < demand:
            return False
        room[place] -= demand
    return True


def _reach(problem: Problem, settings: Settings, depots: list[Depot], vehicles: list[Vehicle]) -> str:
    if all(vehicle.max_km == math.inf for vehicle in vehicles):
        return ""
    trip_km = _shortest_round_trips(problem, [problem.depot_node(depot.id) for depot in depots])
    demands = crisp_demand(problem.demands, settings.cr_vehicle)
    served = np.zeros(len(demands), dtype=bool)
    for vehicle in vehicles:
        served |= (demands <= vehicle.capacity * (1 + SLACK)) & (trip_km <= vehicle.max_km * (1 + SLACK))
    if served.all():
        return ""
    return (
        f"The max_km of every vehicle that holds them is too short to reach "
        f"{name_some(_named(problem, ~served))} and return. "
        f"Raise max_km to at least {math.ceil(trip_km[~served].max() * 10) / 10:,}, "
        "or add a DC near them."
    )


def _shortest_round_trips(problem: Problem, depot_nodes: list[int]) -> Floats:
    retailers = np.arange(len(problem.retailers))
    shortest = np.full(len(retailers), math.inf)
    matrix = problem.distances.matrix
    if matrix is None:
        for depot in depot_nodes:
            shortest = np.minimum(shortest, 2 * problem.km(depot, retailers))
        return shortest
    # In a planner's own matrix, the way past another retailer can be shorter than the direct one.
    from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

    graph = csgraph_from_dense(matrix, null_value=math.inf)
    both_ways = dijkstra(graph, indices=depot_nodes) + dijkstra(graph.T, indices=depot_nodes)
    return both_ways[:, retailers].min(axis=0)


def _named(problem: Problem, chosen: np.ndarray) -> list[str]:
    return [problem.retailers[index].id for index in np.flatnonzero(chosen)]


def _highest(symbol: str, asked: float, works: Callable[[float], bool]) -> str:
    for hundredths in range(math.floor(asked * 100), -1, -1):
        if works(hundredths / 100):
            return f"The highest {symbol} that would work is {hundredths / 100:g}."
    return f"No lower {symbol} would help."
