"""How legs are measured: straight lines with a detour factor, the planner's matrix, or real roads."""

from functools import partial

import streamlit as st

from depotwise.inputs.files.source import MAX_MATRIX_MB, MAX_MATRIX_POINTS
from depotwise.inputs.roads import MAX_ROADS_MB
from depotwise_dashboard import widgets
from depotwise_dashboard.data import columns
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.session import fresh_key, template_button, uploader


def render(draft: Draft) -> None:
    widgets.info(f"In use: {draft.workspace.problem.distance_label}.")
    _straight_lines(draft)
    widgets.heading("Your own matrix")
    widgets.caption(
        "A square table with ids on both edges, or the columns from, to, km and perhaps minutes. "
        f"The way back may differ from the way there. As CSV it may have {MAX_MATRIX_POINTS:,} points."
    )
    with st.container():
        columns.render(draft, "matrix")
    uploader("Upload a distance matrix", "matrix", partial(draft.take, "matrix"), MAX_MATRIX_MB)
    template_button("matrix", "template_matrix")
    widgets.heading("Real roads", draft.roads.name if draft.roads else "")
    widgets.caption(
        "An OpenStreetMap extract (.osm.pbf, .osm, .osm.gz or .osm.bz2) that covers every retailer and site. "
        "It stays on this machine."
    )
    uploader(
        "Upload a road file",
        "roads",
        lambda upload: draft.measure(detour=draft.detour, roads=upload),
        MAX_ROADS_MB,
    )


def _straight_lines(draft: Draft) -> None:
    widgets.heading("Straight lines")
    saved = draft.base_distances and "retailers" not in draft.entries
    if draft.roads or "matrix" in draft.entries or saved:
        st.button("Use straight lines", on_click=partial(draft.measure, detour=draft.detour))
        return
    key = fresh_key(draft, "detour")
    entry, meaning = st.columns([1, 2], vertical_alignment="bottom")
    entry.number_input(
        "Detour factor",
        min_value=1.0,
        value=float(draft.detour),
        step=0.05,
        key=key,
        on_change=lambda: draft.measure(detour=round(st.session_state[key], 6)),
    )
    with meaning:
        widgets.caption("Roads are longer than straight lines. At 1.3, every leg counts 30% longer.")
