"""Looking addresses up, only when the planner names a service and asks."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from depotwise.errors import InputError
from depotwise.inputs.findings import count
from depotwise.inputs.places.geocode import PUBLIC_POLICY, PUBLIC_SERVICE, Answer, Geocoder
from depotwise.inputs.places.rows import addresses_to_find
from depotwise.solvers.contract import Monitor, Progress
from depotwise_dashboard import widgets
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.entry import Entry


def render(draft: Draft, entry: Entry) -> None:
    assert entry.opened
    wanted = list(dict.fromkeys(addresses_to_find(entry.opened).values()))
    known = entry.options.locate(wanted) if entry.options.locate else {}
    if not (missing := [address for address in wanted if not isinstance(known.get(address), tuple)]):
        return
    with st.container(border=True):
        widgets.heading(
            "Look up addresses", f"{count(len(missing), 'place')} with an address and no coordinates"
        )
        url = st.text_input(
            "URL of a Nominatim server",
            st.session_state.get("data_geocoder", ""),
            key=f"data_geocoder_{entry.kind}",
            placeholder=f"Your own, or {PUBLIC_SERVICE}",
        )
        st.session_state["data_geocoder"] = url
        if not url.strip():
            widgets.caption("Nothing is sent until you name a service and ask.")
            return
        try:
            widgets.warning(Geocoder(url).notice)
        except InputError as error:
            widgets.error(error)
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                "Send the addresses",
                key=f"data_send_{entry.kind}",
                type="primary",
                disabled=draft.workspace.study is not None,
                on_click=lambda: _look_up(draft, entry, url, wanted),
            )
            st.link_button("OpenStreetMap's usage policy", PUBLIC_POLICY, type="tertiary")


def _look_up(draft: Draft, entry: Entry, url: str, addresses: list[str]) -> None:
    def work(monitor: Monitor) -> dict[str, Answer]:
        def report(done: int, total: int) -> None:
            monitor.on_progress(Progress(f"{done:,} of {total:,}", done / total))

        return Geocoder(url, report, monitor.stop.is_set)(addresses)

    def keep(answers: dict[str, Answer]) -> None:
        def locate(_: Sequence[str]) -> dict[str, Answer]:
            return answers

        latest = draft.file_of(entry.kind)
        if latest and latest.source is entry.source and draft.follows(draft.workspace.case):
            draft.reread(entry.kind, replace(latest.options, locate=locate))

    draft.workspace.run_job("Looking up addresses", work, keep)
