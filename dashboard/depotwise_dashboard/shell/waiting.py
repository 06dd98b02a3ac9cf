"""Something to look at while new data is solved for the first time, if that takes long."""

import time

import streamlit as st

from depotwise.outputs.wording import counted
from depotwise.solvers.contract import COMPILING
from depotwise.studies.provisional import same_retailers
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.workspace import Workspace

_LONG_WAIT_RETAILERS = 800
_LONG_WAIT_SECONDS = 1.5


class Preview:
    """A place above the view for a map of the retailers and sites."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._slot = st.empty()
        self._shown = False

    def show(self, job: Job) -> None:
        problem, last = self._workspace.problem, self._workspace.last_good
        slow = (
            len(problem.retailers) >= _LONG_WAIT_RETAILERS
            or job.progress.stage == COMPILING
            or time.perf_counter() - job.started > _LONG_WAIT_SECONDS
        )
        if self._shown or not slow or (last and same_retailers(last.plan.problem, self._workspace.planned)):
            return
        self._shown = True
        with self._slot.container():
            counts = counted(len(problem.retailers), "retailer"), counted(len(problem.depots), "site")
            widgets.heading(" and ".join(counts), "The plan will appear here")
            maps.show_plan(problem, None, "waiting", height=620)

    def clear(self) -> None:
        self._slot.empty()
