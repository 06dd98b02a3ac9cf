"""Which column is which, and how the file is read, correctable with drop-downs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from depotwise.inputs.files.east_asian import LANGUAGES
from depotwise.inputs.files.workbook import Workbook
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.shapes.demand_table import DEMAND_FIELDS, NOT_OF_DEMAND
from depotwise.model.column import Column
from depotwise.model.schema import DEMAND_FORMS, PLACE_FORMS
from depotwise_dashboard import widgets
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.entry import Entry
from depotwise_dashboard.data.session import fresh_key

_PER_ROW = 4
_AUTOMATIC = {None: "Automatic"}
_SETTINGS: dict[str, tuple[str, Mapping[str, str]]] = {
    "decimal": ("Decimal mark", {"point": "Point: 1,250.5", "comma": "Comma: 1.250,5"}),
    "coordinate_order": (
        "Coordinates",
        {
            "lat-lon": "Latitude first",
            "lon-lat": "Longitude first",
            "swap": "Swapped",
            "planar": "Flat plane, km",
        },
    ),
    "encoding": (
        "Encoding",
        {
            name: name
            for name in ("utf-8", "utf-16", "cp1252", "cp1251", "cp1256", "cp1250", "cp1254", *LANGUAGES)
        },
    ),
}


def render(draft: Draft, kind: str, shape_controls: Sequence[Callable[[], None]] = ()) -> None:
    if (entry := draft.file_of(kind)) is None:
        return
    title, action = st.columns([3, 1], vertical_alignment="center")
    edited = entry is not draft.entries[kind]
    with title:
        widgets.heading(f"Columns of {entry.name}", "To change them, undo your edits." if edited else "")
    if edited:
        return
    action.button(
        "Remove file", key=f"data_remove_{kind}", width="stretch", on_click=partial(draft.discard, kind)
    )
    square = kind == "matrix" and entry.opened and entry.opened.columns.history
    fields = [] if square else _fields(entry)
    usual = _usual_fields(entry, fields)
    _in_rows([partial(_column, draft, entry, field) for field in usual])
    spread = [partial(_spread, draft, entry)] if entry.verdict.takes_spread else []
    _in_rows([*spread, *shape_controls], per_row=3)
    with st.expander("More columns, and how the file is read"):
        controls: list[Callable[[], None]] = [
            partial(_column, draft, entry, field) for field in fields if field not in usual
        ]
        if kind in ("retailers", "demand") and entry.opened and not entry.apart:
            controls += [partial(_history, draft, entry, end) for end in (0, -1)]
        _in_rows(controls + _settings(draft, entry))
        if entry.options != ReadOptions():
            st.button(
                "Read the file afresh",
                key=f"data_afresh_{kind}",
                help="Forget the answers, the mended cells and the rows left out.",
                on_click=partial(draft.reread, kind, ReadOptions()),
            )


def _fields(entry: Entry) -> list[Column]:
    """Of two tables that are joined, one has the places and the other the demand."""
    if entry.opened is None:
        return []
    elsewhere = NOT_OF_DEMAND if entry.kind == "demand" else (*DEMAND_FIELDS, "date") if entry.apart else ()
    return [field for name, field in entry.opened.table.schema.columns.items() if name not in elsewhere]


def _usual_fields(entry: Entry, fields: list[Column]) -> list[Column]:
    """Those that the file has, and those always shown, in the one form of place and demand that it uses."""
    mapped = set(entry.opened.columns.fields if entry.opened else ())
    hidden: set[str] = set()
    for forms in (PLACE_FORMS, DEMAND_FORMS):
        used = next((form for form in forms if mapped & set(form)), forms[0])
        hidden.update(*(form for form in forms if form != used))
    usual = [field for field in fields if field.name in mapped or (field.shown and field.name not in hidden)]
    return sorted(usual, key=lambda field: field.dispensable)


def _in_rows(controls: Sequence[Callable[[], None]], per_row: int = _PER_ROW) -> None:
    for start in range(0, len(controls), per_row):
        for place, control in zip(st.columns(per_row), controls[start:], strict=False):
            with place:
                control()


def choose(
    draft: Draft,
    entry: Entry,
    label: str,
    choices: Mapping[Any, str],
    chosen: object,
    then: Callable[[Any], ReadOptions],
) -> None:
    key, values = fresh_key(draft, f"{entry.kind}_{label}"), list(choices)
    st.selectbox(
        label,
        range(len(values)),
        values.index(chosen) if chosen in choices else 0,
        lambda index: choices[values[index]],
        key=key,
        on_change=lambda: draft.reread(entry.kind, then(values[st.session_state[key]])),
    )


def _headers(entry: Entry) -> dict[str, str]:
    assert entry.opened
    return {"": "(none)", **{header: header for header in entry.opened.table.headers}}


def _column(draft: Draft, entry: Entry, field: Column) -> None:
    assert entry.opened
    chosen = entry.opened.header(field.name)
    choose(draft, entry, field.label, _headers(entry), chosen, partial(entry.with_column, field.name))


def _history(draft: Draft, entry: Entry, end: int) -> None:
    assert entry.opened
    history = [entry.opened.table.headers[index] for index in entry.opened.columns.history]

    def span(header: str) -> ReadOptions:
        other = history[-1 - end] if history else header
        return entry.with_column("history", header and "..".join(dict.fromkeys([header, other])))

    label = "History: last column" if end else "History: first column"
    choose(draft, entry, label, _headers(entry), history[end] if history else "", span)


def _spread(draft: Draft, entry: Entry) -> None:
    key = fresh_key(draft, "spread")
    st.number_input(
        "Demand varies by ±%",
        0.0,
        100.0,
        float(entry.options.spread or 0),
        5.0,
        "%g",
        key,
        help="Low and high are set this far below and above each demand. "
        "At 0 the caution sliders do nothing.",
        on_change=lambda: draft.reread(entry.kind, replace(entry.options, spread=st.session_state[key])),
    )


def _settings(draft: Draft, entry: Entry) -> list[Callable[[], None]]:
    settings = dict(_SETTINGS)
    if entry.kind not in ("retailers", "depots"):
        del settings["coordinate_order"]
    if isinstance(entry.source, Workbook):
        del settings["encoding"]
        settings["sheet"] = "Sheet", {name: name for name in entry.source.all_names}

    def answer(option: str, value: Any) -> ReadOptions:
        return ReadOptions(sheet=value) if option == "sheet" else replace(entry.options, **{option: value})

    controls: list[Callable[[], None]] = []
    for option, (label, choices) in settings.items():
        chosen = getattr(entry.options, option)
        offered = {**_AUTOMATIC, **choices, **({chosen: chosen} if chosen and chosen not in choices else {})}
        controls.append(partial(choose, draft, entry, label, offered, chosen, partial(answer, option)))
    return controls
