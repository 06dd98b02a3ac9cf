"""What a scenario holds. Saved work holds the same."""

from dataclasses import dataclass, field
from typing import Any

from depotwise.costing.simulation import Risk
from depotwise.model.case import Case
from depotwise.model.plan import Plan
from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise.studies.sweep import Sweep
from depotwise.studies.today import Today
from depotwise.studies.what_if import Study


@dataclass(frozen=True)
class SavedFile:
    name: str
    data: bytes = field(repr=False)


@dataclass(frozen=True, eq=False)
class SavedInputs:
    """The planner's files. `draft` is the dashboard's own JSON of how they are read and were edited.

    `base` is the example or scenario that they were added to, and `applied` the last case that they gave.
    """

    base: Case
    applied: Case
    files: tuple[SavedFile, ...]
    draft: dict[str, Any]


@dataclass(frozen=True)
class Visit:
    """The answer at a position of the settings other than the present one."""

    plan: Plan
    today: Today | None = None
    cut_short: bool = False


@dataclass(frozen=True)
class SavedStudy:
    """A study of the problem with this `fingerprint`. `key` is its name, and then its thresholds."""

    fingerprint: str
    settings: Settings
    key: tuple[str | float, ...]
    result: Sweep | Study | dict[str, Risk]


@dataclass(frozen=True)
class SavedWorkspace:
    """What the dashboard holds beyond a case and its plans. Of the `visits`, the latest comes last."""

    title: str = "Your data"
    view: str = "Plan"
    tiles: str | None = None
    chosen_units: Units | None = None
    rounds_confirmed: bool = False
    cut_short: bool = False
    before_what_ifs: Case | None = None
    inputs: SavedInputs | None = None
    visits: tuple[Visit, ...] = ()
    studies: tuple[SavedStudy, ...] = ()


@dataclass(frozen=True)
class Scenario:
    """`pinned` holds named plans, which may be plans of other problems."""

    case: Case
    settings: Settings
    plan: Plan | None
    today: Today | None = None
    pinned: tuple[tuple[str, Plan], ...] = ()
    sweep: Sweep | None = None
    workspace: SavedWorkspace | None = None
