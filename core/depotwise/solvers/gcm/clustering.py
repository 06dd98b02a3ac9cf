"""Phase 1 (section 4.1): group the retailers into vehicle loads, by nearest neighbour under Cr*."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from depotwise.errors import NoPlanFoundError
from depotwise.model.distances import to_space
from depotwise.model.fuzzy import SLACK, crisp_demand
from depotwise.model.problem import Problem, Vehicle
from depotwise.model.settings import Settings

# The ants need every distance within a cluster at once.
MOST_STOPS = 2_000


@dataclass(frozen=True)
class Cluster:
    """Retailer indices, in the order in which they joined."""

    vehicle: Vehicle
    members: tuple[int, ...]


def form_clusters(
    problem: Problem, settings: Settings, preferred: Vehicle | None, rng: np.random.Generator
) -> list[Cluster]:
    """Clusters for the `preferred` vehicle type wherever it can serve, or each for a random type."""
    grower = _Grower(problem, settings)
    forced = sum(depot.status == "open" for depot in problem.depots)
    clusters: list[Cluster] = []
    trips: Counter[str] = Counter()
    while len(grower.waiting):
        first = int(rng.choice(grower.waiting))
        able = [
            vehicle
            for vehicle in problem.vehicles
            if vehicle.count > (trips[vehicle.id] if settings.vehicle_cost == "per-trip" else 0)
            and grower.can_serve(vehicle, first)
        ]
        if not able:
            raise NoPlanFoundError(
                "no vehicle was left, within its size, count and max_km, to serve every retailer"
            )
        vehicle = _choose(able, preferred, rng)
        # Each DC that the least number calls for needs a cluster of its own.
        spare = max(settings.min_depots - forced - len(clusters) - 1, 0)
        clusters.append(Cluster(vehicle, grower.grow(vehicle, first, spare)))
        trips[vehicle.id] += 1
    return clusters


def _choose(able: Sequence[Vehicle], preferred: Vehicle | None, rng: np.random.Generator) -> Vehicle:
    if preferred is None:
        return able[int(rng.integers(len(able)))]
    return preferred if preferred in able else max(able, key=lambda vehicle: vehicle.capacity)


class _Grower:
    """The retailers that are in no cluster yet."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        usable = problem.usable_depots
        self.waiting = np.arange(len(problem.retailers))
        self._problem = problem
        self._depot_nodes = np.array([problem.depot_node(depot.id) for depot in usable])
        self._largest_depot = max(depot.capacity for depot in usable)
        self._on_vehicle = crisp_demand(problem.demands, settings.cr_vehicle)
        self._volumes = crisp_demand(problem.volumes, settings.cr_vehicle)
        self._on_depot = crisp_demand(problem.demands, settings.cr_depot)
        self._axes = np.ascontiguousarray(to_space(problem.points, problem.geographic).T)

    def can_serve(self, vehicle: Vehicle, retailer: int) -> bool:
        if self._on_vehicle[retailer] > vehicle.capacity * (1 + SLACK):
            return False
        if self._volumes[retailer] > vehicle.max_volume * (1 + SLACK):
            return False
        return vehicle.max_km == math.inf or self._home(retailer)[1] <= vehicle.max_km * (1 + SLACK)

    def grow(self, vehicle: Vehicle, first: int, spare: int) -> tuple[int, ...]:
        """Add the retailer nearest to the last one added, skipping any that does not fit, until none does."""
        # The paper leaves open what becomes of a cluster that no depot holds, so none is formed.
        vehicle_room, depot_room = vehicle.capacity * (1 + SLACK), self._largest_depot * (1 + SLACK)
        volume_room = vehicle.max_volume * (1 + SLACK)
        members, last = [first], first
        candidates = self.waiting[self.waiting != first]
        while len(self.waiting) - len(members) > spare and len(members) < MOST_STOPS:
            vehicle_room -= self._on_vehicle[last]
            depot_room -= self._on_depot[last]
            fit = (self._on_vehicle[candidates] <= vehicle_room) & (self._on_depot[candidates] <= depot_room)
            if self._problem.has_volume:
                volume_room -= self._volumes[last]
                fit &= self._volumes[candidates] <= volume_room
            candidates = self._within_range(vehicle, members, candidates[fit])
            if not len(candidates):
                break
            last = self._nearest(last, candidates)
            members.append(last)
            candidates = candidates[candidates != last]
        self.waiting = np.setdiff1d(self.waiting, members, assume_unique=True)
        return tuple(members)

    def _nearest(self, retailer: int, candidates: NDArray[np.intp]) -> int:
        if self._problem.distances.matrix is not None:
            return int(candidates[self._problem.km(retailer, candidates).argmin()])
        offsets = self._axes.take(candidates, axis=1) - self._axes[:, retailer, None]
        return int(candidates[(offsets * offsets).sum(axis=0).argmin()])

    def _within_range(
        self, vehicle: Vehicle, members: list[int], candidates: NDArray[np.intp]
    ) -> NDArray[np.intp]:
        """The candidates that keep the tour within max_km, from the depot nearest to its first stop."""
        if vehicle.max_km == math.inf:
            return candidates
        km, home = self._problem.km, self._home(members[0])[0]
        driven = km([home, *members[:-1]], members).sum()
        tours = driven + km(members[-1], candidates) + km(candidates, home)
        return candidates[tours <= vehicle.max_km * (1 + SLACK)]

    def _home(self, retailer: int) -> tuple[int, float]:
        km = self._problem.km
        round_trips = km(self._depot_nodes, retailer) + km(retailer, self._depot_nodes)
        return int(self._depot_nodes[round_trips.argmin()]), float(round_trips.min())
