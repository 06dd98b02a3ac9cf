"""A sweep as rows of plain values. A new column goes last, so that every released one keeps its place."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import attrgetter
from typing import Any

from depotwise.model.plan import OPTIONAL_PARTS, Plan, cost_labels
from depotwise.studies.delays import delays_in
from depotwise.studies.sweep import Sweep
from depotwise.studies.weeks import WEEKS, Week, in_week

Figures = dict[str, Callable[[Plan], float]]


def sweep_rows(sweep: Sweep) -> Iterator[dict[str, Any]]:
    parts = [part for part in cost_labels(*sweep.plans) if part not in OPTIONAL_PARTS]
    optional = _optional_figures(sweep.plans)
    for cell in sweep.cells:
        plan = cell.plan
        yield {
            "cr_vehicle": cell.cr_vehicle,
            "cr_depot": cell.cr_depot,
            **{part: plan and getattr(plan.cost, part) for part in parts},
            "run_out_chance": plan and plan.run_out_chance,
            "routes": plan and len(plan.routes),
            "open_depots": ", ".join(plan.depot_ids) if plan else "",
            "reason": cell.reason,
            **{name: plan and figure(plan) for name, figure in optional.items()},
        }


def _optional_figures(plans: tuple[Plan, ...]) -> Figures:
    if not plans:
        return {}
    paid = [part for part in cost_labels(*plans) if part in OPTIONAL_PARTS]
    counted = ["run_outs_a_day"] * any(plan.runs_out_daily for plan in plans)
    figures: Figures = {"handling": attrgetter("cost.handling")} if "handling" in paid else {}
    figures |= {name: attrgetter(name) for name in counted}
    figures |= {part: attrgetter(f"cost.{part}") for part in paid}
    if plans[0].settings.vehicle_cost == "per-shift":
        figures["shifts"] = lambda plan: len(plan.shifts)
    if any(plan.carrier for plan in plans):
        figures["by_carrier"] = lambda plan: len(plan.carrier)
    figures |= {delay.key: delay.of for delay in delays_in(plans[0].problem)}
    for week in WEEKS if plans[0].settings.together else ():
        for path in ("cost.total", "run_out_chance", *counted):
            figures[f"{week}_{path.removeprefix('cost.')}"] = partial(_in_week, week, path)
    return figures


def _in_week(week: Week, path: str, plan: Plan) -> float:
    return float(attrgetter(path)(in_week(plan, week)))
