"""A plan as JSON, for other programs. It stays format 1, so it may gain keys and never lose one."""

import json
import math
from dataclasses import asdict
from typing import Any

import numpy as np

from depotwise.costing.fullness import filled_by
from depotwise.model.fuzzy import Triangle
from depotwise.model.plan import CostedRoute, Plan
from depotwise.studies.delays import delays_in


def plan_to_json(plan: Plan) -> str:
    document = {
        "format": 1,
        "kind": "plan",
        # The number of threads belongs to the machine: the same plan gives the same file on any.
        "settings": {key: value for key, value in asdict(plan.settings).items() if key != "threads"},
        "distances": plan.problem.distance_label,
        "cost": {**asdict(plan.cost), "total": plan.cost.total},
        "run_out_chance": plan.run_out_chance,
        "run_outs_a_day": plan.run_outs_a_day,
        **{delay.key: delay.of(plan) for delay in delays_in(plan.problem)},
        "depots": [{**vars(depot), "load": depot.load._asdict()} for depot in plan.depots],
        "routes": [_route(plan, route) for route in plan.routes],
        **(
            {"shifts": [{**vars(each), "hours": each.hours} for each in plan.shifts]}
            if plan.problem.timed
            else {}
        ),
        "carrier": list(plan.carrier),
        "violations": [asdict(violation) for violation in plan.violations],
        **solver_claims(plan),
    }
    return json_text(document, indent=2)


def _route(plan: Plan, route: CostedRoute) -> dict[str, Any]:
    """Without the figures of rules that are not used."""
    figures = {name: value for name, value in vars(route).items() if value is not None}
    triangles = {name: value._asdict() for name, value in figures.items() if isinstance(value, Triangle)}
    if route.volume:
        figures["filled_by"] = filled_by(plan, route)
    return figures | triangles | ({"times": vars(route.times)} if route.times else {})


def solver_claims(plan: Plan) -> dict[str, Any]:
    bound = plan.bound if plan.bound is not None and math.isfinite(plan.bound) else None
    firmness = {"firmness": asdict(plan.firmness)} if plan.firmness else {}
    provisional = {"provisional": True} if plan.provisional else {}
    return {"bound": bound, "proven": plan.proven, "notes": plan.notes, **firmness, **provisional}


def json_text(document: dict[str, Any], indent: int | None = None) -> str:
    # A caller may have put NumPy's scalars into settings or tables.
    text = json.dumps(document, indent=indent, ensure_ascii=False, allow_nan=False, default=np.generic.item)
    return text + "\n"
