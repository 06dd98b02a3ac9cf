"""A scenario as plain JSON, and back.

A plan is stored as its routes and costed again on opening, so a figure can never disagree with its inputs.
Saved work, which nobody edits and which must open at once, stores the figures too.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cache, partial
from typing import Any

import msgspec
import numpy as np

from depotwise.costing.evaluate import evaluate
from depotwise.costing.simulation import Punctuality, Risk
from depotwise.model.case import Case
from depotwise.model.history import History
from depotwise.model.plan import Cost, CostedRoute, Firmness, OpenDepot, Plan, Route, Violation
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise.storage.contents import SavedFile, SavedInputs, SavedStudy, SavedWorkspace, Scenario, Visit
from depotwise.storage.migrations import FORMAT
from depotwise.storage.packing import Packer, unpack
from depotwise.storage.plans import solver_claims
from depotwise.storage.problems import ProblemWriter, read_problems
from depotwise.storage.rows import from_row, from_rows, pick, to_row
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.today import Today
from depotwise.studies.what_if import Finding, Study

# No more than this is ever unpacked from one value inside a document.
MOST_PACKED_BYTES = 50 * 2**20

_CLAIMS = ("bound", "proven", "notes", "firmness", "provisional")
_ROWS = Settings | Today | Cell | Units | SavedWorkspace | Visit | SavedStudy | Study | Finding | Punctuality


@dataclass(frozen=True)
class _StoredPlan:
    problem: Problem
    settings: Settings
    routes: tuple[Route, ...] = ()
    figures: bytes | None = None
    bound: float | None = None
    proven: bool = False
    notes: tuple[str, ...] = ()
    firmness: Firmness | None = None
    provisional: bool = False


class _Routes(msgspec.Struct):
    routes: tuple[Route, ...]


class _Figures(msgspec.Struct):
    routes: tuple[CostedRoute, ...]
    depots: tuple[OpenDepot, ...]
    cost: Cost
    violations: tuple[Violation, ...]


@dataclass(frozen=True)
class _Pin:
    name: str
    plan: Plan


def to_document(scenario: Scenario, packer: Packer, *, figures: bool = False) -> dict[str, Any]:
    problems = ProblemWriter(packer)

    def packed(owner: object, make: Callable[[], Any]) -> Any:
        return packer.pack(owner, make).value

    def routes(each: tuple[Route, ...]) -> Any:
        return packed(each, lambda: [to_row(route.bare()) for route in each])

    def stored(value: Any) -> Any:
        match value:
            case Problem():
                return problems.add(value)
            case Plan():
                row = stored({"problem": value.problem, "settings": value.settings})
                if figures:
                    return row | {"figures": packed(value, partial(_figures, value))} | solver_claims(value)
                return row | {"routes": routes(value.routes)} | solver_claims(value)
            case Case():
                row = stored(to_row(value) | {"current_routes": ()})
                return row | {"current_routes": routes(value.current_routes)}
            case History():
                return packed(value, partial(to_row, value))
            case Sweep():
                return stored(value.cells)
            case Risk():
                return {"plan": stored(value.plan), "days": packed(value, partial(_days, value))}
            case SavedFile():
                return {"name": value.name, "data": packed(value.data, lambda: value.data)}
            case SavedInputs():
                return stored(vars(value) | {"draft": None}) | {"draft": packed(value, lambda: value.draft)}
            case dict():
                return {name: stored(part) for name, part in value.items()}
            case tuple() | list():
                return list(map(stored, value))
        return stored(to_row(value)) if isinstance(value, _ROWS) else value

    pinned = [{"name": name, "plan": plan} for name, plan in scenario.pinned]
    parts = stored(vars(scenario) | {"pinned": pinned})
    if scenario.workspace is None:
        del parts["workspace"]
    return {"format": FORMAT, "kind": "scenario", **parts, **problems.stored}


def _figures(plan: Plan) -> bytes:
    figures = _Figures(plan.routes, plan.depots, plan.cost, plan.violations)
    return msgspec.json.encode(figures, enc_hook=np.generic.item)


def _days(risk: Risk) -> dict[str, Any]:
    punctuality = risk.punctuality and to_row(risk.punctuality)
    row = {name: value for name, value in vars(risk).items() if name != "plan"}
    return row | {"day_costs": risk.day_costs.tolist(), "punctuality": punctuality}


def from_document(document: dict[str, Any], *, figures: bool = False) -> Scenario:
    """With `figures`, those that were stored are taken as they are."""
    problem = partial(pick, read_problems(document))
    settings, routes = partial(from_row, Settings), partial(from_rows, Route)
    history = _if_any(partial(from_row, History))
    case = partial(from_row, Case, problem=problem, current_routes=routes, history=history)
    # A plan that stands in several places is costed once, and stays one plan.
    costed = cache(partial(_costed, trusted=figures))

    def plan(row: Any) -> Plan:
        readers: dict[str, Callable[[Any], object]] = {
            "firmness": _if_any(partial(from_row, Firmness)),
            "figures": partial(unpack, most=MOST_PACKED_BYTES, what="plans"),
        }
        stored = from_row(_StoredPlan, row, problem=problem, settings=settings, routes=routes, **readers)
        if "routes" not in row and "figures" not in row:
            raise ValueError("a plan has no routes")
        return costed(stored)

    def sweep(rows: Any) -> Sweep:
        return Sweep(from_rows(Cell, rows, plan=_if_any(plan)))

    def study(row: Any) -> SavedStudy:
        saved = from_row(SavedStudy, row, settings=settings, result=lambda result: result)
        name, stored = str(pick(saved.key, 0)), row["result"]
        if name.endswith("sweep"):
            return replace(saved, result=sweep(stored))
        if name == "risk":
            risks = msgspec.convert(stored, dict[str, _StoredRisk]).items()
            return replace(saved, result={label: _risk(plan(each.plan), each.days) for label, each in risks})
        findings = partial(from_rows, Finding, plan=_if_any(plan))
        return replace(saved, result=from_row(Study, stored, best=plan, findings=findings))

    today = _if_any(partial(from_row, Today, plan=_if_any(plan), rerouted=_if_any(plan)))
    files = partial(from_rows, SavedFile, data=partial(unpack, most=MOST_PACKED_BYTES, what="files"))
    workspace = partial(
        from_row,
        SavedWorkspace,
        chosen_units=_if_any(partial(from_row, Units)),
        before_what_ifs=_if_any(case),
        inputs=_if_any(partial(from_row, SavedInputs, base=case, applied=case, files=files)),
        visits=partial(from_rows, Visit, plan=plan, today=today),
        studies=lambda rows: tuple(map(study, msgspec.convert(rows, list))),
    )
    return from_row(
        Scenario,
        {each.name: document[each.name] for each in fields(Scenario) if each.name in document},
        case=case,
        settings=settings,
        plan=_if_any(plan),
        today=today,
        pinned=lambda rows: tuple((pin.name, pin.plan) for pin in from_rows(_Pin, rows, plan=plan)),
        sweep=_if_any(sweep),
        workspace=_if_any(workspace),
    )


def _costed(stored: _StoredPlan, trusted: bool) -> Plan:
    claims = {name: getattr(stored, name) for name in _CLAIMS}
    if stored.figures and trusted:
        figures = msgspec.structs.asdict(msgspec.json.decode(stored.figures, type=_Figures))
        return Plan(stored.problem, stored.settings, **figures, **claims)
    routes = msgspec.json.decode(stored.figures, type=_Routes).routes if stored.figures else stored.routes
    return replace(evaluate(stored.problem, routes, stored.settings), **claims)


class _StoredRisk(msgspec.Struct):
    plan: Any
    days: dict[str, Any]


def _risk(plan: Plan, days: dict[str, Any]) -> Risk:
    risk = from_row(
        Risk,
        days | {"plan": None},
        plan=lambda _: plan,
        day_costs=lambda costs: np.array(msgspec.convert(costs, list[float])),
        punctuality=_if_any(partial(from_row, Punctuality)),
    )
    retailers = {*risk.run_outs, *(risk.punctuality.late_at if risk.punctuality else ())}
    known = retailers <= plan.problem.retailer_index.keys() and {*risk.depot_shortages} <= {*plan.depot_ids}
    if not (known and len(risk.day_costs) and len(risk.route_refills) == len(plan.routes)):
        raise ValueError("its simulated days do not belong to its plans")
    return risk


def _if_any(read: Callable[[Any], object]) -> Callable[[Any], object]:
    return lambda stored: None if stored is None else read(stored)
