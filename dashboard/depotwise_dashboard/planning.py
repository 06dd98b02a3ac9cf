"""The answers for a case at each position of its settings, and the solves that are under way."""

from collections.abc import Hashable, Iterable
from functools import lru_cache, partial

from depotwise.errors import DepotwiseError, InputError, NoPlanFoundError, Remedy
from depotwise.model.case import Case
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.split import split_problem
from depotwise.solvers.contract import Monitor
from depotwise.studies.pool import PlanPool, priced_alike
from depotwise.studies.provisional import no_dearer_than, propose_provisionally, same_retailers
from depotwise.studies.relabel import relabelled
from depotwise.studies.today import Today, current_status, learn_from, propose
from depotwise_dashboard.compiling import await_kernel
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.memory import MOST_STOPS, Answer, Outcome, PlanMemory, Position, trim
from depotwise_dashboard.neighbours import Neighbours, next_positions

_MOST_POSITIONS = 200


class Planning:
    """`plan` and `today` belong to the present case and settings, and are None until those are solved.

    After `finish_repair` they may be provisional, until `finish_solving`.
    """

    def __init__(self, case: Case, settings: Settings) -> None:
        self.case = case
        self.settings = settings
        self.solving: Job | None = None
        self.neighbours = Neighbours()
        self._repairing: Job | None = None
        self.last_good: Outcome | None = None
        self._moved_from = settings
        self._split = lru_cache(2)(_split)
        self._plans = PlanMemory()
        self._todays: dict[Hashable, Today] = {}
        self._provisional: dict[Hashable, Outcome] = {}  # the latest alone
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
    def position(self) -> Position:
        """Equal whenever the inputs and settings are."""
        return self._position_of(self.planned, self.settings)

    @property
    def outcome(self) -> Outcome | None:
        position = self.position
        if early := self._provisional.get(position):
            self._provisional[position] = early = early.in_units(self.problem.units)
        return early or self._final()

    @property
    def plan(self) -> Plan | None:
        outcome = self.outcome
        return outcome.plan if outcome else self._plans.get(self.planned, self.settings)

    def plan_seen_for(self, problem: Problem) -> Plan | None:
        planned = self._split(problem, self.settings.split_large, self.settings.carrier_cost)
        return self._plans.get(planned, self.settings)

    @property
    def today(self) -> Today | None:
        outcome = self.outcome
        return outcome.today if outcome else self._final_today()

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
        return self.position in self._stopped and not self.improving

    @property
    def improving(self) -> bool:
        """Whether the plan on screen is provisional, and a cheaper one may take its place."""
        return self.position in self._provisional

    @property
    def known(self) -> PlanPool:
        return self._plans.pool(self.planned, self.settings)

    def remember(self, plans: Iterable[Plan | None]) -> None:
        """Let plans found elsewhere serve the sliders."""
        for plan in plans:
            if plan and not plan.provisional:
                self._plans.add(plan)
        if outcome := self._final():
            self._todays[self.position] = learn_from(outcome.today, outcome.plan, self.case.current_routes)

    def answers(self) -> tuple[Answer, ...]:
        """All that is remembered, also for earlier edits of the problem. The longest unused comes first."""
        shown = self.outcome
        positions = ((plan, self._position_of(plan.problem, plan.settings)) for plan in self._plans)
        final = [Answer(plan, self._todays.get(at), at in self._stopped) for plan, at in positions]
        return (*final, Answer(shown.plan, shown.today)) if shown and self.improving else tuple(final)

    def restore(self, answers: Iterable[Answer]) -> None:
        """Forget all answers, and take these exactly as they are. Set the case first."""
        self.cancel_jobs()
        self._plans, self._todays, self._provisional, self._errors = PlanMemory(), {}, {}, {}
        self._stopped, self.last_good, self.neighbours = set(), None, Neighbours()
        for answer in answers:
            position = self._position_of(answer.plan.problem, answer.plan.settings)
            if answer.plan.provisional:
                self._provisional = {position: Outcome(answer.plan, answer.today)} if answer.today else {}
                continue
            self._plans.add(answer.plan, share=False)
            if answer.today:
                self._todays.setdefault(position, answer.today)
            if answer.cut_short:
                self._stopped.add(position)

    def cancel_jobs(self) -> None:
        self.neighbours.solve({})
        self._drop_jobs(but_for=None)

    def drop_stale_jobs(self) -> None:
        self._drop_jobs(but_for=self.position)

    def start_repair(self) -> Job | None:
        """The job that makes a provisional plan from the nearest known one, if that is of any use here."""
        self.drop_stale_jobs()
        position, settings = self.position, self.settings
        answered = self.outcome or self.error or self.neighbours.has_solved(position)
        if answered or settings.method != "search":
            return None
        if self._repairing is None and (near := self._nearest()):
            work = partial(_repair, self.planned, settings, self.case, near, self.known)
            self._repairing = Job("Planning", work, partial(self._keep_provisional, position), position)
        return self._repairing

    def finish_repair(self, job: Job | None) -> None:
        if job and job.wait() and job is self._repairing:
            job.collect()

    def start_solving(self, delay: float = 0.0) -> Job | None:
        """The job that solves this position in full, or None if its final answer is already here."""
        self.drop_stale_jobs()
        if self.solving is None and self._final() is None and not self.error:
            self.solving = self.neighbours.take(self.position, delay) or self._solve_job(self.settings, delay)
        return self.solving

    def finish_solving(self, job: Job | None) -> None:
        """Wait for the job's answer, and keep it unless the planner has moved on."""
        if job and job.wait() and job is self.solving:
            (self._stopped.add if job.stopped else self._stopped.discard)(job.key)
            try:
                job.collect()
            except DepotwiseError as error:
                if isinstance(error, NoPlanFoundError) and job.key in self._provisional:
                    self._keep(job.key, None)
                else:
                    self._provisional.pop(job.key, None)
                    self._errors[job.key] = str(error), error.remedies
                    trim(self._errors, _MOST_POSITIONS)
            finally:
                if job is self.solving:
                    self.solving = None
        if final := self._final():
            if self.last_good and self.last_good.plan.settings != self.settings:
                self._moved_from = self.last_good.plan.settings
            self.last_good = final

    def solve_neighbours(self) -> None:
        """Once this position has its full answer, those next to it are solved in idle time."""
        ready = self._final() and not self.cut_short
        nearby = next_positions(self.settings, self._moved_from) if ready else []
        self.neighbours.solve(
            {
                position: partial(self._solve_job, settings, speculative=True)
                for settings in nearby
                if (position := self._position_of(self.planned, settings)) not in self._todays
                and position not in self._errors
            }
        )

    def solve_again(self) -> None:
        """Forget this position's answer, such as one that was cut short."""
        self._plans.forget(self.planned, self.settings)
        self._todays.pop(self.position, None)
        self._errors.pop(self.position, None)
        self._drop_jobs(but_for=None)

    def _position_of(self, planned: Problem, settings: Settings) -> Position:
        return Position(planned.fingerprint, self.case.current_routes, settings)

    def _final(self) -> Outcome | None:
        plan, today = self._plans.get(self.planned, self.settings), self._final_today()
        return Outcome(plan, today) if plan and today and not self.improving else None

    def _final_today(self) -> Today | None:
        position = self.position
        if today := self._todays.get(position):
            self._todays[position] = today = relabelled(today, self.problem.units)
        return today

    def _nearest(self) -> Outcome | None:
        """By its thresholds, among those that are priced alike. Else the last that was on screen."""
        planned, settings = self.planned, self.settings
        alike = [
            Outcome(answer.plan, answer.today)
            for answer in self.answers()
            if answer.today and priced_alike(answer.plan, planned, settings)
        ]
        shown = filter(None, [*self._provisional.values(), self.last_good])

        def gap(outcome: Outcome) -> tuple[bool, float]:
            own = outcome.plan.settings
            thresholds = abs(own.cr_vehicle - settings.cr_vehicle) + abs(own.cr_depot - settings.cr_depot)
            return not priced_alike(outcome.plan, planned, settings), round(thresholds, 6)

        usable = [*alike, *(each for each in shown if same_retailers(each.plan.problem, planned))]
        return min(usable, key=gap, default=None)

    def _drop_jobs(self, but_for: Hashable) -> None:
        if self._repairing and self._repairing.key != but_for:
            self._repairing.cancel()
            self._repairing = None
        if (job := self.solving) and job.key != but_for:
            # The MILP asks whether to stop from inside HiGHS, where nothing may be raised.
            (job.stop if job.key.settings.method == "milp" else job.cancel)()
            self.solving = None

    def _solve_job(self, settings: Settings, delay: float = 0.0, *, speculative: bool = False) -> Job:
        position = self._position_of(self.planned, settings)
        work = partial(_solve, self.case, settings, self._plans.get(self.planned, settings), self.known)
        keep = partial(self._keep, position)
        return Job("Planning", work, keep, position, speculative=speculative, delay=delay)

    def _keep_provisional(self, position: Hashable, found: tuple[Plan, Today] | None) -> None:
        if found and not self._final():
            self._provisional = {position: Outcome(*found)}

    def _keep(self, position: Hashable, solved: tuple[Plan, Today] | None) -> None:
        if early := self._provisional.get(position):
            solved = no_dearer_than((early.plan, early.today), solved, self.case.current_routes)
        assert solved
        plan, self._todays[position] = solved
        trim(self._todays, min(_MOST_POSITIONS, MOST_STOPS // len(self.problem.retailers)))
        # Cheaper plans may have become known since the solve began.
        self._plans.add(self.known.improve(plan))
        self._provisional = {}
        self.remember(())


def _split(problem: Problem, split_large: bool, carrier_cost: float | None) -> Problem:
    try:
        return split_problem(problem, Settings(split_large=split_large, carrier_cost=carrier_cost))
    except InputError:
        return problem  # The solve meets the same error, and shows it.


def _repair(
    planned: Problem, settings: Settings, case: Case, near: Outcome, known: PlanPool, monitor: Monitor
) -> tuple[Plan, Today] | None:
    try:
        await_kernel(planned, settings, monitor)
        return propose_provisionally(
            planned, settings, case.current_routes, (near.plan, near.today), known, monitor
        )
    except DepotwiseError:
        return None  # The solve meets the same error, and shows it.


def _solve(
    case: Case, settings: Settings, plan: Plan | None, known: PlanPool, monitor: Monitor
) -> tuple[Plan, Today]:
    if settings.method == "search":
        await_kernel(case.problem, settings, monitor)
    if plan is None:
        return propose(case.problem, settings, case.current_routes, monitor, known)
    today = current_status(case.problem, settings, case.current_routes, monitor)
    return PlanPool([today.plan, today.rerouted]).improve(plan), today
