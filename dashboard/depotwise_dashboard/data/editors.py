"""Depots and vehicles, edited in place. Every change goes through the same reader as a file."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config

from depotwise.inputs.canonical import readings_of
from depotwise.inputs.tables.vocabulary import STATUSES
from depotwise_dashboard import widgets
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.session import fresh_key

_AMOUNT = partial(column_config.NumberColumn, min_value=0, format="localized")
_COLUMNS = {
    "id": column_config.TextColumn("Id"),
    "name": column_config.TextColumn("Name"),
    "lat": column_config.NumberColumn("Latitude", format="%.4f"),
    "lon": column_config.NumberColumn("Longitude", format="%.4f"),
    "capacity": _AMOUNT("Capacity", help="In the same unit as the demands."),
    "fixed_cost": _AMOUNT("Fixed cost"),
    "cost_per_km": _AMOUNT("Cost per km"),
    "count": _AMOUNT("Count", step=1, help="How many you have. Paid per trip, it limits the trips."),
    "max_km": _AMOUNT("Max km", help="The longest planned route."),
    "current": column_config.CheckboxColumn("Today", default=False, help="In use today."),
    "status": column_config.SelectboxColumn(
        "Status",
        options=list(STATUSES),
        default="candidate",
        help="Open is always paid for. Closed is never used.",
    ),
}


def render(draft: Draft, kind: str) -> None:
    entry = draft.entries.get(kind)
    if (entry and entry.error and not entry.typed) or (draft.error_in("retailers") and entry is None):
        return
    # One element either way, so that the first edit does not move the editor and lose its cursor.
    notice = st.empty()
    if entry is None and "retailers" in draft.entries:
        with notice:
            widgets.info(f"These {kind} are assumed from your retailers. Edit them here, or upload your own.")
    key, frame = _editor_state(draft, kind)

    def apply() -> None:
        draft.type_in(kind, edited(frame, st.session_state[key]))
        st.session_state[f"data_editor_{kind}"] = key, frame, fresh_key(draft, kind)

    st.data_editor(
        frame,
        key=key,
        on_change=apply,
        num_rows="dynamic",
        hide_index=True,
        column_config=_COLUMNS,
        placeholder="",
        height=min(35 * (len(frame) + 2) + 3, 248),
    )
    if entry and entry.typed and not entry.error:
        label = (
            "Undo my edits"
            if entry.previous or "retailers" not in draft.entries
            else f"Assume the {kind} again"
        )
        st.button(label, key=f"data_undo_{kind}", on_click=partial(draft.discard, kind))


def _editor_state(draft: Draft, kind: str) -> tuple[str, pd.DataFrame]:
    """The same key and frame while only this editor changes the data, so that the cursor stays put."""
    key, frame, valid_for = st.session_state.get(f"data_editor_{kind}", ("", None, ""))
    if valid_for == fresh_key(draft, kind) and key in st.session_state:
        return key, frame
    entry = draft.entries.get(kind)
    if entry and (draft.blocked or draft.waiting):
        frame = entry.reading.frame if entry.reading else entry.source
    else:
        frame = readings_of(draft.workspace.problem)[kind].frame
    return fresh_key(draft, f"editor_{kind}"), frame


def edited(frame: pd.DataFrame, changes: Mapping[str, Any]) -> pd.DataFrame:
    """The frame with what Streamlit reports as changed. A new row without an id is given one."""
    rows = frame.to_dict("records")
    for index, cells in changes["edited_rows"].items():
        rows[int(index)].update(cells)
    rows = [row for index, row in enumerate(rows) if index not in changes["deleted_rows"]]
    taken = {row["id"] for row in rows}
    names = (name for number in range(1, 10_000) if (name := f"New {number}") not in taken)
    for row in changes["added_rows"]:
        if row.keys() - {"current", "status"}:
            rows.append({**row, "id": row.get("id") or next(names), "current": bool(row.get("current"))})
    return pd.DataFrame(rows, columns=frame.columns).astype(frame.dtypes.to_dict())
