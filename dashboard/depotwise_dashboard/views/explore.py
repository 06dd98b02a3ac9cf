"""What if? Change the sites on the map, and see how firm the choice of DCs is."""

from dataclasses import replace

import streamlit as st

from depotwise_dashboard import widgets
from depotwise_dashboard.views import explore_sites, explore_studies
from depotwise_dashboard.workspace import Workspace

_STUDIES = {
    "Runner-up DCs": explore_studies.runner_up_depots,
    "Number of DCs": explore_studies.number_of_depots,
    "If demand or costs move": explore_studies.swings,
}


def render(workspace: Workspace) -> None:
    sites, *tabs = st.tabs(["Try sites", *_STUDIES], key="explore", on_change="rerun")
    if sites.open:
        with sites:
            explore_sites.render(workspace)
    for tab, study in zip(tabs, _STUDIES.values(), strict=True):
        if tab.open:
            with tab:
                if workspace.plan is None:
                    widgets.paragraph("This study starts from a plan. Mend what is named above first.")
                elif workspace.settings.method != "search":
                    _ask_for_search(workspace)
                else:
                    study(workspace, workspace.plan)


def _ask_for_search(workspace: Workspace) -> None:
    widgets.paragraph("These studies compare the cheapest plans, so they need the search as the method.")
    if st.button("Use the search"):
        workspace.settings = replace(workspace.settings, method="search")
        st.rerun()
