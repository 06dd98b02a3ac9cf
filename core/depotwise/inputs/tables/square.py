"""A distance matrix with ids on both edges."""

from collections import Counter

from depotwise.errors import InputError, name_some
from depotwise.inputs.files.grid import Grid, text_of
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.tables.layout import Row, Table, drop_totals, filled_rows, make_table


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
            if not edge and labels[0].casefold() in row_ids and len(labels) < len(below[-1].cells):
                labels.insert(0, "")
            del labels[edge]
            ids = {label.casefold() for label in labels} - {""}
            if len(ids & row_ids) >= max(2, len(ids) / 2, len(below) / 2):
                moved = [
                    Row(n, cells[edge : edge + 1] + cells[:edge] + cells[edge + 1 :]) for n, cells in below
                ]
                return _table(grid, ["from", *labels], moved, options)
    return None


def _table(grid: Grid, headers: list[str], rows: list[Row], options: ReadOptions) -> Table:
    if repeated := [name for name, times in Counter(headers[1:]).items() if name and times > 1]:
        raise InputError(f"{grid.name} has several columns for {name_some(repeated)}. Keep one for each id.")
    table = make_table(grid, "matrix", headers, rows, options)
    drop_totals(table, [], [])
    table.notes.append("The matrix was read from each row's id to each column's id.")
    return table
