"""Everything that a plan is made from. It checks itself when it is built."""

import hashlib
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from depotwise.errors import InputError, name_some
from depotwise.model.column import MAX_NUMBER
from depotwise.model.distances import Distances, haversine_km, planar_km
from depotwise.model.fuzzy import Floats
from depotwise.model.records import Depot, Retailer, Vehicle
from depotwise.model.records import DepotStatus as DepotStatus
from depotwise.model.schema import TABLES
from depotwise.model.units import Units

MAX_RETAILERS = 20_000
MAX_DEPOTS = 500
MAX_VEHICLE_TYPES = 20
# The most rows of each table, and what they are called.
LIMITS = {
    "retailers": (MAX_RETAILERS, "retailers"),
    "depots": (MAX_DEPOTS, "sites"),
    "vehicles": (MAX_VEHICLE_TYPES, "vehicle types"),
}


def _require(holds: bool, message: str) -> None:
    if not holds:
        raise InputError(message)


@dataclass(frozen=True, eq=False)
class Problem:
    """Nodes are numbered retailers first, then depots."""

    retailers: tuple[Retailer, ...]
    depots: tuple[Depot, ...]
    vehicles: tuple[Vehicle, ...]
    geographic: bool = True
    distances: Distances = field(default_factory=Distances)
    units: Units = Units()

    def __post_init__(self) -> None:
        for table in LIMITS:
            _check_ids(table, [record.id for record in getattr(self, table)])
        self._check_points()
        matrix, nodes = self.distances.matrix, len(self.points)
        _require(
            matrix is None or matrix.shape == (nodes, nodes),
            "The distance matrix does not cover these retailers and depots. Supply one that does.",
        )

    def _check_points(self) -> None:
        limits = (360, 90) if self.geographic else (MAX_NUMBER, MAX_NUMBER)
        ids = [*self.retailer_index, *self.depot_index]
        astray = [ids[node] for node in np.flatnonzero(~(np.abs(self.points) <= limits).all(axis=1))]
        _require(not astray, f"{name_some(astray)}: the coordinates are off the map. Correct them.")

    @cached_property
    def points(self) -> Floats:
        """The (x, y) of every node."""
        retailers = [(retailer.x, retailer.y) for retailer in self.retailers]
        return np.array(retailers + [(depot.x, depot.y) for depot in self.depots], dtype=float)

    @cached_property
    def demands(self) -> Floats:
        """The (low, likely, high) of every retailer."""
        return np.array([(each.low, each.likely, each.high) for each in self.retailers], dtype=float)

    @property
    def has_exact_demands(self) -> bool:
        return bool((self.demands[:, 0] == self.demands[:, 2]).all())

    @cached_property
    def volumes(self) -> Floats:
        """Each retailer's volume: its demand's triangle, scaled, or constant where the likely demand is 0."""
        volume, likely = np.array([[each.volume] for each in self.retailers], float), self.demands[:, 1:2]
        return volume * np.divide(self.demands, likely, out=np.ones_like(self.demands), where=likely > 0)

    @cached_property
    def has_volume(self) -> bool:
        """Whether volume can limit a route."""
        return any(each.max_volume < np.inf for each in self.vehicles) and bool(self.volumes.any())

    @cached_property
    def timed(self) -> bool:
        """Whether anything says how long the work takes, or when it may be done."""
        return self.distances.minutes is not None or any(
            column.timing and column.used_by(getattr(self, table))
            for table in LIMITS
            for column in TABLES[table].stored
        )

    def carrier_prices(self, default: float | None) -> Floats:
        """For one round, with `default` in the empty cells. Infinite where no carrier takes the retailer."""
        prices = np.array([each.carrier_cost for each in self.retailers], float)
        return prices if default is None else np.where(np.isinf(prices), default, prices)

    @cached_property
    def usable_depots(self) -> tuple[Depot, ...]:
        return tuple(depot for depot in self.depots if depot.status != "closed")

    @cached_property
    def usable_vehicles(self) -> tuple[Vehicle, ...]:
        return tuple(vehicle for vehicle in self.vehicles if vehicle.count > 0)

    @cached_property
    def retailer_index(self) -> dict[str, int]:
        return {retailer.id: index for index, retailer in enumerate(self.retailers)}

    @cached_property
    def depot_index(self) -> dict[str, int]:
        return {depot.id: index for index, depot in enumerate(self.depots)}

    @cached_property
    def vehicle_index(self) -> dict[str, int]:
        return {vehicle.id: index for index, vehicle in enumerate(self.vehicles)}

    def retailer(self, retailer_id: str) -> Retailer:
        return self.retailers[self.retailer_index[retailer_id]]

    def depot(self, depot_id: str) -> Depot:
        return self.depots[self.depot_index[depot_id]]

    def vehicle(self, vehicle_id: str) -> Vehicle:
        return self.vehicles[self.vehicle_index[vehicle_id]]

    def depot_node(self, depot_id: str) -> int:
        return len(self.retailers) + self.depot_index[depot_id]

    def km(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        """Distances between broadcastable arrays of nodes. They need not be symmetric."""
        start, end = np.asarray(origins, dtype=np.intp), np.asarray(destinations, dtype=np.intp)
        if self.distances.matrix is not None:
            return self.distances.matrix[start, end]
        straight = (haversine_km if self.geographic else planar_km)(self.points[start], self.points[end])
        if self.distances.kind == "rounded":
            return np.ceil(100 * straight)
        return self.distances.detour * straight

    def minutes(self, origins: ArrayLike, destinations: ArrayLike, minutes_per_km: ArrayLike) -> Floats:
        """Driving times, as `km` gives distances. The pace counts only where the matrix has no minutes."""
        if self.distances.minutes is None:
            return self.km(origins, destinations) * np.asarray(minutes_per_km, float)
        return self.distances.minutes[np.asarray(origins, np.intp), np.asarray(destinations, np.intp)]

    @property
    def distance_label(self) -> str:
        """The kind of distance in a planner's words."""
        straight = "straight lines (haversine)" if self.geographic else "straight lines on a flat plane"
        if self.distances.detour != 1:
            straight += f" × {self.distances.detour:g} for detours"
        return {
            "straight": straight,
            "rounded": "straight lines × 100, rounded up",
            "matrix": "your distance matrix",
            "roads": "roads from OpenStreetMap",
        }[self.distances.kind]

    @cached_property
    def fingerprint(self) -> str:
        """Equal for problems with equal content, whatever their units, so it can key a cache of plans."""
        distances = self.distances
        digest = hashlib.sha256(
            f"{bool(self.geographic)} {distances.kind} {float(distances.detour)}".encode()
        )
        for table in LIMITS:
            for column in TABLES[table].stored:
                values = [getattr(record, column.name) for record in getattr(self, table)]
                is_text = column.kind in ("text", "choice")
                digest.update(repr(values).encode() if is_text else np.array(values, float).tobytes())
        for matrix in (distances.matrix, distances.minutes):
            if matrix is not None:
                digest.update(np.ascontiguousarray(matrix).data)
        return digest.hexdigest()


def check_size(table: str, size: int, holder: str = "There are") -> None:
    most, what = LIMITS.get(table, (size, ""))
    _require(
        size <= most, f"{holder} {size:,} {what}, and Depotwise takes at most {most:,}. Remove or merge some."
    )


def _check_ids(table: str, ids: list[str]) -> None:
    what = LIMITS[table][1]
    _require(bool(ids), f"There are no {what}. Add at least one.")
    check_size(table, len(ids))
    repeated = [name for name, times in Counter(ids).items() if times > 1]
    _require(not repeated, f"Several {what} share an id: {name_some(repeated)}. Give each its own.")
