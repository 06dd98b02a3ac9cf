"""The question how many delivery rounds a DC's cost covers. It is asked until it has an answer."""

from dataclasses import replace

import streamlit as st

from depotwise.model.case import RENT_DWARFS_DRIVING
from depotwise.model.units import USUAL_ROUNDS
from depotwise.outputs import wording
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace


def ask(workspace: Workspace) -> None:
    """One line, where the DCs' costs cover more than a round. Where they only seem to, it is a quiet one."""
    if not _is_open(workspace):
        return
    units = workspace.problem.units
    key = f"period_rounds_{units.period}"
    # A form, so that one click takes a number that is still being typed, and Enter does too.
    with st.form("period", border=False), st.container(horizontal=True, vertical_alignment="center"):
        if units.period:
            rounds = f"How many delivery rounds{wording.each_period(units)}?"
            widgets.warning(f"DC costs are per {units.period}, but driving counts once. {rounds}")
        else:
            widgets.caption("The DCs cost far more than one round's driving. How many rounds do they cover?")
        usual = float(USUAL_ROUNDS.get(units.period, 1))
        st.number_input(
            "Rounds in the period", 0.01, None, usual, 1.0, "%g", key, label_visibility="collapsed", width=130
        )
        st.form_submit_button(
            "Set rounds",
            type="primary" if units.period else "secondary",
            on_click=lambda: _set(workspace, st.session_state[key]),
        )


def _is_open(workspace: Workspace) -> bool:
    case, settings = workspace.case, workspace.settings
    seems = RENT_DWARFS_DRIVING in case.notes_under(settings) and not workspace.rounds_confirmed
    return seems or wording.lacks_rounds(case.problem, settings)


def _set(workspace: Workspace, rounds: float) -> None:
    workspace.settings = replace(workspace.settings, rounds=int(rounds) if rounds % 1 == 0 else rounds)
    confirm(workspace)


def confirm(workspace: Workspace) -> None:
    """The planner has chosen the rounds. A chosen 1 goes with the units, so that exports know of it too."""
    if _is_open(workspace):
        workspace.set_units(replace(workspace.problem.units, one_round=True))
    workspace.rounds_confirmed = True
