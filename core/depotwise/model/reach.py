"""Which retailers a trip of their own can serve, and what stops the others."""

import math
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depotwise.model.clock import TIME_SLACK
from depotwise.model.fuzzy import SLACK, Floats, fits
from depotwise.model.network import Indices
from depotwise.model.problem import Depot, Problem, Vehicle


class Obstacle(IntEnum):
    """In the order in which a trip is tested."""

    SIZE = 0
    MAX_KM = 1
    WINDOW = 2
    DEPOT_HOURS = 3
    SHIFT = 4
    NONE = 5


class Trips(NamedTuple):
    """From one DC with one type, to some retailers and back. `minutes` include loading and service."""

    vehicle: Vehicle
    obstacles: NDArray[np.intp]
    km: Floats
    arrivals: Floats
    minutes: Floats


class Reach:
    """With `shortcuts`, a trip may take the way past other retailers where a matrix makes that shorter.

    Its figures are then bounds that no route can beat. Without, they are those of trips that can be driven.
    """

    def __init__(
        self,
        problem: Problem,
        depots: Sequence[Depot],
        vehicles: Sequence[Vehicle],
        *,
        shortcuts: bool = False,
    ) -> None:
        self.problem, self.depots, self.vehicles = problem, depots, vehicles
        self._shortcuts = shortcuts
        self._legs: dict[tuple[str, bool], tuple[Floats, Floats]] = {}
        hours = [(each.opens, each.closes, each.service_min) for each in problem.retailers]
        self.opens, self.closes, self.service = np.array(hours, float).T

    @cached_property
    def bound(self) -> "Reach":
        if self._shortcuts or self.problem.distances.matrix is None:
            return self
        return Reach(self.problem, self.depots, self.vehicles, shortcuts=True)

    def obstacles(self, threshold: float) -> NDArray[np.intp]:
        """For each retailer, what stops the trip that passes most tests."""
        found = np.zeros(len(self.problem.retailers), np.intp)
        # Where nothing limits a trip's length, one DC stands for all.
        for depot in self.depots if limits_reach(self.problem) else self.depots[:1]:
            if not (waiting := np.flatnonzero(found < Obstacle.NONE)).size:
                break
            for trips in self.trips(waiting, threshold, [depot]):
                found[waiting] = np.maximum(found[waiting], trips.obstacles)
        return found

    def certain_obstacles(self, threshold: float) -> NDArray[np.intp]:
        """Shortcuts are slow to find, so they are sought only once a direct trip fails."""
        direct = self.obstacles(threshold)
        too_far = (direct > Obstacle.SIZE) & (direct < Obstacle.NONE)
        return self.bound.obstacles(threshold) if too_far.any() else direct

    def least(self, figure: str, retailers: Indices, threshold: float, up_to: Obstacle) -> Floats:
        """Each retailer's least `figure` of `Trips`, among those that nothing stops before `up_to`."""
        best = np.full(len(retailers), math.inf)
        for trips in self.trips(retailers, threshold):
            best = np.where(trips.obstacles >= up_to, np.minimum(best, getattr(trips, figure)), best)
        return best

    def trips(self, retailers: Indices, threshold: float, depots: Sequence[Depot] = ()) -> Iterator[Trips]:
        problem, service = self.problem, self.service[retailers]
        demands, volumes = problem.demands[retailers], problem.volumes[retailers]
        held = [
            fits(demands, each.capacity, threshold) & fits(volumes, each.max_volume, threshold)
            for each in self.vehicles
        ]
        for depot in depots or self.depots:
            out_km, home_km = self._both_ways(depot, retailers, in_minutes=False)
            km, given = out_km + home_km, problem.distances.minutes is not None
            legs = self._both_ways(depot, retailers, in_minutes=True) if given else (out_km, home_km)
            for vehicle, holds in zip(self.vehicles, held, strict=True):
                out, home = (leg if given else leg * vehicle.minutes_per_km for leg in legs)
                arrivals, minutes = depot.opens + depot.load_min + out, depot.load_min + out + service + home
                passed = [
                    holds,
                    km <= vehicle.max_km * (1 + SLACK),
                    arrivals <= self.closes[retailers] + TIME_SLACK,
                    np.maximum(arrivals, self.opens[retailers]) + service + home <= depot.closes + TIME_SLACK,
                    minutes <= 60 * vehicle.shift_hours + TIME_SLACK,
                ]
                yield Trips(vehicle, np.logical_and.accumulate(passed).sum(axis=0), km, arrivals, minutes)

    def _both_ways(self, depot: Depot, retailers: Indices, *, in_minutes: bool) -> tuple[Floats, Floats]:
        problem, node = self.problem, self.problem.depot_node(depot.id)
        table = problem.distances.minutes if in_minutes else problem.distances.matrix
        if table is None:
            return (problem.km(node, retailers),) * 2
        if not self._shortcuts:
            return table[node, retailers], table[retailers, node]
        if (depot.id, in_minutes) not in self._legs:
            count = len(problem.retailers)
            out, home = (_shortest(each[node, :count], each[:count, :count]) for each in (table, table.T))
            self._legs[depot.id, in_minutes] = out, home
        out, home = self._legs[depot.id, in_minutes]
        return out[retailers], home[retailers]


def limits_time(problem: Problem) -> bool:
    """Whether a plan can be late, or a shift too long."""
    ends = [each.closes for places in (problem.retailers, problem.depots) for each in places]
    return min(*ends, *(each.shift_hours for each in problem.vehicles)) < math.inf


def limits_reach(problem: Problem) -> bool:
    return any(each.max_km < math.inf for each in problem.vehicles) or limits_time(problem)


def _shortest(direct: Floats, between: Floats) -> Floats:
    """Bellman and Ford's method, a row at a time: SciPy's would copy a large matrix several times over."""
    best, changed = direct.astype(float), np.arange(len(direct))
    while changed.size:
        before = best.copy()
        for retailer in changed[np.argsort(best[changed])]:
            np.minimum(best, best[retailer] + between[retailer], out=best)
        changed = np.flatnonzero(best < before)
    return best
