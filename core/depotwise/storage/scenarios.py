"""The scenario file: inputs, settings and plans, which reopen as they were without solving.

Plans are stored as routes and costed again on opening, so a figure can never disagree with its inputs.
"""

import json
from dataclasses import dataclass, replace
from typing import Any

import msgspec

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.model.case import Case
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings, VehicleCost
from depotwise.storage.migrations import FORMAT, migrate
from depotwise.storage.plans import json_text, solver_claims
from depotwise.storage.problems import ProblemWriter, StoredArray, StoredProblem, read_problems
from depotwise.storage.rows import Row, Stored, from_rows, pick, to_row
from depotwise.studies.pool import NoPlanKind
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.today import Today


@dataclass(frozen=True)
class Scenario:
    """`pinned` holds named plans, which may be plans of other problems."""

    case: Case
    settings: Settings
    plan: Plan | None
    today: Today | None = None
    pinned: tuple[tuple[str, Plan], ...] = ()
    sweep: Sweep | None = None


class _Case(Stored):
    problem: int
    current_routes: tuple[Row, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    vehicle_cost: VehicleCost = "per-trip"


class _Plan(Stored):
    problem: int
    settings: Row
    routes: list[Row]
    bound: float | None = None
    proven: bool = False
    notes: tuple[str, ...] = ()


class _Outcome(Stored, kw_only=True):
    plan: _Plan | None = None
    reason: str = ""
    kind: NoPlanKind | None = None


class _Today(_Outcome):
    label: str
    rerouted: _Plan | None = None


class _Cell(_Outcome):
    cr_vehicle: float
    cr_depot: float

    def __post_init__(self) -> None:
        Settings(cr_vehicle=self.cr_vehicle, cr_depot=self.cr_depot)  # Refuses what is no threshold.


class _Pin(Stored):
    name: str
    plan: _Plan


class _File(Stored):
    format: int
    kind: str
    settings: Row
    case: _Case
    problems: list[StoredProblem]
    tables: list[list[Row]]
    arrays: list[StoredArray] = msgspec.field(default_factory=list)
    plan: _Plan | None = None
    today: _Today | None = None
    pinned: tuple[_Pin, ...] = ()
    sweep: list[_Cell] | None = None


def scenario_to_json(scenario: Scenario) -> str:
    problems = ProblemWriter()

    def stored(value: Any) -> Any:
        match value:
            case Problem():
                return problems.add(value)
            case Plan():
                parts = {"problem": value.problem, "settings": value.settings, "routes": value.routes}
                return stored(parts | solver_claims(value))
            case Route():
                return to_row(value.bare())
            case Sweep():
                return stored(value.cells)
            case Settings() | Case() | Today() | Cell():
                return stored(to_row(value))
            case dict():
                return {name: stored(part) for name, part in value.items()}
            case tuple() | list():
                return list(map(stored, value))
        return value

    pinned = [{"name": name, "plan": plan} for name, plan in scenario.pinned]
    parts = stored(vars(scenario) | {"pinned": pinned})
    return json_text({"format": FORMAT, "kind": "scenario", **parts, **problems.stored})


def scenario_from_json(data: str | bytes, name: str) -> Scenario:
    """Open a scenario, or raise `InputError` about the file `name`."""
    document = _parse(data, name)
    try:
        migrate(document)
        return _scenario(msgspec.convert(document, _File))
    except (ValueError, OverflowError, msgspec.ValidationError) as error:
        raise InputError(
            f"{name} is damaged: {str(error).rstrip('.')}. Open an earlier copy, or save it again."
        ) from error


def _parse(data: str | bytes, name: str) -> dict[str, Any]:
    """Refuses a file of another kind or of a newer format."""
    remedy = "Choose a scenario file that Depotwise saved."
    if not data.strip():
        raise InputError(f"{name} is empty. {remedy}")
    try:
        # An editor may have saved it with a byte order mark, or as UTF-16.
        text = data if isinstance(data, str) else data.decode(json.detect_encoding(data))
        document = msgspec.json.decode(text.removeprefix("\ufeff"))
    except (ValueError, RecursionError, msgspec.DecodeError) as error:
        raise InputError(f"{name} is not a scenario file, or it is damaged or cut short. {remedy}") from error
    if not isinstance(document, dict) or type(document.get("format")) is not int or document["format"] < 1:
        raise InputError(f"{name} is not a scenario file: it has no format number. {remedy}")
    if (kind := document.get("kind", "plan")) != "scenario":
        raise InputError(f"{name} is not a scenario file{', but a plan file' * (kind == 'plan')}. {remedy}")
    if document["format"] > FORMAT:
        raise InputError(
            f"{name} was saved by a newer Depotwise: it has format {document['format']}, and this version "
            f"reads up to format {FORMAT}. Update Depotwise to open it."
        )
    return document


def _scenario(file: _File) -> Scenario:
    problems = read_problems(file.problems, file.tables, file.arrays)

    def plan(stored: _Plan) -> Plan:
        [settings] = from_rows(Settings, [stored.settings])
        costed = evaluate(pick(problems, stored.problem), from_rows(Route, stored.routes), settings)
        return replace(costed, bound=stored.bound, proven=stored.proven, notes=stored.notes)

    def values(stored: Stored, **read: object) -> dict[str, Any]:
        given = msgspec.structs.asdict(stored)
        return {name: plan(each) if isinstance(each, _Plan) else each for name, each in given.items()} | read

    routes = from_rows(Route, file.case.current_routes)
    return Scenario(
        Case(**values(file.case, problem=pick(problems, file.case.problem), current_routes=routes)),
        from_rows(Settings, [file.settings])[0],
        plan(file.plan) if file.plan else None,
        Today(**values(file.today)) if file.today else None,
        tuple((pin.name, plan(pin.plan)) for pin in file.pinned),
        None if file.sweep is None else Sweep(tuple(Cell(**values(cell)) for cell in file.sweep)),
    )
