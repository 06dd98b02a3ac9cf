"""A fast estimate of a route's refill distance, from running sums of moments.

Only the last few stops of a route can run out, so the estimate walks back from the end and stops once
the load up to there surely fits. The evaluator's exact figure decides among the finalists.
"""

import math
from typing import NamedTuple

import numpy as np

from depotwise.solvers.compiled import inlined, step
from depotwise.solvers.search.kernel.arrays import NONE, Model, Row, State
from depotwise.solvers.search.kernel.legs import km_via

_REACH = 3.2  # standard deviations, beyond which a load fits or overflows for sure
_FEW_REFILLS = 0.01  # So few before a stop are nearly all at that stop, and the walk can end there.
_STEPS, _EDGE = 16, 5
_NORMAL_TAIL = np.array([math.erfc(i / _STEPS / 2**0.5) / 2 for i in range(-_EDGE * _STEPS, _EDGE * _STEPS)])


class Load(NamedTuple):
    mean: float
    variance: float
    third: float
    high: float
    subset: float


@inlined
def load_of(route: Row) -> Load:
    return Load(route.mean, route.variance, route.third, route.high, route.subset)


@inlined
def shifted(load: Load, retailer: Row, sign: float) -> Load:
    return Load(
        load.mean + sign * retailer.mean,
        load.variance + sign * retailer.variance,
        load.third + sign * retailer.third,
        load.high + sign * retailer.high,
        load.subset + sign * retailer.subset,
    )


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
def rough_overflow_chance(load: Load, capacity: float) -> float:
    """Without skew or interpolation: away from the tail, good enough to share refills among the stops."""
    score = (capacity - load.mean) / math.sqrt(max(load.variance, 1e-18 * capacity * capacity))
    return _NORMAL_TAIL[np.uint32((min(max(score, -4.0), 4.0) + _EDGE) * _STEPS + 0.5)]


@inlined
def expected_refills(model: Model, load: Load, vehicle: int) -> float:
    capacity = model.vehicles[vehicle].capacity
    if load.high <= capacity:
        return 0.0
    if model.tabulated:
        return model.exact_refills[vehicle, int(load.subset)]
    return normal_refills(load, capacity)


@step
def failure_km(
    model: Model, state: State, route: Row, vehicle: int, reverse: bool, extra: int, after: int
) -> float:
    """Were the route driven by `vehicle`, in `reverse`, or with the retailer `extra` put `after` a node."""
    count = model.size
    depot = count + route.depot
    load = load_of(route) if extra == NONE else shifted(load_of(route), model.retailers[extra], 1.0)
    node = route.first if reverse else route.last
    refills, total = expected_refills(model, load, vehicle), 0.0
    while refills > 0:
        if extra != NONE and node == after:
            stop, extra = extra, NONE
        elif node < count:
            stop, node = node, state.stops[node].next if reverse else state.stops[node].previous
        else:
            break
        load = shifted(load, model.retailers[stop], -1.0)
        if refills < _FEW_REFILLS:
            earlier = 0.0
        elif 0.3 < refills <= 1 and not model.tabulated:
            earlier = rough_overflow_chance(load, model.vehicles[vehicle].capacity)
        else:
            earlier = expected_refills(model, load, vehicle)
        total += (refills - earlier) * km_via(model, depot, stop, stop)
        refills = earlier
    return total
