"""From a problem and its settings to the kernel's tables."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from depotwise.costing.failures import subset_refills
from depotwise.costing.in_step import subset_refills_in_step
from depotwise.model.clock import TIME_SLACK
from depotwise.model.distances import to_space
from depotwise.model.fuzzy import SLACK, Floats
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.reach import limits_time
from depotwise.model.settings import Settings
from depotwise.model.shortages import must_be_driven
from depotwise.solvers.records import Table, new_table
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.kernel.loads import TINY, demand_table
from depotwise.solvers.search.kernel.records import Site, VehicleType
from depotwise.solvers.search.kernel.spans import Timing
from depotwise.solvers.search.nearness import among, over_globe
from depotwise.solvers.search.params import PARAMS

# Half of what the evaluator allows, which leaves the other half for the drift of running sums.
_ROOM, _GRACE = 1 + SLACK / 2, TIME_SLACK / 2


def encode(problem: Problem, settings: Settings, with_failures: bool = True) -> Encoded:
    depots, vehicles = problem.usable_depots, problem.usable_vehicles
    nodes = np.array([*range(len(problem.retailers)), *(problem.depot_node(depot.id) for depot in depots)])
    retailers = demand_table(problem, settings, with_failures)
    fleet, sites = _vehicle_table(vehicles, settings, retailers), _site_table(depots, settings)
    rules = _rules(problem, settings, depots, retailers)
    rules["limited"] = np.isfinite(fleet["max_km"]).any()
    rules["carrier_markup"] = np.clip(fleet["capacity"].max() * rules["per_load"], *PARAMS.carrier_markups)
    tiny = with_failures and len(retailers) <= TINY and (retailers["by_weight"]["variance"] > 0).any()
    positions = to_space(problem.points[nodes], problem.geographic)
    curved = problem.geographic and problem.distances.kind == "straight"
    has_minutes = rules["timed"] and problem.distances.minutes is not None
    encoded = Encoded(
        retailers=retailers,
        sites=sites,
        vehicles=fleet,
        prepaid=np.zeros((len(depots), len(vehicles)), bool),
        rules=rules,
        positions=positions,
        km=over_globe(positions, problem.distances.detour) if curved else among(problem.km, nodes),
        supplied=problem.distances.matrix is not None,
        visits=_timings([(each.service_min, each.opens, each.closes) for each in problem.retailers]),
        carrier_prices=settings.rounds * problem.carrier_prices(settings.carrier_cost),
        extended=needs_extended(problem, settings),
        minutes=among(partial(problem.minutes, minutes_per_km=0.0), nodes) if has_minutes else None,
        exact_refills=_exact_refills(problem, settings, vehicles) if tiny else None,
    )
    counted = np.isfinite(fleet["count"]).any() or np.isfinite(sites["max_vehicles"]).any()
    return encoded.with_overloads() if counted else encoded


def needs_extended(problem: Problem, settings: Settings) -> bool:
    return bool(
        _time_counts(problem) or problem.has_volume or settings.together or _has_carrier(problem, settings)
    )


def chains_trips(problem: Problem, settings: Settings) -> bool:
    """Where one vehicle can drive all the routes of its depot at no loss, `per-shift` is `per-vehicle`."""
    paid_waiting = _pays_hours(problem) and any(each.opens for each in problem.retailers)
    return settings.vehicle_cost == "per-shift" and (limits_time(problem) or paid_waiting)


def _pays_hours(problem: Problem) -> bool:
    return any(each.cost_per_hour for each in problem.vehicles)


def _time_counts(problem: Problem) -> bool:
    return problem.timed and (_pays_hours(problem) or limits_time(problem))


def _has_carrier(problem: Problem, settings: Settings) -> bool:
    return not must_be_driven(problem, settings).all()


def _timings(hours: list[tuple[float, float, float]]) -> Table:
    table = new_table(Timing, len(hours))
    table["duration"], table["earliest"], table["latest"] = np.transpose(hours)
    table["latest"] += _GRACE
    return table


def _site_table(depots: Sequence[Depot], settings: Settings) -> Table:
    table = new_table(Site, len(depots))
    table["capacity"] = [depot.capacity * _ROOM for depot in depots]
    table["fixed_cost"] = [depot.fixed_cost for depot in depots]
    table["max_vehicles"] = [depot.max_vehicles for depot in depots]
    table["unit_cost"] = [settings.rounds * depot.cost_per_unit for depot in depots]
    table["paid"] = [depot.status == "open" for depot in depots]
    table["loading"] = _timings([(depot.load_min, depot.opens, depot.closes) for depot in depots])
    table["arrival"] = _timings([(0.0, depot.opens, depot.closes) for depot in depots])
    return table


def _vehicle_table(vehicles: Sequence[Vehicle], settings: Settings, retailers: Table) -> Table:
    table = new_table(VehicleType, len(vehicles))
    table["capacity"] = [_with_room(vehicle.capacity, retailers["load"]) for vehicle in vehicles]
    table["max_volume"] = [_with_room(vehicle.max_volume, retailers["volume"]) for vehicle in vehicles]
    table["most_load"], table["most_volume"] = table["capacity"], table["max_volume"]
    table["fixed_cost"] = [settings.rounds * vehicle.fixed_cost for vehicle in vehicles]
    # Where driving is free, short routes are still the ones that a planner expects.
    table["rate"] = [max(settings.rounds * vehicle.cost_per_km, 1e-9) for vehicle in vehicles]
    table["per_rate"] = 1 / table["rate"]
    table["count"] = [vehicle.count for vehicle in vehicles]
    table["max_km"] = [vehicle.max_km * _ROOM for vehicle in vehicles]
    table["pace"] = [vehicle.minutes_per_km for vehicle in vehicles]
    table["wage"] = [settings.rounds * vehicle.cost_per_hour / 60 for vehicle in vehicles]
    table["shift_minutes"] = [60 * vehicle.shift_hours + _GRACE for vehicle in vehicles]
    return table


def _with_room(limit: float, loads: Floats) -> float:
    """The kernel needs a vehicle for every retailer, also for one that fits only within the full slack."""
    return float(loads[loads <= limit * (1 + SLACK)].max(initial=limit * _ROOM))


def _exact_refills(problem: Problem, settings: Settings, vehicles: Sequence[Vehicle]) -> Floats:
    """For each type by weight and then by volume, and each subset of the retailers."""
    table = np.zeros((len(vehicles), 2, 2 ** len(problem.retailers)))
    measures = (
        (problem.demands, [v.capacity for v in vehicles]),
        (problem.volumes, [v.max_volume for v in vehicles]),
    )
    for index, (demands, limits) in enumerate(measures[: 1 + problem.has_volume]):
        table[:, index] = subset_refills(demands, limits)
        if settings.together:
            table[:, index] += settings.together * (subset_refills_in_step(demands, limits) - table[:, index])
    return table


def _rules(
    problem: Problem, settings: Settings, depots: Sequence[Depot], retailers: Table
) -> dict[str, float]:
    forced, timed = sum(depot.status == "open" for depot in depots), _time_counts(problem)
    per_shift = chains_trips(problem, settings)
    return {
        "detour": problem.distances.detour,
        "per_load": 1 / (retailers["load"].mean() or 1.0),
        "per_depot_load": 1 / (retailers["depot_load"].mean() or 1.0),
        "per_volume": 1 / (retailers["volume"].mean() or 1.0),
        "together": settings.together,
        "min_depots": settings.min_depots - forced,
        "max_depots": min(settings.max_depots or len(depots), len(depots)) - forced,
        "per_vehicle": settings.vehicle_cost != "per-trip" and not per_shift,
        "per_shift": per_shift,
        "timed": timed,
        "windows": timed and len({(each.opens, each.closes) for each in problem.retailers}) > 1,
        "has_volume": problem.has_volume,
        "has_carrier": _has_carrier(problem, settings),
        "geographic": problem.geographic,
        "rounded": problem.distances.kind == "rounded",
    }
