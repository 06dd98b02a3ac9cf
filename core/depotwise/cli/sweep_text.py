"""A sweep as a table for the terminal."""

from collections.abc import Callable

from depotwise.errors import name_some
from depotwise.model.plan import Plan, cost_labels
from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise.outputs.summary import aligned
from depotwise.outputs.wording import money_like, period_sentence, run_out_risk
from depotwise.studies.caution import caution_sentence
from depotwise.studies.delays import delays_in
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.weeks import in_week

Figures = dict[str, Callable[[Plan], str]]


def sweep_text(sweep: Sweep, settings: Settings) -> str:
    parts, figures = list(cost_labels(*sweep.plans)), _figures(sweep, settings)
    header = ["Cr*", "Cr**", *map(str.capitalize, parts), *figures, "DCs"]
    units = sweep.plans[0].problem.units if sweep.plans else Units()
    money = money_like([plan.cost.total for plan in sweep.plans], units)
    rows = (_row(cell, parts, figures, money) for cell in sweep.cells)
    table = aligned([header, *rows], f"<<{'>' * (len(parts) + len(figures))}<")
    reasons = dict.fromkeys(cell.reason for cell in sweep.cells if cell.reason and not cell.stopped)
    closing = [caution_sentence(sweep, settings.cr_vehicle, settings.cr_depot), *reasons]
    if sweep.plans:
        closing.append(
            f"Distances: {sweep.plans[0].problem.distance_label}. {period_sentence(sweep.plans[0])}".strip()
        )
    return "\n".join([*table, "", *closing])


def _figures(sweep: Sweep, settings: Settings) -> Figures:
    figures: Figures = {"Routes": lambda plan: f"{len(plan.routes):,}"}
    if settings.vehicle_cost == "per-shift":
        figures["Shifts"] = lambda plan: f"{len(plan.shifts):,}"
    figures["Runs out"] = run_out_risk
    if settings.together:
        figures["Calm week"] = lambda plan: run_out_risk(in_week(plan, "calm"))
        figures["Peak week"] = lambda plan: run_out_risk(in_week(plan, "peak"))
    delays = delays_in(sweep.plans[0].problem) if sweep.plans else []
    return figures | {delay.label: delay.text for delay in delays}


def _row(cell: Cell, parts: list[str], figures: Figures, money: Callable[[float], str]) -> list[str]:
    thresholds = [f"{cell.cr_vehicle:g}", f"{cell.cr_depot:g}"]
    if (plan := cell.plan) is None:
        verdict = "none found" if cell.kind == "not-found" else str(cell.kind)
        return [*thresholds, *[""] * (len(parts) - 1), verdict, *[""] * len(figures), ""]
    costs = (money(getattr(plan.cost, part)) for part in parts)
    return [*thresholds, *costs, *(figure(plan) for figure in figures.values()), name_some(plan.depot_ids)]
