"""Routes, and the plan that the evaluator makes of them."""

import math
from dataclasses import dataclass, field, fields

from depotwise.errors import name_some
from depotwise.model.fuzzy import Triangle
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.settings import Settings


@dataclass(frozen=True)
class Route:
    """One trip, by ids, with its stops in driving order."""

    depot: str
    vehicle: str
    stops: tuple[str, ...]

    def bare(self) -> "Route":
        """Without the figures that a costed route adds."""
        return Route(**{each.name: getattr(self, each.name) for each in fields(Route)})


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


def _part(label: str, *, optional: bool = False) -> float:
    """An optional part belongs to a rule that a problem may not use, and is shown only where it is paid."""
    return field(default=0.0, kw_only=optional, metadata={"label": label, "optional": optional})


@dataclass(frozen=True)
class Cost:
    """The cost parts over all `rounds`, in the order shown. Each has its file in `costing/parts/`."""

    depots: float = _part("DCs")
    handling: float = _part("Handling", optional=True)
    vehicles: float = _part("Vehicles")
    planned: float = _part("Planned driving")
    failures: float = _part("Expected refill trips")

    @property
    def total(self) -> float:
        return sum(vars(self).values())

    @property
    def before_failures(self) -> float:
        return self.total - self.failures


COST_PARTS: dict[str, str] = {part.name: part.metadata["label"] for part in fields(Cost)}
OPTIONAL_PARTS = tuple(part.name for part in fields(Cost) if part.metadata["optional"])


@dataclass(frozen=True)
class Violation:
    """A broken threshold or rule. `route` is an index into the plan's routes, if one is to blame."""

    rule: str
    message: str
    route: int | None = None


@dataclass(frozen=True)
class Firmness:
    """The next-best DCs that were tried, what they cost more, and how far apart totals can be by luck.

    `cr_depot` is the highest Cr** that their routes meet.
    """

    depots: tuple[str, ...]
    extra: float
    noise: float
    cr_depot: float

    @classmethod
    def between(cls, plan: "Plan", rival: "Plan", noise: float) -> "Firmness":
        cr_depot = min(depot.credibility for depot in rival.depots)
        return cls(rival.depot_ids, rival.cost.total - plan.cost.total, noise, cr_depot)

    @property
    def firm(self) -> bool:
        return self.extra > self.noise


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
    firmness: Firmness | None = None

    @property
    def feasible(self) -> bool:
        return not self.violations

    @property
    def run_out_chance(self) -> float:
        """The chance that at least one route needs a refill trip on a delivery day."""
        return 1 - math.prod(1 - route.run_out_chance for route in self.routes)

    @property
    def run_outs_a_day(self) -> float:
        """How many routes need a refill trip on an average delivery day."""
        return sum(route.run_out_chance for route in self.routes)

    @property
    def runs_out_daily(self) -> bool:
        """Among hundreds of routes some always run out, and only their number tells plans apart."""
        return self.run_out_chance > 0.999

    @property
    def depot_ids(self) -> tuple[str, ...]:
        return tuple(depot.id for depot in self.depots)

    def site(self, depot_id: str) -> Depot:
        return self.problem.depot(depot_id)

    def vehicle_of(self, route: Route) -> Vehicle:
        return self.problem.vehicle(route.vehicle)

    def blame(self, index: int, rule: str, fault: str) -> Violation:
        """A violation by one route, whose message names the route and goes on with `fault`."""
        name = f"Route {index + 1} ({name_some(self.routes[index].stops, 4)})"
        return Violation(rule, f"{name} {fault}", index)

    def __repr__(self) -> str:
        return f"Plan(total={self.cost.total:.1f}, depots={self.depot_ids}, routes={len(self.routes)})"


def cost_labels(*plans: Plan | None) -> dict[str, str]:
    """The labels of the parts to show where these plans stand together, and last that of the total."""
    unpaid = [part for part in OPTIONAL_PARTS if not any(plan and getattr(plan.cost, part) for plan in plans)]
    return {part: label for part, label in COST_PARTS.items() if part not in unpaid} | {"total": "Total"}
