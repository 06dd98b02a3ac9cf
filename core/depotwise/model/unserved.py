"""Says why no trip can serve some retailers, and what would do."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from depotwise.model.clock import clock_text
from depotwise.model.fuzzy import crisp_demand, fits
from depotwise.model.reach import Obstacle, Reach
from depotwise.model.settings import Settings
from depotwise.model.shortages import must_be_driven, named
from depotwise.model.trial_plan import has_plan

Chosen = NDArray[np.bool_]

# A small fleet needs more than the longest single trip.
_SHIFT_STRETCHES = (1, 1.25, 1.5, 2)


def unserved_reasons(reach: Reach, settings: Settings, obstacles: NDArray[np.intp]) -> list[str]:
    reasons = {
        Obstacle.SIZE: _too_big,
        Obstacle.MAX_KM: _too_far,
        Obstacle.WINDOW: _too_late,
        Obstacle.DEPOT_HOURS: _back_too_late,
        Obstacle.SHIFT: _too_long,
    }
    return [say(reach, settings, obstacles == each) for each, say in reasons.items() if each in obstacles]


def _too_big(reach: Reach, settings: Settings, chosen: Chosen) -> str:
    problem, threshold = reach.problem, settings.cr_vehicle
    weight, volume = (
        crisp_demand(each[chosen], threshold).max() for each in (problem.demands, problem.volumes)
    )
    largest = max(vehicle.capacity for vehicle in reach.vehicles)
    limit, needed = f"the largest holds {largest:,.10g}", f"{weight:,.10g}"
    if problem.has_volume:
        needed += f" and a volume of {volume:,.10g}"
        if fits(problem.demands[chosen], largest, threshold).any():
            limit = "none holds both their demand and their volume"
    return (
        f"At Cr* {threshold:g} these retailers are too big for every vehicle ({limit}): "
        f"{named(problem, chosen)}. Add a vehicle that holds {needed}"
        f"{'' if settings.split_large else ', or split their demand over several visits'}."
    )


def _too_far(reach: Reach, settings: Settings, chosen: Chosen) -> str:
    km = reach.bound.least("km", np.flatnonzero(chosen), settings.cr_vehicle, Obstacle.MAX_KM).max()
    return (
        f"The max_km of every vehicle that holds them is too short to reach {named(reach.problem, chosen)} "
        f"and return. Raise max_km to at least {_tenths_up(km):,}, or add a DC near them."
    )


def _too_late(reach: Reach, settings: Settings, chosen: Chosen) -> str:
    late = np.flatnonzero(chosen)
    arrivals = reach.bound.least("arrivals", late, settings.cr_vehicle, Obstacle.WINDOW)
    worst = (arrivals - reach.closes[late]).argmax()
    retailer, arrival = reach.problem.retailers[late[worst]], clock_text(math.ceil(arrivals[worst]))
    return (
        f"No DC can reach {named(reach.problem, chosen)} within the delivery window: {retailer.id} closes at "
        f"{clock_text(retailer.closes)}, and no vehicle is there before {arrival}. "
        "Widen the window, or let a DC open earlier or nearer."
    )


def _back_too_late(reach: Reach, settings: Settings, chosen: Chosen) -> str:
    return (
        f"No vehicle can serve {named(reach.problem, chosen)} and be back before its DC closes. "
        "Keep a DC open for longer, or add one near them."
    )


def _too_long(reach: Reach, settings: Settings, chosen: Chosen) -> str:
    problem, threshold = reach.problem, settings.cr_vehicle
    fault = f"No DC can reach {named(problem, chosen)} and return within a shift."
    remedy = "Raise shift_hours, or add a DC near them."
    least = _tenths_up(
        reach.bound.least("minutes", np.flatnonzero(chosen), threshold, Obstacle.SHIFT).max() / 60
    )
    far = np.flatnonzero((reach.obstacles(threshold) == Obstacle.SHIFT) & must_be_driven(problem, settings))
    direct = max(reach.least("minutes", far, threshold, Obstacle.SHIFT).max(initial=0) / 60, least)
    for hours in sorted({least, *(_tenths_up(direct * stretch) for stretch in _SHIFT_STRETCHES)}):
        fleet = tuple(replace(each, shift_hours=max(each.shift_hours, hours)) for each in problem.vehicles)
        if has_plan(replace(problem, vehicles=fleet), settings):
            bound = f", and it takes at least {least:g}" * (hours > least)
            return f"{fault} A shift of {hours:g} hours would do{bound}. {remedy}"
    return f"{fault} That takes at least {least:g} hours, and other limits may call for more. {remedy}"


def _tenths_up(figure: float) -> float:
    return math.ceil(figure * 10 - 1e-9) / 10
