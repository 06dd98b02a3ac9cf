"""The sidebar's part: an example or the planner's retailers, and whether anything needs a look."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from depotwise.inputs.findings import BadRows, count
from depotwise.inputs.load import EXAMPLES, load_example
from depotwise_dashboard import widgets
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.session import SET_ASIDE, draft_of, fresh_key, template_button, uploader
from depotwise_dashboard.workspace import Workspace

_OWN = "own"
_FAULTS_SHOWN = 2


def render_upload(workspace: Workspace, review: Callable[[], None] | None = None) -> None:
    """`review` switches to the Data view."""
    draft = draft_of(workspace)
    _picker(draft)
    uploader("Upload your retailers (CSV or Excel)", "sidebar", partial(draft.take, "retailers"))
    # One element whatever it holds, so that the sliders below keep their identity.
    with st.container():
        if workspace.view != "Data":
            _status(draft)
        with st.container(horizontal=True, vertical_alignment="center"):
            if review and workspace.view != "Data" and (draft.is_own or draft.blocked):
                st.button("Review data", on_click=review, type="primary" if draft.blocked else "secondary")
            template_button("retailers", "template_sidebar")


def _picker(draft: Draft) -> None:
    own = _own_name(draft) if draft.is_own else st.session_state.get(SET_ASIDE, (None,))[0]
    titles = {_OWN: own, **EXAMPLES} if own else dict(EXAMPLES)
    key = fresh_key(draft, "example")
    st.selectbox(
        "Data",
        list(titles),
        list(titles).index(_OWN if draft.is_own else str(draft.example)),
        titles.__getitem__,
        key=key,
        on_change=lambda: _switch(draft, st.session_state[key]),
    )


def _switch(draft: Draft, name: str) -> None:
    """The planner's own data is set aside while an example shows, and can be chosen again."""
    workspace = draft.workspace
    if name == _OWN:
        _, scenario, keeper = st.session_state[SET_ASIDE]
        view = workspace.view
        workspace.reopen(scenario)
        workspace.keeper, workspace.view = keeper, view
        return
    if draft.is_own:
        st.session_state[SET_ASIDE] = _own_name(draft), workspace.scenario(), workspace.keeper
    workspace.begin_other_work()
    workspace.chosen_units, workspace.rounds_confirmed = None, False
    workspace.set_case(case := load_example(name), EXAMPLES[name])
    workspace.settings = replace(
        workspace.settings, rounds=case.settings.rounds, min_depots=1, max_depots=None
    )


def _own_name(draft: Draft) -> str:
    title = draft.workspace.title
    return title + " (changed)" * (title in EXAMPLES.values())


def _status(draft: Draft) -> None:
    case = draft.workspace.case
    if draft.refusal or draft.blocked:
        widgets.error(f"{draft.refusal or _in_short(draft.blocked)} The plan shown is for the earlier data.")
    elif case.warnings:
        widgets.warning(f"{count(len(case.warnings), 'warning')} about your data. Review before you decide.")
    elif case.assumed:
        widgets.caption("Some inputs are assumed. Review them, and enter your own costs.")
    if case.problem.has_exact_demands:
        widgets.caption("Your demands are exact, so the sliders change nothing until you give them a spread.")


def _in_short(error: Exception | None) -> str:
    if not isinstance(error, BadRows):
        return str(error)
    faults = " ".join(f"Row {fault.row}, {fault.text}" for fault in error.faults[:_FAULTS_SHOWN])
    more = " There are more." if len(error.faults) > _FAULTS_SHOWN else ""
    return f"{error.name} has {count(len(error.rows), 'bad row')}. {faults}{more}"
