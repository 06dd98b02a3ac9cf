"""The law of a route's load: what describes it, how it adds up, and how often it needs a refill.

It is a normal law corrected for skew, from running sums of moments. The evaluator's exact figure decides
among the finalists.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from depotwise.model.fuzzy import Floats, crisp_demand, moments
from depotwise.model.settings import Settings
from depotwise.solvers.compiled import inlined
from depotwise.solvers.records import Table, new_table

if TYPE_CHECKING:
    from depotwise.solvers.search.kernel.records import Model

# With so few stops a normal law is a poor guide, and every subset can be worked out exactly.
TINY = 16
_REACH = 3.2  # standard deviations, beyond which a load fits or overflows for sure
_FEW_REFILLS = 0.01  # So few before a stop are nearly all at that stop, and a walk back can end there.
_STEPS, _EDGE = 16, 5
_NORMAL_TAIL = np.array([math.erfc(i / _STEPS / 2**0.5) / 2 for i in range(-_EDGE * _STEPS, _EDGE * _STEPS)])


class Demand:
    """The record of a retailer. Every field adds up over the stops of a route."""

    load: float  # crisp demand at Cr*
    depot_load: float  # crisp demand at Cr**
    mean: float
    variance: float
    third: float  # central moment
    high: float  # the most that it can be; 0 where failures are ignored
    subset: float  # one bit for each retailer, on tiny problems


class Load(NamedTuple):
    """The random part of a demand, as a value."""

    mean: float
    variance: float
    third: float
    high: float
    subset: float


class Cargo(NamedTuple):
    """What a route's price needs to know of its demand."""

    load: float
    mean: float


def demand_table(triangles: Floats, settings: Settings, with_failures: bool) -> Table:
    table = new_table(Demand, len(triangles))
    table["load"] = crisp_demand(triangles, settings.cr_vehicle)
    table["depot_load"] = crisp_demand(triangles, settings.cr_depot)
    table["mean"], table["variance"], table["third"] = moments(triangles)
    table["high"] = triangles[:, 2] * with_failures
    table["subset"] = 2.0 ** np.arange(len(table)) if len(table) <= TINY else 0
    return table


@inlined
def add_demand(total: Demand, demand: Demand, sign: int) -> None:
    total.load += sign * demand.load
    total.depot_load += sign * demand.depot_load
    total.mean, total.variance, total.third, total.high, total.subset = plus(load_of(total), demand, sign)


@inlined
def load_of(demand: Demand) -> Load:
    return Load(demand.mean, demand.variance, demand.third, demand.high, demand.subset)


@inlined
def plus(load: Load, demand: Demand, sign: int) -> Load:
    return Load(
        load.mean + sign * demand.mean,
        load.variance + sign * demand.variance,
        load.third + sign * demand.third,
        load.high + sign * demand.high,
        load.subset + sign * demand.subset,
    )


@inlined
def cargo_of(demand: Demand) -> Cargo:
    return Cargo(demand.load, demand.mean)


@inlined
def joint_cargo(one: Demand, other: Demand) -> Cargo:
    return Cargo(one.load + other.load, one.mean + other.mean)


@inlined
def may_overflow(load: Load, capacity: float) -> bool:
    return load.high > capacity


@inlined
def tail(score: float, skew: float) -> float:
    """P(load > mean + score * sigma) by a normal law corrected for skew (Cornish-Fisher)."""
    place = (score - skew * (score * score - 1) * (1 / 6) + _EDGE) * _STEPS
    index = np.uint32(place)
    return _NORMAL_TAIL[index] + (place - index) * (_NORMAL_TAIL[index + 1] - _NORMAL_TAIL[index])


@inlined
def normal_refills(load: Load, capacity: float) -> float:
    """The sum of P(load > l * capacity) over l = 1, 2 and so on."""
    gap = capacity - load.mean
    if gap * abs(gap) >= _REACH**2 * load.variance:
        return 0.0
    if load.variance > capacity * capacity or load.mean > 20 * capacity:
        return max(load.mean / capacity - 0.5, 0.0)
    per_sigma = 1 / math.sqrt(max(load.variance, 1e-18 * capacity * capacity))
    skew = min(max(load.third * per_sigma * per_sigma * per_sigma, -0.6), 0.6)
    refills = tail(min(max(gap * per_sigma, -_REACH), _REACH), skew)
    while (gap := gap + capacity) * per_sigma < _REACH:
        refills += tail(max(gap * per_sigma, -_REACH), skew)
    return refills


@inlined
def expected_refills(model: "Model", load: Load, vehicle: int) -> float:
    capacity = model.vehicles[vehicle].capacity
    if not may_overflow(load, capacity):
        return 0.0
    if model.tabulated:
        return model.exact_refills[vehicle, int(load.subset)]
    return normal_refills(load, capacity)


@inlined
def earlier_refills(model: "Model", load: Load, vehicle: int, later: float) -> float:
    """Of the load up to the stop before the one where `later` are expected. Rough where that will do."""
    capacity = model.vehicles[vehicle].capacity
    if later < _FEW_REFILLS or not may_overflow(load, capacity):
        return 0.0
    if model.tabulated or not 0.3 < later <= 1:
        return expected_refills(model, load, vehicle)
    # Away from the tail, skew and interpolation hardly change how refills are shared among the stops.
    score = (capacity - load.mean) / math.sqrt(max(load.variance, 1e-18 * capacity * capacity))
    return _NORMAL_TAIL[np.uint32((min(max(score, -4.0), 4.0) + _EDGE) * _STEPS + 0.5)]
