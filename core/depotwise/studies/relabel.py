"""Results under other units. Units are labels, so nothing is solved or costed again."""

from copy import copy
from dataclasses import fields, replace
from typing import Any, TypeVar

from depotwise.costing.simulation import Risk
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.units import Units
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.today import Today
from depotwise.studies.what_if import Finding, Study

Results = TypeVar("Results")

_HOLDS_PLANS = Today | Sweep | Cell | Study | Finding | Risk


def relabelled(results: Results, units: Units) -> Results:
    """What has these units already is returned as it is, and what stands in several places stays one."""
    done: dict[int, Any] = {}

    def changed(value: Any) -> Any:
        match value:
            case Problem() if value.units != units:
                # A copy keeps its fingerprint and indexes, which are slow to make.
                problem = copy(value)
                vars(problem)["units"] = units
                return problem
            case Plan() if value.problem.units != units:
                return replace(value, problem=once(value.problem))
            case dict():
                return {key: once(each) for key, each in value.items()}
            case tuple() if any(once(each) is not each for each in value):
                return tuple(map(once, value))
        if isinstance(value, _HOLDS_PLANS):
            parts = {each.name: getattr(value, each.name) for each in fields(value)}
            if new := {name: once(part) for name, part in parts.items() if once(part) is not part}:
                return replace(value, **new)
        return value

    def once(value: Any) -> Any:
        if id(value) not in done:
            done[id(value)] = changed(value)
        return done[id(value)]

    relabelled: Results = once(results)
    return relabelled
