"""What caution costs: in one sentence, and in the columns of the paper's Tables 2 and 3."""

from depotwise.model.plan import OPTIONAL_PARTS, Plan, cost_labels
from depotwise.studies.sweep import Sweep


def paper_columns(plan: Plan, *beside: Plan) -> dict[str, float]:
    """Parts that the paper lacks are added where this plan, or one shown beside it, pays them."""
    cost, labels = plan.cost, cost_labels(plan, *beside)
    return {
        "Planned routes": cost.planned,
        "Additional distances": cost.failures,
        "Routing costs": cost.planned + cost.failures,
        "Depot costs": cost.depots,
        "Vehicle costs": cost.vehicles,
        **{labels[part]: getattr(cost, part) for part in OPTIONAL_PARTS if part in labels},
        "Total costs": cost.total,
    }


def caution_sentence(sweep: Sweep, cr_vehicle: float, cr_depot: float) -> str:
    """Set the plan at these thresholds against the sweep's cheapest plan at the same Cr**."""
    name = f"Cr* {cr_vehicle:g}"
    cell = sweep.cell(cr_vehicle, cr_depot)
    if cell is None:
        return f"{name} with Cr** {cr_depot:g} is not part of this sweep."
    if cell.plan is None:
        return f"{name} has no plan. {cell.reason}"
    plans = sweep.row(cr_depot).plans
    cheapest = min(plans, key=lambda plan: (plan.cost.total, plan.run_out_chance))
    days, cheapest_days = _days(cell.plan), _days(cheapest)
    if cell.plan.cost.total <= cheapest.cost.total * (1 + 1e-9):
        return f"{name} gives the cheapest plan, {_risk(days)}{_price_of_safety(cell.plan, plans)}"
    price = f"{name} costs {_more(cell.plan, cheapest)} than the cheapest plan"
    if days == cheapest_days:
        return f"{price} and leaves the days with a refill trip at {days} in 100."
    verb = "cuts" if cell.plan.run_out_chance < cheapest.run_out_chance else "raises"
    return f"{price} and {verb} the days with a refill trip from {cheapest_days} in 100 to {days}."


def _risk(days: str) -> str:
    return "with no refill trips." if days == "0" else f"with a refill trip on {days} days in 100."


def _price_of_safety(cheapest: Plan, plans: tuple[Plan, ...]) -> str:
    """When the chosen plan is the cheapest, the open question is what the next safer one would cost."""
    safer = [plan for plan in plans if plan.run_out_chance < cheapest.run_out_chance - 0.01]
    if not safer:
        return ""
    plan = min(safer, key=lambda plan: plan.cost.total)
    return (
        f" Cr* {plan.settings.cr_vehicle:g} costs {_more(plan, cheapest)} and cuts the days with a refill "
        f"trip from {_days(cheapest)} in 100 to {_days(plan)}."
    )


def _more(plan: Plan, cheapest: Plan) -> str:
    extra = plan.cost.total - cheapest.cost.total
    if cheapest.cost.total == 0:
        return f"{extra:,.1f} more"
    share = extra / cheapest.cost.total
    return "under 0.1% more" if share < 0.0005 else f"{share:.1%} more"


def _days(plan: Plan) -> str:
    """Days in 100 with a refill trip. A small risk is not rounded to none."""
    days = 100 * plan.run_out_chance
    return "under 1" if 0 < days < 0.5 else f"{days:.0f}"
