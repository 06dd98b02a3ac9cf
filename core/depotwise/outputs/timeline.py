"""The timeline of a plan's shifts: its data, and the script in assets/styles/timeline that draws it."""

import json
from functools import cache
from typing import Any

from depotwise.assets import asset_path
from depotwise.model.plan import CostedRoute, Plan
from depotwise.outputs import times, wording


def timeline(plan: Plan) -> list[dict[str, Any]]:
    """A bar for each shift, in minutes after midnight. Empty for a problem without a clock."""
    flags = wording.route_flags(plan)
    return [
        {
            "who": f"{shift.vehicle} · {plan.site(shift.depot).label}",
            "flags": [flag for index in shift.routes for flag in flags.get(index, ())],
            "routes": [_route(plan, index + 1, plan.routes[index]) for index in shift.routes],
        }
        for shift in (plan.shifts if plan.problem.timed else ())
    ]


def _route(plan: Plan, number: int, route: CostedRoute) -> dict[str, Any]:
    assert route.times is not None
    stops = []
    for call in times.calls(plan.problem, route):
        shop = call.retailer
        minutes = _rounded(call.arrives, call.starts, call.leaves, shop.opens, shop.closes)
        stops.append([wording.named(shop), *minutes, int(call.late)])
    loads, leaves, returns = _rounded(route.times.loads, route.times.leaves, route.times.returns)
    return {"number": number, "loads": loads, "leaves": leaves, "returns": returns, "stops": stops}


def _rounded(*minutes: float) -> list[int | None]:
    """As the stop lists round them. None is no limit."""
    return [None if each == float("inf") else round(each) for each in minutes]


@cache
def timeline_script() -> str:
    """It defines `drawTimeline(parent, shifts)`."""
    script, style = (
        asset_path("styles", "timeline", f"timeline.{end}").read_text("utf-8") for end in ("js", "css")
    )
    return f"{script}\nconst TIMELINE_STYLE = {json.dumps(style)};\n"
