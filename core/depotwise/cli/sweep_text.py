"""A sweep as a table for the terminal."""

from depotwise.errors import name_some
from depotwise.model.plan import cost_labels
from depotwise.model.settings import Settings
from depotwise.outputs.summary import aligned
from depotwise.outputs.wording import amount, run_out_risk
from depotwise.studies.caution import caution_sentence
from depotwise.studies.sweep import Cell, Sweep


def sweep_text(sweep: Sweep, settings: Settings) -> str:
    parts = list(cost_labels(*sweep.plans))
    header = ["Cr*", "Cr**", *map(str.capitalize, parts), "Routes", "Runs out", "DCs"]
    table = aligned([header, *(_row(cell, parts) for cell in sweep.cells)], f"<<{'>' * len(parts)}>><")
    reasons = dict.fromkeys(cell.reason for cell in sweep.cells if cell.reason and not cell.stopped)
    closing = [caution_sentence(sweep, settings.cr_vehicle, settings.cr_depot), *reasons]
    if sweep.plans:
        closing.append(f"Distances: {sweep.plans[0].problem.distance_label}.")
    return "\n".join([*table, "", *closing])


def _row(cell: Cell, parts: list[str]) -> list[str]:
    thresholds = [f"{cell.cr_vehicle:g}", f"{cell.cr_depot:g}"]
    if (plan := cell.plan) is None:
        verdict = "none found" if cell.kind == "not-found" else str(cell.kind)
        return [*thresholds, *[""] * (len(parts) - 1), verdict, "", "", ""]
    costs = (amount(getattr(plan.cost, part)) for part in parts)
    figures = [*costs, f"{len(plan.routes):,}", run_out_risk(plan)]
    return [*thresholds, *figures, name_some(plan.depot_ids)]
