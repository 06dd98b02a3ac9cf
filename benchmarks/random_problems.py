"""Seeded problems of any size, for benchmarks and tests.

`releases` also runs this against other checkouts, so it imports only what every release has.
"""

import math

import numpy as np

from depotwise.errors import InputError
from depotwise.model.distances import EARTH_RADIUS_KM
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Problem, Vehicle
from depotwise.studies.random_problems import SIDE_KM, _depots, _retailers, _triangles


def random_problem(
    retailers: int,
    depots: int,
    *,
    seed: int = 0,
    vehicle_types: int = 1,
    stops_per_route: float = 10,
    fuzzy: bool = True,
    geographic: bool = False,
) -> Problem:
    """Retailers in towns and countryside. Capacities and rents call for about a quarter of the sites.

    The first vehicle type holds `stops_per_route` average likely demands. Without `fuzzy`, the same
    retailers have only their likely demand.
    """
    if min(retailers, depots, vehicle_types) < 1 or stops_per_route <= 0:
        raise InputError("A random problem needs at least one retailer, depot, vehicle type and stop.")
    rng = np.random.default_rng([retailers, depots, seed])
    points, sites = _towns_and_countryside(rng, retailers), rng.uniform(0, SIDE_KM, (depots, 2))
    demands = _triangles(rng, retailers)
    if not fuzzy:
        demands = demands[:, [1, 1, 1]]
    capacity = max(round(stops_per_route * demands[:, 1].mean()), demands.max())
    wanted = max(depots / 4, 1)
    room = np.ceil(demands[:, 2].sum() / wanted * rng.uniform(1.2, 1.8, depots)) + demands.max()
    # Near this rent, one more depot costs about what it saves in driving to and from the routes.
    route_count = max(demands[:, 1].sum() / capacity, 1)
    rents = (0.4 * SIDE_KM * route_count / wanted**1.5 * rng.uniform(0.7, 1.3, depots)).round()
    if geographic:
        points, sites = _on_globe(points), _on_globe(sites)
    return Problem(
        _retailers(points, demands),
        _depots(sites, room, rents),
        _fleet(float(capacity), vehicle_types),
        geographic=geographic,
    )


def _towns_and_countryside(rng: np.random.Generator, count: int) -> Floats:
    towns = rng.uniform(0.1 * SIDE_KM, 0.9 * SIDE_KM, (math.ceil(count ** (1 / 3)), 2))
    in_town = towns[rng.integers(len(towns), size=count)] + rng.normal(0, 0.04 * SIDE_KM, (count, 2))
    return np.where(rng.random((count, 1)) < 0.5, in_town, rng.uniform(0, SIDE_KM, (count, 2)))


def _on_globe(points_km: Floats) -> Floats:
    """The same square, laid around Ardakan."""
    lon, lat = 54.0, 32.3
    degrees = np.degrees((points_km - SIDE_KM / 2) / EARTH_RADIUS_KM)
    return np.array([lon, lat]) + degrees / [math.cos(math.radians(lat)), 1]


def _fleet(capacity: float, types: int) -> tuple[Vehicle, ...]:
    """Larger vehicles cost more a trip and a km, and less a unit carried."""
    sizes = np.geomspace(1, 2, types).tolist()
    return tuple(
        Vehicle(f"V{number}", float(round(capacity * size)), round(20 * size**0.8, 1), round(size**0.5, 2))
        for number, size in enumerate(sizes, 1)
    )
