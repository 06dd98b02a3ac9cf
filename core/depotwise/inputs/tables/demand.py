"""Every way of giving a demand, turned into triangles."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from depotwise.inputs.fields.numbers import split_triangle
from depotwise.inputs.files.grid import Cell
from depotwise.inputs.findings import Choice, Note
from depotwise.inputs.tables.cells import Cells
from depotwise.model.fuzzy import Triangle

HISTORY_RULE = "low is the smallest, likely the median and high the largest"


def read_demands(cells: Cells) -> list[Triangle]:
    """One triangle a row."""
    history = cells.columns.history
    if len(history) > 1:
        return _from_periods(cells)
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


def _from_periods(cells: Cells) -> list[Triangle]:
    history, headers = cells.columns.history, cells.table.headers
    periods = [cells.numbers(column, cells.column(column), empty=math.nan) for column in history]
    triangles, faulty = [], {fault.row for fault in cells.faults}
    for index, amounts in enumerate(zip(*periods, strict=True)):
        known = [amount for amount in amounts if not math.isnan(amount)]
        if not known and cells.table.rows[index].number not in faulty:
            cells.fault(index, headers[history[0]], "the history is empty. Enter at least one demand.")
        triangles.append(_summary(known or [math.nan]))
    cells.notes.append(
        f"The demand comes from the {len(history)} columns {headers[history[0]]} to {headers[history[-1]]}: "
        f"{HISTORY_RULE}. An empty cell is left out and a 0 counts."
    )
    return triangles


def from_deliveries(amounts: Sequence[float], days: Sequence[str]) -> Triangle:
    """Deliveries on the same day add up. One with no day counts alone."""
    by_day: dict[object, float] = defaultdict(float)
    for index, (amount, day) in enumerate(zip(amounts, days, strict=True)):
        by_day[day.split(" ")[0] if ":" in day else day or index] += amount
    return _summary(list(by_day.values()))


def _summary(amounts: list[float]) -> Triangle:
    return Triangle(min(amounts), median(amounts), max(amounts))


def with_spread(cells: Cells, triangles: list[Triangle]) -> list[Triangle]:
    spread = cells.options.spread
    if not cells.has("demand") or any(each.low < each.high for each in triangles):
        if spread:
            cells.notes.append("The spread was not used, since the file gives each demand's own range.")
        return triangles
    if not spread:
        text = (
            f"{cells.header('demand')} is taken as one delivery round's demand, known exactly, so Cr* and "
            "Cr** change nothing. Give it a spread if it varies."
        )
        cells.notes.append(Note(text, "retailers", (), Choice("Allow ±20%", "spread", "20")))
        return triangles
    cells.notes.append(f"Low and high are {cells.header('demand')} ±{spread:g}%.")
    return [
        Triangle(min(each * (100 - spread) / 100, each), each, max(each * (100 + spread) / 100, each))
        for _, each, _ in triangles
    ]
