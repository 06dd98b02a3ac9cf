"""Routes, and the plan that the evaluator makes of them."""

import math
from dataclasses import dataclass
from typing import Literal

from depotwise.model.fuzzy import Triangle
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings

Rule = Literal["visits", "cr_vehicle", "cr_depot", "max_km", "count", "closed", "min_depots", "max_depots"]


@dataclass(frozen=True)
class Route:
    """One trip, by ids, with its stops in driving order."""

    depot: str
    vehicle: str
    stops: tuple[str, ...]


@dataclass(frozen=True)
class CostedRoute(Route):
    """A route with its figures for one delivery round."""

    load: Triangle
    credibility: float
    planned_km: float
    failure_km: float
    run_out_chance: float


@dataclass(frozen=True)
class OpenDepot:
    """A depot that the plan pays for."""

    id: str
    load: Triangle
    credibility: float
    route_count: int
    retailer_count: int


@dataclass(frozen=True)
class Cost:
    """The four cost parts, over all `rounds`."""

    depots: float
    vehicles: float
    planned: float
    failures: float

    @property
    def total(self) -> float:
        return self.depots + self.vehicles + self.planned + self.failures


@dataclass(frozen=True)
class Violation:
    """A broken threshold or rule. `route` is an index into the plan's routes, if one is to blame."""

    rule: Rule
    message: str
    route: int | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Costed routes. `bound` is a lower bound on any plan's total, where the method gives one."""

    problem: Problem
    settings: Settings
    routes: tuple[CostedRoute, ...]
    depots: tuple[OpenDepot, ...]
    cost: Cost
    violations: tuple[Violation, ...] = ()
    bound: float | None = None
    proven: bool = False
    notes: tuple[str, ...] = ()

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def run_out_chance(self) -> float:
        """The chance that at least one route needs a refill trip on a delivery day."""
        return 1 - math.prod(1 - route.run_out_chance for route in self.routes)

    def __repr__(self) -> str:
        depots = [depot.id for depot in self.depots]
        return f"Plan(total={self.cost.total:.1f}, depots={depots}, routes={len(self.routes)})"
