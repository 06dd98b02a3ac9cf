"""The plans found so far. Whatever asks for a plan gets none dearer than a known one that meets its rules."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from depotwise.costing.evaluate import evaluate, find_violations
from depotwise.errors import InfeasibleError, NoPlanFoundError
from depotwise.model.plan import Firmness, Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.solve import solve_problem

# "impossible" is certain and "not-found" is not. "unmarked" means that nothing says what today is.
NoPlanKind = Literal["impossible", "not-found", "stopped", "unmarked"]

# These choose among routes. Any other setting is taken to change what given routes cost.
_LIMITS = {"cr_vehicle", "cr_depot", "min_depots", "max_depots"}
_SOLVER_CHOICES = {"method", "effort", "seconds", "seed", "threads"}

_FELL_BACK = "The search found no plan of its own, so this is one that was known before. Allow more effort."


@dataclass(frozen=True)
class NoPlan:
    """Code goes by `kind`. `reason` is for people."""

    kind: NoPlanKind
    reason: str

    @classmethod
    def of(cls, error: InfeasibleError | NoPlanFoundError) -> "NoPlan":
        return cls("impossible" if isinstance(error, InfeasibleError) else "not-found", str(error))


class PlanPool:
    """Plans for the same retailers, under any sites, prices and settings. Each is judged anew when asked.

    Of equally cheap plans, the one held wins, and then the one that was added first.
    """

    def __init__(self, plans: Iterable[Plan | None] = ()) -> None:
        self.plans = list(filter(None, plans))

    def add(self, *plans: Plan | None) -> None:
        self.plans += filter(None, plans)

    def allowed(self, problem: Problem, settings: Settings, below: float = math.inf) -> Iterator[Plan]:
        """The known routes that meet these rules, at these prices, cheapest first."""
        priced = filter(None, (_priced(plan, problem, settings) for plan in self.plans))
        for plan in sorted(priced, key=lambda plan: plan.cost.total):
            if plan.cost.total < below and meets(plan, settings):
                # A bound, a proof or a method's remark holds only for the solve that gave it.
                yield Plan(problem, settings, plan.routes, plan.depots, plan.cost)

    def cheapest(self, problem: Problem, settings: Settings, below: float = math.inf) -> Plan | None:
        return next(self.allowed(problem, settings, below), None)

    def improve(self, plan: Plan) -> Plan:
        """Only the search borrows. The other methods are there to show what they find by themselves."""
        if plan.settings.method != "search":
            return plan
        pool = self._priced_for(plan.problem, plan.settings)
        best = pool.cheapest(plan.problem, plan.settings, plan.cost.total) or plan
        firmness = PlanPool([plan, *pool.plans])._firmness(best)
        return best if firmness == best.firmness else replace(best, firmness=firmness)

    def solve(self, problem: Problem, settings: Settings, monitor: Monitor | None = None) -> Plan:
        """As `solve_problem`, but the search starts from the best known plans, and never ends dearer."""
        if settings.method != "search":
            return solve_problem(problem, settings, monitor)
        pool = self._priced_for(problem, settings)
        starts = pool._leaders(problem, settings)
        try:
            return pool.improve(solve_problem(problem, settings, monitor, [plan.routes for plan in starts]))
        except NoPlanFoundError:
            if starts:
                return replace(pool.improve(starts[0]), notes=(_FELL_BACK,))
            raise

    def _priced_for(self, problem: Problem, settings: Settings) -> "PlanPool":
        """Costing is slow, so several questions about one variant share it."""
        return PlanPool(_priced(plan, problem, settings) for plan in self.plans)

    def _leaders(self, problem: Problem, settings: Settings) -> list[Plan]:
        """The cheapest allowed plan, and the cheapest with other DCs."""
        allowed = self.allowed(problem, settings)
        if (best := next(allowed, None)) is None:
            return []
        other = next((plan for plan in allowed if plan.depot_ids != best.depot_ids), None)
        return [best, other] if other else [best]

    def _firmness(self, best: Plan) -> Firmness | None:
        """From these plans, which are priced as `best` is, and from their own runners-up."""
        measured = [(plan, plan.firmness) for plan in self.plans if plan.firmness]
        if not measured:
            return None
        noise = measured[0][1].noise
        rivals = [
            replace(firmness, extra=plan.cost.total - best.cost.total + firmness.extra, noise=noise)
            for plan, firmness in measured
            if firmness.depots != best.depot_ids and _at_least_as_strict(plan.settings, best.settings)
        ]
        below = best.cost.total + min((rival.extra for rival in rivals), default=math.inf)
        others = PlanPool(plan for plan in self.plans if plan.depot_ids != best.depot_ids)
        if other := others.cheapest(best.problem, best.settings, below):
            rivals.append(Firmness.between(best, other, noise))
        return min(rivals, key=lambda rival: rival.extra, default=None)


def _at_least_as_strict(settings: Settings, other: Settings) -> bool:
    """Whether every plan that meets `settings` also meets `other`."""
    return (
        settings.cr_vehicle >= other.cr_vehicle
        and settings.cr_depot >= other.cr_depot
        and settings.min_depots >= other.min_depots
        and (settings.max_depots or math.inf) <= (other.max_depots or math.inf)
    )


def priced_alike(plan: Plan, problem: Problem, settings: Settings) -> bool:
    """Whether the plan's figures also hold for this problem and these settings."""
    changed = {name for name, value in vars(settings).items() if value != getattr(plan.settings, name)}
    return changed <= _LIMITS | _SOLVER_CHOICES and plan.problem.fingerprint == problem.fingerprint


def meets(plan: Plan, settings: Settings) -> bool:
    """Whether a plan keeps the thresholds and rules of settings that price it alike."""
    # Most plans that fail do so on Cr*, which this sees at a glance.
    if any(route.credibility < settings.cr_vehicle - 1e-6 for route in plan.routes):
        return False
    return not any(find_violations(replace(plan, settings=settings)))


def _priced(plan: Plan, problem: Problem, settings: Settings) -> Plan | None:
    """None if the plan uses a DC, a vehicle type or a part of a large retailer that this variant lacks."""
    if priced_alike(plan, problem, settings):
        return plan
    depots, vehicles, stops = problem.depot_index, problem.vehicle_index, problem.retailer_index.keys()
    known = all(
        each.depot in depots and each.vehicle in vehicles and stops >= {*each.stops} for each in plan.routes
    )
    return evaluate(problem, plan.routes, settings) if known else None
