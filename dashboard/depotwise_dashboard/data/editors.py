"""Depots and vehicles, edited in place. Every change goes through the same reader as a file."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config

from depotwise.model.column import MONEY, Column
from depotwise.model.schema import TABLES
from depotwise_dashboard import widgets
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.session import fresh_key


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
        draft.type_in(kind, edited(kind, frame, st.session_state[key]))
        st.session_state[f"data_editor_{kind}"] = key, frame, fresh_key(draft, kind)

    st.data_editor(
        frame,
        key=key,
        on_change=apply,
        num_rows="dynamic",
        hide_index=True,
        column_config={name: _config(TABLES[kind].columns[name]) for name in frame},
        placeholder="",
        height=min(35 * (len(frame) + 2) + 3, 248),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if entry and entry.typed and not entry.error:
            undoable = entry.previous or "retailers" not in draft.entries
            label = "Undo my edits" if undoable else f"Assume the {kind} again"
            st.button(label, key=f"data_undo_{kind}", on_click=partial(draft.discard, kind))
        unused = [column for column in TABLES[kind].plain if column.name not in frame]
        if unused and not (draft.blocked or draft.waiting):
            with st.popover("Add a column", type="tertiary", icon=":material/add:"):
                for column in unused:
                    ask = partial(draft.ask_for, kind, column.name)
                    st.button(column.label, help=column.help, on_click=ask, type="tertiary")


def _config(column: Column) -> Any:
    label, tip = column.label, column.help + (f" In {column.unit}." if column.unit not in ("", MONEY) else "")
    if column.kind == "time":
        return column_config.TextColumn(label, help=f"{tip} Such as 8:30.")
    if column.numeric:
        step = 1 if column.kind == "count" else None
        return column_config.NumberColumn(label, help=tip, min_value=0, step=step, format="localized")
    if column.kind == "coordinate":
        return column_config.NumberColumn(label, help=tip, format="%.4f")
    if column.kind == "flag":
        return column_config.CheckboxColumn(label, help=tip, default=column.default)
    if column.kind == "choice":
        return column_config.SelectboxColumn(
            label, help=tip, options=list(column.choices), default=column.default
        )
    return column_config.TextColumn(label, help=tip)


def _editor_state(draft: Draft, kind: str) -> tuple[str, pd.DataFrame]:
    """The same key and frame while only this editor changes the data, so that the cursor stays put."""
    key, frame, valid_for = st.session_state.get(f"data_editor_{kind}", ("", None, ""))
    if valid_for == fresh_key(draft, kind) and key in st.session_state:
        return key, frame
    entry = draft.entries.get(kind)
    if entry and (draft.blocked or draft.waiting):
        frame = entry.reading.frame if entry.reading else entry.source
    else:
        frame = draft.editable(kind)
    return fresh_key(draft, f"editor_{kind}"), frame


def edited(kind: str, frame: pd.DataFrame, changes: Mapping[str, Any]) -> pd.DataFrame:
    """The frame with what Streamlit reports as changed. A new row without an id is given one."""
    rows = frame.to_dict("records")
    for index, cells in changes["edited_rows"].items():
        rows[int(index)].update(cells)
    rows = [row for index, row in enumerate(rows) if index not in changes["deleted_rows"]]
    taken = {row["id"] for row in rows}
    names = (name for number in range(1, 10_000) if (name := f"New {number}") not in taken)
    # Streamlit fills these in by itself, so a row that has nothing else is still empty.
    preset = {each.name: each.default for each in TABLES[kind].plain if each.kind in ("flag", "choice")}
    for row in changes["added_rows"]:
        if row.keys() - preset.keys():
            rows.append({**preset, **row, "id": row.get("id") or next(names)})
    return pd.DataFrame(rows, columns=frame.columns).astype(frame.dtypes.to_dict())
