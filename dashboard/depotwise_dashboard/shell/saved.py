"""Work to open again."""

from collections.abc import Callable
from datetime import date, datetime

import streamlit as st

from depotwise.errors import DepotwiseError, InputError
from depotwise.inputs.findings import count
from depotwise.storage.scenarios import scenario_from_json
from depotwise.storage.store import About, Store
from depotwise_dashboard import keeper, widgets
from depotwise_dashboard.data.session import forget_data_set_aside
from depotwise_dashboard.shell import tab
from depotwise_dashboard.workspace import Workspace

_SHOWN_AT_FIRST = 6
_LONGEST_NAME = 80
# The id of the work that is being renamed or deleted, and which of the two.
_ASKING = "work_asking"


def render(workspace: Workspace) -> None:
    # Folded, it is not even read from the disk.
    recent = st.expander("Recent work", key="recent_work", on_change="rerun")
    if recent.open:
        with recent:
            _recent(workspace)
    with st.expander("Open a saved scenario"):
        _open_scenario(workspace)
        tab.run_on_reconnecting()


def _recent(workspace: Workspace) -> None:
    works = keeper.recent(Store())
    shown = works if st.session_state.get("work_show_all") else works[:_SHOWN_AT_FIRST]
    if not works:
        widgets.caption("Your work is saved on this machine as you go, and will be listed here.")
    for work_id, about in shown:
        asking = st.session_state.get(_ASKING)
        with st.container(key=f"work_{work_id}", gap=None):
            if about and asking == (work_id, _ask_name):
                _ask_name(workspace, work_id, about)
            elif asking == (work_id, _confirm_deletion):
                _confirm_deletion(workspace, work_id, about)
            else:
                _row(workspace, work_id, about)
    if len(shown) < len(works):
        label = f"Show all {len(works):,}"
        st.button(label, type="tertiary", on_click=st.session_state.update, args=({"work_show_all": True},))
    st.button(
        "Start afresh",
        help="Go back to the first example. Your work stays in this list.",
        width="stretch",
        on_click=tab.start_afresh,
        args=(workspace,),
    )


def _row(workspace: Workspace, work_id: str, about: About | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        with st.container(width="stretch"):
            name = widgets.literal(_name(about))
            st.button(
                f"**{name}**" if _is_open(workspace, work_id) else name,
                f"work_open_{work_id}",
                type="tertiary",
                wrap=False,
                on_click=tab.open_work,
                args=(workspace, work_id),
            )
        actions = [("Rename", "edit", _ask_name)] * bool(about) + [("Delete", "delete", _confirm_deletion)]
        for label, icon, question in actions:
            key, picture = f"work_{icon}_{work_id}", f":material/{icon}:"
            st.button("", key, label, _ask, ((work_id, question),), type="tertiary", icon=picture)
    if about:
        when = "Open now" if _is_open(workspace, work_id) else _when(about.saved)
        widgets.caption(f"{when} · {count(about.retailers, 'retailer')}")


def _ask_name(workspace: Workspace, work_id: str, about: About) -> None:
    key = f"work_name_{work_id}"

    def rename() -> None:
        name = " ".join(st.session_state[key].split())
        keeper.flush(work_id)
        Store().rename(work_id, name)
        if workspace.keeper and _is_open(workspace, work_id):
            workspace.keeper.renamed(name)

    with st.form(f"work_form_{work_id}", border=False):
        st.text_input("Name", _name(about), _LONGEST_NAME, key, placeholder=about.title)
        with st.container(horizontal=True):
            st.form_submit_button("Save name", type="primary", on_click=_answer, args=(rename,))
            st.form_submit_button("Cancel", on_click=_ask, args=(None,))


def _confirm_deletion(workspace: Workspace, work_id: str, about: About | None) -> None:
    def delete() -> None:
        keeper.flush(work_id)
        Store().delete(work_id)
        forget_data_set_aside()
        if _is_open(workspace, work_id):
            tab.start_afresh(workspace)

    with st.container(gap="xsmall"):
        widgets.caption(f"Delete “{_name(about)}”, with its files and plans? This cannot be undone.")
        with st.container(horizontal=True):
            st.button("Delete it", type="primary", on_click=_answer, args=(delete,))
            st.button("Keep it", on_click=_ask, args=(None,))


def _ask(question: object) -> None:
    st.session_state[_ASKING] = question


def _answer(act: Callable[[], None]) -> None:
    _ask(None)
    try:
        act()
    except InputError as error:
        tab.notify(str(error))


def _is_open(workspace: Workspace, work_id: str) -> bool:
    return workspace.keeper is not None and workspace.keeper.id == work_id


def _name(about: About | None) -> str:
    return about.name or about.title if about else "Unreadable work"


def _when(seconds: float) -> str:
    time = datetime.fromtimestamp(seconds)
    days = (date.today() - time.date()).days
    if days in (0, 1):
        return f"{'Yesterday' if days else 'Today'} {time:%H:%M}"
    return f"{time.day} {time:%b %Y}"


def _open_scenario(workspace: Workspace) -> None:
    # A new key empties the uploader, so that the same file can be opened again later.
    key = f"scenario_{st.session_state.setdefault('scenarios_opened', 0)}"

    def reopen() -> None:
        if (file := st.session_state[key]) is None:
            return
        st.session_state["scenarios_opened"] += 1
        try:
            workspace.reopen(scenario_from_json(file.getvalue(), file.name), file.name)
            workspace.view = "Plan"
        except DepotwiseError as error:
            st.session_state["refused"] = str(error)

    st.file_uploader("Scenario file", type="json", key=key, on_change=reopen)
    widgets.caption("Export saves one. It reopens as it was, without solving again.")
