"""Every way of giving a demand, turned into triangles."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from depotwise.inputs.fields.numbers import split_triangle
from depotwise.inputs.files.grid import Cell
from depotwise.inputs.findings import Choice, Note
from depotwise.inputs.tables.cells import Cells
from depotwise.model.fuzzy import Triangle

HISTORY_RULE = "low is the smallest, likely the median and high the largest"


class RowDemands(NamedTuple):
    """One triangle a row. With a column a day, `periods` has each row's amounts by header."""

    triangles: list[Triangle]
    periods: Sequence[dict[str | int, float]] = ()


def read_demands(cells: Cells) -> RowDemands:
    """A demand that is given elsewhere, or not at all, is NaN."""
    each = cells.options.demand_each
    if cells.options.demand_apart:
        cells.shape.demand_each = each
        return RowDemands([summary([math.nan])] * len(cells))
    if each is not None:
        cells.notes.append(f"Every stop has the demand {each:.10g}, as you asked.")
        return RowDemands([summary([float(each)])] * len(cells))
    return _from_periods(cells) if len(cells.columns.history) > 1 else RowDemands(_triangles(cells))


def _triangles(cells: Cells) -> list[Triangle]:
    history = cells.columns.history
    if history:
        return [Triangle(each, each, each) for each in cells.numbers(history[0], cells.column(history[0]))]
    if cells.has("demand"):
        return _from_one_column(cells)
    lows, highs = cells.amounts("low"), cells.amounts("high")
    if cells.has("likely"):
        return _checked(cells, list(map(Triangle, lows, cells.amounts("likely"), highs)))
    cells.notes.append("There is no likely demand, so it is taken halfway between low and high.")
    return _checked(
        cells, [Triangle(low, (low + high) / 2, high) for low, high in zip(lows, highs, strict=True)]
    )


def _from_one_column(cells: Cells) -> list[Triangle]:
    raw, column = cells.raw("demand"), cells.columns.fields["demand"]
    split = [split_triangle(cell) for cell in raw]
    if not any(split):
        return [Triangle(each, each, each) for each in cells.numbers(column, raw)]
    cells.notes.append(f"The three numbers in {cells.header('demand')} were read as low, likely and high.")
    parts: list[Sequence[Cell]] = [each or (cell,) * 3 for each, cell in zip(split, raw, strict=True)]
    corners = [cells.numbers(column, [each[corner] for each in parts]) for corner in range(3)]
    return _checked(cells, list(map(Triangle, *corners)))


def _checked(cells: Cells, triangles: list[Triangle]) -> list[Triangle]:
    for index, (low, likely, high) in enumerate(triangles):
        if low > high and not (cells.has("likely") or cells.has("demand")):
            field, wrong = "low", f"low ({low:.10g}) is above high ({high:.10g})"
        elif low > likely:
            field, wrong = "low", f"low ({low:.10g}) is above likely ({likely:.10g})"
        elif likely > high:
            field, wrong = "high", f"likely ({likely:.10g}) is above high ({high:.10g})"
        else:
            continue
        cells.fault(
            index, cells.header(field) or cells.header("demand"), f"{wrong}. Make low <= likely <= high."
        )
    return triangles


def _from_periods(cells: Cells) -> RowDemands:
    history = cells.columns.history
    headers = [cells.table.headers[column] for column in history]
    columns = [cells.numbers(column, cells.column(column), empty=math.nan) for column in history]
    periods: list[dict[str | int, float]] = [
        {header: amount for header, amount in zip(headers, amounts, strict=True) if not math.isnan(amount)}
        for amounts in zip(*columns, strict=True)
    ]
    faulty = {fault.row for fault in cells.faults}
    for index, known in enumerate(periods):
        if not known and cells.table.rows[index].number not in faulty:
            cells.fault(index, headers[0], "the history is empty. Enter at least one demand.")
    if not cells.options.day:
        cells.notes.append(
            f"The demand comes from the {len(history)} columns {headers[0]} to {headers[-1]}: "
            f"{HISTORY_RULE}. An empty cell is left out and a 0 counts."
        )
    return RowDemands([summary(list(known.values())) for known in periods], periods)


def summary(amounts: list[float]) -> Triangle:
    amounts = amounts or [math.nan]
    return Triangle(min(amounts), median(amounts), max(amounts))


def with_spread(cells: Cells, triangles: list[Triangle]) -> list[Triangle]:
    spread, source = cells.options.spread, cells.header("demand") or "The demand"
    single = cells.has("demand") or cells.options.day or cells.options.demand_each is not None
    if cells.options.demand_apart:
        return triangles
    if not single or any(each.low < each.high for each in triangles):
        if spread:
            cells.notes.append("The spread was not used, since the file gives each demand's own range.")
        return triangles
    if not spread:
        text = (
            f"{source} is taken as one delivery round's demand, known exactly, so Cr* and "
            "Cr** change nothing. Give it a spread if it varies."
        )
        cells.notes.append(Note(text, "retailers", (), Choice("Allow ±20%", "spread", "20")))
        return triangles
    cells.notes.append(f"Low and high are {cells.header('demand') or 'the demand'} ±{spread:g}%.")
    return [
        Triangle(min(each * (100 - spread) / 100, each), each, max(each * (100 + spread) / 100, each))
        for _, each, _ in triangles
    ]
