"""Retailers, candidate depots and vehicle types. Each checks itself when it is built."""

import hashlib
import math
from collections import Counter
from dataclasses import astuple, dataclass, field
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from depotwise.errors import InputError, name_some
from depotwise.model.distances import Distances, haversine_km, planar_km
from depotwise.model.fuzzy import Floats

MAX_RETAILERS = 20_000
MAX_DEPOTS = 500
MAX_VEHICLE_TYPES = 20
# Squares and cubes of larger figures lose all meaning, and no real table holds one.
MAX_NUMBER = 1e15

DepotStatus = Literal["candidate", "open", "closed"]


def _require(holds: bool, message: str) -> None:
    if not holds:
        raise InputError(message)


@dataclass(frozen=True, slots=True)
class Retailer:
    """On the globe `x` is the longitude and `y` the latitude."""

    id: str
    x: float
    y: float
    low: float
    likely: float
    high: float
    name: str = ""

    def __post_init__(self) -> None:
        _require(
            0 <= self.low <= self.likely <= self.high <= MAX_NUMBER,
            f"Retailer {self.id} has the demand ({self.low}, {self.likely}, {self.high}). "
            f"Give numbers with 0 <= low <= likely <= high <= {MAX_NUMBER:g}.",
        )

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True, slots=True)
class Depot:
    """A site for a distribution centre. No limit is `math.inf`."""

    id: str
    x: float
    y: float
    capacity: float = math.inf
    fixed_cost: float = 0.0
    name: str = ""
    current: bool = False
    status: DepotStatus = "candidate"

    def __post_init__(self) -> None:
        _require(self.capacity >= 0, f"Depot {self.id} needs a capacity of 0 or more, or none.")
        _require(0 <= self.fixed_cost <= MAX_NUMBER, f"Depot {self.id} needs a fixed cost of 0 or more.")
        _require(
            self.status in get_args(DepotStatus),
            f"Depot {self.id} has the status {self.status}. Use candidate, open or closed.",
        )

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True, slots=True)
class Vehicle:
    """A vehicle type. No limit on `count` or `max_km` is `math.inf`."""

    id: str
    capacity: float
    fixed_cost: float = 0.0
    cost_per_km: float = 1.0
    count: float = math.inf
    max_km: float = math.inf
    current: bool = False

    def __post_init__(self) -> None:
        _require(self.capacity > 0, f"Vehicle {self.id} needs a capacity above 0.")
        _require(
            0 <= self.fixed_cost <= MAX_NUMBER and 0 <= self.cost_per_km <= MAX_NUMBER,
            f"Vehicle {self.id} needs costs of 0 or more.",
        )
        _require(
            self.count == math.inf or (self.count >= 0 and self.count % 1 == 0),
            f"Vehicle {self.id} needs a whole count of 0 or more, or none.",
        )
        _require(self.max_km > 0, f"Vehicle {self.id} needs a max_km above 0, or none.")


@dataclass(frozen=True, eq=False)
class Problem:
    """Everything that a plan is made from. Nodes are numbered retailers first, then depots."""

    retailers: tuple[Retailer, ...]
    depots: tuple[Depot, ...]
    vehicles: tuple[Vehicle, ...]
    geographic: bool = True
    distances: Distances = field(default_factory=Distances)

    def __post_init__(self) -> None:
        _check_ids("retailers", [retailer.id for retailer in self.retailers], MAX_RETAILERS)
        _check_ids("depots", [depot.id for depot in self.depots], MAX_DEPOTS)
        _check_ids("vehicle types", [vehicle.id for vehicle in self.vehicles], MAX_VEHICLE_TYPES)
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

    @cached_property
    def retailer_index(self) -> dict[str, int]:
        return {retailer.id: index for index, retailer in enumerate(self.retailers)}

    @cached_property
    def depot_index(self) -> dict[str, int]:
        return {depot.id: index for index, depot in enumerate(self.depots)}

    @cached_property
    def vehicle_index(self) -> dict[str, int]:
        return {vehicle.id: index for index, vehicle in enumerate(self.vehicles)}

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
        """Equal for problems with equal content, so it can key a cache of plans."""
        distances = self.distances
        figures = [(depot.capacity, depot.fixed_cost, depot.current) for depot in self.depots]
        fleet = [astuple(vehicle)[1:] for vehicle in self.vehicles]
        names = (
            [(each.id, each.name) for each in self.retailers],
            [(d.id, d.name, d.status) for d in self.depots],
        )
        digest = hashlib.sha256(repr((names, list(self.vehicle_index), distances.kind)).encode())
        for numbers in (self.points, self.demands, figures, fleet, (self.geographic, distances.detour)):
            digest.update(np.array(numbers, float).tobytes())
        if distances.matrix is not None:
            digest.update(np.ascontiguousarray(distances.matrix).data)
        return digest.hexdigest()


def _check_ids(what: str, ids: list[str], most: int) -> None:
    _require(bool(ids), f"There are no {what}. Add at least one.")
    _require(
        len(ids) <= most,
        f"There are {len(ids):,} {what}, and Depotwise takes at most {most:,}. Remove or merge some.",
    )
    repeated = [name for name, times in Counter(ids).items() if times > 1]
    _require(not repeated, f"Several {what} share an id: {name_some(repeated)}. Give each its own.")
