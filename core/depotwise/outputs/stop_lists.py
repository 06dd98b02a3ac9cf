"""Stop lists: one for each route in the report, and a sheet to print for each driver."""

from itertools import zip_longest
from typing import Any

from depotwise.model.plan import Plan
from depotwise.model.split import parts_of
from depotwise.outputs import rows, times, wording
from depotwise.outputs.pages import page_template


def stop_lists(plan: Plan) -> list[dict[str, Any]]:
    problem, lists = plan.problem, []
    flags, shifts = wording.route_flags(plan), times.shift_numbers(plan)
    visits = {
        part: (shop, f"one of {len(parts)} visits")
        for shop, parts in parts_of(problem).items()
        for part in parts
    }
    for index, route in enumerate(plan.routes):
        *legs, way_home = rows.leg_lengths(problem, route)
        stops = [
            (problem.retailer(stop), *visits.get(stop, (stop, "")), leg, call)
            for stop, leg, call in zip_longest(route.stops, legs, times.calls(problem, route))
        ]
        lists.append(
            {
                "number": index + 1,
                "route": route,
                "shift": shifts.get(index),
                "flags": flags.get(index, []),
                "depot": plan.site(route.depot).label,
                "capacity": wording.load(plan.vehicle_of(route).capacity, problem.units),
                "volume": wording.volume_line(plan, route),
                "stops": stops,
                "way_home": way_home,
            }
        )
    return lists


def drivers_html(plan: Plan) -> str:
    """One page for each shift. Without shifts, each route is one."""
    lists = stop_lists(plan)
    return page_template("drivers.html").render(
        plan=plan,
        sheets=[(shift, [lists[index] for index in shift.routes]) for shift in plan.shifts],
        what="Shift" if times.has_shifts(plan) else "Route",
        windows=any(map(times.window, plan.problem.retailers)),
        provisional=wording.provisional_sentence(plan),
        units=plan.problem.units,
        titled=wording.titled,
        midnight=times.midnight_note(plan),
        unit=wording.distance_unit(plan.problem),
    )
