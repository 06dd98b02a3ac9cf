"""Results under other units. Units are labels, so nothing needs solving again."""

from dataclasses import replace
from typing import TypeVar

from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.units import Units
from depotwise.studies.sweep import Sweep
from depotwise.studies.today import Today

Result = TypeVar("Result")


class Relabel:
    """Gives plans, today's status and sweeps these units. Plans that shared a problem still do."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._problems: dict[Problem, Problem] = {}

    def __call__(self, result: Result) -> Result:
        if isinstance(result, Plan) and result.problem.units != self._units:
            if result.problem not in self._problems:
                self._problems[result.problem] = replace(result.problem, units=self._units)
            return replace(result, problem=self._problems[result.problem])
        if isinstance(result, Today):
            return replace(result, plan=self(result.plan), rerouted=self(result.rerouted))
        if isinstance(result, Sweep):
            return replace(result, cells=tuple(replace(cell, plan=self(cell.plan)) for cell in result.cells))
        return result
