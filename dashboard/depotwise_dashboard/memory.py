"""The plans that one tab has seen, so that a position already visited comes back at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.studies.today import Today

# Bounds a tab's memory: 50 plans of 10,000 retailers.
MOST_STOPS = 500_000
_MOST_PLANS = 500


@dataclass(frozen=True)
class Outcome:
    """What the screen shows at one position."""

    plan: Plan
    today: Today


def scope(problem: Problem, settings: Settings) -> tuple[str, Settings]:
    """Equal for positions that differ in their thresholds alone."""
    return problem.fingerprint, replace(settings, cr_vehicle=0.0, cr_depot=0.0)


def cheaper(held: Plan, rival: Plan) -> Plan:
    """The rival's routes in the held plan's place, if they cost less and meet its thresholds and rules."""
    if (
        held.settings.method != "search"
        or rival.cost.total >= held.cost.total
        or not _priced_alike(rival, held.problem, held.settings)
        or not _may_meet(rival, held.settings)
    ):
        return held
    adopted = evaluate(held.problem, rival.routes, held.settings)
    return adopted if adopted.feasible and adopted.cost.total < held.cost.total else held


def _may_meet(plan: Plan, settings: Settings) -> bool:
    """A quick sieve that spares most evaluations."""
    return all(route.credibility >= settings.cr_vehicle - 1e-6 for route in plan.routes) and all(
        depot.credibility >= settings.cr_depot - 1e-6 for depot in plan.depots
    )


def _priced_alike(plan: Plan, problem: Problem, settings: Settings) -> bool:
    own = plan.settings
    same_costs = (own.vehicle_cost, own.rounds) == (settings.vehicle_cost, settings.rounds)
    return same_costs and plan.problem.fingerprint == problem.fingerprint


class PlanMemory:
    """The best plan seen for each problem and settings. The longest unused is forgotten first."""

    def __init__(self) -> None:
        self._plans: dict[tuple[str, Settings], Plan] = {}

    def get(self, problem: Problem, settings: Settings) -> Plan | None:
        key = (problem.fingerprint, settings)
        if key in self._plans:
            self._plans[key] = self._plans.pop(key)
        return self._plans.get(key)

    def add(self, plan: Plan, *, share: bool = True) -> None:
        """Keep a plan. Shared, it also replaces every dearer one whose thresholds it meets."""
        if share:
            self._plans = {key: cheaper(held, plan) for key, held in self._plans.items()}
        self._plans.setdefault((plan.problem.fingerprint, plan.settings), plan)
        while len(self._plans) > _MOST_PLANS or self._stops() > MOST_STOPS:
            del self._plans[next(iter(self._plans))]

    def forget(self, problem: Problem, settings: Settings) -> None:
        self._plans.pop((problem.fingerprint, settings), None)

    def plans(self, problem: Problem, settings: Settings) -> list[Plan]:
        """The plans for this problem at any thresholds, cheapest first."""
        alike = (plan for plan in self._plans.values() if _priced_alike(plan, problem, settings))
        return sorted(alike, key=lambda plan: plan.cost.total)

    def rivals(self, problem: Problem, settings: Settings) -> list[Sequence[Route]]:
        """The routes of the cheapest plan that is sure to meet these thresholds, if there is one."""
        for plan in self.plans(problem, settings):
            if (
                plan.settings.cr_vehicle >= settings.cr_vehicle
                and plan.settings.cr_depot >= settings.cr_depot
            ):
                return [plan.routes]
        return []

    def _stops(self) -> int:
        return sum(len(plan.problem.retailers) for plan in self._plans.values())
