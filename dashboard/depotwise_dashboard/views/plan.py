"""The first screen: the saving, and today beside the proposal. The details follow below the maps."""

import streamlit as st

from depotwise.model.plan import Plan
from depotwise.outputs import fleet, shops, times, wording
from depotwise.studies.delays import punctuality_sentence
from depotwise.studies.today import Today
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.views import headline, plan_details
from depotwise_dashboard.workspace import Workspace


def render(workspace: Workspace) -> None:
    outcome = workspace.outcome or workspace.last_good
    with st.container(key="notices"):
        _notices(workspace)
    if outcome is None:
        maps.show_plan(workspace.problem, None, "sites")
        return
    plan, today = outcome.plan, outcome.today
    headline.figures(plan, today)
    remarks = st.container(key="remarks", gap=None)
    with remarks:
        _certainty(plan, today)
    with st.container(key="maps"):
        if today.plan:
            _side_by_side(plan, today.plan, today.label)
        else:
            _alone(workspace, plan, today)
    # These can take a simulation, for which the maps need not wait.
    with remarks:
        _remarks(plan, today.plan)
    plan_details.render(workspace, plan, today)


def _certainty(plan: Plan, today: Today) -> None:
    """Always one line, so that the maps stay put when the final plan comes."""
    if not plan.provisional:
        widgets.caption(wording.firmness_sentence(plan, today))
        return
    unsure = "The saving is provisional: it may rise or fall" if today.plan else "Its cost may fall"
    st.html(
        '<p class="dw-caption dw-improving" role="status"><b>Still improving.</b> '
        f"This plan meets every rule. {unsure}, and the DCs may change.</p>"
    )


def _remarks(plan: Plan, now: Plan | None) -> None:
    remarks = fleet.sentence(plan, now), shops.carrier_sentence(plan), punctuality_sentence(plan, now)
    if any(remarks):
        widgets.caption(" ".join(filter(None, remarks)))


def _notices(workspace: Workspace) -> None:
    outcome = workspace.outcome
    if outcome is None and workspace.last_good:
        last = workspace.last_good.plan
        retailers = wording.counted(len(last.problem.retailers), "retailer")
        widgets.info(
            f"Below is the last plan that worked, for {retailers} "
            f"at Cr* {last.settings.cr_vehicle:g} and Cr** {last.settings.cr_depot:g}."
        )
    if workspace.cut_short:
        with st.container(horizontal=True, vertical_alignment="center"):
            widgets.warning(
                "Stopped early. A full run may find cheaper routes, for today as for the proposal."
            )
            st.button("Solve in full", on_click=workspace.solve_again)
    headline.what_ifs(workspace)
    if outcome and outcome.today.plan is None and outcome.today.kind != "unmarked":
        widgets.warning(f"There is no current status to compare with. {outcome.today.reason}")
    if outcome and (warning := times.long_day_warning(outcome.plan, outcome.today.plan)):
        widgets.warning(warning)
    if outcome and (bound := wording.bound_sentence(outcome.plan)):
        widgets.info(bound if outcome.plan.proven else f"Not proven to be the cheapest. {bound}")


def _description(plan: Plan) -> str:
    by = {"search": "", "gcm": "The paper's method: ", "milp": "MILP: "}[plan.settings.method]
    vehicles = ", ".join(dict.fromkeys(route.vehicle for route in plan.routes))
    return f"{by}{wording.depot_names(plan) or 'No DC'} with {vehicles or 'no routes'}"


def _side_by_side(plan: Plan, now: Plan, label: str) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        flags = f" · {wording.counted(len(now.violations), 'flag')}, listed below" * bool(now.violations)
        widgets.heading(_title("Current status", now), label + flags)
        maps.show_plan(plan.problem, now, "today")
    with right:
        widgets.heading(_title("Proposed plan", plan), _description(plan))
        maps.show_plan(plan.problem, plan, "proposed")


def _alone(workspace: Workspace, plan: Plan, today: Today) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.heading(_title("Proposed plan", plan), _description(plan))
        unmarked = today.kind == "unmarked"
        label = "Compare with today's DCs" if unmarked else "Change today's DCs and vehicles"
        with st.popover(label, icon=":material/compare_arrows:", key="pick_today"):
            if unmarked:
                widgets.caption(today.reason)
            plan_details.pick_today(workspace)
    maps.show_plan(plan.problem, plan, "proposed")


def _title(name: str, plan: Plan) -> str:
    return f"{name} (still improving)" if plan.provisional else name
