"""What an export is made from."""

from dataclasses import dataclass

from depotwise.model.history import History
from depotwise.model.plan import Plan
from depotwise.outputs import wording
from depotwise.outputs.replay import OwnDays
from depotwise.outputs.times import long_day_warning
from depotwise.studies.sweep import Sweep
from depotwise.studies.today import Today

_LEADING = 3


@dataclass(frozen=True)
class Results:
    """A proposed plan with what it is compared to.

    `notes` are the assumptions behind its inputs, and `data_warnings` what looked wrong in them.
    """

    plan: Plan
    today: Today | None = None
    sweep: Sweep | None = None
    notes: tuple[str, ...] = ()
    history: History | None = None
    data_warnings: tuple[str, ...] = ()

    @property
    def today_plan(self) -> Plan | None:
        return self.today.plan if self.today else None

    def own_days(self) -> OwnDays:
        return OwnDays.of(self.history, self.plan, self.today_plan)

    @property
    def warnings(self) -> list[str]:
        """What a reader must know before relying on the figures."""
        plan, today = self.plan, self.today_plan
        lines = (
            wording.provisional_sentence(plan, today),
            wording.rounds_warning(plan.problem, plan.settings),
            long_day_warning(plan, today),
        )
        return list(filter(None, lines))

    @property
    def leading_warnings(self) -> list[str]:
        """For the top of a report, where a long list about the data would push the figures out of sight."""
        shown, rest = self.data_warnings[:_LEADING], self.data_warnings[_LEADING:]
        more = [f"{wording.counted(len(rest), 'more warning')}: see Assumptions."] if rest else []
        return [*self.warnings, *shown, *more]

    @property
    def all_notes(self) -> list[str]:
        of_today = self.today_plan.notes if self.today_plan else ()
        return list(dict.fromkeys([*self.notes, *self.data_warnings, *self.plan.notes, *of_today]))
