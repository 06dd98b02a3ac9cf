"""What a retailer's several rows give for the columns beside its demand."""

from collections.abc import Sequence
from statistics import median
from typing import Any

from depotwise.inputs.shapes import days
from depotwise.inputs.shapes.repeats import Groups
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.demand import RowDemands
from depotwise.inputs.tables.reading import Values
from depotwise.model.schema import WINDOW


def combined(cells: Cells, others: Values, groups: Groups, demands: RowDemands, log: bool) -> Values:
    """`others` has a value for each row, and the result one for each group."""
    values: Values = {}
    for name, column in others.items():
        if name == "volume":
            values[name] = _volumes(cells, column, groups, demands, log)
        elif name == "service_min":
            values[name] = _service(cells, column, groups, log)
        else:
            # Both ends of a window come from one row.
            names = [each for each in WINDOW if each in others] if name in WINDOW else [name]
            rows = _first_given(cells, {each: others[each] for each in names}, groups, name == names[0])
            values[name] = [column[index] for index in rows]
    return values


def _first_given(cells: Cells, columns: Values, groups: Groups, checked: bool) -> list[int]:
    declared = [cells.table.schema.columns[name] for name in columns]
    empty, rows = tuple(each.default for each in declared), list(zip(*columns.values(), strict=True))
    given = [[index for index in group if rows[index] != empty] or group for group in groups]
    if checked and declared[0].dispensable:
        _warn_of_differences(cells, declared[0].name, rows, given, "first")
    return [group[0] for group in given]


def _service(cells: Cells, minutes: list[float], groups: Groups, log: bool) -> list[float]:
    """An order's lines are one stop, so their minutes do not add up. Of a log's days the median counts."""
    given = [[index for index in group if minutes[index]] for group in groups]
    if not log:
        _warn_of_differences(cells, "service_min", minutes, given, "longest")
    dates, stops = days.dates_of(cells), []
    for group in given:
        longest: days.History = {}
        for index in group:
            day = (dates[index] or index) if log else ""
            longest[day] = max(longest.get(day, 0.0), minutes[index])
        stops.append(median(longest.values() or [0.0]))
    return stops


def _warn_of_differences(cells: Cells, name: str, values: Sequence[Any], groups: Groups, taken: str) -> None:
    if rows := [index for group in groups if len({values[each] for each in group}) > 1 for index in group]:
        what = "window" if name in WINDOW else cells.header(name)
        ignoring = cells.ignoring(name) or cells.ignoring("window")
        cells.warn(f"rows of one retailer differ in their {what}, and the {taken} counts.", rows, *ignoring)


def _volumes(
    cells: Cells, volumes: list[float], groups: Groups, demands: RowDemands, log: bool
) -> list[float]:
    """That of the likely demand: the rows' sum, and in a log that of the median day."""
    if log:
        dates = days.dates_of(cells)
        # A day on which nothing came counts, as it does for the demand. A volume left empty does not.
        known = [[at for at in group if volumes[at] or demands.triangles[at].high == 0] for group in groups]
        histories = [days.added_up([{dates[at] or at: volumes[at]} for at in group]) for group in known]
        idle = {day for each in histories for day in each} - days.totals_by_day(histories).keys()
        return [
            median([each for day, each in history.items() if each or day not in idle] or [0.0])
            for history in histories
        ]
    if (day := cells.shape.day) and demands.periods:
        volumes = [
            volume * (amounts.get(day, 0) / usual.likely if usual.likely else 1)
            for volume, amounts, usual in zip(volumes, demands.periods, demands.triangles, strict=True)
        ]
    return [sum(volumes[index] for index in group) for group in groups]
