"""The one reader of all tables: source -> grid -> table -> columns -> canonical values."""

from dataclasses import replace
from itertools import compress

from depotwise.errors import InputError, name_some
from depotwise.inputs.files.source import Source
from depotwise.inputs.files.workbook import Workbook
from depotwise.inputs.findings import BadRows, Note, TableError, count, rows_text
from depotwise.inputs.large import open_any_size
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.places.outliers import place_warnings
from depotwise.inputs.records import READERS, square_pairs
from depotwise.inputs.shapes.days import may_be_merged
from depotwise.inputs.shapes.demand_table import settle_places
from depotwise.inputs.shapes.repeats import ADD, may_be_lines
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.formulas import check_formulas
from depotwise.inputs.tables.layout import drop_totals, find_table
from depotwise.inputs.tables.mapping import Columns, map_columns
from depotwise.inputs.tables.reading import ROW, Reading, Values
from depotwise.inputs.tables.square import distance_columns, find_square
from depotwise.inputs.tables.stated import stated_units
from depotwise.inputs.tables.unused import warn_of_unused
from depotwise.model.column import GOODS
from depotwise.model.problem import check_size
from depotwise.model.schema import PLACE


def read_table(
    source: "Source | Workbook", kind: str = "retailers", options: ReadOptions | None = None
) -> Reading:
    return interpret(open_table(source, kind, options or ReadOptions()))


def open_table(source: "Source | Workbook", kind: str, options: ReadOptions) -> Cells:
    """The table and its column mapping, with no cell judged yet."""
    grid = open_any_size(source, kind, options)
    if kind == "matrix" and (square := find_square(grid, options)):
        return Cells(square, Columns({"from": 0}, distance_columns(square)), options)
    table = find_table(grid, kind, options)
    columns = map_columns(table, options)
    places = columns.of(*PLACE) or columns.of("address")
    drop_totals(table, places, columns.of(*table.schema.quantities) + columns.history)
    cells = Cells(table, columns, options)
    if kind == "retailers":
        settle_places(cells)
    return cells


def interpret(opened: Cells) -> Reading:
    """Raises `Question` or `BadRows` where the planner has to decide."""
    table, options = opened.table, opened.options
    cells = Cells(table, replace(opened.columns, fields=dict(opened.columns.fields)), options)
    if not table.rows:
        raise InputError(f"{table.name} has no rows left. Add at least one.")
    if cells.columns.questions:
        raise cells.columns.questions[0]
    if table.kind != "vehicles" and not may_be_merged(cells):
        _check_size(cells, len(cells))
    square = table.kind == "matrix" and cells.columns.history
    values = square_pairs(cells) if square else READERS[table.kind](cells)
    rows = values.pop(ROW) if ROW in values else cells.row_numbers(range(len(cells)))
    check_formulas(cells)
    warn_of_unused(cells)
    values, rows = _sound_rows(cells, values, tuple(rows))
    _check_size(cells, len(rows))
    mapping = cells.columns.headers(table)
    if not table.headed and not options.columns:
        cells.warn(
            f"there is no header, so the columns were taken as {_listed(mapping)}. Check that they are."
        )
    notes = dict.fromkeys([*table.notes, *_column_notes(cells, mapping), *cells.columns.notes, *cells.notes])
    goods = [name for name, column in table.schema.columns.items() if column.unit == GOODS]
    amounts = cells.columns.of(*goods) + cells.columns.history
    units = {cells.units.get(column, "") for column in amounts} - {""}
    if len(units) > 1 and not square:
        cells.warn(f"the demand columns are in {' and '.join(sorted(units))}. Convert them to one unit.")
    named = tuple(
        Note(f"{table.name}: {note}", table.kind, (), *getattr(note, "choices", ())) for note in notes
    )
    unit = min(units, default="")
    reading = Reading(
        table.kind, table.name, values, rows, mapping, named, tuple(cells.warnings), unit, cells.shape
    )
    reading = replace(reading, stated=stated_units(cells))
    if "lat" in values or "x" in values:
        return replace(reading, warnings=(*reading.warnings, *place_warnings(reading)))
    return replace(reading, bulk=table.bulk)


def _check_size(cells: Cells, records: int) -> None:
    table = cells.table
    try:
        check_size(table.kind, records, f"{table.name} has")
    except InputError as error:
        addable = table.kind == "retailers" and not cells.options.repeats and may_be_lines(cells)
        raise TableError(table.kind, str(error), [ADD] * addable) from None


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
    if not cells.options.skip_bad_rows or bad.issuperset(rows):
        raise BadRows(table.kind, table.name, list(dict.fromkeys(cells.faults)), cells.choices)
    first = min(cells.faults, key=lambda fault: fault.row)
    text = f"{table.name}: {count(len(bad), 'bad row')} left out, {rows_text(list(bad))}. First, {first}"
    cells.warnings.append(Note(text, table.kind, (), *cells.choices))
    kept = [row not in bad for row in rows]
    values = {name: list(compress(column, kept)) for name, column in values.items()}
    return values, tuple(compress(rows, kept))


def _column_notes(cells: Cells, mapping: dict[str, str]) -> list[str]:
    table, used = cells.table, {*cells.columns.fields.values(), *cells.columns.history}
    renamed = {name: header for name, header in mapping.items() if name not in (header.lower(), "history")}
    unused = [table.headers[index] for index in table.filled() if index not in used]
    notes = [f"Columns: {_listed(renamed)}."] if renamed and table.headed else []
    return notes + ([f"Not used: {name_some(unused, 20)}."] if unused else [])


def _listed(mapping: dict[str, str]) -> str:
    return ", ".join(f"{name} = {header}" for name, header in mapping.items())
