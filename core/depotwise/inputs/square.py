"""A distance matrix with ids on both edges."""

import math
from collections import Counter

from depotwise.errors import InputError, name_some
from depotwise.inputs.cells import Cells
from depotwise.inputs.grid import Grid, text_of
from depotwise.inputs.layout import Row, Table, drop_totals, filled_rows
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.records import ROW, Values


def find_square(grid: Grid, options: ReadOptions) -> Table | None:
    """The table, with the row ids as its first column, if most of a row's cells start the rows below."""
    rows = filled_rows(grid)
    for start, header in enumerate(rows[:20]):
        below = rows[start + 1 :]
        if len(header.cells) < 2 or not below or len(below) > 3 * len(header.cells) + 20:
            continue
        edge = next(index for index, cell in enumerate(below[0].cells) if cell != "")
        labels = [text_of(cell) for cell in header.cells[edge:]]
        row_ids = {text_of(row.cells[edge]) for row in below if len(row.cells) > edge} - {""}
        if labels and labels[0] in row_ids and len(header.cells) < len(below[0].cells):
            labels.insert(0, "")
        while labels and not labels[-1]:
            labels.pop()
        ids = set(labels[1:])
        # A long table repeats its origins, and its rows must not be taken for a header of numeric ids.
        if len(row_ids) < 0.7 * len(below) or (start and len(labels) <= 3 and _is_long(rows[start - 1])):
            continue
        if len(ids & row_ids) >= max(2, len(ids) / 2):
            return _table(
                grid, ["from", *labels[1:]], [Row(row.number, row.cells[edge:]) for row in below], options
            )
    return None


def _is_long(row: Row) -> bool:
    return len(row.cells) - row.cells.count("") >= 3


def _table(grid: Grid, headers: list[str], rows: list[Row], options: ReadOptions) -> Table:
    if repeated := [name for name, times in Counter(headers[1:]).items() if name and times > 1]:
        raise InputError(f"{grid.name} has several columns for {name_some(repeated)}. Keep one for each id.")
    width = len(headers)
    shaped = [
        Row(number, (cells + [""] * width)[:width])
        for number, cells in rows
        if number not in options.skip_rows
    ]
    by_number = dict(shaped)
    for (number, column), text in options.edits.items():
        if number in by_number and column < width:
            by_number[number][column] = text
    overlong = {number for number, cells in rows if any(cells[width:]) and grid.delimiter}
    table = Table("matrix", grid.name, headers, shaped, True, grid.delimiter, overlong, list(grid.notes))
    drop_totals(table, [], [])
    table.notes.append("The matrix was read from each row's id to each column's id.")
    return table


def square_pairs(cells: Cells) -> Values:
    """The same columns as a long matrix has."""
    origins = [text_of(cell) for cell in cells.column(0)]
    numbers = cells.row_numbers(range(len(cells)))
    values: Values = {"from": [], "to": [], "km": [], ROW: []}
    for column in cells.columns.history:
        values["from"] += origins
        values["to"] += [cells.table.headers[column]] * len(origins)
        values["km"] += cells.numbers(column, cells.column(column), empty=math.nan)
        values[ROW] += numbers
    return values
