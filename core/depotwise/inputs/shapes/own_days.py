"""The days of a history or a log, kept beside the triangles that are made from them."""

from collections.abc import Collection, Mapping

from depotwise.errors import name_some
from depotwise.inputs.fields.dates import in_order
from depotwise.inputs.findings import count
from depotwise.inputs.shapes import days
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.reading import Reading
from depotwise.model.history import History


def without_idle_days(
    cells: Cells, histories: list[days.History], busy: Collection[str]
) -> list[days.History]:
    """A day on which nobody ordered had no round, and would pull every low demand down to 0."""
    named = {day: None for history in histories for day in history if isinstance(day, str)}
    idle = dict.fromkeys(_in_order(cells, [day for day in named if day not in busy]))
    # A lone retailer's 0 does not show that the business was closed.
    if not (busy and idle) or len(histories) < 2:
        return histories
    cells.notes.append(
        f"Nobody ordered on {count(len(idle), 'day')} ({name_some(list(idle))}). Such days are left out of "
        "the low, likely and high demands."
    )
    # A retailer that has only such days still has a demand: none.
    return [
        {day: amount for day, amount in history.items() if day not in idle} or history
        for history in histories
    ]


def keep(cells: Cells, histories: Mapping[int, days.History], busy: Collection[str]) -> None:
    """`histories` are keyed by row, so that they outlast whatever is done to the ids."""
    cells.shape.days = tuple(_in_order(cells, busy))
    cells.shape.orders = {
        row: {str(day): amount for day, amount in history.items() if day in busy}
        for row, history in histories.items()
    }


def history_of(retailers: Reading) -> History | None:
    """The days of the retailers that are planned for. A single day is no history."""
    orders: dict[str, dict[str, float]] = {day: {} for day in retailers.shape.days}
    for name, row in zip(retailers.values["id"], retailers.rows, strict=True):
        for day, amount in retailers.shape.orders.get(row, {}).items():
            orders[day][name] = amount
    orders = {day: amounts for day, amounts in orders.items() if any(amounts.values())}
    return History(orders) if len(orders) > 1 else None


def _in_order(cells: Cells, some: Collection[str]) -> list[str]:
    headers = dict.fromkeys(cells.table.headers[column] for column in cells.columns.history)
    return [header for header in headers if header in some] if len(headers) > 1 else in_order(some)
