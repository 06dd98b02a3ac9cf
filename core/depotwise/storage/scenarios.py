"""The scenario file: inputs, settings and plans, which reopen as they were without solving.

Plans are stored as routes and costed again on opening, so a figure can never disagree with its inputs.
"""

import json
from dataclasses import asdict, dataclass, replace
from types import NoneType
from typing import Any

from depotwise.costing.evaluate import evaluate
from depotwise.model.case import Case
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.storage.plans import plain_number, read_claims, read_routes, read_settings, solver_claims
from depotwise.storage.problems import ProblemWriter, read_problems
from depotwise.storage.stored import field, open_document, pick, reporting_damage, texts
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.today import Today

FORMAT = 1


@dataclass(frozen=True)
class Scenario:
    """`pinned` holds named plans, which may be plans of other problems."""

    case: Case
    settings: Settings
    plan: Plan | None
    today: Today | None = None
    pinned: tuple[tuple[str, Plan], ...] = ()
    sweep: Sweep | None = None


def scenario_to_json(scenario: Scenario) -> str:
    problems, case, today = ProblemWriter(), scenario.case, scenario.today

    def stored(plan: Plan | None) -> dict[str, Any] | None:
        return None if plan is None else _plan_record(plan, problems)

    document = {
        "format": FORMAT,
        "kind": "scenario",
        "settings": asdict(scenario.settings),
        "case": {
            "problem": problems.add(case.problem),
            "current_routes": [_route_record(route) for route in case.current_routes],
            "notes": case.notes,
            "warnings": case.warnings,
            "vehicle_cost": case.vehicle_cost,
        },
        "plan": stored(scenario.plan),
        "today": today and {**vars(today), "plan": stored(today.plan), "rerouted": stored(today.rerouted)},
        "pinned": [{"name": name, "plan": stored(plan)} for name, plan in scenario.pinned],
        "sweep": scenario.sweep
        and [{**vars(cell), "plan": stored(cell.plan)} for cell in scenario.sweep.cells],
        **problems.stored,
    }
    return json.dumps(document, ensure_ascii=False, allow_nan=False, default=plain_number) + "\n"


def scenario_from_json(data: str | bytes, name: str) -> Scenario:
    """Open a scenario, or raise `InputError` about the file `name`."""
    document = open_document(data, name, "scenario", FORMAT)
    with reporting_damage(name):
        problems = read_problems(document)
        today, cells = field(document, "today", dict, NoneType), field(document, "sweep", list, NoneType)
        pinned = field(document, "pinned", list)
        return Scenario(
            _case(field(document, "case", dict), problems),
            read_settings(document),
            _plan_if_any(document, "plan", problems),
            None if today is None else _today(today, problems),
            tuple((field(pin, "name", str), _plan(field(pin, "plan", dict), problems)) for pin in pinned),
            None if cells is None else Sweep(tuple(_cell(cell, problems) for cell in cells)),
        )


def _route_record(route: Route) -> dict[str, Any]:
    return {"depot": route.depot, "vehicle": route.vehicle, "stops": route.stops}


def _plan_record(plan: Plan, problems: ProblemWriter) -> dict[str, Any]:
    return {
        "problem": problems.add(plan.problem),
        "settings": asdict(plan.settings),
        "routes": [_route_record(route) for route in plan.routes],
        **solver_claims(plan),
    }


def _plan(record: dict[str, Any], problems: list[Problem]) -> Plan:
    plan = evaluate(pick(record, "problem", problems), read_routes(record), read_settings(record))
    return replace(plan, **read_claims(record))


def _plan_if_any(holder: object, key: str, problems: list[Problem]) -> Plan | None:
    record = field(holder, key, dict, NoneType)
    return None if record is None else _plan(record, problems)


def _case(record: dict[str, Any], problems: list[Problem]) -> Case:
    vehicle_cost = Settings(vehicle_cost=field(record, "vehicle_cost", str)).vehicle_cost
    routes = read_routes(record, "current_routes")
    return Case(
        pick(record, "problem", problems),
        routes,
        texts(record, "notes"),
        texts(record, "warnings"),
        vehicle_cost,
    )


def _today(record: dict[str, Any], problems: list[Problem]) -> Today:
    plan, rerouted = (_plan_if_any(record, key, problems) for key in ("plan", "rerouted"))
    return Today(plan, field(record, "label", str), field(record, "reason", str), rerouted)


def _cell(record: object, problems: list[Problem]) -> Cell:
    at = Settings(cr_vehicle=field(record, "cr_vehicle", float), cr_depot=field(record, "cr_depot", float))
    return Cell(
        at.cr_vehicle, at.cr_depot, _plan_if_any(record, "plan", problems), field(record, "reason", str)
    )
