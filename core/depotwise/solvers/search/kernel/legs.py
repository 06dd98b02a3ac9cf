"""The length of a leg: looked up where a matrix fits in memory, measured where it does not."""

import math

from depotwise.model.distances import EARTH_RADIUS_KM
from depotwise.solvers.compiled import float_at, inlined, step
from depotwise.solvers.search.kernel.records import Model


@inlined
def row_address(model: Model, matrix: int, row: int) -> int:
    return model.matrices[matrix] + 8 * row * (model.size + model.site_count)


@inlined
def in_row(address: int, column: int) -> float:
    return float_at(address + 8 * column)


@step
def measure(model: Model, origin: int, destination: int) -> float:
    squares = 0.0
    for axis in range(3):
        squares += (model.positions[origin, axis] - model.positions[destination, axis]) ** 2
    line = math.sqrt(squares)
    if model.geographic:
        line = 2 * EARTH_RADIUS_KM * math.asin(min(line / (2 * EARTH_RADIUS_KM), 1.0))
    return float(math.ceil(100 * line)) if model.rounded else line * model.detour


@inlined
def km_from(model: Model, node: int, destination: int) -> float:
    return (
        in_row(row_address(model, 0, node), destination)
        if model.matrices[0]
        else measure(model, node, destination)
    )


@inlined
def km_to(model: Model, node: int, origin: int) -> float:
    """Reads along the row of `node`, as `km_from` does, which keeps both in the cache."""
    return in_row(row_address(model, 1, node), origin) if model.matrices[0] else measure(model, origin, node)


@inlined
def km_via(model: Model, node: int, origin: int, destination: int) -> float:
    return km_to(model, node, origin) + km_from(model, node, destination)


@inlined
def driving_minutes(model: Model, pace: float, origin: int, destination: int, km: float) -> float:
    return in_row(row_address(model, 2, origin), destination) if model.matrices[2] else pace * km
