"""Reasons why no plan can exist, found before any solver starts."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from depotwise.errors import InfeasibleError, name_some
from depotwise.model.fuzzy import SLACK, Floats, crisp_demand, fits
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.settings import Settings
from depotwise.model.trial_plan import has_plan

_SYMBOLS = {"cr_vehicle": "Cr*", "cr_depot": "Cr**"}


def check_feasible(problem: Problem, settings: Settings) -> None:
    """Raise `InfeasibleError` where a rule certainly leaves no plan. Passing proves nothing."""
    depots = [depot for depot in problem.depots if depot.status != "closed"]
    vehicles = [vehicle for vehicle in problem.vehicles if vehicle.count > 0]
    if not depots:
        raise InfeasibleError("No plan is possible: every DC is closed. Make at least one a candidate.")
    if not vehicles:
        raise InfeasibleError("No plan is possible: every vehicle type has a count of 0. Raise one.")
    if reason := _depot_count(problem, settings, depots):
        raise InfeasibleError(f"No plan is possible. {reason}")
    if not any(depot.max_vehicles for depot in _usable(settings, depots)):
        raise InfeasibleError(
            "No plan is possible: every DC that can be used has a max_vehicles of 0. Raise one."
        )

    def fault(threshold: str, at: Settings) -> str:
        shipping = [depot for depot in _usable(at, depots) if depot.max_vehicles]
        if threshold == "cr_depot":
            return _depot_capacity(problem, at, depots, vehicles)
        return (
            _vehicle_size(problem, at, vehicles)
            or _fleet_size(problem, at, shipping, vehicles)
            or _reach(problem, at, shipping, vehicles)
        )

    if faults := {name: reason for name in _SYMBOLS if (reason := fault(name, settings))}:
        advice = _advice(problem, settings, list(faults), fault)
        raise InfeasibleError(" ".join(["No plan is possible.", *faults.values(), advice]))


def _advice(
    problem: Problem, settings: Settings, names: list[str], fault: Callable[[str, Settings], str]
) -> str:
    """How far the thresholds at fault must fall. Only what a trial plan confirms is said to work."""

    def lowered(**hundredths: int) -> Settings:
        return replace(settings, **{name: value / 100 for name, value in hundredths.items()})  # type: ignore[arg-type]

    def ceiling(name: str) -> int:
        levels = range(math.floor(getattr(settings, name) * 100) + 1)
        return bisect_left(levels, True, key=lambda level: bool(fault(name, lowered(**{name: level})))) - 1

    ceilings = {name: ceiling(name) for name in names}
    if hopeless := [_SYMBOLS[name] for name in names if ceilings[name] < 0]:
        return f"No lower {' or '.join(hopeless)} would help."
    if len(names) > 1:
        both = " with ".join(f"{_SYMBOLS[name]} {level / 100:g}" for name, level in ceilings.items())
        if has_plan(problem, lowered(**ceilings)):
            return f"Both thresholds must fall. The highest that would work are {both}."
        return f"Both thresholds must fall, at least to {both}. That is for these two limits only."
    name = names[0]
    return _highest(_SYMBOLS[name], ceilings[name], lambda level: has_plan(problem, lowered(**{name: level})))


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
    if not (names := _named(problem, ~fits(problem.demands, largest, settings.cr_vehicle))):
        return ""
    needed = crisp_demand(problem.demands, settings.cr_vehicle).max()
    return (
        f"At Cr* {settings.cr_vehicle:g} these retailers are too big for every vehicle (the largest holds "
        f"{largest:,.10g}): {name_some(names)}. Add a vehicle that holds {needed:,.10g}, or split their "
        "demand over several rows."
    )


def _fleet_size(problem: Problem, settings: Settings, depots: list[Depot], vehicles: list[Vehicle]) -> str:
    places = sum(sorted((depot.max_vehicles for depot in depots), reverse=True)[: settings.max_depots])
    count = sum(vehicle.count for vehicle in vehicles)
    if settings.vehicle_cost == "per-vehicle" or min(places, count) == math.inf:
        return ""
    most = int(min(len(problem.retailers), places))
    trips = [vehicle.capacity for vehicle in vehicles for _ in range(int(min(vehicle.count, most)))]
    demands = crisp_demand(problem.demands, settings.cr_vehicle)
    if not (shortage := _shortage(problem, demands, sorted(trips, reverse=True)[:most])):
        return ""
    limits = {}
    if count <= places:
        limits["a count"] = f"the count of {name_some([each.id for each in vehicles])}"
    if places <= count:
        limits["a max_vehicles"] = f"the max_vehicles of {name_some([each.id for each in depots])}"
    return (
        f"At Cr* {settings.cr_vehicle:g} {', like '.join(limits.values())}{',' * (len(limits) - 1)} allows "
        f"too few trips: {shortage}. Raise {' and '.join(limits)}, or pay per vehicle so that each drives "
        "several routes."
    )


def _depot_capacity(
    problem: Problem, settings: Settings, depots: list[Depot], vehicles: list[Vehicle]
) -> str:
    shipping = [depot for depot in depots if depot.max_vehicles or depot.status == "open"]
    shipping.sort(key=lambda depot: (depot.status != "open", -depot.capacity))
    allowed = [depot for depot in shipping[: settings.max_depots] if depot.max_vehicles]
    # Every depot that ships needs a vehicle of its own.
    supplied = int(min(len(allowed), sum(vehicle.count for vehicle in vehicles)))
    capacities = sorted((depot.capacity for depot in allowed), reverse=True)[:supplied]
    demands = crisp_demand(problem.demands, settings.cr_depot)
    if not (shortage := _shortage(problem, demands, capacities)):
        return ""
    remedies = ["Add a DC or raise a capacity"]
    remedies += ["allow more DCs"] * (len(shipping) > (settings.max_depots or math.inf))
    remedies += ["raise a max_vehicles of 0"] * any(not depot.max_vehicles for depot in depots)
    remedies += ["raise a vehicle count"] * (supplied < len(allowed))
    remedies += ["reopen a closed DC"] * (len(depots) < len(problem.depots))
    return (
        f"At Cr** {settings.cr_depot:g} the DCs that can be used together "
        f"({name_some([depot.id for depot in allowed])}) are too small: {shortage}. "
        f"{', or '.join(remedies)}."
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


def _highest(symbol: str, ceiling: int, trial: Callable[[int], bool | None]) -> str:
    """Levels are in hundredths, and none above `ceiling` can work."""
    works = cache(trial)
    level = ceiling
    if not works(ceiling):
        level = bisect_left(range(ceiling), True, key=lambda level: not works(level)) - 1
    certain = level == ceiling or works(level + 1) is False
    if level < 0 and certain:
        return f"No lower {symbol} would help."
    if level < 0:
        return f"{symbol} must fall at least to {ceiling / 100:g}. That is for this limit only."
    if certain:
        return f"The highest {symbol} that would work is {level / 100:g}."
    return f"{symbol} {level / 100:g} would work. Values up to {ceiling / 100:g} may, but are not confirmed."
