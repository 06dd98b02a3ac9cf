"""The scenario file: inputs, settings and plans, which reopen as they were without solving.

Plans are stored as routes and costed again on opening, so a figure can never disagree with its inputs.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import Any

import msgspec

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.model.case import Case
from depotwise.model.history import History
from depotwise.model.plan import Firmness, Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.storage.migrations import FORMAT, migrate
from depotwise.storage.plans import json_text, solver_claims
from depotwise.storage.problems import ProblemWriter, read_problems
from depotwise.storage.rows import from_row, from_rows, pick, to_row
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


@dataclass(frozen=True)
class _StoredPlan:
    problem: Problem
    settings: Settings
    routes: tuple[Route, ...]
    bound: float | None = None
    proven: bool = False
    notes: tuple[str, ...] = ()
    firmness: Firmness | None = None
    provisional: bool = False


@dataclass(frozen=True)
class _Pin:
    name: str
    plan: Plan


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
            case History():
                return to_row(value)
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
        return _scenario(document)
    except (ValueError, OverflowError, msgspec.ValidationError) as error:
        raise InputError(
            f"{name} is damaged: {str(error).rstrip('.')}. Open an earlier copy, or save it again. "
            "If a newer Depotwise saved it, update this one."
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


def _scenario(document: dict[str, Any]) -> Scenario:
    problem = partial(pick, read_problems(document))
    settings, routes = partial(from_row, Settings), partial(from_rows, Route)
    history = _if_any(partial(from_row, History))

    def plan(row: Any) -> Plan:
        firmness = _if_any(partial(from_row, Firmness))
        stored = from_row(
            _StoredPlan, row, problem=problem, settings=settings, routes=routes, firmness=firmness
        )
        costed = evaluate(stored.problem, stored.routes, stored.settings)
        claims = ("bound", "proven", "notes", "firmness", "provisional")
        return replace(costed, **{name: getattr(stored, name) for name in claims})

    return from_row(
        Scenario,
        {each.name: document[each.name] for each in fields(Scenario) if each.name in document},
        case=partial(from_row, Case, problem=problem, current_routes=routes, history=history),
        settings=settings,
        plan=_if_any(plan),
        today=_if_any(partial(from_row, Today, plan=_if_any(plan), rerouted=_if_any(plan))),
        pinned=lambda rows: tuple((pin.name, pin.plan) for pin in from_rows(_Pin, rows, plan=plan)),
        sweep=_if_any(lambda rows: Sweep(from_rows(Cell, rows, plan=_if_any(plan)))),
    )


def _if_any(read: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda stored: None if stored is None else read(stored)
