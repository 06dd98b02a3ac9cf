"""Everything that one browser tab holds. It knows nothing of Streamlit, and tabs share none of it."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, TypeVar

from depotwise.errors import DepotwiseError, InputError, Remedy
from depotwise.model.case import Case
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem
from depotwise.solvers.contract import Monitor
from depotwise.storage.scenarios import Scenario
from depotwise.studies.pool import PlanPool
from depotwise.studies.sweep import Sweep
from depotwise.studies.today import Today, current_status, learn_from, propose
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.memory import MOST_STOPS, Outcome, PlanMemory, scope

Result = TypeVar("Result")

_MOST_POSITIONS = 200
_MOST_SCOPES = 8


class Workspace:
    """The inputs, the settings, and the results for them.

    `plan` and `today` belong to the present case and settings, and are None until those are solved.
    `revision` rises whenever the case is replaced, so it can key widgets that show the case.
    """

    def __init__(self, case: Case, title: str = "Your data") -> None:
        self.case = case
        self.title = title
        self.settings = Settings(vehicle_cost=case.vehicle_cost)
        self.view = "Plan"
        self.revision = 0
        self.pinned: tuple[tuple[str, Plan], ...] = ()
        self.before_what_ifs: Case | None = None
        self.last_good: Outcome | None = None
        self.solving: Job | None = None
        self.study: Job | None = None
        self._split = lru_cache(2)(_split)
        self._plans = PlanMemory()
        self._todays: dict[Hashable, Today] = {}
        self._errors: dict[Hashable, tuple[str, tuple[Remedy, ...]]] = {}
        self._stopped: set[Hashable] = set()
        self._studies: dict[Hashable, dict[Hashable, Any]] = {}

    @property
    def problem(self) -> Problem:
        """As the planner gave it."""
        return self.case.problem

    @property
    def planned(self) -> Problem:
        """As it is solved, with its large retailers split if that is asked for."""
        return self._split(self.problem, self.settings.split_large, self.settings.carrier_cost)

    def set_case(self, case: Case, title: str | None = None) -> None:
        """Plan for other inputs. Give a title when they are other data, not an edit of the same."""
        if case.vehicle_cost != self.case.vehicle_cost:
            self.settings = replace(self.settings, vehicle_cost=case.vehicle_cost)
        self.case, self.title, self.before_what_ifs = case, title or self.title, None
        self.revision += 1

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
    def position(self) -> Hashable:
        """Equal whenever the inputs and settings are."""
        return self.problem.fingerprint, self.case.current_routes, self.settings

    @property
    def outcome(self) -> Outcome | None:
        plan, today = self._plans.get(self.planned, self.settings), self._todays.get(self.position)
        return Outcome(plan, today) if plan and today else None

    @property
    def plan(self) -> Plan | None:
        return self._plans.get(self.planned, self.settings)

    @property
    def plan_before_what_ifs(self) -> Plan | None:
        """The plan for the unchanged sites, if it was seen with these settings."""
        if (before := self.before_what_ifs) is None:
            return None
        planned = self._split(before.problem, self.settings.split_large, self.settings.carrier_cost)
        return self._plans.get(planned, self.settings)

    @property
    def today(self) -> Today | None:
        return self._todays.get(self.position)

    @property
    def error(self) -> str:
        """Why there is no plan at this position, if it has been tried."""
        return "" if self.outcome else self._errors.get(self.position, ("", ()))[0]

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return self._errors[self.position][1] if self.error else ()

    @property
    def cut_short(self) -> bool:
        """Whether this position's plan, or its lack of one, comes from a solve that was stopped."""
        return self.position in self._stopped

    @property
    def studies(self) -> dict[Hashable, Any]:
        """A place for views' results. It lasts while only the thresholds change."""
        key = scope(self.problem, self.settings)
        self._studies[key] = self._studies.pop(key, {})
        _trim(self._studies, _MOST_SCOPES)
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

    @property
    def known(self) -> PlanPool:
        return self._plans.pool(self.planned, self.settings)

    def remember(self, plans: Iterable[Plan | None]) -> None:
        """Let plans found elsewhere serve the sliders, and keep the sweep in step with the headline."""
        for plan in filter(None, plans):
            self._plans.add(plan)
        if sweep := self.sweep:
            self.studies["sweep"] = sweep.improved(self.known)
        if outcome := self.outcome:
            self._todays[self.position] = learn_from(outcome.today, outcome.plan, self.case.current_routes)

    def run_job(self, label: str, work: Callable[[Monitor], Result], done: Callable[[Result], None]) -> None:
        """Start `work` on a thread. The shell shows its progress, a stop button and any error.

        `work` must not call Streamlit. Its result goes to `done`, and the page is drawn again; if the case
        or a setting other than a threshold changes first, the work is stopped and dropped.
        """
        if self.study:
            self.study.stop()
        self.study = Job(label, work, done, scope(self.problem, self.settings))

    def cancel_jobs(self) -> None:
        for job in filter(None, (self.solving, self.study)):
            job.stop()
        self.solving = self.study = None

    def drop_stale_jobs(self) -> None:
        if self.solving and self.solving.key != self.position:
            self.solving.stop()
            self.solving = None
        if self.study and self.study.key != scope(self.problem, self.settings):
            self.study.stop()
            self.study = None

    def start_solving(self) -> Job | None:
        """The job that solves this position, or None if its answer is already here."""
        self.drop_stale_jobs()
        if self.solving is None and self.outcome is None and not self.error:
            work = partial(_solve, self.case, self.settings, self.plan, self.known)
            self.solving = Job("Planning", work, partial(self._keep, self.position), self.position)
        return self.solving

    def finish_solving(self, job: Job | None) -> None:
        """Wait for the job's answer, and keep it unless the planner has moved on."""
        if job and job.wait() and job is self.solving:
            (self._stopped.add if job.stopped else self._stopped.discard)(job.key)
            try:
                job.collect()
            except DepotwiseError as error:
                self._errors[job.key] = str(error), error.remedies
                _trim(self._errors, _MOST_POSITIONS)
            finally:
                if job is self.solving:
                    self.solving = None
        self.last_good = self.outcome or self.last_good

    def solve_again(self) -> None:
        """Forget this position's answer, such as one that was cut short."""
        self._plans.forget(self.planned, self.settings)
        self._todays.pop(self.position, None)
        self._errors.pop(self.position, None)

    def _keep(self, position: Hashable, outcome: Outcome) -> None:
        self._todays[position] = outcome.today
        _trim(self._todays, min(_MOST_POSITIONS, MOST_STOPS // len(self.problem.retailers)))
        self.remember([outcome.plan])

    def scenario(self) -> Scenario:
        return Scenario(self.case, self.settings, self.plan, self.today, self.pinned, self.sweep)

    def reopen(self, scenario: Scenario, title: str) -> None:
        """Show a saved scenario exactly as it was, without solving."""
        self.set_case(scenario.case, title)
        self.settings, self.pinned = scenario.settings, scenario.pinned
        self._plans, self._todays, self._errors, self._studies = PlanMemory(), {}, {}, {}
        self._stopped, self.last_good = set(), None
        self.cancel_jobs()
        self.studies["sweep"] = scenario.sweep
        for plan in filter(None, (scenario.plan, *(scenario.sweep.plans if scenario.sweep else ()))):
            self._plans.add(plan, share=False)
        if scenario.plan:
            self._todays[self.position] = scenario.today or Today(
                None, "", "The scenario has no current status."
            )


def _split(problem: Problem, split_large: bool, carrier_cost: float | None) -> Problem:
    try:
        return split_problem(problem, Settings(split_large=split_large, carrier_cost=carrier_cost))
    except InputError:
        return problem  # The solve meets the same error, and shows it.


def _solve(case: Case, settings: Settings, plan: Plan | None, known: PlanPool, monitor: Monitor) -> Outcome:
    if plan is None:
        return Outcome(*propose(case.problem, settings, case.current_routes, monitor, known))
    today = current_status(case.problem, settings, case.current_routes, monitor)
    return Outcome(PlanPool([today.plan, today.rerouted]).improve(plan), today)


def _trim(cache: dict[Hashable, Any], most: int) -> None:
    while len(cache) > most:
        del cache[next(iter(cache))]
