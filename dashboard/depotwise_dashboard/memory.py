"""The plans that one tab has seen, so that a position already visited comes back at once."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise.studies.pool import PlanPool, priced_alike
from depotwise.studies.relabel import relabelled
from depotwise.studies.today import Today

# Bounds a tab's memory: 50 plans of 10,000 retailers.
MOST_STOPS = 500_000
_MOST_PLANS = 500


@dataclass(frozen=True)
class Outcome:
    """What the screen shows at one position."""

    plan: Plan
    today: Today

    def in_units(self, units: Units) -> "Outcome":
        return Outcome(*relabelled((self.plan, self.today), units))


class Position(NamedTuple):
    """The inputs and settings that an answer is for."""

    fingerprint: str
    current_routes: tuple[Route, ...]
    settings: Settings


@dataclass(frozen=True)
class Answer:
    """What is known of the position that its plan's problem and settings name.

    Without `today`, that is worked out when the position is visited. `cut_short` marks a stopped solve.
    """

    plan: Plan
    today: Today | None = None
    cut_short: bool = False


def scope(problem: Problem, settings: Settings) -> tuple[str, Settings]:
    """Equal for positions that differ in their thresholds alone."""
    return problem.fingerprint, replace(settings, cr_vehicle=0.0, cr_depot=0.0)


class PlanMemory:
    """The best plan seen for each problem and settings. The longest unused is forgotten first."""

    def __init__(self) -> None:
        self._plans: dict[tuple[str, Settings], Plan] = {}

    def __iter__(self) -> Iterator[Plan]:
        return iter(list(self._plans.values()))

    def get(self, problem: Problem, settings: Settings) -> Plan | None:
        """In the problem's units, whichever it was solved in."""
        key = (problem.fingerprint, settings)
        if plan := self._plans.pop(key, None):
            self._plans[key] = plan = relabelled(plan, problem.units)
        return plan

    def add(self, plan: Plan, *, share: bool = True) -> None:
        """Keep a plan. Shared, it also replaces every dearer one whose thresholds it meets."""
        if share:
            pool = PlanPool([plan])
            for key, held in list(self._plans.items()):
                if priced_alike(plan, held.problem, held.settings):
                    self._plans[key] = pool.improve(held)
        self._plans.setdefault((plan.problem.fingerprint, plan.settings), plan)
        while len(self._plans) > _MOST_PLANS or self._stops() > MOST_STOPS:
            del self._plans[next(iter(self._plans))]

    def forget(self, problem: Problem, settings: Settings) -> None:
        self._plans.pop((problem.fingerprint, settings), None)

    def pool(self, problem: Problem, settings: Settings) -> PlanPool:
        """The plans for this problem at any thresholds. It is a copy, so another thread may use it."""
        return PlanPool(plan for plan in self._plans.values() if priced_alike(plan, problem, settings))

    def _stops(self) -> int:
        return sum(len(plan.problem.retailers) for plan in self._plans.values())


def trim(cache: dict[Hashable, Any], most: int) -> None:
    while len(cache) > most:
        del cache[next(iter(cache))]
