"""The paper's experiment on the planner's data: cost and risk as Cr* rises from 0.1 to 1."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from depotwise.model.plan import Plan
from depotwise.outputs import wording
from depotwise.studies.caution import caution_sentence, paper_columns
from depotwise.studies.delays import delays_in
from depotwise.studies.sweep import TENTHS, Sweep, run_sweep
from depotwise.studies.weeks import WEEKS, sweep_in_week
from depotwise_dashboard import widgets
from depotwise_dashboard.views import compare_charts
from depotwise_dashboard.views.compare_charts import CALM, PAPERS, PEAK, Lines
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
    with st.container(horizontal=True, gap="large"):
        overlay, weeks = _papers_method(workspace), _weeks(workspace, row)
    if row.plans:
        # With no day in step, or all, the proposal's own line is one of the weeks'.
        own = {} if weeks and settings.together in WEEKS.values() else {"Proposed": row}
        _charts(workspace, row, own | weeks | ({PAPERS: overlay} if overlay.cells else {}))
    if weeks and row.plans:
        _weeks_table(weeks)
    layout = "Laid out as the paper's Tables 2 and 3. Additional distances are the expected refill trips."
    period = wording.period_sentence(row.plans[0]) if row.plans else ""
    _table(row, "Costs for each Cr*", f"{period} {layout}".strip())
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


def _weeks(workspace: Workspace, row: Sweep) -> dict[str, Sweep]:
    """The same plans costed again, which is shown unasked only to a planner who has set days in step."""
    if not st.toggle(
        "Calm and peak weeks",
        bool(workspace.settings.together),
        help="How the same plans fare when shops vary independently, and when all move together every day.",
    ):
        return {}
    with st.spinner("Costing calm and peak weeks"):
        return {CALM: sweep_in_week(row, "calm"), PEAK: sweep_in_week(row, "peak")}


def _charts(workspace: Workspace, row: Sweep, lines: Lines) -> None:
    today = workspace.today.plan if workspace.today else None
    marks = compare_charts.Marks(workspace.settings.cr_vehicle, today)
    with st.container(key="sweep_charts"):
        left, right = st.columns(2, gap="large")
        with left:
            st.altair_chart(compare_charts.cost_parts(row, marks), width="stretch")
            widgets.caption(compare_charts.changes_caption(row))
        right.altair_chart(compare_charts.totals(lines, marks), width="stretch")
        right.altair_chart(compare_charts.run_out_chances(lines, marks), width="stretch")
        if delays := delays_in(workspace.problem):
            for column, delay in zip(st.columns(2, gap="large"), delays, strict=False):
                column.altair_chart(compare_charts.delays(lines, marks, delay), width="stretch")


def _risks(plan: Plan, beside: Sequence[Plan]) -> dict[str, str]:
    if any(each.runs_out_daily for each in beside):
        run_outs = {wording.RUN_OUTS_A_DAY: f"{plan.run_outs_a_day:,.1f}"}
    else:
        run_outs = {"Days with a refill": short_chance(plan.run_out_chance)}
    return run_outs | {delay.daily: delay.text(plan) for delay in delays_in(plan.problem)}


def _weeks_table(weeks: Lines) -> None:
    widgets.heading(
        "The same plans in calm and in peak weeks",
        "In a calm week shops vary independently. In a peak week all are high, or low, together. "
        "Its low days can favour a plan that is nearly always short.",
    )
    rows, plans = [], (*weeks[CALM].plans, *weeks[PEAK].plans)
    money = widgets.money_like(plan.cost.total for plan in plans)
    for pair in zip(weeks[CALM].plans, weeks[PEAK].plans, strict=True):
        calm, peak = ({"Total": money(plan.cost.total), **_risks(plan, plans)} for plan in pair)
        figures = {
            f"{name}, {week}": own[name] for name in calm for week, own in (("calm", calm), ("peak", peak))
        }
        rows.append({"Cr*": f"{pair[0].settings.cr_vehicle:g}", **figures})
    widgets.table(pd.DataFrame(rows))


def _table(row: Sweep, title: str, detail: str) -> None:
    widgets.heading(title, detail)
    rows, money = [], widgets.money_like(plan.cost.total for plan in row.plans)
    above = None
    for cell in row.cells:
        figures = {"DCs": verdict(cell)}
        if plan := cell.plan:
            figures = {name: money(value) for name, value in paper_columns(plan, *row.plans).items()}
            figures |= {**_risks(plan, row.plans), "Routes": f"{len(plan.routes):,}"}
            if plan.settings.vehicle_cost == "per-shift":
                figures["Shifts"] = f"{len(plan.shifts):,}"
            repeated = len(plan.depots) > 1 and plan.depot_ids == above
            figures["DCs"] = "The same" if repeated else wording.depot_names(plan, 4)
        above = plan.depot_ids if plan else None
        rows.append({"Cr*": f"{cell.cr_vehicle:g}", **figures})
    fullest = max(rows, key=len)
    widgets.table(pd.DataFrame(rows, columns=list(fullest)).fillna("–"))
    if failed := [cell for cell in row.cells if cell.plan is None and not cell.stopped]:
        with st.expander(f"Why there is no plan for {wording.counted(len(failed), 'setting')}"):
            widgets.bullets([f"Cr* {cell.cr_vehicle:g}: {cell.reason}" for cell in failed])
