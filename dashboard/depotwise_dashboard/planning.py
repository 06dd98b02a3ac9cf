"""The answers for a case at each position of its settings, and the solve that is under way."""

from collections.abc import Hashable, Iterable
from functools import lru_cache, partial
from typing import Any

from depotwise.errors import DepotwiseError, InputError, Remedy
from depotwise.model.case import Case
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem
from depotwise.solvers.contract import Monitor
from depotwise.studies.pool import PlanPool
from depotwise.studies.today import Today, current_status, learn_from, propose
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.memory import MOST_STOPS, Answer, Outcome, PlanMemory, trim

_MOST_POSITIONS = 200


class Planning:
    """`plan` and `today` belong to the present case and settings, and are None until those are solved."""

    def __init__(self, case: Case, settings: Settings) -> None:
        self.case = case
        self.settings = settings
        self.last_good: Outcome | None = None
        self.solving: Job | None = None
        self._split = lru_cache(2)(_split)
        self._plans = PlanMemory()
        self._todays: dict[Hashable, Today] = {}
        self._errors: dict[Hashable, tuple[str, tuple[Remedy, ...]]] = {}
        self._stopped: set[Hashable] = set()

    @property
    def problem(self) -> Problem:
        """As the planner gave it."""
        return self.case.problem

    @property
    def planned(self) -> Problem:
        """As it is solved, with its large retailers split if that is asked for."""
        return self._split(self.problem, self.settings.split_large, self.settings.carrier_cost)

    @property
    def position(self) -> Hashable:
        """Equal whenever the inputs and settings are."""
        return self._position_of(self.planned, self.settings)

    @property
    def outcome(self) -> Outcome | None:
        plan, today = self._plans.get(self.planned, self.settings), self._todays.get(self.position)
        return Outcome(plan, today) if plan and today else None

    @property
    def plan(self) -> Plan | None:
        return self._plans.get(self.planned, self.settings)

    def plan_seen_for(self, problem: Problem) -> Plan | None:
        planned = self._split(problem, self.settings.split_large, self.settings.carrier_cost)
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
    def improving(self) -> bool:
        """Whether the plan on screen is provisional, and a cheaper one may take its place."""
        return bool(self.plan and self.plan.provisional)

    @property
    def known(self) -> PlanPool:
        return self._plans.pool(self.planned, self.settings)

    def remember(self, plans: Iterable[Plan | None]) -> None:
        """Let plans found elsewhere serve the sliders."""
        for plan in filter(None, plans):
            self._plans.add(plan)
        if outcome := self.outcome:
            self._todays[self.position] = learn_from(outcome.today, outcome.plan, self.case.current_routes)

    def answers(self) -> tuple[Answer, ...]:
        """All that is remembered, also for earlier edits of the problem. The longest unused comes first."""
        positions = ((plan, self._position_of(plan.problem, plan.settings)) for plan in self._plans)
        return tuple(Answer(plan, self._todays.get(at), at in self._stopped) for plan, at in positions)

    def restore(self, answers: Any, *old_form: Any) -> None:
        """Forget all answers, and take these exactly as they are. Set the case first."""
        if old_form:
            today = old_form[0] or Today(None, "", "The scenario has no current status.")
            answers = [*([Answer(answers, today)] if answers else []), *map(Answer, old_form[1])]
        self._plans, self._todays, self._errors = PlanMemory(), {}, {}
        self._stopped, self.last_good = set(), None
        self.cancel_jobs()
        for answer in answers:
            position = self._position_of(answer.plan.problem, answer.plan.settings)
            self._plans.add(answer.plan, share=False)
            if answer.today:
                self._todays.setdefault(position, answer.today)
            if answer.cut_short:
                self._stopped.add(position)

    def _position_of(self, planned: Problem, settings: Settings) -> Hashable:
        return planned.fingerprint, self.case.current_routes, settings

    def cancel_jobs(self) -> None:
        if self.solving:
            self.solving.stop()
            self.solving = None

    def drop_stale_jobs(self) -> None:
        if self.solving and self.solving.key != self.position:
            self.solving.stop()
            self.solving = None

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
                trim(self._errors, _MOST_POSITIONS)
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
        trim(self._todays, min(_MOST_POSITIONS, MOST_STOPS // len(self.problem.retailers)))
        self.remember([outcome.plan])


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
