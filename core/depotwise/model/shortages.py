"""Sums that show the fleet or the DCs to be too small. Each gives its reason, or "" if it shows nothing.

Retailers that a carrier may take count for nothing here.
"""

import math
from collections.abc import Sequence

import numpy as np

from depotwise.errors import name_some
from depotwise.model.clock import TIME_SLACK
from depotwise.model.fuzzy import SLACK, Floats, crisp_demand
from depotwise.model.problem import Problem, Vehicle
from depotwise.model.reach import Obstacle, Reach
from depotwise.model.settings import Settings


def fleet_shortage(reach: Reach, settings: Settings) -> str:
    depots, vehicles = reach.depots, reach.vehicles
    places = sum(sorted((depot.max_vehicles for depot in depots), reverse=True)[: settings.max_depots])
    count = sum(vehicle.count for vehicle in vehicles)
    if settings.vehicle_cost == "per-vehicle" or min(places, count) == math.inf:
        return ""
    most = int(min(len(reach.problem.retailers), places))
    fleet = [vehicle for vehicle in vehicles for _ in range(int(min(vehicle.count, most)))]
    if settings.vehicle_cost == "per-trip" and (
        shortage := _too_few_trips(reach.problem, settings, fleet, most)
    ):
        lacking, otherwise = "trips", "pay per vehicle or per shift so that each drives several routes"
    elif shortage := _too_few_hours(reach, settings, fleet, most) and _too_few_hours(
        reach.bound, settings, fleet, most
    ):
        lacking, otherwise = "shifts", "lengthen the working day"
    else:
        return ""
    limits = {}
    if count <= places:
        limits["a count"] = f"the count of {name_some([each.id for each in vehicles])}"
    if places <= count:
        limits["a max_vehicles"] = f"the max_vehicles of {name_some([each.id for each in depots])}"
    return (
        f"At Cr* {settings.cr_vehicle:g} {', like '.join(limits.values())}{',' * (len(limits) - 1)} allows "
        f"too few {lacking}: {shortage}. Raise {' and '.join(limits)}, or {otherwise}."
    )


def depot_shortage(problem: Problem, settings: Settings) -> str:
    depots = problem.usable_depots
    shipping = [depot for depot in depots if depot.max_vehicles or depot.status == "open"]
    shipping.sort(key=lambda depot: (depot.status != "open", -depot.capacity))
    allowed = [depot for depot in shipping[: settings.max_depots] if depot.max_vehicles]
    # Every depot that ships needs a vehicle of its own.
    supplied = int(min(len(allowed), sum(vehicle.count for vehicle in problem.vehicles)))
    capacities = sorted((depot.capacity for depot in allowed), reverse=True)[:supplied]
    demands = crisp_demand(problem.demands, settings.cr_depot) * must_be_driven(problem, settings)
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


def must_be_driven(problem: Problem, settings: Settings) -> np.ndarray:
    return np.isinf(problem.carrier_prices(settings.carrier_cost))


def named(problem: Problem, chosen: np.ndarray) -> str:
    return name_some([problem.retailers[index].id for index in np.flatnonzero(chosen)])


def _too_few_trips(problem: Problem, settings: Settings, fleet: Sequence[Vehicle], most: int) -> str:
    for triangles, limit, measure in (
        (problem.demands, "capacity", ""),
        (problem.volumes, "max_volume", "by volume "),
    ):
        loads = crisp_demand(triangles, settings.cr_vehicle) * must_be_driven(problem, settings)
        sizes = sorted((getattr(vehicle, limit) for vehicle in fleet), reverse=True)[:most]
        if shortage := _shortage(problem, loads, sizes):
            return measure + shortage
    return ""


def _too_few_hours(reach: Reach, settings: Settings, fleet: Sequence[Vehicle], most: int) -> str:
    """No trip is shorter than one to any of its stops, so each stop owes its load's share of that one."""
    longest_day = max(depot.closes - depot.opens for depot in reach.depots)
    days = sorted((min(60 * vehicle.shift_hours, longest_day) for vehicle in fleet), reverse=True)[:most]
    if (available := sum(days)) == math.inf:
        return ""
    problem, threshold = reach.problem, settings.cr_vehicle
    driven = np.flatnonzero(must_be_driven(problem, settings))
    loads = np.array([crisp_demand(each[driven], threshold) for each in (problem.demands, problem.volumes)])
    owed, service = np.full(loads.shape, math.inf), reach.service[driven]
    for trips in reach.trips(driven, threshold):
        shares = loads / [[trips.vehicle.capacity], [trips.vehicle.max_volume]]
        own = np.minimum(owed, shares * (trips.minutes - service))
        owed = np.where(trips.obstacles == Obstacle.NONE, own, owed)
    if (needed := owed.sum(axis=1).max() + service.sum()) <= (available + TIME_SLACK * most) * (
        1 + 2 * SLACK
    ):
        return ""
    return f"they have {available / 60:,.4g} hours, and the work takes at least {needed / 60:,.4g}"


def _shortage(problem: Problem, demands: Floats, capacities: Sequence[float]) -> str:
    """Why the demands certainly cannot be shared among the capacities."""
    room = np.array(capacities, dtype=float) * (1 + SLACK)
    if names := named(problem, demands > room.max(initial=0)):
        return f"none holds {names}, with up to {demands.max():,.10g}"
    if demands.sum() > room.sum():
        return f"they hold {sum(capacities):,.10g} and the retailers need {demands.sum():,.10g}"
    for size in np.unique(np.quantile(demands, np.linspace(0, 1, 50), method="lower")):
        if size > 0 and (demands >= size).sum() > (places := np.floor(room / size).sum()):
            return f"they hold only {places:g} of {named(problem, demands >= size)}"
    return ""
