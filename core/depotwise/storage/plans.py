"""A plan as JSON. Reading takes its routes and settings, and costs them again."""

import json
import math
from dataclasses import asdict, fields, replace
from types import NoneType
from typing import Any

from depotwise.costing.evaluate import evaluate
from depotwise.model.plan import CostedRoute, Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.storage.stored import field, open_document, reporting_damage, texts

FORMAT = 1


def plan_to_json(plan: Plan) -> str:
    document = {
        "format": FORMAT,
        "kind": "plan",
        # The number of threads belongs to the machine: the same plan gives the same file on any.
        "settings": {key: value for key, value in asdict(plan.settings).items() if key != "threads"},
        "distances": plan.problem.distance_label,
        "cost": {**asdict(plan.cost), "total": plan.cost.total},
        "run_out_chance": plan.run_out_chance,
        "depots": [{**vars(depot), "load": depot.load._asdict()} for depot in plan.depots],
        "routes": [_route_record(route) for route in plan.routes],
        "violations": [asdict(violation) for violation in plan.violations],
        **solver_claims(plan),
    }
    return json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False, default=plain_number) + "\n"


def plan_from_json(text: str | bytes, problem: Problem, name: str = "The plan file") -> Plan:
    document = open_document(text, name, "plan", FORMAT)
    with reporting_damage(name):
        settings, routes = read_settings(document), read_routes(document)
        claims = read_claims(document)
    plan = evaluate(problem, routes, settings)
    # A bound or proof is about the inputs that were solved, and these may be others.
    stored = document.get("cost")
    total = stored.get("total") if isinstance(stored, dict) else None
    unchanged = isinstance(total, float) and math.isclose(total, plan.cost.total, rel_tol=1e-9)
    return replace(plan, **claims) if unchanged else plan


def plain_number(value: Any) -> Any:
    """NumPy's scalars, which a caller may have put into settings or tables, as Python's."""
    return value.item()


def solver_claims(plan: Plan) -> dict[str, Any]:
    bound = plan.bound if plan.bound is not None and math.isfinite(plan.bound) else None
    return {"bound": bound, "proven": plan.proven, "notes": plan.notes}


def read_claims(record: dict[str, Any]) -> dict[str, Any]:
    return {
        "bound": field(record, "bound", float, NoneType),
        "proven": bool(field(record, "proven", bool, NoneType)),
        "notes": texts(record, "notes") if "notes" in record else (),
    }


def read_settings(record: object) -> Settings:
    stored = field(record, "settings", dict)
    return Settings(**{each.name: stored[each.name] for each in fields(Settings) if each.name in stored})


def read_routes(record: object, key: str = "routes") -> tuple[Route, ...]:
    return tuple(
        Route(field(route, "depot", str), field(route, "vehicle", str), texts(route, "stops"))
        for route in field(record, key, list)
    )


def _route_record(route: CostedRoute) -> dict[str, Any]:
    return {**vars(route), "load": route.load._asdict()}
