"""Figures and sentences, worded the same way in every export."""

from collections import defaultdict
from collections.abc import Iterable

from depotwise.costing.fullness import filled_by, fullness
from depotwise.errors import name_some
from depotwise.model.plan import CostedRoute, Plan
from depotwise.model.problem import Depot, Problem, Retailer
from depotwise.model.records import DEFAULT_KMH
from depotwise.model.settings import Settings
from depotwise.model.split import parts_of
from depotwise.model.units import USUAL_ROUNDS
from depotwise.outputs.amounts import amount as amount
from depotwise.outputs.amounts import brief_difference as brief_difference
from depotwise.outputs.amounts import brief_money as brief_money
from depotwise.outputs.amounts import compared as compared
from depotwise.outputs.amounts import each_period as each_period
from depotwise.outputs.amounts import load as load
from depotwise.outputs.amounts import money as money
from depotwise.outputs.amounts import money_like as money_like
from depotwise.outputs.amounts import per_period as per_period
from depotwise.outputs.amounts import price as price
from depotwise.outputs.amounts import quantity as quantity
from depotwise.outputs.amounts import titled as titled
from depotwise.outputs.amounts import triangle as triangle
from depotwise.studies.today import Today, saving

FROM_ROUTES = "Better routes from today's DCs"
FROM_NETWORK = "Moving DCs and changing vehicles"
RUN_OUT_CHANCE = "Chance a route runs out"
RUN_OUTS_A_DAY = "Routes running out a day"
PROVISIONAL = (
    "This plan was still improving when it was exported. It keeps the rules, but a cheaper one may exist."
)
_NAMED_DCS = 6
_PAID = {
    "per-trip": "for every route",
    "per-vehicle": "once for each type at each DC",
    "per-shift": "once for each shift, which may drive several routes",
}
_METHODS = {
    "search": "the search",
    "gcm": "the paper's greedy clustering method",
    "milp": "mixed-integer programming",
}


def percent(share: float) -> str:
    return f"{round(share, 3) + 0.0:.1%}"


def chance(share: float) -> str:
    """Never rounds a real risk to none, or a likely event to a certain one."""
    if 0 < share < 0.001:
        return "under 0.1%"
    if 0.999 < share < 1:
        return "over 99.9%"
    return f"{share:.0%}" if share in (0, 1) else f"{share:.1%}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def distance_unit(problem: Problem) -> str:
    return "km" if problem.geographic or problem.distances.kind == "matrix" else "units"


def distance(value: float) -> str:
    return f"{value:,.2f}" if value < 100 else f"{value:,.1f}"


def named(place: Retailer | Depot) -> str:
    """The name with the id, which other tables refer to."""
    return f"{place.name} ({place.id})" if place.name and place.name != place.id else place.id


def site_names(plan: Plan, ids: Iterable[str], most: int = _NAMED_DCS) -> str:
    return name_some([plan.site(each).label for each in ids], most)


def depot_names(plan: Plan, most: int = _NAMED_DCS) -> str:
    return site_names(plan, (depot.id for depot in plan.depots), most)


def volume_line(plan: Plan, route: CostedRoute) -> str:
    """Empty for a problem without volume."""
    if route.volume is None:
        return ""
    measure, most = filled_by(plan, route), quantity(plan.vehicle_of(route).max_volume)
    full = f"filled by {measure} ({fullness(plan, route)[measure]:.0%})"
    return f"Volume {triangle(route.volume)} · holds {most} · {full}"


def route_flags(plan: Plan) -> dict[int, list[str]]:
    """The messages of broken rules, by route index."""
    flags = defaultdict(list)
    for violation in plan.violations:
        if violation.route is not None:
            flags[violation.route].append(violation.message)
    return dict(flags)


def total(plan: Plan, beside: Plan | None = None) -> str:
    """For a headline. `per_period` says what may follow it."""
    return brief_money(plan.cost.total, plan.problem.units, [beside.cost.total] if beside else [])


def total_label(plan: Plan) -> str:
    return f"Total cost{per_period(plan)}"


def extra(dearer: Plan, cheaper: Plan) -> str:
    """What the first costs more, for a headline."""
    return brief_difference(dearer.cost.total, cheaper.cost.total, cheaper.problem.units)


def period_sentence(plan: Plan) -> str:
    """Empty unless the costs are those of a known period."""
    if not per_period(plan):
        return ""
    rounds = quantity(plan.settings.rounds)
    period = per_period(plan).replace(" a ", " for a ", 1)
    return f"Costs are{period}, with {rounds} delivery round{'s' * (rounds != '1')}."


def provisional_sentence(*plans: Plan | None) -> str:
    return PROVISIONAL * any(plan and plan.provisional for plan in plans)


def saving_sentence(plan: Plan, today: Today | None) -> str:
    if (saved := saving(today, plan)) is None:
        return ""
    assert today and today.plan
    if abs(saved.total) < 0.005:
        return "The proposal costs the same as today."
    share = f"{per_period(plan)} ({percent(abs(saved.share))})"
    if saved.total > 0:
        return f"The proposal saves {extra(today.plan, plan)}{share} against today."
    return f"The proposal costs {extra(plan, today.plan)}{share} more than today."


def saving_split(plan: Plan, today: Today | None) -> list[tuple[str, float]]:
    """Where the saving comes from. Empty unless today's real routes are known."""
    saved = saving(today, plan)
    if saved is None or saved.from_routes is None or saved.from_network is None:
        return []
    return [(FROM_ROUTES, saved.from_routes), (FROM_NETWORK, saved.from_network)]


def saving_split_texts(plan: Plan, today: Today | None) -> list[tuple[str, str]]:
    """The same as text, in which the two parts add up to the saving."""
    if not (today and today.plan and today.rerouted):
        return []
    before, between, after = (each.cost.total for each in (today.plan, today.rerouted, plan))
    steps = {FROM_ROUTES: (before, between), FROM_NETWORK: (between, after)}
    return [(step, compared(*pair, plan.problem.units, (before, after))[2]) for step, pair in steps.items()]


def firmness_sentence(plan: Plan, today: Today | None) -> str:
    """Empty where no other set of DCs was found."""
    if (firmness := plan.firmness) is None:
        return ""
    units, period = plan.problem.units, per_period(plan)
    noise = f"the search's own noise of {brief_money(firmness.noise, units, [firmness.extra])}"
    staying = today and (today.rerouted or today.plan)
    if staying and staying.depot_ids != plan.depot_ids:
        saved = staying.cost.total - plan.cost.total
        if 0 <= saved <= firmness.noise:
            gain = f"{extra(staying, plan)}{period}"
            return f"Too close to call: moving from today's DCs saves {gain}, within {noise}."
    names = _rival_names(plan, firmness.depots)
    share = f" ({percent(firmness.extra / plan.cost.total)})" if plan.cost.total else ""
    more = brief_money(firmness.extra, units, [firmness.noise])
    rival = f"the next-best set tried ({names}) costs {more}{period}{share} more"
    if firmness.firm:
        return f"The choice of DCs is firm: {rival}."
    return f"The choice of DCs is too close to call: {rival}, within {noise}."


def _rival_names(plan: Plan, rival: tuple[str, ...]) -> str:
    """A set that is too long to list is told by how it differs from the plan's."""
    if len(rival) <= _NAMED_DCS:
        return site_names(plan, rival)
    changes = {
        "with": site_names(plan, (each for each in rival if each not in plan.depot_ids)),
        "without": site_names(plan, (each for each in plan.depot_ids if each not in rival)),
    }
    return "; ".join(f"{word} {depots}" for word, depots in changes.items() if depots)


def run_out_risk(plan: Plan) -> str:
    """For a place that is labelled as running out."""
    return f"{plan.run_outs_a_day:,.1f} routes a day" if plan.runs_out_daily else chance(plan.run_out_chance)


def run_out_figures(plan: Plan, *beside: Plan | None) -> tuple[str, list[str]]:
    """A label, and a figure for each plan, all in the same unit."""
    plans = [plan, *filter(None, beside)]
    if any(each.runs_out_daily for each in plans):
        return RUN_OUTS_A_DAY, [f"{each.run_outs_a_day:,.1f}" for each in plans]
    return RUN_OUT_CHANCE, [chance(each.run_out_chance) for each in plans]


def bound_sentence(plan: Plan) -> str:
    if plan.bound is None:
        return ""
    least = money(plan.bound, plan.problem.units, [plan.cost.total])
    floor = f"No plan can cost less than {least}{per_period(plan)}."
    return f"Proven cheapest before refill trips. {floor}" if plan.proven else floor


def lacks_rounds(problem: Problem, settings: Settings) -> bool:
    """Whether the DCs' costs for a known, longer period stand against a single round's driving."""
    units = problem.units
    rented = any(depot.fixed_cost for depot in problem.depots)
    return rented and bool(units.period) and settings.rounds == 1 and not units.spans_period(1)


def rounds_warning(problem: Problem, settings: Settings, how: str = "rounds") -> str:
    """Empty unless `lacks_rounds`. `how` names the setting as this front end has it."""
    if not lacks_rounds(problem, settings):
        return ""
    period = problem.units.period
    such_as = f", such as {USUAL_ROUNDS[period]}" if period in USUAL_ROUNDS else ""
    return (
        f"The DCs' costs are per {period}, but are weighed against a single delivery round, which favours "
        f"too few DCs. Set {how} to the delivery rounds per {period}{such_as}."
    )


def _speeds(problem: Problem) -> str:
    if problem.distances.minutes is not None:
        return f"the minutes of {problem.distance_label}"
    return ", ".join(
        f"{each.id} at {quantity(each.speed_kmh or DEFAULT_KMH)} km/h{' (assumed)' * (not each.speed_kmh)}"
        for each in problem.vehicles
    )


def assumptions(plan: Plan) -> list[tuple[str, str]]:
    """The settings behind a plan, in a planner's words."""
    settings, units = plan.settings, plan.problem.units
    budget = f"{settings.seconds:g} s" if settings.seconds else f"{settings.effort} effort"
    rows = [
        ("Caution on vehicle loads (Cr*)", f"{settings.cr_vehicle:g}"),
        ("Caution on DC capacity (Cr**)", f"{settings.cr_depot:g}"),
        ("Distances", plan.problem.distance_label),
        ("A vehicle's fixed cost is paid", _PAID[settings.vehicle_cost]),
        ("Delivery rounds in the period of the DC costs", quantity(settings.rounds)),
    ]
    named_units = {
        "Currency": units.currency,
        "Unit of loads": units.load,
        "Period of the DC costs": units.period,
    }
    rows += [(what, unit) for what, unit in named_units.items() if unit]
    if plan.problem.timed:
        rows.append(("Driving times", _speeds(plan.problem)))
    if settings.together:
        rows.append(("Days on which all retailers are high or low together", percent(settings.together)))
    if settings.carrier_cost is not None:
        rows.append(
            ("Carrier's price for a retailer that has none of its own", money(settings.carrier_cost, units))
        )
    if split := [f"{shop} in {len(parts)} visits" for shop, parts in parts_of(plan.problem).items()]:
        rows.append(("Large retailers are split", name_some(split)))
    if settings.min_depots > 1:
        rows.append(("Least number of DCs", str(settings.min_depots)))
    if settings.max_depots is not None:
        rows.append(("Most number of DCs", str(settings.max_depots)))
    for status in ("open", "closed"):
        if forced := [depot.id for depot in plan.problem.depots if depot.status == status]:
            rows.append((f"Sites that must be {status}", ", ".join(forced)))
    return [*rows, ("Found by", f"{_METHODS[settings.method]}, {budget}, seed {settings.seed}")]
