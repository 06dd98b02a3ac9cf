"""The vehicles that a plan needs and the hours that they work, by DC and type, beside today's."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from depotwise.errors import name_some
from depotwise.model.plan import Plan
from depotwise.outputs import times, wording
from depotwise.studies.today import Today

FLEET, HOURS = "Fleet to own", "Working hours"


def owns_fleet(plan: Plan) -> bool:
    """Only where a vehicle is paid for each shift does the plan decide how many there are."""
    return plan.settings.vehicle_cost == "per-shift"


def title(plan: Plan) -> str:
    return FLEET if owns_fleet(plan) else HOURS


def hours(plan: Plan) -> float:
    return sum(shift.hours for shift in plan.shifts)


def card(plan: Plan, today: Plan | None) -> tuple[str, str, str]:
    """A label, a figure and a line to go below it."""
    if not owns_fleet(plan):
        return HOURS, f"{hours(plan):,.1f}", f"today {hours(today):,.1f}" if today else "in each round"
    worked = [f"{hours(plan):,.1f} hours"] * plan.problem.timed
    beside = [f"today {len(today.shifts):,}"] if today else []
    return FLEET, f"{len(plan.shifts):,}", " · ".join(worked + beside) or "vehicles"


def sentence(plan: Plan, today: Plan | None) -> str:
    """Empty for a problem without shifts."""
    if not times.has_shifts(plan):
        return ""
    return f"{title(plan)}: {_in_words(plan)}." + (f" Today: {_in_words(today)}." if today else "")


def _in_words(plan: Plan) -> str:
    if not plan.shifts:
        return "none"
    if not owns_fleet(plan):
        return f"{hours(plan):,.1f} a round, on {wording.counted(len(plan.routes), 'route')}"
    types = Counter(shift.vehicle for shift in plan.shifts)
    depots = list(dict.fromkeys(shift.depot for shift in plan.shifts))
    where = plan.site(depots[0]).label if len(depots) == 1 else wording.counted(len(depots), "DC")
    fleet = name_some([f"{count:,} × {name}" for name, count in types.most_common()], 4)
    return f"{fleet} at {where}" + f", working {hours(plan):,.1f} hours a round" * plan.problem.timed


def caveat(plan: Plan, today: Today | None) -> str:
    """What the table's figures must not be taken for."""
    if not owns_fleet(plan):
        return (
            "Each route is timed as a shift of its own, and one vehicle might drive several, so this is not "
            "a fleet to own. To plan the fleet, pay vehicles per shift."
        )
    return "One vehicle for each shift, with no spares."


def fleet_rows(plan: Plan, today: Plan | None) -> Iterator[dict[str, Any]]:
    """A row for each DC and type that either plan uses."""
    totals = {"": _totals(plan)} | ({" today": _totals(today)} if today else {})
    figures = ["Vehicles"] * owns_fleet(plan) + ["Routes"] + ["Hours"] * plan.problem.timed
    for key in dict.fromkeys(key for each in totals.values() for key in sorted(each)):
        yield {"DC": key[0], "Type": key[1]} | {
            name + whose: each.get(key, Counter()).get(name, 0.0 if name == "Hours" else 0)
            for whose, each in totals.items()
            for name in figures
        }


def _totals(plan: Plan) -> dict[tuple[str, str], Counter[str]]:
    totals: dict[tuple[str, str], Counter[str]] = {}
    for shift in plan.shifts:
        figures: dict[str, Any] = {"Vehicles": 1, "Routes": len(shift.routes), "Hours": shift.hours}
        totals.setdefault((shift.depot, shift.vehicle), Counter()).update(figures)
    return totals


def shift_rows(plan: Plan) -> Iterator[dict[str, Any]]:
    for number, shift in enumerate(plan.shifts, 1):
        routes = [plan.routes[index] for index in shift.routes]
        row: dict[str, Any] = {
            "Shift": number,
            "DC": shift.depot,
            "Vehicle": shift.vehicle,
            "Routes": ", ".join(str(index + 1) for index in shift.routes),
            "Stops": sum(len(route.stops) for route in routes),
            f"Length ({wording.distance_unit(plan.problem)})": sum(route.planned_km for route in routes),
        }
        if plan.problem.timed:
            row.update(
                Starts=times.time_of_day(shift.start), Ends=times.time_of_day(shift.end), Hours=shift.hours
            )
        yield row
