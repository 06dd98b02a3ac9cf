"""Columns that a plan can do without. A file may have them for other reasons, so they never stop it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median
from typing import Any

from depotwise.inputs.fields.durations import SECONDS_IN, in_miles, parse_seconds, split_speed, time_unit
from depotwise.inputs.fields.lengths import KM_IN
from depotwise.inputs.fields.words import BLANKS, is_blank
from depotwise.inputs.files.grid import Cell, text_of
from depotwise.inputs.findings import Question
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.measures import volume_unit
from depotwise.model.column import SPACE, Column

# Beyond these, a column that names no unit is probably in a smaller one.
_MOST_USUAL = {"service_min": 180, "load_min": 180, "shift_hours": 72}


@contextmanager
def forgiving(cells: Cells, field: str) -> Iterator[None]:
    """Turns faults into a warning, and drops a column that is mostly bad, unless the planner named it."""
    if field in cells.options.columns:
        yield
        return
    before, header = len(cells.faults), cells.header(field)
    try:
        yield
    except Question as question:
        cells.leave_out(field, "its decimal mark is unclear.", *question.choices)
    faults, cells.faults = cells.faults[before:], cells.faults[:before]
    if not (faults and cells.has(field)):
        return
    first, bad = faults[0], {fault.row for fault in faults}
    filled = sum(cell not in BLANKS for cell in cells.raw(field)) + len(cells.table.bulk or ())
    if 2 * len(bad) > filled:
        cells.leave_out(field, f"it cannot be read. In row {first.row}: {first.message}")
    else:
        indexes = [index for index, row in enumerate(cells.table.rows) if row.number in bad]
        where = f" In row {first.row}:" * (len(bad) > 1)
        text = f"{header} cannot be used, and counts as empty.{where} {first.message}"
        cells.warn(text, indexes, *cells.ignoring(field))


def read_dispensable(cells: Cells, column: Column) -> list[Any]:
    """In the column's own unit. Afterwards the table may no longer have it."""
    name, header = column.name, cells.header(column.name)
    raw = ["" if is_blank(cell, math.inf) else cell for cell in cells.raw(name)]
    values: list[Any] = []
    with forgiving(cells, name):
        if column.unit in SECONDS_IN:
            values = _durations(cells, column, raw)
        else:
            values = _speeds(cells, column, raw) if name == "speed_kmh" else cells.figures(column, raw)
    if not cells.has(name):
        return []
    if column.unit == SPACE:
        cells.shape.volume_unit = volume_unit(header) or cells.units[cells.columns.fields[name]]
    if name == "carrier_cost" and (free := [index for index, price in enumerate(values) if price == 0]):
        text = f"{header} is 0, so a carrier delivers for nothing. Leave it empty where none does."
        cells.warn(text, free, *cells.ignoring(name))
    return [each if column.allows(each) else column.default for each in values]


def _durations(cells: Cells, column: Column, raw: list[Cell]) -> list[Any]:
    header, own = cells.header(column.name), SECONDS_IN[column.unit]
    stated = _stated_seconds(cells, column, raw)
    values = cells.figures(
        column, [stated[at] / own if at in stated else cell for at, cell in enumerate(raw)]
    )
    given = [at for at, each in enumerate(values) if 0 < (each or 0) < math.inf]
    unit, plain = time_unit(header), [at for at in given if at not in stated]
    if plain and unit not in ("", column.unit):
        cells.notes.append(f"{header} was converted from {unit} to {column.unit}.")
        for at in plain:
            values[at] = values[at] * SECONDS_IN[unit] / own
    usual = median([values[at] for at in given] or [0])
    if not (unit and plain) and usual > _MOST_USUAL.get(column.name, math.inf):
        text = f"{header} was read as typically {usual:,.10g} {column.unit}."
        cells.warn(
            f"{text} If it is not, give plain numbers, and their unit in the header.",
            (),
            *cells.ignoring(column.name),
        )
    return values


def _stated_seconds(cells: Cells, column: Column, raw: list[Cell]) -> dict[int, float]:
    """By index, the cells that are more than a number."""
    stated = {at: seconds for at, cell in enumerate(raw) if (seconds := parse_seconds(cell)) is not None}
    clocks = [at for at, seconds in stated.items() if seconds and text_of(raw[at]).count(":") == 1]
    # Nobody unloads for hours at every stop, so 15:00 is a quarter of an hour.
    long = min((stated[at] for at in clocks), default=0) >= 60 * _MOST_USUAL["service_min"]
    if long and column.name in ("service_min", "load_min"):
        cells.notes.append(f"{cells.header(column.name)} was read as minutes and seconds.")
        stated |= {at: stated[at] / 60 for at in clocks}
    return stated


def _speeds(cells: Cells, column: Column, raw: list[Cell]) -> list[Any]:
    header, (numbers, units) = cells.header(column.name), zip(*map(split_speed, raw), strict=True)
    miles = [in_miles(unit or header) for unit in units]
    if any(miles):
        cells.notes.append(f"{header} was converted from mph to km/h.")
    speeds = cells.figures(column, numbers)
    return [
        speed and speed * KM_IN["miles" if each else "km"] for speed, each in zip(speeds, miles, strict=True)
    ]
