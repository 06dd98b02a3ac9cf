"""The question how many delivery rounds a DC's cost covers. It is asked until it has an answer."""

from dataclasses import replace

import streamlit as st

from depotwise.model.units import USUAL_ROUNDS
from depotwise.outputs import wording
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace


def ask(workspace: Workspace) -> None:
    """One line, where the DCs' costs are known to cover more than a day. Otherwise nothing is drawn."""
    if not wording.lacks_rounds(workspace.problem, workspace.settings):
        return
    units = workspace.problem.units
    key, period = f"period_rounds_{units.period}", wording.each_period(units)
    # A form, so that one click takes a number that is still being typed, and Enter does too.
    with st.form("period", border=False), st.container(horizontal=True, vertical_alignment="center"):
        widgets.warning(
            f"DC costs are per {units.period}, but driving counts once. How many delivery rounds{period}?"
        )
        usual = float(USUAL_ROUNDS.get(units.period, 1))
        st.number_input(
            "Rounds in the period", 0.01, None, usual, 1.0, "%g", key, label_visibility="collapsed", width=130
        )
        st.form_submit_button(
            "Set rounds", type="primary", on_click=lambda: _set(workspace, st.session_state[key])
        )


def _set(workspace: Workspace, rounds: float) -> None:
    workspace.settings = replace(workspace.settings, rounds=int(rounds) if rounds % 1 == 0 else rounds)
    confirm(workspace)


def confirm(workspace: Workspace) -> None:
    """The planner has chosen the rounds. A chosen 1 goes with the units, so that exports know of it too."""
    workspace.rounds_confirmed = True
    if workspace.settings.rounds == 1:
        workspace.set_units(replace(workspace.problem.units, one_round=True))
