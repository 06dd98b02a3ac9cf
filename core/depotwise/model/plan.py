"""Routes, and the plan that the evaluator makes of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from depotwise.errors import name_some
from depotwise.model.fuzzy import Triangle
from depotwise.model.problem import Depot, Problem, Vehicle
from depotwise.model.settings import Settings


@dataclass(frozen=True)
class Route:
    """One trip, by ids, with its stops in driving order.

    Under `per-shift`, routes with the same `shift` are one vehicle's day, in the order of the routes.
    """

    depot: str
    vehicle: str
    stops: tuple[str, ...]
    shift: int | None = field(default=None, kw_only=True)

    def bare(self) -> "Route":
        """Without the figures that a costed route adds."""
        return Route(**{each.name: getattr(self, each.name) for each in fields(Route)})


@dataclass(frozen=True)
class Timetable:
    """A route's planned day, in minutes after midnight. Service at each stop begins at its `starts`."""

    loads: float
    leaves: float
    arrivals: tuple[float, ...]
    starts: tuple[float, ...]
    returns: float


@dataclass(frozen=True)
class CostedRoute(Route):
    """A route with its figures for one delivery round. Those of a rule that is not used are None.

    With a `volume`, each figure is that of the measure for which it is worse. `in_step_chance` is the chance
    of running out on a day when all retailers move together.
    """

    load: Triangle
    credibility: float
    planned_km: float
    failure_km: float
    run_out_chance: float
    failure_minutes: float | None = None
    times: Timetable | None = None
    volume: Triangle | None = None
    in_step_chance: float | None = None


@dataclass(frozen=True)
class Shift:
    """One vehicle's working day. `routes` are indexes into the plan's. Untimed, it starts and ends at 0."""

    depot: str
    vehicle: str
    routes: tuple[int, ...]
    start: float
    end: float

    @property
    def hours(self) -> float:
        return (self.end - self.start) / 60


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
    hours: float = _part("Working hours", optional=True)
    failures: float = _part("Expected refill trips")
    carrier: float = _part("Carrier", optional=True)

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
        cr_depot = min((depot.credibility for depot in rival.depots), default=1.0)
        return cls(rival.depot_ids, rival.cost.total - plan.cost.total, noise, cr_depot)

    @property
    def firm(self) -> bool:
        return self.extra > self.noise


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """Costed routes. `bound` is a lower bound on any plan's total, where the method gives one.

    A `provisional` plan meets the rules, but is shown while the search for a cheaper one goes on.
    """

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
    provisional: bool = False

    @property
    def feasible(self) -> bool:
        return not self.violations

    @cached_property
    def shifts(self) -> tuple[Shift, ...]:
        days = []
        for members in group_shifts(self.routes, self.settings):
            first, last = self.routes[members[0]], self.routes[members[-1]]
            hours = (first.times.loads, last.times.returns) if first.times and last.times else (0.0, 0.0)
            days.append(Shift(first.depot, first.vehicle, tuple(members), *hours))
        return tuple(days)

    @cached_property
    def carrier(self) -> dict[str, float]:
        """The retailers that are left to a carrier, being on no route, with their prices for one round."""
        prices = self.problem.carrier_prices(self.settings.carrier_cost)
        if not (priced := np.flatnonzero(np.isfinite(prices))).size:
            return {}
        driven, retailers = {stop for route in self.routes for stop in route.stops}, self.problem.retailers
        return {retailers[at].id: float(prices[at]) for at in priced if retailers[at].id not in driven}

    @property
    def run_out_chance(self) -> float:
        """The chance that at least one route needs a refill trip on a delivery day."""
        together = self.settings.together
        in_step = [route.in_step_chance or 0.0 for route in self.routes]
        apart = [
            (route.run_out_chance - together * own) / (1 - together or 1)
            for route, own in zip(self.routes, in_step, strict=True)
        ]
        some_apart = 1 - math.prod(1 - chance for chance in apart)
        return (1 - together) * some_apart + together * max(in_step, default=0.0)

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


def group_shifts(routes: Sequence[Route], settings: Settings) -> list[list[int]]:
    """The indexes of each shift's routes. Unless vehicles are paid per shift, each route is its own."""
    shifts: dict[object, list[int]] = {}
    for index, route in enumerate(routes):
        shares = settings.vehicle_cost == "per-shift" and route.shift is not None
        shifts.setdefault((route.shift, route.depot, route.vehicle) if shares else index, []).append(index)
    return list(shifts.values())


def cost_labels(*plans: Plan | None) -> dict[str, str]:
    """The labels of the parts to show where these plans stand together, and last that of the total."""
    unpaid = [part for part in OPTIONAL_PARTS if not any(plan and getattr(plan.cost, part) for plan in plans)]
    return {part: label for part, label in COST_PARTS.items() if part not in unpaid} | {"total": "Total"}
