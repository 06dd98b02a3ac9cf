"""The question how many delivery rounds a DC's cost covers. It is asked until it has an answer."""

from dataclasses import replace

import streamlit as st

from depotwise.model.units import USUAL_ROUNDS
from depotwise.outputs import wording
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace


def ask(workspace: Workspace) -> None:
    """One line, where the DCs' costs are known to cover more than a day. Otherwise nothing is drawn."""
    period = workspace.problem.units.period
    if not (is_open(workspace) and wording.lacks_rounds(workspace.problem, workspace.settings)):
        return
    key = f"period_rounds_{period}"
    with st.container(key="period", horizontal=True, vertical_alignment="center"):
        widgets.warning(f"The DCs' costs are for a {period}. How many delivery rounds is that?")
        usual = float(USUAL_ROUNDS.get(period, 1))
        st.number_input(
            "Delivery rounds", 0.01, None, usual, 1.0, "%g", key, label_visibility="collapsed", width=130
        )
        st.button("Set rounds", type="primary", on_click=lambda: _confirm(workspace, st.session_state[key]))


def is_open(workspace: Workspace) -> bool:
    """Whether `rounds` is 1 only because nobody has said otherwise."""
    return workspace.settings.rounds == 1 and not workspace.rounds_confirmed and workspace.case.rounds is None


def _confirm(workspace: Workspace, rounds: float) -> None:
    workspace.settings = replace(workspace.settings, rounds=int(rounds) if rounds % 1 == 0 else rounds)
    workspace.rounds_confirmed = True
