"""Everything that one browser tab holds. It knows nothing of Streamlit, and tabs share none of it."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

from depotwise.model.case import Case
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise.solvers.contract import Monitor
from depotwise.storage.scenarios import Scenario
from depotwise.studies.sweep import Sweep
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.memory import scope, trim
from depotwise_dashboard.planning import Planning

Result = TypeVar("Result")

_MOST_SCOPES = 8


class Workspace(Planning):
    """The inputs, the settings, and the results for them.

    `revision` rises whenever the case is replaced, so it can key widgets that show the case.
    """

    def __init__(self, case: Case, title: str = "Your data") -> None:
        super().__init__(case, Settings(vehicle_cost=case.vehicle_cost, rounds=case.rounds or 1))
        self.title = title
        self.view = "Plan"
        self.revision = 0
        self.pinned: tuple[tuple[str, Plan], ...] = ()
        self.before_what_ifs: Case | None = None
        self.study: Job | None = None
        self.tiles: str | None = None
        self.chosen_units: Units | None = None
        self.rounds_confirmed = False
        self._studies: dict[Hashable, dict[Hashable, Any]] = {}

    def set_case(self, case: Case, title: str | None = None) -> None:
        """Plan for other inputs. Give a title when they are other data, not an edit of the same."""
        if case.vehicle_cost != self.case.vehicle_cost:
            self.settings = replace(self.settings, vehicle_cost=case.vehicle_cost)
        if case.rounds != self.case.rounds:
            self.settings = replace(self.settings, rounds=case.rounds or 1)
        if title and title != self.title:
            self.chosen_units, self.rounds_confirmed = None, False
        if self.chosen_units and self.chosen_units != case.problem.units:
            case = replace(case, problem=replace(case.problem, units=self.chosen_units))
        self.case, self.title, self.before_what_ifs = case, title or self.title, None
        self.revision += 1

    def set_units(self, units: Units) -> None:
        """They outlast edits of the same data, whatever its headers say."""
        self.chosen_units = units
        self.edit_problem(lambda problem: replace(problem, units=units))

    def try_problem(self, problem: Problem) -> None:
        """Change the sites as a what-if, which `undo_what_ifs` takes back."""
        before = self.before_what_ifs or self.case
        self.set_case(replace(self.case, problem=problem))
        self.before_what_ifs = None if problem.fingerprint == before.problem.fingerprint else before

    def edit_problem(self, edit: Callable[[Problem], Problem]) -> None:
        """Change the data itself, so that the change also outlasts undoing the what-ifs."""
        before = self.before_what_ifs
        self.set_case(replace(self.case, problem=edit(self.problem)))
        self.before_what_ifs = before and replace(before, problem=edit(before.problem))

    def undo_what_ifs(self) -> None:
        self.set_case(self.before_what_ifs or self.case)

    @property
    def plan_before_what_ifs(self) -> Plan | None:
        """The plan for the unchanged sites, if it was seen with these settings."""
        return self.plan_seen_for(self.before_what_ifs.problem) if self.before_what_ifs else None

    @property
    def studies(self) -> dict[Hashable, Any]:
        """A place for views' results. It lasts while only the thresholds change."""
        key = scope(self.problem, self.settings)
        self._studies[key] = self._studies.pop(key, {})
        trim(self._studies, _MOST_SCOPES)
        return self._studies[key]

    @property
    def sweep(self) -> Sweep | None:
        return self.studies.get("sweep")

    @sweep.setter
    def sweep(self, sweep: Sweep | None) -> None:
        self.studies["sweep"] = sweep
        self.remember(sweep.plans if sweep else ())

    def pin(self, name: str, plan: Plan) -> None:
        """Keep a plan for comparing. A name that is taken gets a number."""
        taken, unique, number = dict(self.pinned), name, 1
        while unique in taken:
            number += 1
            unique = f"{name} ({number})"
        self.pinned += ((unique, plan),)

    def unpin(self, name: str) -> None:
        self.pinned = tuple(pin for pin in self.pinned if pin[0] != name)

    def remember(self, plans: Iterable[Plan | None]) -> None:
        """Let plans found elsewhere serve the sliders, and keep the sweep in step with the headline."""
        super().remember(plans)
        if sweep := self.sweep:
            self.studies["sweep"] = sweep.improved(self.known)

    def run_job(self, label: str, work: Callable[[Monitor], Result], done: Callable[[Result], None]) -> None:
        """Start `work` on a thread. The shell shows its progress, a stop button and any error.

        `work` must not call Streamlit. Its result goes to `done`, and the page is drawn again; if the case
        or a setting other than a threshold changes first, the work is stopped and dropped.
        """
        if self.study:
            self.study.stop()
        self.study = Job(label, work, done, scope(self.problem, self.settings))

    def cancel_jobs(self) -> None:
        super().cancel_jobs()
        if self.study:
            self.study.stop()
            self.study = None

    def drop_stale_jobs(self) -> None:
        super().drop_stale_jobs()
        if self.study and self.study.key != scope(self.problem, self.settings):
            self.study.stop()
            self.study = None

    def scenario(self) -> Scenario:
        return Scenario(self.case, self.settings, self.plan, self.today, self.pinned, self.sweep)

    def reopen(self, scenario: Scenario, title: str) -> None:
        """Show a saved scenario exactly as it was, without solving."""
        self.set_case(scenario.case, title)
        self.settings, self.pinned = scenario.settings, scenario.pinned
        self._studies = {}
        self.restore(scenario.plan, scenario.today, scenario.sweep.plans if scenario.sweep else ())
        self.studies["sweep"] = scenario.sweep
