"""The law of a route's load: what describes it, how it adds up, and how often it needs a refill.

It is a normal law corrected for skew, from running sums of moments. The evaluator's exact figure decides
among the finalists.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from depotwise.model.fuzzy import crisp_demand, moments
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.compiled import EXTENDED, float_at, inlined, step
from depotwise.solvers.records import Table, new_table

if TYPE_CHECKING:
    from depotwise.solvers.search.kernel.records import Model, VehicleType

# With so few stops a normal law is a poor guide, and every subset can be worked out exactly.
TINY = 16
_REACH = 3.2  # standard deviations, beyond which a load fits or overflows for sure
_FEW_REFILLS = 0.01  # So few before a stop are nearly all at that stop, and a walk back can end there.
_STEPS, _EDGE = 16, 5
_NORMAL_TAIL = np.array([math.erfc(i / _STEPS / 2**0.5) / 2 for i in range(-_EDGE * _STEPS, _EDGE * _STEPS)])


class Law:
    """The random part of a demand, in one measure."""

    mean: float
    variance: float
    third: float  # central moment
    high: float  # the most that it can be; 0 where failures are ignored
    subset: float  # one bit for each retailer, on tiny problems
    low: float


class Demand:
    """The record of a retailer. Every field adds up over the stops of a route."""

    load: float  # crisp demand at Cr*
    depot_load: float  # crisp demand at Cr**
    by_weight: Law
    volume: float  # crisp, at Cr*
    by_volume: Law


class Load(NamedTuple):
    """A `Law` as a value."""

    mean: float
    variance: float
    third: float
    high: float
    subset: float
    low: float


class Cargo(NamedTuple):
    """What a route's price and its choice of vehicles need to know of its demand."""

    load: float
    mean: float
    high: float
    volume: float
    high_volume: float


def demand_table(problem: Problem, settings: Settings, with_failures: bool) -> Table:
    table = new_table(Demand, len(problem.retailers))
    table["depot_load"] = crisp_demand(problem.demands, settings.cr_depot)
    measures = ("load", "by_weight", problem.demands), ("volume", "by_volume", problem.volumes)
    for crisp, law, triangles in measures[: 1 + problem.has_volume]:
        table[crisp], laws = crisp_demand(triangles, settings.cr_vehicle), table[law]
        laws["mean"], laws["variance"], laws["third"] = moments(triangles)
        laws["low"], laws["high"] = triangles[:, 0], triangles[:, 2] * with_failures
        laws["subset"] = 2.0 ** np.arange(len(table)) if len(table) <= TINY else 0
    return table


@inlined
def add_demand(total: Demand, demand: Demand, sign: int) -> None:
    total.load += sign * demand.load
    total.depot_load += sign * demand.depot_load
    law = total.by_weight
    law.mean, law.variance, law.third, law.high, law.subset, law.low = plus(
        load_of(law), demand.by_weight, sign
    )
    if EXTENDED:
        total.volume += sign * demand.volume
        law, load = total.by_volume, plus(load_of(total.by_volume), demand.by_volume, sign)
        law.mean, law.variance, law.third, law.high, law.subset, law.low = load


@inlined
def load_of(law: Law) -> Load:
    return Load(law.mean, law.variance, law.third, law.high, law.subset, law.low)


@inlined
def plus(load: Load, law: Law, sign: int) -> Load:
    return Load(
        load.mean + sign * law.mean,
        load.variance + sign * law.variance,
        load.third + sign * law.third,
        load.high + sign * law.high,
        load.subset + sign * law.subset,
        load.low + sign * law.low,
    )


@inlined
def cargo_of(demand: Demand) -> Cargo:
    return Cargo(
        demand.load, demand.by_weight.mean, demand.by_weight.high, demand.volume, demand.by_volume.high
    )


@inlined
def joint_cargo(one: Demand, other: Demand) -> Cargo:
    a, b = cargo_of(one), cargo_of(other)
    return Cargo(
        a.load + b.load, a.mean + b.mean, a.high + b.high, a.volume + b.volume, a.high_volume + b.high_volume
    )


@inlined
def fits(vehicle: "VehicleType", cargo: Cargo) -> bool:
    return cargo.load <= vehicle.capacity and not (EXTENDED and cargo.volume > vehicle.max_volume)


@inlined
def may_take(vehicle: "VehicleType", cargo: Cargo) -> bool:
    """Whether it fits, or is an overload that a penalty can pay for."""
    return cargo.load <= vehicle.most_load and not (EXTENDED and cargo.volume > vehicle.most_volume)


@inlined
def may_run_out(vehicle: "VehicleType", cargo: Cargo) -> bool:
    return cargo.high > vehicle.capacity or (EXTENDED and cargo.high_volume > vehicle.max_volume)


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


@step
def refills_in_step(load: Load, capacity: float) -> float:
    """On days when all retailers move together, their sum is taken for one triangle."""
    likely, width = 3 * load.mean - load.low - load.high, load.high - load.low
    if width > 20 * capacity:
        return load.mean / capacity - 0.5
    refills = max(math.ceil(load.low / capacity) - 1.0, 0.0)
    level = (refills + 1) * capacity
    while level < load.high:
        if level < likely:
            refills += 1 - (level - load.low) ** 2 / (width * (likely - load.low))
        else:
            refills += (load.high - level) ** 2 / (width * (load.high - likely))
        level += capacity
    return refills


@inlined
def expected_refills(model: "Model", load: Load, vehicle: int, by_volume: bool) -> float:
    row = model.vehicles[vehicle]
    capacity = row.max_volume if EXTENDED and by_volume else row.capacity
    if load.high <= capacity:
        return 0.0
    if model.exact_refills:
        return float_at(
            model.exact_refills + 8 * (((2 * vehicle + by_volume) << model.size) + int(load.subset))
        )
    refills = normal_refills(load, capacity)
    if EXTENDED and model.together:
        refills += model.together * (refills_in_step(load, capacity) - refills)
    return refills


@inlined
def earlier_refills(model: "Model", load: Load, vehicle: int, by_volume: bool, later: float) -> float:
    """Of the load up to the stop before the one where `later` are expected. Rough where that will do."""
    row = model.vehicles[vehicle]
    capacity = row.max_volume if EXTENDED and by_volume else row.capacity
    if later < _FEW_REFILLS or load.high <= capacity:
        return 0.0
    if model.exact_refills or not 0.3 < later <= 1 or (EXTENDED and model.together > 0):
        return expected_refills(model, load, vehicle, by_volume)
    # Away from the tail, skew and interpolation hardly change how refills are shared among the stops.
    score = (capacity - load.mean) / math.sqrt(max(load.variance, 1e-18 * capacity * capacity))
    return _NORMAL_TAIL[np.uint32((min(max(score, -4.0), 4.0) + _EDGE) * _STEPS + 0.5)]
