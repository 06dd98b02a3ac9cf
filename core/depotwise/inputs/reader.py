"""The one reader of all tables: source -> grid -> table -> columns -> canonical values."""

import csv
import io
import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING

from depotwise.errors import InputError, name_some
from depotwise.inputs.fields.cells import Cells
from depotwise.inputs.files.grid import looks_numeric, text_of
from depotwise.inputs.files.source import Source
from depotwise.inputs.files.workbook import Workbook
from depotwise.inputs.findings import BadRows, Doubt, count, rows_text
from depotwise.inputs.options import KINDS, ReadOptions
from depotwise.inputs.places.geography import place_doubts
from depotwise.inputs.tables.layout import Table, drop_totals, find_table
from depotwise.inputs.tables.mapping import PLACE_FORMS, TRIANGLE, Columns, map_columns
from depotwise.inputs.tables.records import READERS, ROW, Values, is_delivery_log
from depotwise.inputs.tables.sheets import open_grid
from depotwise.inputs.tables.square import find_square, square_pairs
from depotwise.model.formulas import guard
from depotwise.model.problem import MAX_DEPOTS, MAX_RETAILERS, MAX_VEHICLE_TYPES

if TYPE_CHECKING:
    from pandas import DataFrame

_LIMITS = {
    "retailers": (MAX_RETAILERS, "retailers"),
    "depots": (MAX_DEPOTS, "sites"),
    "vehicles": (MAX_VEHICLE_TYPES, "vehicle types"),
}


@dataclass(frozen=True, eq=False)
class Reading:
    """A table as understood. `values` are its canonical columns, and `rows` their rows in the file."""

    kind: str
    name: str
    values: Values
    rows: tuple[int, ...]
    mapping: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    unit: str = ""

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(map(str, self.doubts))

    @property
    def geographic(self) -> bool:
        return "lat" in self.values

    @property
    def points(self) -> list[tuple[float, float]]:
        """(x, y), which on the globe is (longitude, latitude)."""
        across, up = ("lon", "lat") if self.geographic else ("x", "y")
        return list(zip(self.values[across], self.values[up], strict=True))

    @cached_property
    def frame(self) -> "DataFrame":
        """No limit is an empty cell, as in a file."""
        import pandas as pd

        return pd.DataFrame(self.values).replace(math.inf, math.nan)

    def to_csv(self) -> str:
        text = io.StringIO()
        rows = (map(_written, row) for row in zip(*self.values.values(), strict=True))
        csv.writer(text, lineterminator="\n").writerows([self.values, *rows])
        return text.getvalue()


def _written(value: str | float | bool) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return guard(value)
    text = text_of(value) if math.isfinite(value) else ""
    # A fourth decimal keeps 1.125 from looking like a thousand.
    return f"{text}0" if len(text.partition(".")[2]) == 3 and "e" not in text else text


def read_table(
    source: "Source | Workbook", kind: str = "retailers", options: ReadOptions | None = None
) -> Reading:
    return interpret(open_table(source, kind, options or ReadOptions()))


def open_table(source: "Source | Workbook", kind: str, options: ReadOptions) -> Cells:
    """The table and its column mapping, with no cell judged yet."""
    if kind not in KINDS:
        raise InputError(f"There is no table called {kind}. Use {' or '.join(KINDS)}.")
    grid = open_grid(source, kind, options)
    if kind == "matrix" and (square := find_square(grid, options)):
        ids = [index for index, header in enumerate(square.headers) if index and header]
        ids = [index for index in ids if not square.sample(index) or _holds_figures(square, index)]
        return Cells(square, Columns({"from": 0}, ids), options)
    table = find_table(grid, kind, options)
    columns = map_columns(table, options)
    places = columns.of(*(name for form in PLACE_FORMS for name in form)) or columns.of("address")
    drop_totals(table, places, columns.of(*TRIANGLE, "demand", "capacity", "fixed_cost") + columns.history)
    return Cells(table, columns, options)


def _holds_figures(table: Table, column: int) -> bool:
    return any(looks_numeric(cell) or cell == "-" for cell in table.sample(column))


def interpret(opened: Cells) -> Reading:
    """Raises `Question` or `BadRows` where the planner has to decide."""
    table, options = opened.table, opened.options
    cells = Cells(table, replace(opened.columns, fields=dict(opened.columns.fields)), options)
    if not table.rows:
        raise InputError(f"{table.name} has no rows left. Add at least one.")
    if cells.columns.questions:
        raise cells.columns.questions[0]
    if not is_delivery_log(cells):
        _check_size(table, len(cells))
    square = table.kind == "matrix" and cells.columns.history
    values = square_pairs(cells) if square else READERS[table.kind](cells)
    rows = values.pop(ROW, None) or cells.row_numbers(range(len(cells)))
    values, rows = _sound_rows(cells, values, tuple(rows))
    _check_size(table, len(rows))
    mapping = cells.columns.headers(table)
    if not table.headed and not options.columns:
        cells.doubt(
            f"there is no header, so the columns were taken as {_listed(mapping)}. Check that they are."
        )
    notes = dict.fromkeys([*table.notes, *_column_notes(cells, mapping), *cells.columns.notes, *cells.notes])
    amounts = cells.columns.of(*TRIANGLE, "demand", "capacity") + cells.columns.history
    units = {cells.units.get(column, "") for column in amounts} - {""}
    if len(units) > 1 and not square:
        cells.doubt(f"the demand columns are in {' and '.join(sorted(units))}. Convert them to one unit.")
    reading = Reading(
        table.kind,
        table.name,
        values,
        rows,
        mapping,
        tuple(f"{table.name}: {note}" for note in notes),
        tuple(cells.doubts),
        min(units, default=""),
    )
    if "lat" in values or "x" in values:
        return replace(reading, doubts=(*reading.doubts, *place_doubts(reading)))
    return reading


def _check_size(table: Table, size: int) -> None:
    most, what = _LIMITS.get(table.kind, (size, ""))
    if size > most:
        raise InputError(
            f"{table.name} has {size:,} {what}, and Depotwise takes at most {most:,}. Remove or merge some."
        )


def _sound_rows(cells: Cells, values: Values, rows: tuple[int, ...]) -> tuple[Values, tuple[int, ...]]:
    table = cells.table
    # In a row that has slipped, every other complaint would mislead.
    cells.faults = [fault for fault in cells.faults if fault.row not in table.overlong]
    for index, row in enumerate(table.rows):
        if row.number in table.overlong:
            remedy = f"Put quotes around any cell that holds {table.delimiter!r}, or add the missing header"
            cells.fault(index, "", f"has more cells than the header. {remedy}.")
    if not cells.faults:
        return values, rows
    bad = {fault.row for fault in cells.faults}
    if not cells.options.skip_bad_rows or len(bad) == len(cells):
        raise BadRows(table.kind, table.name, list(dict.fromkeys(cells.faults)), cells.offer)
    first = min(cells.faults, key=lambda fault: fault.row)
    text = f"{table.name}: {count(len(bad), 'bad row')} left out, {rows_text(list(bad))}. First, {first}"
    cells.doubts.append(Doubt(table.kind, text))
    kept = [row not in bad for row in rows]
    return {name: list(compress(column, kept)) for name, column in values.items()}, tuple(
        compress(rows, kept)
    )


def _column_notes(cells: Cells, mapping: dict[str, str]) -> list[str]:
    table, used = cells.table, {*cells.columns.fields.values(), *cells.columns.history}
    renamed = {name: header for name, header in mapping.items() if name not in (header.lower(), "history")}
    unused = [table.headers[index] for index in table.filled() if index not in used]
    notes = [f"Columns: {_listed(renamed)}."] if renamed and table.headed else []
    return notes + ([f"Not used: {name_some(unused, 20)}."] if unused else [])


def _listed(mapping: dict[str, str]) -> str:
    return ", ".join(f"{name} = {header}" for name, header in mapping.items())
