"""A plan's clock as it is shown: times of day, windows, shifts, and days that nobody could work."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from depotwise.model.clock import TIME_SLACK, clock_text
from depotwise.model.plan import CostedRoute, Plan
from depotwise.model.problem import Depot, Problem, Retailer
from depotwise.model.records import DEFAULT_KMH
from depotwise.outputs import wording

# What is left of a day after the 11 hours of rest that drivers are commonly owed.
LONGEST_DAY_HOURS = 13


class TimeOfDay(str):
    """`8:05`, which a workbook holds as a time."""

    @property
    def days(self) -> float:
        hours, minutes = map(int, self.split(":"))
        return (hours + minutes / 60) / 24


def time_of_day(minutes: float) -> TimeOfDay | None:
    """None where there is no limit."""
    return None if minutes == math.inf else TimeOfDay(clock_text(minutes))


class Call(NamedTuple):
    """A vehicle's time at one retailer, in minutes after midnight."""

    retailer: Retailer
    arrives: float
    starts: float
    leaves: float

    @property
    def late(self) -> bool:
        return self.starts > self.retailer.closes + TIME_SLACK

    @property
    def clock(self) -> dict[str, TimeOfDay | None]:
        return {name: time_of_day(getattr(self, name)) for name in ("arrives", "starts", "leaves")}

    @property
    def remark(self) -> str:
        if self.late:
            return f"{max(round(self.starts - self.retailer.closes), 1):,} min late"
        waited = round(self.starts) - round(self.arrives)
        return f"waits {waited:,} min" if waited else ""


def calls(problem: Problem, route: CostedRoute) -> Iterator[Call]:
    """One for each stop, or none in a problem without a clock."""
    if times := route.times:
        for stop, arrives, starts in zip(route.stops, times.arrivals, times.starts, strict=True):
            retailer = problem.retailer(stop)
            yield Call(retailer, arrives, starts, starts + retailer.service_min)


def span(start: float, end: float) -> str:
    return f"{clock_text(start)}–{clock_text(end)}"


def window(place: Retailer | Depot) -> str:
    """Empty for a place that is always open."""
    if place.closes == math.inf:
        return f"from {clock_text(place.opens)}" if place.opens else ""
    return span(place.opens, place.closes) if place.opens else f"until {clock_text(place.closes)}"


def has_shifts(plan: Plan) -> bool:
    return plan.problem.timed or plan.settings.vehicle_cost == "per-shift"


def shift_numbers(plan: Plan) -> dict[int, int]:
    """Each route's shift, counted from 1, by the route's index. Empty where shifts are not shown."""
    shifts = plan.shifts if has_shifts(plan) else ()
    return {index: number for number, shift in enumerate(shifts, 1) for index in shift.routes}


def midnight_note(plan: Plan) -> str:
    if plan.problem.timed and any(shift.start == 0 for shift in plan.shifts):
        return "Some shifts start at 0:00. For true times of day, give the DCs the time that they open."
    return ""


def long_day_warning(plan: Plan, today: Plan | None, how: str = "") -> str:
    """Empty unless a vehicle with no shift length works longer than anyone can. `how` is the remedy."""
    plans = {"the proposal": plan, "today's set-up": today}
    found = [text for whose, each in plans.items() if each and (text := _long_days(each, whose))]
    remedy = (
        "No shift length is given, and it can change which DCs you need. Give one in the vehicles' column "
        f"shift_hours, or for all at once {how or 'in the dashboard, under Data and Working day'}."
    )
    return " ".join([*found, remedy]) if found else ""


def _long_days(plan: Plan, whose: str) -> str:
    if not (too_long := _too_long(plan)):
        return ""
    problem, worst = plan.problem, max(too_long, key=too_long.__getitem__)
    what = "shift" if plan.settings.vehicle_cost == "per-shift" else "route"
    stated = problem.vehicle(plan.shifts[worst].vehicle).speed_kmh or problem.distances.minutes is not None
    pace = "" if stated else f" at an assumed {DEFAULT_KMH:g} km/h"
    scale = "" if wording.distance_unit(problem) == "km" else ", if one unit is a km"
    return (
        f"In {whose}, {wording.counted(len(too_long), what)} {'is' if len(too_long) == 1 else 'are'} "
        f"too long for any working day (over {LONGEST_DAY_HOURS} hours): {what} {worst + 1} takes "
        f"{too_long[worst]:,.1f} hours{pace}{scale}."
    )


def _too_long(plan: Plan) -> dict[int, float]:
    """The hours of such shifts, by their indexes."""
    problem, found = plan.problem, {}
    # The benchmarks' rounded distances are in no real unit.
    for index, shift in enumerate(plan.shifts if problem.distances.kind != "rounded" else ()):
        vehicle, km = problem.vehicle(shift.vehicle), sum(plan.routes[at].planned_km for at in shift.routes)
        hours = shift.hours if problem.timed else km * vehicle.minutes_per_km / 60
        if hours > LONGEST_DAY_HOURS and vehicle.shift_hours == math.inf:
            found[index] = hours
    return found
