"""Studies and pinned plans under other units. They change no figure, so nothing is costed again."""

from copy import copy
from dataclasses import fields, replace
from typing import Any, TypeVar

from depotwise.costing.simulation import Risk
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.units import Units
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.what_if import Finding, Study

Results = TypeVar("Results")

_HOLDS_PLANS = Sweep | Cell | Study | Finding | Risk


def relabelled(results: Results, units: Units) -> Results:
    """A plan or a problem that stands in several places stays one."""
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
            case tuple():
                return tuple(map(once, value))
        if isinstance(value, _HOLDS_PLANS):
            return replace(value, **{each.name: once(getattr(value, each.name)) for each in fields(value)})
        return value

    def once(value: Any) -> Any:
        if id(value) not in done:
            done[id(value)] = changed(value)
        return done[id(value)]

    relabelled: Results = once(results)
    return relabelled
