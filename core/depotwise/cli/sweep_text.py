"""A sweep as a table for the terminal."""

from dataclasses import astuple

from depotwise.cli.terminal import aligned
from depotwise.errors import name_some
from depotwise.model.settings import Settings
from depotwise.outputs.wording import amount, chance
from depotwise.studies.caution import caution_sentence
from depotwise.studies.sweep import STOPPED, Cell, Sweep

_HEADER = ["Cr*", "Cr**", "Depots", "Vehicles", "Planned", "Failures", "Total", "Routes", "Runs out", "DCs"]


def sweep_text(sweep: Sweep, settings: Settings) -> str:
    table = aligned([_HEADER, *map(_row, sweep.cells)], right=range(2, 9))
    reasons = dict.fromkeys(cell.reason for cell in sweep.cells if cell.reason not in ("", STOPPED))
    closing = [caution_sentence(sweep, settings.cr_vehicle, settings.cr_depot), *reasons]
    if sweep.plans:
        closing.append(f"Distances: {sweep.plans[0].problem.distance_label}.")
    return "\n".join([table, "", *closing])


def _row(cell: Cell) -> list[str]:
    thresholds = [f"{cell.cr_vehicle:g}", f"{cell.cr_depot:g}"]
    if (plan := cell.plan) is None:
        verdict = "stopped" if cell.reason == STOPPED else "impossible" if cell.impossible else "none found"
        return [*thresholds, "", "", "", "", verdict, "", "", ""]
    costs = map(amount, (*astuple(plan.cost), plan.cost.total))
    depots = name_some([depot.id for depot in plan.depots])
    return [*thresholds, *costs, f"{len(plan.routes):,}", chance(plan.run_out_chance), depots]
