"""Controls for what a table's rows stand for. Each is shown only where the file calls for it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from depotwise.inputs.shapes.demand_table import lacks_demand
from depotwise_dashboard import widgets
from depotwise_dashboard.data import columns
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.entry import Entry
from depotwise_dashboard.data.session import fresh_key, uploader

Offer = tuple[str, Mapping[str | None, str]]

_OF_FLEET: Offer = "Each row is", {None: "Automatic", "add": "One vehicle", "separate": "A vehicle type"}
_OF_ORDERS: Offer = "Repeated rows", {None: "Not decided", "add": "Orders to add up"}
_OFFERS: dict[str, Offer] = {
    "repeats": (_OF_ORDERS[0], {**_OF_ORDERS[1], "separate": "Different shops"}),
    "day": (
        "Day to plan",
        {None: "Everyone in one round", "typical": "A typical day", "busiest": "The busiest day"},
    ),
    "times": (
        "Times as plain numbers",
        {
            None: "Automatic",
            "clock": "830 or 8.30 is 8:30",
            "hours": "8.5 is 8:30",
            "minutes": "510 is 8:30",
            "seconds": "30600 is 8:30",
            "days": "0.5 is 12:00",
        },
    ),
    "depot_row": ("A depot's row is", {None: "Automatic", "dc": "Today's DC", "retailer": "A retailer"}),
}


def controls(draft: Draft, kind: str) -> list[Callable[[], None]]:
    entry = draft.entries.get(kind)
    if entry is None or entry.typed or entry.opened is None:
        return []
    offered = entry.sound_rows.shape.offers if entry.sound_rows else {}
    return [
        partial(_choice, draft, entry, option, offered.get(option, ()))
        for option in _OFFERS
        if option in offered or getattr(entry.options, option)
    ]


def _choice(draft: Draft, entry: Entry, option: str, values: tuple[str, ...]) -> None:
    special = {"vehicles": _OF_FLEET, "demand": _OF_ORDERS} if option == "repeats" else {}
    label, choices = special.get(entry.kind, _OFFERS[option])
    chosen = getattr(entry.options, option)
    offered = {**choices, **{value: value for value in (*values, chosen) if value not in choices}}
    columns.choose(
        draft, entry, label, offered, chosen, lambda value: replace(entry.options, **{option: value})
    )


def render_demand(draft: Draft) -> None:
    """For retailers that are places only."""
    places, joined = draft.entries.get("retailers"), "demand" in draft.entries
    if not (
        places and places.opened and (joined or lacks_demand(places.opened) or places.options.demand_each)
    ):
        return
    with st.container(border=True):
        if joined:
            columns.render(draft, "demand", controls(draft, "demand"))
        else:
            widgets.heading(
                "Demand", "Upload a table of each retailer's id or name and its demand, or give one for all."
            )
        upload, each = st.columns([2, 1])
        with upload:
            uploader("Upload the demand", "demand", partial(draft.take, "demand"))
        key, given = fresh_key(draft, "demand_each"), places.options.demand_each
        each.number_input(
            "Demand of the others" if joined else "Demand of every stop",
            0.0,
            1e12,
            None if given is None else float(given),
            1.0,
            "%g",
            key,
            help="For retailers that the table lacks, which are otherwise left out."
            if joined
            else "With 1, a vehicle's capacity is the number of stops that it can make.",
            on_change=lambda: draft.reread(
                "retailers", replace(places.options, demand_each=st.session_state[key] or None)
            ),
        )
