"""Columns of a table without a header, taken in the templates' order where their content fits it."""

import re
from itertools import pairwise

from depotwise.inputs.fields.coordinates import parse_angle, parse_point
from depotwise.inputs.fields.words import meaning_of
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.tables.layout import Table
from depotwise.model.schema import TABLES

DEMANDS = {1: ("demand",), 2: ("low", "high"), 3: ("low", "likely", "high")}
_FIXED_ORDER = {"current": ("route", "depot", "vehicle", "retailer"), "matrix": ("from", "to", "km")}


def holds_points(table: Table, column: int, *, surely: bool = False) -> bool:
    """`surely` wants fractions of a degree, as the header gives no support."""
    cells = [text_of(cell) for cell in table.sample(column)[:20]]
    points = [point for cell in cells if (point := parse_point(cell))]
    if surely:
        points = [point for point in points if point.first % 1 and point.second % 1]
    return 2 * len(points) > len(cells)


def by_position(table: Table) -> dict[str, int]:
    filled = table.filled()
    if order := _FIXED_ORDER.get(table.kind):
        return dict(zip(order, filled, strict=True)) if len(order) == len(filled) else {}
    place = {} if table.kind == "vehicles" else _place(table, filled)
    if not filled or (not place and table.kind != "vehicles"):
        return {}
    before = [index for index in filled if index < min(place.values())] if place else filled[:1]
    after = [index for index in filled if index > max(place.values() or before)]
    numeric = [index for index in after if table.is_numeric(index)]
    # An empty column among the figures is a limit left open, and keeps its place.
    figures = (
        [index for index in range(after[0], numeric[-1] + 1) if index in numeric or index not in filled]
        if numeric
        else []
    )
    if table.kind == "retailers":
        fields = dict(zip(DEMANDS.get(len(numeric), ()), numeric, strict=False))
    else:
        first = max(place.values() or before) + 1
        figures = [*range(first, after[0]), *figures] if figures else []
        names = [column.name for column in table.schema.plain if column.numeric and column.shown]
        fields = dict(zip(names, figures, strict=False))
    fields |= dict(zip(("id", "name"), before, strict=False))
    for index in after:
        if index not in numeric:
            fields.setdefault(_text_field(table, index), index)
    return {name: index for name, index in (fields | place).items() if name in table.schema.columns}


def _place(table: Table, filled: list[int]) -> dict[str, int]:
    for index in filled:
        if holds_points(table, index, surely=True):
            return {"point": index}
    for first, second in pairwise(filled):
        if _holds_degrees(table, first) and _holds_degrees(table, second):
            return {"lat": first, "lon": second}
    return {}


def _holds_degrees(table: Table, column: int) -> bool:
    cells = table.sample(column)
    angles = [angle for cell in cells if (angle := parse_angle(cell)) and abs(angle.degrees) <= 180]
    fractions = any(re.search(r"\d[.,٫°]\s*\d", text_of(cell)) for cell in cells)
    return fractions and 2 * len(angles) > len(cells)


def _text_field(table: Table, column: int) -> str:
    cells = [text_of(cell) for cell in table.sample(column)]
    worded = (each for each in TABLES["depots"].plain if each.kind in ("flag", "choice"))
    return next(
        (each.name for each in worded if all(meaning_of(cell, each) is not None for cell in cells)), "name"
    )
