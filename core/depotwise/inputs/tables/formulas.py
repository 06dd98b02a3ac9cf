"""Formulas that a script wrote and no spreadsheet program has worked out yet."""

from depotwise.inputs.files.grid import column_letter
from depotwise.inputs.findings import quoted
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.layout import RECALCULATE


def check_formulas(cells: Cells) -> None:
    """Each one that the plan depends on makes a bad row, in place of any complaint that it is empty."""
    table = cells.table
    if not table.uncalculated:
        return
    indexes = {row.number: index for index, row in enumerate(table.rows)}
    found = {at: formula for at, formula in table.uncalculated.items() if at[0] in indexes}
    dispensable = [name for name, each in table.schema.columns.items() if each.dispensable]
    spared = cells.columns.of("name", "address", *dispensable)
    needed = {*cells.columns.fields.values(), *cells.columns.history}.difference(spared)
    bad = {(row, table.headers[column]): column for row, column in found if column in needed}
    cells.faults = [fault for fault in cells.faults if (fault.row, fault.column) not in bad]
    for (row, header), column in bad.items():
        what = f"cell {column_letter(column)}{row} is the formula {quoted(found[row, column])}"
        cells.fault(indexes[row], header, f"{what}, with no stored value. {RECALCULATE}")
    for index in spared:
        if any(column == index for _, column in found):
            cells.warn(f"{table.headers[index]} has formulas with no stored value. {RECALCULATE}")
