"""Reasons why no plan can exist, found before any solver starts."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from depotwise.errors import InfeasibleError, Remedy, name_some
from depotwise.model.problem import Problem
from depotwise.model.reach import Obstacle, Reach
from depotwise.model.remedies import SPLIT, carrier_offer, limiting_columns, without
from depotwise.model.settings import Settings
from depotwise.model.shortages import depot_shortage, fleet_shortage, must_be_driven, named
from depotwise.model.trial_plan import has_plan
from depotwise.model.unserved import unserved_reasons

_SYMBOLS = {"cr_vehicle": "Cr*", "cr_depot": "Cr**"}


def check_feasible(problem: Problem, settings: Settings) -> None:
    """Raise `InfeasibleError` where a rule certainly leaves no plan. Passing proves nothing.

    After it, each retailer without a carrier price fits a usable type by weight and by volume together.
    """
    if not problem.usable_depots:
        raise InfeasibleError("No plan is possible: every DC is closed. Make at least one a candidate.")
    reach = usable_reach(problem, settings)
    needs_routes = must_be_driven(problem, settings).any() or _depots_to_open(problem, settings) > 0
    if needs_routes and not reach.vehicles:
        raise InfeasibleError("No plan is possible: every vehicle type has a count of 0. Raise one.")
    if reason := _depot_count(problem, settings):
        raise InfeasibleError(f"No plan is possible. {reason}")
    if not needs_routes:
        return
    if not reach.depots:
        raise InfeasibleError(
            "No plan is possible: every DC that can be used has a max_vehicles of 0. Raise one."
        )

    def fault(threshold: str, at: Settings) -> bool:
        return bool(depot_shortage(problem, at)) if threshold == "cr_depot" else _vehicles_fail(reach, at)

    if not (names := [name for name in _SYMBOLS if fault(name, settings)]):
        return
    found = reach.certain_obstacles(settings.cr_vehicle)
    obstacles = np.where(must_be_driven(problem, settings), found, Obstacle.NONE)
    reasons = unserved_reasons(reach, settings, obstacles) or [
        _too_few_to_drive(problem, settings, found) or fleet_shortage(reach, settings)
    ]
    reasons.append(depot_shortage(problem, settings))
    # A threshold has little to do with reach, so it is named there only where lowering it clears the fault.
    if (
        "cr_depot" in names
        or obstacles.min() in (Obstacle.SIZE, Obstacle.NONE)
        or not fault("cr_vehicle", replace(settings, cr_vehicle=0))
    ):
        reasons.append(_advice(problem, settings, names, fault))
    raise InfeasibleError(
        " ".join(filter(None, ["No plan is possible.", *reasons])), _remedies(reach, settings, obstacles)
    )


def remedies_for(problem: Problem, settings: Settings) -> Sequence[Remedy]:
    """For a problem that is known to have no plan, where only the text of its error was kept."""
    try:
        check_feasible(problem, settings)
    except InfeasibleError as error:
        return error.remedies
    return limiting_columns(problem)


def usable_reach(problem: Problem, settings: Settings) -> Reach:
    """Of the DCs and the types that may have a route."""
    depots = problem.usable_depots
    forced = [depot for depot in depots if depot.status == "open"]
    shipping = [
        depot for depot in (forced if len(forced) == settings.max_depots else depots) if depot.max_vehicles
    ]
    return Reach(problem, shipping, problem.usable_vehicles)


def _depots_to_open(problem: Problem, settings: Settings) -> int:
    return settings.min_depots - sum(depot.status == "open" for depot in problem.depots)


def _vehicles_fail(reach: Reach, settings: Settings) -> bool:
    problem, found = reach.problem, reach.certain_obstacles(settings.cr_vehicle)
    unserved = (found[must_be_driven(problem, settings)] < Obstacle.NONE).any()
    return bool(unserved or _too_few_to_drive(problem, settings, found) or fleet_shortage(reach, settings))


def _too_few_to_drive(problem: Problem, settings: Settings, obstacles: NDArray[np.intp]) -> str:
    if (obstacles == Obstacle.NONE).sum() >= _depots_to_open(problem, settings):
        return ""
    return (
        f"No vehicle can serve {named(problem, obstacles < Obstacle.NONE)}. A carrier may take them, but the "
        f"least number of DCs is {settings.min_depots}, and a DC counts only if it has a route or must be "
        "open. Force a DC open, or ease the vehicles' limits."
    )


def _remedies(reach: Reach, settings: Settings, obstacles: NDArray[np.intp]) -> list[Remedy]:
    """A column is blamed only if, without it or else without all such columns, fewer retailers are stuck."""
    problem = reach.problem
    remedies: list[Remedy] = [SPLIT] * (Obstacle.SIZE in obstacles and not settings.split_large)
    stranded = (obstacles > Obstacle.SIZE) & (obstacles < Obstacle.NONE)
    if stranded.any() and has_plan(problem, replace(settings, carrier_cost=0)):
        remedies.append(carrier_offer(reach, stranded, settings.cr_vehicle))

    def helps(eased: Problem) -> bool:
        further = usable_reach(eased, settings)
        if not (stuck := obstacles < Obstacle.NONE).any():
            return not _vehicles_fail(further, settings)
        return bool((further.certain_obstacles(settings.cr_vehicle)[stuck] == Obstacle.NONE).any())

    columns = limiting_columns(problem) if _vehicles_fail(reach, settings) else []
    blamed = [each for each in columns if helps(without(problem, [each]))]
    return [*remedies, *(blamed or (columns if columns and helps(without(problem, columns)) else ()))]


def _advice(
    problem: Problem, settings: Settings, names: list[str], fault: Callable[[str, Settings], bool]
) -> str:
    """How far the thresholds at fault must fall. Only what a trial plan confirms is said to work."""

    def lowered(**hundredths: int) -> Settings:
        return replace(settings, **{name: value / 100 for name, value in hundredths.items()})  # type: ignore[arg-type]

    def ceiling(name: str) -> int:
        levels = range(math.floor(getattr(settings, name) * 100) + 1)
        return bisect_left(levels, True, key=lambda level: fault(name, lowered(**{name: level}))) - 1

    ceilings = {name: ceiling(name) for name in names}
    if hopeless := [_SYMBOLS[name] for name in names if ceilings[name] < 0]:
        return f"No lower {' or '.join(hopeless)} would help."
    if len(names) > 1:
        both = " with ".join(f"{_SYMBOLS[name]} {level / 100:g}" for name, level in ceilings.items())
        if has_plan(problem, lowered(**ceilings)):
            return f"Both thresholds must fall. The highest that would work are {both}."
        return f"Both thresholds must fall, at least to {both}. That is for these two limits only."
    name = names[0]
    return _highest(_SYMBOLS[name], ceilings[name], lambda level: has_plan(problem, lowered(**{name: level})))


def _depot_count(problem: Problem, settings: Settings) -> str:
    depots = problem.usable_depots
    forced = [depot.id for depot in depots if depot.status == "open"]
    if settings.max_depots is not None and len(forced) > settings.max_depots:
        return (
            f"{name_some(forced)} must stay open, but the most number of DCs is {settings.max_depots}. "
            "Raise that number, or make one of them a candidate."
        )
    routes = min(len(problem.retailers), sum(vehicle.count for vehicle in problem.vehicles))
    possible = min(len(depots), len(forced) + routes)
    if settings.min_depots > possible:
        return (
            f"The least number of DCs is {settings.min_depots}, but the sites, retailers and vehicle counts "
            f"allow only {possible:g}. Lower that number."
        )
    return ""


def _highest(symbol: str, ceiling: int, trial: Callable[[int], bool | None]) -> str:
    """Levels are in hundredths, and none above `ceiling` can work."""
    works = cache(trial)
    level = ceiling
    if not works(ceiling):
        level = bisect_left(range(ceiling), True, key=lambda level: not works(level)) - 1
    certain = level == ceiling or works(level + 1) is False
    if level < 0 and certain:
        return f"No lower {symbol} would help."
    if level < 0:
        return f"{symbol} must fall at least to {ceiling / 100:g}. That is for this limit only."
    if certain:
        return f"The highest {symbol} that would work is {level / 100:g}."
    return f"{symbol} {level / 100:g} would work. Values up to {ceiling / 100:g} may, but are not confirmed."
