"""Which DCs and retailers change from one plan to another."""

from dataclasses import dataclass

from depotwise.model.plan import Plan

BY_CARRIER = "Carrier"


@dataclass(frozen=True)
class Move:
    """A retailer whose DC changes. A carrier counts as one, and None stands for not being served."""

    retailer: str
    name: str
    before: str | None
    after: str | None


@dataclass(frozen=True)
class PlanDifference:
    opened: tuple[str, ...]
    closed: tuple[str, ...]
    moves: tuple[Move, ...]


def plan_difference(before: Plan, after: Plan) -> PlanDifference:
    """Compare by ids, so the two plans may come from different versions of the data."""
    old, new = _depot_of_retailers(before), _depot_of_retailers(after)
    names = {each.id: each.name for plan in (before, after) for each in plan.problem.retailers}
    return PlanDifference(
        opened=tuple(depot for depot in after.depot_ids if depot not in before.depot_ids),
        closed=tuple(depot for depot in before.depot_ids if depot not in after.depot_ids),
        moves=tuple(
            Move(retailer, name, old.get(retailer), new.get(retailer))
            for retailer, name in names.items()
            if old.get(retailer) != new.get(retailer)
        ),
    )


def _depot_of_retailers(plan: Plan) -> dict[str, str]:
    driven = {stop: route.depot for route in plan.routes for stop in route.stops}
    return driven | dict.fromkeys(plan.carrier, BY_CARRIER)
