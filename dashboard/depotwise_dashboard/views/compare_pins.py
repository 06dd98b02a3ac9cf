"""Two plans side by side: their maps, their costs, and the retailers that change DC."""

import pandas as pd
import streamlit as st

from depotwise.errors import name_some
from depotwise.model.plan import Plan
from depotwise.outputs import wording
from depotwise.outputs.maps import plan_map
from depotwise.outputs.rows import cost_rows
from depotwise.studies.delays import delays_in
from depotwise.studies.plan_difference import PlanDifference, plan_difference
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.views import headline
from depotwise_dashboard.workspace import Workspace

_PROPOSED, _TODAY = "Now: the proposed plan", "Now: the current status"


def render(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.heading(
            "Two plans side by side",
            "Pin a plan, then move a slider or change the data. Pinned plans stay as they were.",
        )
        if workspace.plan:
            settings = workspace.settings
            headline.pin_button(
                workspace, f"Cr* {settings.cr_vehicle:g}, Cr** {settings.cr_depot:g}", workspace.plan
            )
    plans = _choices(workspace)
    if len(plans) < 2:
        widgets.info("There is nothing to compare yet. Pin this plan, then change something.")
        return
    names = list(plans)
    columns = st.columns(2)
    # The two newest pins, or else the nearest thing to them. A new pin resets the choice.
    first = max(len(workspace.pinned) - 2, 0)
    chosen = [
        column.selectbox(label, names, first + side, key=f"pinned_{side}_{hash(tuple(names))}")
        for side, (column, label) in enumerate(zip(columns, ("First plan", "Second plan"), strict=True))
    ]
    before, after = (plans[name] for name in chosen)
    difference = plan_difference(before, after)
    for side, (column, name) in enumerate(zip(columns, chosen, strict=True)):
        with column:
            _side(workspace, name, plans[name], difference, side)
    if before.problem.retailers != after.problem.retailers or _basis(before) != _basis(after):
        widgets.warning(
            "These plans differ in their retailers, distances, currency, rounds or way of paying for "
            "vehicles, so their costs are not like for like."
        )
    left, right = st.columns(2, gap="large")
    with left:
        _costs(before, after)
    with right:
        _moves(difference)


def _choices(workspace: Workspace) -> dict[str, Plan]:
    today = workspace.today.plan if workspace.today else None
    live = [(_PROPOSED, workspace.plan), (_TODAY, today)]
    return {
        name: plan for name, plan in [*workspace.pinned, *(live if workspace.pinned else live[::-1])] if plan
    }


def _basis(plan: Plan) -> tuple[object, ...]:
    problem, settings = plan.problem, plan.settings
    return problem.distance_label, problem.units.currency, settings.rounds, settings.vehicle_cost


def _side(workspace: Workspace, name: str, plan: Plan, difference: PlanDifference, side: int) -> None:
    moved = {move.retailer for move in difference.moves} & plan.problem.retailer_index.keys()
    drawn = plan_map(plan.problem, plan, tiles=maps.tiles(), marked=moved, marked_label="Changes DC")
    maps.show_map(drawn, f"pinned_map_{side}")
    with st.container(horizontal=True, vertical_alignment="center"):
        widgets.caption(f"{wording.depot_names(plan)} · {wording.counted(len(plan.routes), 'route')}")
        if name in dict(workspace.pinned):
            st.button("Unpin", key=f"unpin_{side}", type="tertiary", on_click=workspace.unpin, args=(name,))


def _costs(before: Plan, after: Plan) -> None:
    label, (first, second) = wording.run_out_figures(before, after)
    label = label.replace("Chance a", "Chance that a")
    widgets.heading("Costs", f"{label}: {first} in the first plan, {second} in the second.")
    for delay in delays_in(before.problem) if after.problem.timed else ():
        widgets.caption(
            f"{delay.daily}: {delay.text(before)} in the first, {delay.text(after)} in the second."
        )
    totals, rows = (before.cost.total, after.cost.total), []
    for part, one, other, _ in map(dict.values, cost_rows(after, before)):
        old = wording.compared(one, other, before.problem.units, totals)[0]
        new, _, change = wording.compared(other, one, after.problem.units, totals)
        alike = before.problem.units.currency == after.problem.units.currency
        rows.append((part, old, new, widgets.with_sign(change, True) if alike else "–"))
    columns = ["Part", f"First plan{_period(before)}", f"Second plan{_period(after)}", "Change"]
    widgets.table(pd.DataFrame(rows, columns=columns), total_row=True)


def _period(plan: Plan) -> str:
    return f",{period}" if (period := wording.per_period(plan)) else ""


def _moves(difference: PlanDifference) -> None:
    changes = [
        f"{verb} {name_some(depots)}"
        for verb, depots in (("opens", difference.opened), ("closes", difference.closed))
        if depots
    ]
    widgets.heading(
        f"Retailers that change DC: {len(difference.moves):,}",
        f"The second plan {' and '.join(changes)}." if changes else "Both plans use the same DCs.",
    )
    if not difference.moves:
        return
    rows = [(move.retailer, move.name, move.before or "–", move.after or "–") for move in difference.moves]
    table = pd.DataFrame(rows, columns=["Retailer", "Name", "First plan", "Second plan"])
    st.dataframe(table if table["Name"].any() else table.drop(columns="Name"), hide_index=True, height=215)
