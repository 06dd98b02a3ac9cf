"""The first screen: the saving, and today beside the proposal. The details follow below the maps."""

import streamlit as st

from depotwise.model.plan import Plan
from depotwise.outputs import fleet, shops, times, wording
from depotwise.outputs.maps import plan_map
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
        maps.show_map(plan_map(workspace.problem, None, tiles=maps.tiles()), "sites")
        return
    plan, today = outcome.plan, outcome.today
    headline.figures(plan, today)
    remarks = (
        wording.firmness_sentence(plan, today),
        fleet.sentence(plan, today.plan),
        shops.carrier_sentence(plan),
        punctuality_sentence(plan, today.plan),
    )
    if any(remarks):
        widgets.caption(" ".join(filter(None, remarks)))
    left, right = st.container(key="maps").columns(2, gap="medium")
    with left:
        _today(workspace, plan, today)
    with right:
        widgets.heading("Proposed plan", _description(plan))
        maps.show_map(plan_map(plan.problem, plan, tiles=maps.tiles()), "proposed")
    plan_details.render(workspace, plan, today)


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
    if outcome and (warning := times.long_day_warning(outcome.plan, outcome.today.plan)):
        widgets.warning(warning)
    if outcome and (bound := wording.bound_sentence(outcome.plan)):
        widgets.info(bound if outcome.plan.proven else f"Not proven to be the cheapest. {bound}")


def _description(plan: Plan) -> str:
    by = {"search": "", "gcm": "The paper's method: ", "milp": "MILP: "}[plan.settings.method]
    vehicles = ", ".join(dict.fromkeys(route.vehicle for route in plan.routes))
    return f"{by}{wording.depot_names(plan) or 'No DC'} with {vehicles or 'no routes'}"


def _today(workspace: Workspace, plan: Plan, today: Today) -> None:
    if today.plan is None:
        widgets.heading("Current status", "Nothing to compare with yet")
        with st.container(border=True, height=maps.MAP_HEIGHT):
            (widgets.paragraph if today.kind == "unmarked" else widgets.warning)(today.reason)
            plan_details.pick_today(workspace)
        return
    broken = len(today.plan.violations)
    widgets.heading(
        "Current status", today.label + (f" · {wording.counted(broken, 'flag')}, listed below" * bool(broken))
    )
    maps.show_map(plan_map(plan.problem, today.plan, tiles=maps.tiles()), "today")
