"""`depotwise.solve` and `depotwise.sweep`."""

from __future__ import annotations

import json
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from depotwise.api.loading import load
from depotwise.api.result import Result
from depotwise.errors import ChangeSetting, DepotwiseError, Remedy, spelled_out
from depotwise.model.settings import Effort, Method, Settings, VehicleCost

if TYPE_CHECKING:
    from concurrent.futures import Executor
    from pathlib import Path

    from pandas import DataFrame

    from depotwise.model.case import Case


class Choices(TypedDict, total=False):
    """The settings beside the two thresholds. Each means what its command-line flag does."""

    vehicle_cost: VehicleCost
    rounds: float
    min_depots: int
    max_depots: int | None
    method: Method
    effort: Effort
    seconds: float | None
    seed: int
    threads: int | None
    together: float
    carrier_cost: float | None
    split_large: bool
    currency: str
    load_unit: str
    period: str


def solve(
    case: Case | str | Path | DataFrame,
    *,
    cr_vehicle: float = 0.6,
    cr_depot: float = 1.0,
    **settings: Unpack[Choices],
) -> Result:
    """Choose DCs, vehicles and routes for a case, or for a table of retailers alone.

    `cr_vehicle` and `cr_depot` are the least credibilities that a route fits its vehicle and that a DC's
    load fits the DC. The other settings are `vehicle_cost`, `rounds`, `min_depots`, `max_depots`,
    `method`, `effort` or `seconds`, `seed`, `threads`, `together`, `carrier_cost` and `split_large`.
    `currency`, `load_unit` and `period` label the figures.
    """
    from depotwise.storage.scenarios import Scenario
    from depotwise.studies.today import propose

    case, chosen = _prepared(case, {"cr_vehicle": cr_vehicle, "cr_depot": cr_depot, **settings})
    with _remedies_as_arguments():
        plan, today = propose(case.problem, chosen, case.current_routes)
    return Result(Scenario(case, chosen, plan, today))


def sweep(
    case: Case | str | Path | DataFrame,
    *,
    cr_vehicle: float | Iterable[float] | None = None,
    cr_depot: float | Iterable[float] = 1.0,
    executor: Executor | None = None,
    **settings: Unpack[Choices],
) -> DataFrame:
    """One row of costs and risk for each pair of thresholds; `cr_vehicle` defaults to 0.1, 0.2, ... 1.

    The solves run on `executor`, or else on local threads. A pair with no plan has a `reason`.
    """
    from depotwise.outputs.tables import sweep_table
    from depotwise.outputs.wording import rounds_warning
    from depotwise.studies.sweep import TENTHS, sweep_case

    case, chosen = _prepared(case, {**settings})
    if warning := rounds_warning(case.problem, chosen):
        warnings.warn(warning, stacklevel=2)
    with _remedies_as_arguments():
        table = sweep_case(
            case,
            chosen,
            TENTHS if cr_vehicle is None else _as_levels(cr_vehicle),
            _as_levels(cr_depot),
            executor=executor,
        )
    return sweep_table(table)


@contextmanager
def _remedies_as_arguments() -> Iterator[None]:
    try:
        yield
    except DepotwiseError as error:
        error.args = (f"{error}{spelled_out(error.remedies, _argument)}",)
        raise


def _argument(remedy: Remedy) -> str:
    if isinstance(remedy, ChangeSetting):
        return f"{remedy.name}={remedy.value!r}"
    options = {remedy.table: {"columns": dict.fromkeys(remedy.columns, "")}}
    return f"load(..., options={json.dumps(options)})"


def _as_levels(given: Any) -> list[float]:
    return [given] if isinstance(given, Real | str) else list(given)  # type: ignore[list-item]


def _prepared(given: Case | str | Path | DataFrame, choices: dict[str, Any]) -> tuple[Case, Settings]:
    from depotwise.inputs.units import with_units
    from depotwise.model.case import Case

    labels = {name: choices.pop(name, None) for name in ("currency", "load_unit", "period")}
    case = with_units(
        given if isinstance(given, Case) else load(given), **labels, rounds=choices.get("rounds")
    )
    return case, replace(case.settings, **choices)
