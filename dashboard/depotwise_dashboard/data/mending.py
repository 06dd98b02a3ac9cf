"""Questions, bad rows and warnings, each with the buttons that settle it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import pandas as pd
import streamlit as st

from depotwise.errors import InputError
from depotwise.inputs.files.grid import clean, text_of
from depotwise.inputs.findings import (
    MOST_CHOICES,
    BadRows,
    Choice,
    Note,
    Question,
    SwappedRows,
    TableError,
    count,
)
from depotwise.inputs.options import READABLE, ReadOptions
from depotwise_dashboard import widgets
from depotwise_dashboard.data import addresses
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.entry import Entry
from depotwise_dashboard.data.session import fresh_key

Width = Literal["content", "stretch"]

_MOST_ROWS = 500
_MOST_FAULTS = 5


def render(draft: Draft) -> None:
    if draft.refusal:
        widgets.error(f"{draft.refusal} Your earlier data stays.")
    if draft.clash and not draft.clash_kind:
        widgets.error(str(draft.clash))
        if draft.roads:
            st.button("Discard the road file", on_click=draft.discard_roads)
    if draft.waiting and draft.workspace.study is None:
        widgets.info(
            "Measuring along the roads was interrupted, so your latest change is not in the plan yet."
        )
        st.button("Measure again", on_click=draft.apply)
    for kind in READABLE:
        if error := draft.error_in(kind):
            _error(draft, draft.entries[kind], error)
    for number, warning in enumerate(draft.warnings):
        _warning(draft, warning, number)
    for text in () if draft.blocked else draft.workspace.case.warnings:
        if text not in draft.warnings:
            widgets.warning(text)


def _error(draft: Draft, entry: Entry, error: InputError) -> None:
    if entry.typed and isinstance(error, BadRows):
        # The editor has no header row to count.
        faults = [f"Row {each.row - 1}, {each.text}" for each in error.faults[:_MOST_FAULTS]]
        widgets.error(f"Your {entry.kind} cannot be used yet. {' '.join(faults)}")
    elif isinstance(error, BadRows):
        _bad_rows(draft, entry, error)
        return
    else:
        (widgets.warning if isinstance(error, Question) else widgets.error)(str(error))
    with st.container(horizontal=True):
        _offer(draft, entry, error.choices if isinstance(error, TableError) else (), "choice")
        _discard(draft, entry)


def _bad_rows(draft: Draft, entry: Entry, error: BadRows) -> None:
    assert entry.opened
    widgets.error(
        f"{error.name} has {count(len(error.rows), 'bad row')}. Mend the cells below, or go on without "
        f"{'it' if len(error.rows) == 1 else 'them'}."
    )
    addresses.render(draft, entry)
    problems: dict[int, list[str]] = defaultdict(list)
    for fault in error.faults:
        problems[fault.row].append(fault.text)
    rows = [row for row in entry.opened.table.rows if row.number in problems][:_MOST_ROWS]
    headers = entry.opened.table.headers
    # Columns go by position, since a header may be anything, also "Problem".
    frame = pd.DataFrame([[text_of(cell) for cell in row.cells] for row in rows], dtype=str).rename(
        columns=str
    )
    frame.insert(0, "row", [row.number for row in rows])
    frame["problem"] = [" ".join(problems[row.number]) for row in rows]
    labels = {"row": "Row", "problem": "Problem", **{str(index): name for index, name in enumerate(headers)}}
    key = fresh_key(draft, f"bad_{entry.kind}")

    def mend() -> None:
        edited = st.session_state[key]["edited_rows"]
        edits = {
            (rows[int(index)].number, int(column)): clean(text or "")
            for index, cells in edited.items()
            for column, text in cells.items()
        }
        draft.reread(entry.kind, entry.with_edits(edits))

    widgets.bullets([f"Row {row.number}, {' '.join(problems[row.number])}" for row in rows[:_MOST_FAULTS]])
    shown = [name for name in frame.columns if name != "problem" or len(rows) > _MOST_FAULTS]
    st.data_editor(
        frame[shown],
        key=key,
        on_change=mend,
        hide_index=True,
        column_config=labels,
        disabled=["row", "problem"],
        height=min(35 * len(rows) + 38, 280),
    )
    if len(error.rows) > len(rows):
        widgets.caption(f"These are the first {len(rows)}. The next appear as you mend them.")
    with st.container(horizontal=True):
        _offer(draft, entry, error.choices, "choice")
        if len(error.rows) < len(entry.opened):
            label = f"Go on without {count(len(error.rows), 'row')}"
            _action(draft, entry, label, "skip", partial(entry.without_rows, tuple(error.rows)))
        _discard(draft, entry)


def _warning(draft: Draft, warning: Note, number: int) -> None:
    entry = draft.entries.get(warning.table)
    if entry is None or entry.typed or not (warning.rows or warning.choices):
        widgets.warning(warning)
        return
    text, actions = st.columns([4, 1], vertical_alignment="center")
    with text:
        widgets.warning(warning)
    with actions:
        key = f"warning_{number}"
        if warning.choices:
            _offer(draft, entry, warning.choices, key, "stretch")
        elif isinstance(warning, SwappedRows) and entry.reading:
            _action(draft, entry, "Swap them", key, partial(entry.with_swapped, warning.rows), "stretch")
        elif entry.opened and len(warning.rows) < len(entry.opened):
            label = f"Leave out {count(len(warning.rows), 'row')}"
            _action(draft, entry, label, key, partial(entry.without_rows, warning.rows), "stretch")


def _offer(
    draft: Draft, entry: Entry, choices: Sequence[Choice], name: str, width: Width = "content"
) -> None:
    for number, choice in enumerate(choices[:MOST_CHOICES]):
        if not choice.placeholder:
            answer = partial(entry.with_answer, choice.option, choice.value)
            _action(draft, entry, choice.label, f"{name}_{number}", answer, width)


def _action(
    draft: Draft,
    entry: Entry,
    label: str,
    name: str,
    options: Callable[[], ReadOptions],
    width: Width = "content",
) -> None:
    st.button(
        widgets.literal(label),
        key=fresh_key(draft, f"{entry.kind}_{name}"),
        on_click=lambda: draft.reread(entry.kind, options()),
        width=width,
    )


def _discard(draft: Draft, entry: Entry) -> None:
    st.button(
        "Undo my edits" if entry.typed else "Discard this file",
        key=fresh_key(draft, f"discard_{entry.kind}"),
        on_click=partial(draft.discard, entry.kind),
    )
