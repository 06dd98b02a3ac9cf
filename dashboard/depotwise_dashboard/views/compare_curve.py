"""The paper's experiment on the planner's data: cost and risk as Cr* rises from 0.1 to 1."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from depotwise.outputs import wording
from depotwise.studies.caution import caution_sentence, paper_columns
from depotwise.studies.sweep import TENTHS, Sweep, run_sweep
from depotwise_dashboard import widgets
from depotwise_dashboard.views import compare_charts
from depotwise_dashboard.views.compare_sweeps import (
    NO_SWEEP,
    pin_a_cell,
    short_chance,
    sweep_button,
    verdict,
    with_headline,
)
from depotwise_dashboard.workspace import Workspace


def render(workspace: Workspace) -> None:
    settings = workspace.settings
    widgets.heading(
        "What does caution cost?",
        "A higher Cr* leaves more room on each vehicle, so fewer of them run out and must drive back to "
        f"refill. The sweep plans for every Cr* from 0.1 to 1, with Cr** at {settings.cr_depot:g}.",
    )
    sweep_button(workspace, "Sweep Cr* from 0.1 to 1", [settings.cr_depot])
    row = (workspace.sweep or NO_SWEEP).row(settings.cr_depot)
    if not row.cells:
        return
    row = with_headline(workspace, row)
    if any(cell.stopped for cell in row.cells):
        widgets.warning("The sweep was stopped early, so some plans are missing.")
    if workspace.plan:
        widgets.success(caution_sentence(row, settings.cr_vehicle, settings.cr_depot))
    overlay = _papers_method(workspace)
    if row.plans:
        _charts(workspace, row, overlay)
    layout = "Laid out as the paper's Tables 2 and 3. Additional distances are the expected refill trips."
    _table(row, "Costs for each Cr*", layout)
    if overlay.cells:
        _table(overlay, "The paper's method", "It counts refill trips only after it has made its routes.")
    pin_a_cell(workspace, Sweep(row.cells + overlay.cells), "pin_from_curve")


def _papers_method(workspace: Workspace) -> Sweep:
    """The same sweep by greedy clustering, run when it is first asked for."""
    if workspace.settings.method == "gcm":
        return NO_SWEEP
    problem, settings = workspace.planned, replace(workspace.settings, method="gcm")
    studies, key = workspace.studies, ("paper's sweep", settings.cr_depot)
    overlay: Sweep = studies.get(key, NO_SWEEP)
    missing = not overlay.covers(TENTHS, [settings.cr_depot])

    def start() -> None:
        if missing and st.session_state["overlay_gcm"]:
            workspace.run_job(
                "Sweeping with the paper's method",
                lambda monitor: run_sweep(problem, settings, TENTHS, monitor=monitor),
                lambda sweep: studies.update({key: sweep}),
            )

    if not overlay.cells and workspace.study is None:
        st.session_state["overlay_gcm"] = False
    shown = st.toggle("Overlay the paper's method", key="overlay_gcm", on_change=start)
    return overlay if shown else NO_SWEEP


def _charts(workspace: Workspace, row: Sweep, overlay: Sweep) -> None:
    today = workspace.today.plan if workspace.today else None
    marks = compare_charts.Marks(workspace.settings.cr_vehicle, today)
    left, right = st.container(key="sweep_charts").columns(2, gap="large")
    left.altair_chart(compare_charts.cost_parts(row, marks), width="stretch")
    right.altair_chart(compare_charts.totals(row, overlay, marks), width="stretch")
    right.altair_chart(compare_charts.run_out_chances(row, overlay, marks), width="stretch")


def _table(row: Sweep, title: str, detail: str) -> None:
    widgets.heading(title, detail)
    rows = []
    for cell in row.cells:
        figures = {"DCs": verdict(cell)}
        if plan := cell.plan:
            figures = {name: widgets.money(value) for name, value in paper_columns(plan, *row.plans).items()}
            if any(each.runs_out_daily for each in row.plans):
                figures[wording.RUN_OUTS_A_DAY] = f"{plan.run_outs_a_day:,.1f}"
            else:
                figures["Days with a refill"] = short_chance(plan.run_out_chance)
            figures |= {"Routes": f"{len(plan.routes):,}", "DCs": wording.depot_names(plan, 4)}
        rows.append({"Cr*": f"{cell.cr_vehicle:g}", **figures})
    fullest = max(rows, key=len)
    widgets.table(pd.DataFrame(rows, columns=list(fullest)).fillna("–"))
    if failed := [cell for cell in row.cells if cell.plan is None and not cell.stopped]:
        with st.expander(f"Why there is no plan for {wording.counted(len(failed), 'setting')}"):
            widgets.bullets([f"Cr* {cell.cr_vehicle:g}: {cell.reason}" for cell in failed])
