"""The workspace of this browser tab, whose saved work is named in the page's address."""

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from depotwise.errors import InputError
from depotwise.inputs.load import EXAMPLES, load_example
from depotwise.storage.contents import Scenario
from depotwise.storage.store import Store
from depotwise_dashboard import keeper, widgets
from depotwise_dashboard.data.session import draft_of, forget_data_set_aside
from depotwise_dashboard.keeper import Keeper
from depotwise_dashboard.workspace import Workspace

_FIRST_EXAMPLE = "ardakan"
_PARAMETER = "work"


def open_workspace() -> Workspace:
    if "workspace" not in st.session_state:
        workspace = Workspace(load_example(_FIRST_EXAMPLE), EXAMPLES[_FIRST_EXAMPLE])
        _settle(workspace, Keeper(Store()))
        if work_id := st.query_params.get(_PARAMETER):
            open_work(workspace, work_id)
        st.session_state["workspace"] = workspace
    workspace = st.session_state["workspace"]
    _while_connected(_tab_id(), workspace)
    # Already now, since a reload may cut this run off while it waits for a plan.
    keep(workspace)
    return workspace


def open_work(workspace: Workspace, work_id: str) -> None:
    """If it cannot be opened, the workspace stays as it is."""
    if workspace.keeper and workspace.keeper.id == work_id:
        return
    try:
        opened, scenario = Keeper.of_saved(Store(), work_id)
    except InputError as error:
        notify(str(error))
        return
    workspace.reopen(scenario)
    _settle(workspace, opened)


def start_afresh(workspace: Workspace) -> None:
    case = load_example(_FIRST_EXAMPLE)
    workspace.reopen(Scenario(case, case.settings, None), EXAMPLES[_FIRST_EXAMPLE])
    _settle(workspace, Keeper(Store()))


def _settle(workspace: Workspace, chosen: Keeper) -> None:
    forget_data_set_aside()
    draft_of(workspace)
    workspace.keeper = chosen
    chosen.start_at(workspace.scenario())


def keep(workspace: Workspace) -> None:
    """Save the workspace if it has changed. It returns at once, and may show a notice."""
    draft = draft_of(workspace)
    own = workspace.keeper = workspace.keeper or Keeper(Store())
    keeper.shown_in(_tab_id(), own)
    # An upload that is still under review already names the work.
    title = draft.entries["retailers"].name if draft.error_in("retailers") else workspace.title
    own.keep(workspace.scenario(), title, own=draft.is_own)
    if notice := own.notice:
        own.notice = ""
        notify(notice)
    if own.id is None:
        st.query_params.pop(_PARAMETER, None)
    elif st.query_params.get(_PARAMETER) != own.id:
        st.query_params[_PARAMETER] = own.id


@st.fragment(run_every="1d")
def run_on_reconnecting() -> None:
    """Streamlit runs the page on reconnecting only if it has a timer.

    Otherwise the first click after a restart or a long sleep would be spent on reopening the work.
    """


def notify(text: str) -> None:
    """It stays until the planner closes it."""
    st.toast(widgets.literal(text), icon=":material/warning:", duration="infinite")


def _tab_id() -> str:
    context = get_script_run_ctx()
    return context.session_id if context else ""


def _left(tab: tuple[str, Workspace]) -> None:
    """A tab that is closed or reloaded must not keep the cores busy, nor hold on to its work."""
    keeper.closed(tab[0])
    tab[1].cancel_jobs()


@st.cache_resource(scope="session", on_release=_left, show_spinner=False)
def _while_connected(tab_id: str, _workspace: Workspace) -> tuple[str, Workspace]:
    return tab_id, _workspace
