"""What caution costs: in one sentence, and in the columns of the paper's Tables 2 and 3."""

from depotwise.model.plan import OPTIONAL_PARTS, Plan, cost_labels
from depotwise.studies.delays import delays_in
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
    cheapest = min(plans, key=lambda plan: (plan.cost.total, plan.run_out_chance, plan.run_outs_a_day))
    if cell.plan.cost.total <= cheapest.cost.total * (1 + 1e-9):
        return f"{name} gives the cheapest plan, {_risk(cell.plan)}{_price_of_safety(cell.plan, plans)}"
    price = f"{name} costs {_more(cell.plan, cheapest)} than the cheapest plan"
    return f"{price} and {_change(cheapest, cell.plan)}.{_delays(cheapest, cell.plan)}"


def _change(before: Plan, after: Plan) -> str:
    if before.runs_out_daily or after.runs_out_daily:
        what, unit = "the routes running out", "a day"
        old, new = (f"{plan.run_outs_a_day:,.1f}" for plan in (before, after))
        falls = after.run_outs_a_day < before.run_outs_a_day
    else:
        what, unit = "the days with a refill trip", "in 100"
        old, new = _days(before), _days(after)
        falls = after.run_out_chance < before.run_out_chance
    if old == new:
        return f"leaves {what} at {new} {unit}"
    return f"{'cuts' if falls else 'raises'} {what} from {old} {unit} to {new}"


def _delays(before: Plan, after: Plan) -> str:
    sentences = []
    for delay in delays_in(after.problem):
        old, new = delay.text(before), delay.text(after)
        verb = "fall" if delay.of(after) < delay.of(before) else "rise"
        change = f"stay at {new}" if old == new else f"{verb} from {old} to {new}"
        sentences.append(f" {delay.daily} {change}.")
    return "".join(sentences)


def _risk(plan: Plan) -> str:
    if plan.runs_out_daily:
        return f"with {plan.run_outs_a_day:,.1f} routes running out a day."
    days = _days(plan)
    return "with no refill trips." if days == "0" else f"with a refill trip on {days} days in 100."


def _price_of_safety(cheapest: Plan, plans: tuple[Plan, ...]) -> str:
    """When the chosen plan is the cheapest, the open question is what the next safer one would cost."""
    if cheapest.runs_out_daily:
        safer = [plan for plan in plans if plan.run_outs_a_day < cheapest.run_outs_a_day - 0.1]
    else:
        safer = [plan for plan in plans if plan.run_out_chance < cheapest.run_out_chance - 0.01]
    if not safer:
        return ""
    plan = min(safer, key=lambda plan: plan.cost.total)
    price = f" Cr* {plan.settings.cr_vehicle:g} costs {_more(plan, cheapest)}"
    return f"{price} and {_change(cheapest, plan)}.{_delays(cheapest, plan)}"


def _more(plan: Plan, cheapest: Plan) -> str:
    extra = plan.cost.total - cheapest.cost.total
    if cheapest.cost.total == 0:
        return f"{extra:,.1f} more"
    share = extra / cheapest.cost.total
    return "under 0.1% more" if share < 0.0005 else f"{share:.1%} more"


def _days(plan: Plan) -> str:
    """Days in 100 with a refill trip. A small risk is not rounded to none."""
    days = 100 * plan.run_out_chance
    if 99.5 <= days < 100:
        return "over 99"
    return "under 1" if 0 < days < 0.5 else f"{days:.0f}"
