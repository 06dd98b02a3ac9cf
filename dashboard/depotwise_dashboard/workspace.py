"""Everything that one browser tab holds. It knows nothing of Streamlit, and tabs share none of it."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from depotwise.model.case import Case
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.units import Units
from depotwise.solvers.contract import Monitor
from depotwise.storage.contents import SavedInputs, SavedStudy, SavedWorkspace, Scenario, Visit
from depotwise.studies.relabel import relabelled
from depotwise.studies.sweep import Sweep
from depotwise.studies.today import Today
from depotwise.studies.what_if import Study
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.keeper import Keeper
from depotwise_dashboard.memory import Answer, scope, trim
from depotwise_dashboard.planning import Planning
from depotwise_dashboard.views import VIEWS

if TYPE_CHECKING:
    from depotwise_dashboard.data.draft import Draft

Result = TypeVar("Result")

_MOST_SCOPES = 8
# Of the positions visited earlier, 20 are saved for 10,000 retailers.
_MOST_SAVED_STOPS = 200_000


class Workspace(Planning):
    """The inputs, the settings, and the results for them.

    `revision` rises whenever the case is replaced, so it can key widgets that show the case.
    """

    def __init__(self, case: Case, title: str = "Your data") -> None:
        super().__init__(case, case.settings)
        self.title = title
        self.view = "Plan"
        self.revision = 0
        self.pinned: tuple[tuple[str, Plan], ...] = ()
        self.before_what_ifs: Case | None = None
        self.study: Job | None = None
        self.tiles: str | None = None
        self.chosen_units: Units | None = None
        self.rounds_confirmed = False
        self.draft: Draft | None = None
        self.inputs_to_restore: SavedInputs | None = None
        self.keeper: Keeper | None = None
        self._studies: dict[Any, dict[Hashable, Any]] = {}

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
        relabel = case.problem.units != self.problem.units
        self.case, self.title, self.before_what_ifs = case, title or self.title, None
        self.revision += 1
        if relabel:
            self._relabel_results()

    def _relabel_results(self) -> None:
        """Pinned plans of other places keep their own units."""
        first = self.problem.points[0]
        pins = {name: plan for name, plan in self.pinned if (plan.problem.points[0] == first).all()}
        self._studies, pins = relabelled((self._studies, pins), self.problem.units)
        self.pinned = tuple((name, pins.get(name, plan)) for name, plan in self.pinned)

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
            self.studies["sweep"] = relabelled(sweep.improved(self.known), self.problem.units)

    def run_job(self, label: str, work: Callable[[Monitor], Result], done: Callable[[Result], None]) -> None:
        """Start `work` on a thread. The shell shows its progress, a stop button and any error.

        `work` must not call Streamlit. Its result goes to `done`, and the page is drawn again; if the case
        or a setting other than a threshold changes first, the work is stopped and dropped.
        """
        if self.study:
            self.study.stop()

        def finish(result: Result) -> None:
            done(relabelled(result, self.problem.units))

        self.study = Job(label, work, finish, scope(self.problem, self.settings))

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

    def begin_other_work(self) -> None:
        """What follows is saved apart, and the work so far stays as it was last saved."""
        self.keeper = None

    def scenario(self) -> Scenario:
        """All of it as frozen values, at little cost. Results for undone or earlier inputs are left out."""
        plan, before = self.plan, self.before_what_ifs
        problems = [self.problem, self.planned]
        if before:
            problems += [before.problem, *(each.problem for each in [self.plan_before_what_ifs] if each)]
        in_use = {problem.fingerprint for problem in problems}
        visits = [
            Visit(each.plan, each.today, each.cut_short)
            for each in self.answers()
            if each.plan is not plan and each.plan.problem.fingerprint in in_use
        ]
        sweep, draft = self.sweep, self.draft
        studies = [
            SavedStudy(fingerprint, settings, key if isinstance(key, tuple) else (str(key),), result)
            for (fingerprint, settings), results in list(self._studies.items())
            for key, result in list(results.items())
            if fingerprint in in_use and result is not sweep and _is_saved(key, result)
        ]
        saved = SavedWorkspace(
            title=self.title,
            view=self.view,
            tiles=self.tiles,
            chosen_units=self.chosen_units,
            rounds_confirmed=self.rounds_confirmed,
            cut_short=self.cut_short,
            before_what_ifs=before,
            inputs=draft.saved() if draft and draft.follows(self.case) else self.inputs_to_restore,
            visits=tuple(visits[-max(_MOST_SAVED_STOPS // len(self.problem.retailers), 1) :]),
            studies=tuple(studies),
        )
        return Scenario(self.case, self.settings, plan, self.today, self.pinned, sweep, saved)

    def reopen(self, scenario: Scenario, title: str | None = None) -> None:
        """Show a scenario exactly as it was, without solving. It is other work than that shown so far."""
        saved = scenario.workspace or SavedWorkspace()
        self.begin_other_work()
        self.case, self.settings, self.pinned = scenario.case, scenario.settings, scenario.pinned
        self.title, self.before_what_ifs = title or saved.title, saved.before_what_ifs
        self.view = saved.view if saved.view in VIEWS else "Plan"
        self.tiles = saved.tiles if scenario.workspace else self.tiles
        self.chosen_units, self.rounds_confirmed = saved.chosen_units, saved.rounds_confirmed
        self.draft, self.inputs_to_restore = None, saved.inputs
        self.revision += 1
        answers = [Answer(each.plan, each.today, each.cut_short) for each in saved.visits]
        if scenario.plan:
            untold = None if scenario.workspace else Today(None, "", "The scenario has no current status.")
            answers.append(Answer(scenario.plan, scenario.today or untold, saved.cut_short))
        self.restore([*answers, *map(Answer, scenario.sweep.plans if scenario.sweep else ())])
        self._studies = {}
        for study in saved.studies:
            key = study.key if len(study.key) > 1 else study.key[0]
            self._studies.setdefault((study.fingerprint, study.settings), {})[key] = study.result
        self.studies["sweep"] = scenario.sweep


def _is_saved(key: Hashable, result: object) -> bool:
    """The phases of the paper's method are not: they are made again when they are next shown."""
    return key == "risk" or isinstance(result, Sweep | Study)
