"""What changes from one plan to another."""

from dataclasses import astuple, dataclass

from depotwise.model.plan import Plan

_PARTS = ("depots", "vehicles", "planned", "failures", "total")


@dataclass(frozen=True)
class Move:
    """A retailer whose DC changes. None stands for a plan that does not serve it."""

    retailer: str
    name: str
    before: str | None
    after: str | None


@dataclass(frozen=True)
class CostChange:
    part: str
    before: float
    after: float

    @property
    def change(self) -> float:
        return self.after - self.before


@dataclass(frozen=True)
class PlanDifference:
    costs: tuple[CostChange, ...]
    opened: tuple[str, ...]
    closed: tuple[str, ...]
    moves: tuple[Move, ...]


def plan_difference(before: Plan, after: Plan) -> PlanDifference:
    """Compare by ids, so the two plans may come from different versions of the data."""
    costs = zip(_PARTS, *((*astuple(plan.cost), plan.cost.total) for plan in (before, after)), strict=True)
    old_depots, new_depots = ([depot.id for depot in plan.depots] for plan in (before, after))
    old, new = _depot_of_retailers(before), _depot_of_retailers(after)
    names = {each.id: each.name for plan in (before, after) for each in plan.problem.retailers}
    return PlanDifference(
        costs=tuple(CostChange(*row) for row in costs),
        opened=tuple(depot for depot in new_depots if depot not in old_depots),
        closed=tuple(depot for depot in old_depots if depot not in new_depots),
        moves=tuple(
            Move(retailer, name, old.get(retailer), new.get(retailer))
            for retailer, name in names.items()
            if old.get(retailer) != new.get(retailer)
        ),
    )


def _depot_of_retailers(plan: Plan) -> dict[str, str]:
    return {stop: route.depot for route in plan.routes for stop in route.stops}
