"""What lies below the maps: the cost parts, today's flags, the routes and the assumptions."""

from functools import cache

import pandas as pd
import streamlit as st

from depotwise.inputs.load import load_example
from depotwise.model.column import columns_of
from depotwise.model.plan import Plan, cost_labels
from depotwise.model.problem import Depot, Retailer
from depotwise.outputs import wording
from depotwise.outputs.rows import depot_rows, route_rows
from depotwise.studies.today import Today
from depotwise.studies.what_if_sites import with_current
from depotwise_dashboard import widgets
from depotwise_dashboard.views import headline, plan_shifts, plan_shops
from depotwise_dashboard.views.plan_grid import grid
from depotwise_dashboard.workspace import Workspace

_MOST_FLAGS = 8
_FIRST_COLUMNS = ("Route", "Shift", "DC", "Vehicle", "Starts", "Ends", "Stops", "Filled by")
# Zare Mehrjerdi and Nadizadeh (2016), Table 7.
_PUBLISHED = {
    "Cost": list(cost_labels().values()),
    "Current status": ["84,000", "2,500", "16,926.1", "4,403.3", "107,829.4"],
    "The paper's plan": ["84,000", "2,500", "13,429.1", "2,860.9", "102,790"],
}


def render(workspace: Workspace, plan: Plan, today: Today) -> None:
    _flags(today)
    left, right = st.columns(2, gap="medium")
    with left:
        _costs(plan, today)
    with right:
        _split(plan, today)
        if plan.problem.retailers == _ardakan_retailers():
            _published()
        elif plan.depots:
            _depots(plan)
    plan_shifts.fleet_table(plan, today)
    plan_shops.carrier(plan)
    _routes(workspace, plan, today)
    plan_shops.cost_to_serve(plan)
    with st.expander("Assumptions behind this plan"):
        notes = workspace.case.notes_under(plan.settings) if workspace.outcome else ()
        settings = [f"{what}: {value}" for what, value in wording.assumptions(plan)]
        widgets.bullets([*settings, *notes, *plan.notes, *(today.plan.notes if today.plan else ())])
    if today.plan and not workspace.case.current_routes:
        with st.expander("Change today's DCs and vehicles", key="change_today", on_change="rerun") as section:
            if section.open:
                pick_today(workspace)


def pick_today(workspace: Workspace) -> None:
    problem = workspace.problem
    with st.form(f"today_{workspace.revision}", border=False):
        depots = st.multiselect(
            "DCs in use today",
            list(problem.depot_index),
            [depot.id for depot in problem.depots if depot.current],
            format_func=lambda name: wording.named(problem.depot(name)),
            placeholder="Choose DCs",
        )
        vehicles = st.multiselect(
            "Vehicle types in use today",
            list(problem.vehicle_index),
            [vehicle.id for vehicle in problem.vehicles if vehicle.current],
            placeholder="All types",
        )
        if st.form_submit_button("Compare with these"):
            workspace.edit_problem(lambda each: with_current(each, depots, vehicles))
            st.rerun()


def _flags(today: Today) -> None:
    if today.plan and (messages := [violation.message for violation in today.plan.violations]):
        more = [f"And {len(messages) - _MOST_FLAGS:,} more, flagged on the map."] * (
            len(messages) > _MOST_FLAGS
        )
        lines = ["Today is costed as it is, although it breaks these rules:", *messages[:_MOST_FLAGS], *more]
        widgets.warning("\n• ".join(lines))
    if today.plan and today.reason:
        widgets.info(f"The saving cannot be split in two. {today.reason}")


def _costs(plan: Plan, today: Today) -> None:
    rounds = wording.quantity(plan.settings.rounds)
    counted = f"DC costs count once; the other costs count for {rounds} round{'s' * (rounds != '1')}"
    widgets.heading(f"Costs{wording.per_period(plan)}", counted)
    widgets.cost_table(plan, today.plan)


def _split(plan: Plan, today: Today) -> None:
    if parts := wording.saving_split_texts(plan, today):
        widgets.heading("Where the saving comes from", wording.saving_sentence(plan, today))
        widgets.table(pd.DataFrame(parts, columns=["Step", "Saving"]).map(widgets.with_sign))


@cache
def _ardakan_retailers() -> tuple[Retailer, ...]:
    return load_example("ardakan").problem.retailers


def _published() -> None:
    widgets.heading("As published for Ardakan", "Zare Mehrjerdi and Nadizadeh (2016), Table 7")
    widgets.table(pd.DataFrame(_PUBLISHED), total_row=True)
    widgets.caption(
        "The paper's plan is for Cr* 0.6 and Cr** 1. Its current status is the routes really driven, "
        "which its tables do not list, so they are not on the map."
    )


def _depots(plan: Plan) -> None:
    widgets.heading("Proposed DCs", "Each one's likely load against its capacity")
    table = pd.DataFrame(depot_rows(plan))
    hidden = [
        "Low load",
        "High load",
        "Credibility",
        *(each.label for each in columns_of(Depot) if each.timing),
    ]
    grid(table.drop(columns=hidden, errors="ignore"), most_rows=5)


def _routes(workspace: Workspace, plan: Plan, today: Today) -> None:
    plans = {"Proposed": plan, **({"Today": today.plan} if today.plan else {})}
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.heading("Routes")
        which = st.segmented_control(
            "Routes of", list(plans), default="Proposed", required=True, label_visibility="collapsed"
        )
        shown = plans[which or "Proposed"]
        name = f"{which}, Cr* {shown.settings.cr_vehicle:g}: {wording.depot_names(shown, 3)}"
        if shown.provisional:
            st.button(
                "Pin to compare", icon=":material/push_pin:", disabled=True, help="Once the plan is final"
            )
        else:
            headline.pin_button(workspace, name, shown)
    if not shown.routes:
        widgets.caption("This plan has no routes.")
    plan_shifts.show_timeline(shown)
    routes = pd.DataFrame(route_rows(shown))
    grid(routes[[name for name in dict.fromkeys([*_FIRST_COLUMNS, *routes]) if name in routes]], most_rows=12)
    with st.expander("DCs and their loads", key="depot_loads", on_change="rerun") as section:
        if section.open:
            grid(pd.DataFrame(depot_rows(shown)), most_rows=12)
