"""`depotwise.load` and `depotwise.example`."""

from __future__ import annotations

import json
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from depotwise.errors import InputError, name_some
from depotwise.inputs.findings import Choice, TableError, with_remedy
from depotwise.inputs.options import NUMERIC, READABLE, ReadOptions

if TYPE_CHECKING:
    from pandas import DataFrame

    from depotwise.model.case import Case

_READ_OPTIONS = (
    *("columns", "sheet", "encoding", "decimal", "coordinate_order", "spread", "skip_bad_rows"),
    *("demand_each", "repeats", "day", "depot_row", "times"),
)


def load(
    retailers: str | Path | DataFrame,
    depots: str | Path | DataFrame | None = None,
    vehicles: str | Path | DataFrame | None = None,
    *,
    demand: str | Path | DataFrame | None = None,
    current: str | Path | DataFrame | None = None,
    matrix: str | Path | DataFrame | None = None,
    roads: str | Path | None = None,
    detour: float = 1.0,
    options: Mapping[str, Mapping[str, Any]] | None = None,
    speed_kmh: float | None = None,
    service_min: float | None = None,
    shift_hours: float | None = None,
    currency: str | None = None,
    load_unit: str | None = None,
    period: str | None = None,
) -> Case:
    """Read tables into a case for `solve` and `sweep`. Missing depots and vehicles are suggested.

    `demand` is for retailers that have places only, and is joined to them by id or name.
    `options` says how to read a table, as in `{"retailers": {"columns": {"demand": "KG"}}}`.
    `speed_kmh`, `service_min` and `shift_hours` fill the empty cells of those columns.
    `currency`, `load_unit` and `period` label the figures, in place of what the headers say.
    The case's `notes` list the assumptions made; doubtful data also raises a Python warning.
    """
    from depotwise.inputs.load import load_case
    from depotwise.inputs.units import with_units
    from depotwise.inputs.usual_times import UsualTimes

    reading = {table: _read_options(table, chosen) for table, chosen in (options or {}).items()}
    try:
        case = load_case(
            retailers,
            depots,
            vehicles,
            demand=demand,
            current=current,
            matrix=matrix,
            roads=roads,
            detour=detour,
            options=reading,
            times=UsualTimes(speed_kmh, service_min, shift_hours),
        )
    except TableError as error:
        error.args = (with_remedy(error, _option_for),)
        raise
    for warning in case.warnings:
        warnings.warn(with_remedy(warning, _option_for), stacklevel=2)
    return with_units(case, currency, load_unit, period)


def example(name: str = "ardakan") -> Case:
    """A case that comes with Depotwise: "ardakan", "chain", "paper-30" or "paper-100"."""
    from depotwise.inputs.load import load_example

    return load_example(name)


def _read_options(table: str, chosen: Mapping[str, Any]) -> ReadOptions:
    if table not in READABLE:
        raise InputError(f"options names the table {table}. Use one of {', '.join(READABLE)}.")
    if unknown := [name for name in chosen if name not in _READ_OPTIONS]:
        raise InputError(f"There is no reading option {name_some(unknown)}. Use {', '.join(_READ_OPTIONS)}.")
    day = chosen.get("day")  # It may be a date.
    return ReadOptions(**{**chosen, "day": None if day is None else str(day)})


def _option_for(table: str, choice: Choice) -> str:
    """The argument that gives this answer for this table, ready to paste."""
    if choice.option == "skip_bad_rows":
        return f'options={{"{table}": {{"skip_bad_rows": True}}}}'
    if choice.option == "demand":
        return f"demand={choice.value}"
    value = json.loads(choice.value) if choice.option in NUMERIC else choice.value
    name, _, header = choice.value.partition("=")
    answer = {"columns": {name: header}} if choice.option == "column" else {choice.option: value}
    offered = answer.keys() <= set(_READ_OPTIONS)
    return f"options={json.dumps({table: answer}, ensure_ascii=False)}" if offered else ""
