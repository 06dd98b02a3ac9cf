"""Starting a sweep, and what the curve and the heat map both show of one."""

from collections.abc import Sequence

import streamlit as st

from depotwise.outputs import wording
from depotwise.studies.sweep import TENTHS, Cell, Sweep, sweep_case
from depotwise_dashboard import widgets
from depotwise_dashboard.views import headline
from depotwise_dashboard.workspace import Workspace

NO_SWEEP = Sweep(())


def sweep_button(workspace: Workspace, label: str, cr_depots: Sequence[float]) -> None:
    """Offer the sweep until all its cells are there. It adds to the cells that the tab already has."""
    if (workspace.sweep or NO_SWEEP).covers(TENTHS, cr_depots):
        return
    case, settings = workspace.case, workspace.settings

    def keep(sweep: Sweep) -> None:
        workspace.sweep = (workspace.sweep or NO_SWEEP).merged(sweep)

    def start() -> None:
        known = dict.fromkeys(plan.routes for plan in workspace.known.plans)
        workspace.run_job(
            "Sweeping",
            lambda monitor: sweep_case(case, settings, TENTHS, cr_depots, monitor=monitor, known=known),
            keep,
        )

    if case.problem.has_exact_demands:
        widgets.info("With exact demands, caution changes nothing. Give them a spread first.")
    st.button(widgets.literal(label), type="primary", disabled=workspace.study is not None, on_click=start)
    if settings.method == "milp":
        widgets.caption("The exact method may use its whole time limit for each cell. The search is faster.")


def with_headline(workspace: Workspace, sweep: Sweep) -> Sweep:
    """The sweep with the proposal itself at the sliders' position, even between two tenths."""
    settings, plan = workspace.settings, workspace.plan
    return sweep.merged(Sweep((Cell(settings.cr_vehicle, settings.cr_depot, plan),))) if plan else sweep


def verdict(cell: Cell) -> str:
    """Why a cell is empty, in two words."""
    return "Impossible" if cell.kind == "impossible" else "Not solved" if cell.stopped else "None found"


def short_chance(share: float) -> str:
    """For a column of figures. A small risk is not rounded to none."""
    return wording.chance(share).replace("under ", "<").replace("over ", ">")


def pin_a_cell(workspace: Workspace, sweep: Sweep, key: str) -> None:
    plans = {headline.plan_name(plan): plan for plan in sweep.plans}
    if not plans:
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Keep one of these plans for comparing", list(plans), key=key, width=320)
        if st.button("Pin", icon=":material/push_pin:", key=f"{key}_pin"):
            workspace.pin(name, plans[name])
            st.toast("Pinned. It is under Pinned plans.")
