"""A distance matrix with ids on both edges."""

import math
import re
from collections import Counter

from depotwise.errors import InputError, name_some
from depotwise.inputs.fields.lengths import length_unit
from depotwise.inputs.fields.numbers import parse_number
from depotwise.inputs.fields.words import is_blank
from depotwise.inputs.files.grid import Cell, Grid, looks_numeric, text_of
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.tables.layout import Row, Table, drop_totals, filled_rows, make_table

_UNIT_IN_TITLE = re.compile(
    r"(?:[(\[（]|\b(?:in|en|em|в|dalam|distances?|road|driving) )(\w+)", re.IGNORECASE
)


def find_square(grid: Grid, options: ReadOptions) -> Table | None:
    """The table, with the row ids as its first column, if most of its header's cells head the rows."""
    rows = [row for row in filled_rows(grid) if row.filled > 1]
    # Only a title may stand above. Further down, the figures of a long table could pass for ids.
    for start, header in enumerate(rows[:5]):
        if start and rows[start - 1].filled > 2:
            break
        below = rows[start + 1 :]
        for edge in range(len(header.cells) if len(below) <= 2 * len(header.cells) else 0):
            row_ids = {text_of(row.cells[edge]).casefold() for row in below if len(row.cells) > edge} - {""}
            labels = [text_of(cell) for cell in header.cells]
            if not edge and _lacks_corner(labels, row_ids, below, whole=grid.bulk is None):
                labels.insert(0, "")
            corner = labels.pop(edge)
            ids = {label.casefold() for label in labels} - {""}
            # Of a large matrix, only some rows are in the grid.
            if len(ids & row_ids) >= max(2, len(ids) / 2 if grid.bulk is None else 0, len(below) / 2):
                moved = [
                    Row(n, cells[edge : edge + 1] + cells[:edge] + cells[edge + 1 :]) for n, cells in below
                ]
                table = _table(grid, ["from", *labels], moved, options)
                table.id_column, table.length_unit = edge, _unit(grid, header, corner)
                table.uncalculated = {
                    (row, 0 if column == edge else column + (column < edge)): formula
                    for (row, column), formula in table.uncalculated.items()
                }
                return table
    return None


def _lacks_corner(labels: list[str], row_ids: set[str], below: list[Row], *, whole: bool) -> bool:
    if labels[0].casefold() in row_ids and len(labels) < len(below[-1].cells):
        return True
    return not whole and all(any(row.cells[len(labels) :]) for row in below[:3])


def distance_columns(square: Table) -> list[int]:
    """Those headed by an id, and not by remarks."""
    named = [index for index, header in enumerate(square.headers) if index and header]
    return [index for index in named if _are_figures(square.sample(index))]


def _are_figures(cells: list[Cell]) -> bool:
    some = any(looks_numeric(cell) or cell == "-" or parse_number(cell) for cell in cells)
    return some or all(is_blank(cell, math.nan) for cell in cells)


def _unit(grid: Grid, header: Row, corner: str) -> str:
    """The corner cell names it, or a title does. There a lone m, or a place's name, is no unit."""
    titles = " ".join(text_of(cell) for row in grid.rows[: header.number - 1] for cell in row)
    return length_unit(" ".join([corner, *_UNIT_IN_TITLE.findall(titles)]))


def _table(grid: Grid, headers: list[str], rows: list[Row], options: ReadOptions) -> Table:
    if repeated := [name for name, times in Counter(headers[1:]).items() if name and times > 1]:
        raise InputError(f"{grid.name} has several columns for {name_some(repeated)}. Keep one for each id.")
    table = make_table(grid, "matrix", headers, rows, options)
    drop_totals(table, [], [])
    table.notes.append("The matrix was read from each row's id to each column's id.")
    return table
