"""From the demands of rows to each retailer's demand in one round."""

import math
from collections.abc import Sequence

from depotwise.inputs.fields.durations import parse_seconds
from depotwise.inputs.fields.numbers import parse_number
from depotwise.inputs.files.grid import Cell
from depotwise.inputs.findings import count
from depotwise.inputs.shapes import days, own_days
from depotwise.inputs.shapes.combined import combined
from depotwise.inputs.shapes.repeats import Groups
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.demand import HISTORY_RULE, RowDemands, summary, with_spread
from depotwise.inputs.tables.reading import ROW, Values
from depotwise.model.fuzzy import Triangle
from depotwise.model.schema import TRIANGLE


def one_round(
    cells: Cells,
    groups: Groups,
    ids: list[str],
    place: Values,
    others: Values,
    demands: RowDemands,
    log: bool,
) -> Values:
    """A record for each group of rows that is planned. `place` and `others` have a value for each row."""
    dates = days.dates_of(cells)
    histories = _histories(cells, groups, demands, dates, log)
    totals = days.totals_by_day(histories)
    if len(totals) > 1:
        cells.shape.offers["day"] = tuple(totals)
    kept: Sequence[int] = range(len(groups))
    if cells.options.day and groups and not cells.options.demand_apart:
        day = cells.shape.day = days.chosen_day(cells, totals)
        kept = [number for number, history in enumerate(histories) if history.get(day, 0) > 0]
        triangles = [summary([histories[number][day]]) for number in kept]
        if (log or demands.periods) and len(totals) > 1 and len(kept) < len(groups):
            cells.notes.append("A replay of the other days leaves out the retailers that this day lacks.")
        if log:
            if undated := [index for group in groups for index in group if not dates[index]]:
                cells.warn("there is no date, so this is not part of the day. Enter one.", undated)
            groups = [[index for index in group if dates[index] == day] for group in groups]
    else:
        if log or demands.periods:
            histories = own_days.without_idle_days(cells, histories, totals)
        triangles = _triangles(cells, groups, demands, histories, log)
        # Dates that hardly any two retailers share are rather those of joining or of a last visit.
        if log or demands.periods or 2 * len(totals) <= len(groups):
            days.warn_of_large_round(cells, totals, [each.likely for each in triangles])
    groups, triangles = [groups[number] for number in kept], with_spread(cells, triangles)
    rows = list(cells.row_numbers([group[0] for group in groups]))
    if log or demands.periods:
        own_days.keep(cells, {row: histories[number] for row, number in zip(rows, kept, strict=True)}, totals)
    values: Values = {"id": [ids[number] for number in kept]}
    values |= {name: [column[group[0]] for group in groups] for name, column in place.items()}
    if not cells.options.demand_apart:
        values |= {corner: [each[index] for each in triangles] for index, corner in enumerate(TRIANGLE)}
    values |= combined(cells, others, groups, demands, log)
    if "service_min" in values:
        raw, stops = cells.raw("service_min"), zip(values["id"], values["service_min"], groups, strict=True)
        cells.shape.no_service = {
            name for name, minutes, group in stops if not minutes and any(_is_zero(raw[at]) for at in group)
        }
    return values | {ROW: rows}


def _histories(
    cells: Cells, groups: Groups, demands: RowDemands, dates: list[str], log: bool
) -> list[days.History]:
    if not (demands.periods or log or (cells.has("date") and cells.has("demand"))):
        return []
    rows = demands.periods or [
        {date or index: each.likely} if not math.isnan(each.likely) else {}
        for index, (date, each) in enumerate(zip(dates, demands.triangles, strict=True))
    ]
    histories = [days.added_up([rows[index] for index in group]) for group in groups]
    if (each := cells.options.demand_each) is not None:
        return [dict.fromkeys(history, float(each)) for history in histories]
    return histories


def _triangles(
    cells: Cells, groups: Groups, demands: RowDemands, histories: list[days.History], log: bool
) -> list[Triangle]:
    if log:
        cells.notes.append(
            f"Each row was read as one delivery, to {count(len(groups), 'retailer')}. Deliveries on the same "
            f"date add up; of a retailer's days, {HISTORY_RULE}."
        )
    elif (rows := sum(map(len, groups))) > len(groups):
        cells.notes.append(f"The {rows:,} rows were added up to {count(len(groups), 'retailer')}.")
    if log or demands.periods:
        return [summary(list(history.values())) for history in histories]
    if cells.options.demand_each is not None:
        return [demands.triangles[group[0]] for group in groups]
    return [
        Triangle(*map(math.fsum, zip(*(demands.triangles[index] for index in group), strict=True)))
        for group in groups
    ]


def _is_zero(cell: Cell) -> bool:
    return parse_seconds(cell) == 0 or bool((number := parse_number(cell)) and number.under(".") == 0)
