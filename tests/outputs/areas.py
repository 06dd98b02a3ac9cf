"""Retailers in real parts of the world, for tests of the map's background."""

import numpy as np

from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.towns import towns_in
from tests.builders import ardakan


def _towns(box, country=None, most=300):
    return [(town.x, town.y) for town in towns_in(*box) if country in (None, town.country)][:most]


AREAS = {
    "Ardakan": lambda: ardakan().points.tolist(),
    "Bogotá": lambda: [*_towns((-74.4, 4.3, -73.9, 5)), (-69.74, -2.89), (-75.57, 6.25)],
    "Portugal": lambda: _towns((-10, 36, -6, 43), "PT"),
    "Norway": lambda: _towns((4, 57, 32, 72), "NO"),
    "Europe": lambda: _towns((-10, 36, 32, 71)),
    "the date line": lambda: _towns((176, -22, 190, -13)),
    "the world": lambda: np.random.default_rng(0).uniform((-180, -90), (180, 90), (1500, 2)).tolist(),
}


def problem_at(points, demands=None, sites=None):
    demands = [1] * len(points) if demands is None else demands
    pairs = enumerate(zip(points, demands, strict=True))
    retailers = tuple(Retailer(f"R{index}", x, y, load, load, load) for index, ((x, y), load) in pairs)
    depots = tuple(Depot(f"DC{index}", x, y) for index, (x, y) in enumerate(sites or points[:2]))
    return Problem(retailers, depots, (Vehicle("Van", 1e9, 1),), geographic=True)
