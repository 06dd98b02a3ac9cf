"""A problem as the kernel's tables, and the kernel's tours as routes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from depotwise.costing.failures import subset_refills
from depotwise.model.distances import to_space
from depotwise.model.fuzzy import SLACK, Floats
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.records import Table, new_table
from depotwise.solvers.search.kernel.loads import TINY, demand_table
from depotwise.solvers.search.kernel.records import Model, Site, VehicleType
from depotwise.solvers.search.nearness import Legs, Measure, among, measure_legs, over_globe
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.tours import Tours

# Half of what the evaluator allows, which leaves the other half for the drift of running sums.
_ROOM = 1 + SLACK / 2


@dataclass(frozen=True)
class Encoded:
    """The tables of a problem, or of a region of one.

    `rules` are the model's plain fields. `km` measures between nodes, and `supplied` says that it reads a
    matrix, which need not agree with `positions`.
    """

    retailers: Table
    sites: Table
    vehicles: Table
    prepaid: Table
    rules: dict[str, float]
    positions: Floats
    km: Measure
    supplied: bool
    exact_refills: Floats | None = None

    @property
    def size(self) -> int:
        return len(self.retailers)

    def open_in(self, tours: Tours) -> Table:
        """A mask of the sites that have a route or are paid anyway."""
        opened = self.sites["paid"].copy()
        opened[tours.depots] = True
        return opened

    def trip_shares(self, capacity: float) -> Table:
        """The part of a round trip that each retailer accounts for. Depots' prices are in step with it."""
        return np.maximum(self.retailers["load"] / capacity, 0.5 / self.size)

    @cached_property
    def throughputs(self) -> Table:
        """The most that each site can ship, for its capacity and its `max_vehicles`."""
        trips = self.sites["max_vehicles"]
        if self.rules["per_vehicle"]:
            trips = np.where(trips > 0, np.inf, 0.0)
        trip_load = self.vehicles["capacity"].max() * self.rules["per_load"] / self.rules["per_depot_load"]
        return np.minimum(self.sites["capacity"], np.where(trips > 0, trip_load, 0.0) * trips)

    @cached_property
    def cheap_sites(self) -> Table:
        """A mask of the sites that a run opens and closes by itself."""
        return self.sites["fixed_cost"] <= PARAMS.cheap_depot_steps * self.step_cost

    @cached_property
    def counts_depots(self) -> np.bool_:
        """Whether the least or the most number of depots could bind."""
        paid = self.sites["paid"]
        return (self.rules["min_depots"] > 1 - paid.any()) | (self.rules["max_depots"] < (~paid).sum())

    @cached_property
    def legs(self) -> Legs:
        return measure_legs(self.km, self.positions, self.size, self.supplied)

    @cached_property
    def models(self) -> Table:
        """The kernel's model, as a table of one row. It points into `legs`, and is void without them."""
        models, legs = new_table(Model, 1), self.legs
        model = models[0]
        tables = {
            name: getattr(self, name)
            for name in ("retailers", "sites", "vehicles", "prepaid", "positions", "exact_refills")
        }
        for name, table in {**tables, "neighbours": legs.neighbours}.items():
            if table is not None:
                model[name][tuple(map(slice, table.shape))] = table
        for name, value in self.rules.items():
            model[name] = value
        model["size"], model["site_count"], model["type_count"] = (
            self.size,
            len(self.sites),
            len(self.vehicles),
        )
        model["neighbour_count"] = legs.neighbours.shape[1]
        model["matrices"] = [matrix.ctypes.data for matrix in legs.matrices] or 0
        model["symmetric"] = not legs.matrices or legs.matrices[0] is legs.matrices[1]
        model["step_cost"] = self.step_cost
        model["tabulated"] = self.exact_refills is not None
        return models

    @cached_property
    def step_cost(self) -> float:
        """What driving to a near neighbour costs: the unit of temperatures."""
        own, rate = np.arange(self.size), self.vehicles["rate"].mean()
        step = self.km(own, self.legs.neighbours[:, min(3, self.size - 1)]).mean()
        # Retailers may share points, or driving may be free; the other costs then set the scale.
        spread = self.km(own, own[::-1]).mean() + self.km(self.size, own).mean()
        return float(
            max(rate * step, rate * spread / self.size / 4, 1e-3 * self.vehicles["fixed_cost"].min(), 1e-12)
        )


def encode(problem: Problem, settings: Settings, with_failures: bool = True) -> Encoded:
    depots, vehicles = _usable(problem)
    nodes = np.array([*range(len(problem.retailers)), *(problem.depot_node(depot.id) for depot in depots)])
    retailers = demand_table(problem.demands, settings, with_failures)
    fleet, sites = _vehicle_table(vehicles, settings, retailers), _site_table(depots, settings)
    # A route too many gives the search no slope to follow, but an overload does.
    counted = np.isfinite(fleet["count"]).any() or np.isfinite(sites["max_vehicles"]).any()
    overloads = counted and settings.vehicle_cost != "per-vehicle"
    fleet["most_load"] = fleet["capacity"] * (1 + PARAMS.overload_share * overloads)
    tiny = with_failures and len(retailers) <= TINY and (retailers["variance"] > 0).any()
    positions = to_space(problem.points[nodes], problem.geographic)
    curved = problem.geographic and problem.distances.kind == "straight"
    return Encoded(
        retailers=retailers,
        sites=sites,
        vehicles=fleet,
        prepaid=np.zeros((len(depots), len(vehicles)), bool),
        rules=_rules(problem, settings, depots, fleet, retailers),
        positions=positions,
        km=over_globe(positions, problem.distances.detour) if curved else among(problem.km, nodes),
        supplied=problem.distances.matrix is not None,
        exact_refills=subset_refills(problem.demands, [v.capacity for v in vehicles]) if tiny else None,
    )


def decode(problem: Problem, tours: Tours) -> tuple[Route, ...]:
    depots, vehicles = _usable(problem)
    routes = zip(tours.depots.tolist(), tours.vehicles.tolist(), tours.split(), strict=True)
    return tuple(
        Route(depots[depot].id, vehicles[vehicle].id, tuple(problem.retailers[stop].id for stop in stops))
        for depot, vehicle, stops in sorted(routes, key=lambda route: (route[0], route[2].min()))
    )


def tours_of(problem: Problem, routes: Sequence[Route]) -> Tours:
    """The inverse of `decode`."""
    usable_depots, usable_vehicles = _usable(problem)
    depots = {depot.id: index for index, depot in enumerate(usable_depots)}
    vehicles = {vehicle.id: index for index, vehicle in enumerate(usable_vehicles)}
    return Tours(
        np.array([problem.retailer_index[stop] for route in routes for stop in route.stops], np.int64),
        np.array(
            [(len(route.stops), depots[route.depot], vehicles[route.vehicle]) for route in routes], np.int64
        ),
    )


def _usable(problem: Problem) -> tuple[list[Depot], list[Vehicle]]:
    depots = [depot for depot in problem.depots if depot.status != "closed"]
    return depots, [vehicle for vehicle in problem.vehicles if vehicle.count > 0]


def _site_table(depots: list[Depot], settings: Settings) -> Table:
    table = new_table(Site, len(depots))
    table["capacity"] = [depot.capacity * _ROOM for depot in depots]
    table["fixed_cost"] = [depot.fixed_cost for depot in depots]
    table["max_vehicles"] = [depot.max_vehicles for depot in depots]
    table["unit_cost"] = [settings.rounds * depot.cost_per_unit for depot in depots]
    table["paid"] = [depot.status == "open" for depot in depots]
    return table


def _vehicle_table(vehicles: list[Vehicle], settings: Settings, retailers: Table) -> Table:
    table = new_table(VehicleType, len(vehicles))
    table["capacity"] = [vehicle.capacity * _ROOM for vehicle in vehicles]
    # The kernel needs a vehicle for every retailer, also for one that fits only within the full slack.
    largest = table["capacity"].argmax()
    table["capacity"][largest] = max(table["capacity"][largest], retailers["load"].max())
    table["fixed_cost"] = [settings.rounds * vehicle.fixed_cost for vehicle in vehicles]
    # Where driving is free, short routes are still the ones that a planner expects.
    table["rate"] = [max(settings.rounds * vehicle.cost_per_km, 1e-9) for vehicle in vehicles]
    table["per_rate"] = 1 / table["rate"]
    table["count"] = [vehicle.count for vehicle in vehicles]
    table["max_km"] = [vehicle.max_km * _ROOM for vehicle in vehicles]
    return table


def _rules(
    problem: Problem, settings: Settings, depots: list[Depot], fleet: Table, retailers: Table
) -> dict[str, float]:
    forced = sum(depot.status == "open" for depot in depots)
    return {
        "detour": problem.distances.detour,
        "per_load": 1 / (retailers["load"].mean() or 1.0),
        "per_depot_load": 1 / (retailers["depot_load"].mean() or 1.0),
        "min_depots": settings.min_depots - forced,
        "max_depots": min(settings.max_depots or len(depots), len(depots)) - forced,
        "per_vehicle": settings.vehicle_cost == "per-vehicle",
        "limited": (np.isfinite(fleet["max_km"]) | (fleet["most_load"] > fleet["capacity"])).any(),
        "geographic": problem.geographic,
        "rounded": problem.distances.kind == "rounded",
    }
