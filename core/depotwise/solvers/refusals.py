"""The rules that only the search plans for. The paper's two methods refuse them before any work is done."""

import math

from depotwise.errors import ChangeSetting, InputError
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings

_NAMES = {"gcm": "The paper's method", "milp": "The exact method (milp)"}


def check_method(problem: Problem, settings: Settings) -> None:
    if settings.method == "search":
        return
    depots = problem.usable_depots
    vehicles = problem.usable_vehicles
    rules = {
        "delivery windows (closes)": any(each.closes < math.inf for each in problem.retailers),
        "the DCs' hours (closes)": any(each.closes < math.inf for each in depots),
        "the length of a shift (shift_hours)": any(each.shift_hours < math.inf for each in vehicles),
        "vehicles paid per-shift": settings.vehicle_cost == "per-shift",
        # The paper's method claims no optimum, so the evaluator may add hours to its cost afterwards.
        "the cost of hours (cost_per_hour)": settings.method == "milp"
        and any(each.cost_per_hour for each in vehicles),
    }
    if refused := [rule for rule, used in rules.items() if used]:
        raise InputError(
            f"{_NAMES[settings.method]} cannot plan for {' or '.join(refused)}. The search can.",
            [ChangeSetting("Use the search", "method", "search")],
        )
