"""The Data view: what needs the planner first, then each table beside the map and the assumptions."""

from dataclasses import replace
from functools import partial

import streamlit as st

from depotwise.inputs.findings import count
from depotwise.model.case import ROUNDS_EXPLAINED
from depotwise.outputs.maps import MapPoint, points_map
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.data import columns, distances, editors, mending, shapes, working_day
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.session import draft_of, fresh_key, template_button, uploader
from depotwise_dashboard.workspace import Workspace

TABS = {
    "retailers": "Retailers",
    "depots": "Depots",
    "vehicles": "Vehicles",
    "current": "Today's routes",
    "matrix": "Distances",
}
_NEEDS = {
    "retailers": "One row a retailer: a place, and a demand or its low, likely and high values.",
    "depots": "Today's DCs and the candidate sites. An empty capacity means no limit.",
    "vehicles": "One row a vehicle type. An empty count or max km means no limit.",
    "current": "One row a stop, in driving order: route, depot, vehicle, retailer. The saving is then "
    "measured against what you really drive. An exported stops table reads back here.",
}


def render(workspace: Workspace) -> None:
    draft = draft_of(workspace)
    _summary(draft)
    with st.container():
        mending.render(draft)
    with st.container(horizontal=True, vertical_alignment="center"):
        kind = _tab()
        working_day.render(draft)
    # The editors need the whole width, or their last columns would be out of sight.
    with st.container():
        if kind in ("depots", "vehicles"):
            widgets.caption(_NEEDS[kind])
            editors.render(draft, kind)
    tables, overview = st.columns([3, 2], gap="large")
    with tables:
        if kind == "matrix":
            distances.render(draft)
        else:
            _table(draft, kind)
    with overview:
        _map(draft)
        _assumptions(draft)


def _summary(draft: Draft) -> None:
    workspace, problem = draft.workspace, draft.workspace.problem
    sizes = [
        count(len(problem.retailers), "retailer"),
        count(len(problem.depots), "site"),
        count(len(problem.vehicles), "vehicle type"),
    ]
    sizes += [f"{count(len(routes), 'route')} today"] if (routes := workspace.case.current_routes) else []
    state = "The plan still uses the earlier data: " if draft.blocked or draft.waiting else ""
    title, action = st.columns([4, 1], vertical_alignment="center")
    with title:
        widgets.heading(workspace.title, state + ", ".join(sizes))
    action.button(
        "See the plan",
        type="secondary" if draft.blocked else "primary",
        width="stretch",
        on_click=lambda: setattr(workspace, "view", "Plan"),
    )


def _tab() -> str:
    kept = st.session_state.setdefault("data_tab_kept", "retailers")
    st.session_state.setdefault("data_tab", kept)
    chosen = st.segmented_control(
        "Table",
        list(TABS),
        format_func=TABS.__getitem__,
        key="data_tab",
        required=True,
        label_visibility="collapsed",
    )
    st.session_state["data_tab_kept"] = chosen
    return str(chosen)


def _table(draft: Draft, kind: str) -> None:
    if kind in ("retailers", "current"):
        widgets.caption(_NEEDS[kind])
    if kind == "depots":
        _rounds(draft)
    with st.container():
        columns.render(draft, kind, shapes.controls(draft, kind))
        if kind == "retailers":
            shapes.render_demand(draft)
    uploader(f"Upload {TABS[kind].lower()}", kind, partial(draft.take, kind))
    template_button(kind, f"template_{kind}")
    reading = draft.joined_readings().get(kind)
    if reading and kind in ("retailers", "current"):
        widgets.heading("As understood", count(len(reading.rows), "row"))
        shown = reading.frame.loc[
            :, [any(cell != "" for cell in column) for column in reading.values.values()]
        ]
        st.dataframe(shown, hide_index=True, height=min(35 * len(shown) + 38, 320))


def _rounds(draft: Draft) -> None:
    workspace = draft.workspace
    key = fresh_key(draft, f"rounds_{workspace.settings.rounds}")

    def apply() -> None:
        if st.session_state[key] > 0:
            workspace.settings = replace(workspace.settings, rounds=st.session_state[key])

    entry, meaning = st.columns([1, 2], vertical_alignment="center")
    value = float(workspace.settings.rounds)
    entry.number_input("Rounds in the rent's period", 0.0, None, value, 1.0, "%g", key, on_change=apply)
    with meaning:
        widgets.caption(ROUNDS_EXPLAINED)


def _map(draft: Draft) -> None:
    readings, problem = draft.joined_readings(), draft.workspace.problem
    if (retailers := readings.get("retailers")) is None:
        return
    flagged = {(warning.table, row) for warning in draft.warnings for row in warning.rows}
    settled = not (draft.blocked or draft.waiting)
    points = []
    for reading in filter(None, (retailers, None if settled else readings.get("depots"))):
        names = reading.values.get("name") or reading.values["id"]
        for row, (x, y), name, code in zip(
            reading.rows, reading.points, names, reading.values["id"], strict=True
        ):
            if reading.kind == "depots":
                points.append(MapPoint(x, y, name or code, "depot"))
            elif ("retailers", row) in flagged:
                points.append(MapPoint(x, y, f"{name or code} (row {row})", "flagged"))
            else:
                points.append(MapPoint(x, y, name or code))
    # An assumed site lies on a retailer, and would hide its flag.
    if settled:
        shown = [each for each in problem.depots if each.current or "depots" in readings or not flagged]
        points += [MapPoint(depot.x, depot.y, depot.label, "depot") for depot in shown]
    maps.show_map(points_map(points, retailers.geographic, tiles=maps.tiles()), "data_map", height=360)


def _assumptions(draft: Draft) -> None:
    notes = draft.workspace.case.notes_under(draft.workspace.settings)
    if draft.blocked:
        notes = tuple(note for reading in draft.readings().values() for note in reading.notes)
    if notes:
        widgets.heading("Assumptions")
        widgets.bullets(notes)
