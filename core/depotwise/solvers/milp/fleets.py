"""What both ways of modelling routes start from, and what they offer the programme."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from depotwise.model.fuzzy import SLACK, Floats, crisp_demand
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.settings import Settings


class Fleet(NamedTuple):
    """One vehicle type at one depot."""

    depot: Depot
    vehicle: Vehicle

    def holds(self, on_vehicle: float, volume: float, on_depot: float) -> bool:
        return (
            on_vehicle <= self.vehicle.capacity * (1 + SLACK)
            and volume <= self.vehicle.max_volume * (1 + SLACK)
            and on_depot <= self.depot.capacity * (1 + SLACK)
        )

    def reaches(self, km: float) -> bool:
        return km <= self.vehicle.max_km * (1 + SLACK)


class CrispProblem:
    """The chance constraints (10) and (11) are plain capacity limits on two vectors of demands."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.settings = problem, settings
        self.retailers = range(len(problem.retailers))
        self.on_vehicle = crisp_demand(problem.demands, settings.cr_vehicle)
        self.on_depot = crisp_demand(problem.demands, settings.cr_depot)
        self.volumes = crisp_demand(problem.volumes, settings.cr_vehicle)
        self.sizes = np.column_stack([self.on_vehicle, self.volumes, self.on_depot])
        self.carrier_prices = problem.carrier_prices(settings.carrier_cost)
        self.depots = problem.usable_depots
        vehicles = problem.usable_vehicles
        self.fleets = [Fleet(depot, vehicle) for depot in self.depots for vehicle in vehicles]
        self.largest_vehicle = max(vehicle.capacity for vehicle in vehicles)
        # In loads of the largest vehicle. What a carrier may take calls for no trip.
        self.sure_loads = self.on_vehicle * np.isinf(self.carrier_prices) / self.largest_vehicle

    def km_from(self, depot: Depot) -> list[list[float]]:
        """The distances among the retailers and, last, this depot."""
        nodes = [*self.retailers, self.problem.depot_node(depot.id)]
        return self.problem.km([[node] for node in nodes], nodes).tolist()

    def cost(self, fleet: Fleet, km: float, trips: int) -> float:
        paid = trips if self.settings.vehicle_cost == "per-trip" else 0
        return self.settings.rounds * (fleet.vehicle.cost_per_km * km + fleet.vehicle.fixed_cost * paid)

    def route(self, fleet: Fleet, stops: Sequence[int]) -> Route:
        return Route(
            fleet.depot.id, fleet.vehicle.id, tuple(self.problem.retailers[stop].id for stop in stops)
        )


class Routing(Protocol):
    """Variables that make up routes within Cr* and max_km, and carry their costs.

    The `trips` of a fleet sum to its number of routes, and its `visits` to a retailer to 1 if it serves it.
    """

    trips: dict[Fleet, list[int]]
    visits: dict[tuple[Fleet, int], list[int]]

    def routes(self, values: Floats) -> list[Route]:
        """The routes in a solution of the programme."""

    def values(self, routes: Sequence[Route]) -> dict[int, float]:
        """The inverse of `routes`. The programme's other variables follow from these."""

    def cut_off(self, values: Floats) -> bool:
        """Add rows that this fractional solution breaks, and say whether there were any."""
