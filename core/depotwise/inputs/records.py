"""The canonical columns of each table, from its cells."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace

from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import Choice, count, quoted, rows_text
from depotwise.inputs.places.rows import read_places
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.demand import HISTORY_RULE, from_deliveries, read_demands, with_spread
from depotwise.inputs.tables.reading import Values
from depotwise.model.column import Column
from depotwise.model.fuzzy import Triangle
from depotwise.model.schema import PLACE, ROUTE_COLUMNS, TRIANGLE

ROW = "row"


def is_delivery_log(cells: Cells) -> bool:
    """Whether each row is one delivery, not one retailer."""
    if len(cells.columns.history) == 1:
        return True
    if not (cells.has("date") and cells.has("demand")):
        return False
    keys = _keys(cells)
    return len(set(zip(keys, cells.texts("date"), strict=True))) > len(set(keys))


def _keys(cells: Cells) -> list[object]:
    columns = cells.columns.of("id") or cells.columns.of("name", *PLACE, "address")
    return [tuple(row.cells[column] for column in columns) for row in cells.table.rows]


def retailers(cells: Cells) -> Values:
    place, triangles = _place(cells), read_demands(cells)
    values: Values = {"id": cells.texts("id"), **place, **_corners(triangles), **_read(cells)}
    if is_delivery_log(cells):
        values = _by_retailer(cells, values)
    else:
        values["id"] = _ids(cells, "R")
        if cells.has("route"):
            values |= _read(cells, ROUTE_COLUMNS)
        else:
            cells.columns.drop("stop", "depot", "vehicle")
        cells.columns.drop("date")
    triangles = list(map(Triangle, *(values[corner] for corner in TRIANGLE)))
    return values | _corners(with_spread(cells, triangles))


def depots(cells: Cells) -> Values:
    values: Values = {"id": _ids(cells, "DC"), **_place(cells), **_read(cells)}
    if not cells.has("capacity"):
        cells.notes.append("There is no capacity column, so the DCs have no limit.")
    starred = [name.endswith("*") for name in values["id"]]
    if not cells.has("current") and any(starred):
        values["current"] = starred
        cells.notes.append("An id that ends in * was taken to mark one of today's DCs.")
    return values


def vehicles(cells: Cells) -> Values:
    return {"id": _ids(cells, "V"), **_read(cells)}


def current(cells: Cells) -> Values:
    values = _read(cells)
    routes, continued = values["route"], []
    for index, retailer in enumerate(values["retailer"]):
        if not routes[index] and index and routes[index - 1]:
            routes[index] = routes[index - 1]
            continued.append(index)
        for field, text in (("route", routes[index]), ("retailer", retailer)):
            if not text:
                cells.fault(index, cells.header(field), f"is empty. Name the {field}.")
    if continued:
        cells.notes.append(f"Taken to continue the route above: {rows_text(cells.row_numbers(continued))}.")
    return values


def matrix(cells: Cells) -> Values:
    # A pair with no distance is judged later, beside the others.
    columns = [
        replace(each, default=math.nan) if each.name == "km" else each for each in cells.table.schema.plain
    ]
    values = _read(cells, columns)
    for field in ("from", "to"):
        for index in (index for index, text in enumerate(values[field]) if not text):
            cells.fault(index, cells.header(field), "is empty. Enter the id of a retailer or a depot.")
    return values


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


READERS: dict[str, Callable[[Cells], Values]] = {
    each.__name__: each for each in (retailers, depots, vehicles, current, matrix)
}


def _read(cells: Cells, columns: Iterable[Column] = ()) -> Values:
    """These columns, or else the table's plain ones. An optional one counts only if the file has it."""
    columns = columns or cells.table.schema.plain
    return {each.name: cells.values(each) for each in columns if each.shown or cells.has(each.name)}


def _corners(triangles: list[Triangle]) -> Values:
    return {corner: [each[index] for each in triangles] for index, corner in enumerate(TRIANGLE)}


def _place(cells: Cells) -> Values:
    xs, ys, geographic = read_places(cells)
    return {"lat": ys, "lon": xs} if geographic else {"x": xs, "y": ys}


def _ids(cells: Cells, prefix: str) -> list[str]:
    if not any(ids := cells.texts("id")):
        names = cells.texts("name")
        if all(names) and len(set(names)) == len(names):
            cells.notes.append("There are no ids, so the names serve as ids.")
            return names
        cells.notes.append(f"There are no ids, so the rows are numbered {prefix}1, {prefix}2 and so on.")
        return [f"{prefix}{number}" for number in range(1, len(cells) + 1)]
    first: dict[str, int] = {}
    places, header = cells.columns.of(*PLACE), cells.header("id")
    twins = 0
    for index, (name, row) in enumerate(zip(ids, cells.table.rows, strict=True)):
        if not name:
            cells.fault(index, header, "is empty. Give the row an id.")
        elif first.setdefault(name, index) != index:
            other = cells.table.rows[first[name]]
            cells.fault(
                index,
                header,
                f"the id {quoted(name)} is repeated from row {other.number}. Give each its own.",
            )
            twins += all(row.cells[column] == other.cells[column] for column in places)
    if twins and cells.has("demand"):
        cells.choices.append(
            Choice("Read each row as one delivery", "column", f"history={cells.header('demand')}")
        )
    elif 2 * len(first) < len(ids):
        cells.choices.append(Choice("Number the rows instead", "column", "id="))
    return ids


def _by_retailer(cells: Cells, values: Values) -> Values:
    """One record for each retailer of a delivery log, from its sound rows."""
    across, up = ("lon", "lat") if "lat" in values else ("x", "y")
    faulty, days = {fault.row for fault in cells.faults}, cells.texts("date")
    groups: dict[object, list[int]] = defaultdict(list)
    for index, key in enumerate(_keys(cells)):
        if cells.has("id") and not values["id"][index]:
            cells.fault(index, cells.header("id"), "is empty. Give the row an id.")
        elif cells.table.rows[index].number not in faulty:
            first = next(iter(groups[key]), index)
            if max(abs(values[axis][index] - values[axis][first]) for axis in (across, up)) > 0.002:
                place = f"the same retailer is at another place in row {cells.table.rows[first].number}"
                cells.fault(index, cells.header("id"), f"{place}. Correct one of them.")
            else:
                groups[key].append(index)
    merged = {name: [column[group[0]] for group in groups.values()] for name, column in values.items()}
    if not cells.has("id"):
        merged["id"] = [f"R{number}" for number in range(1, len(groups) + 1)]
    triangles = [
        from_deliveries([values["likely"][index] for index in group], [days[index] for index in group])
        for group in groups.values()
    ]
    cells.notes.append(
        f"Each row was read as one delivery, to {count(len(groups), 'retailer')}. "
        "Deliveries on the same date "
        f"add up; of a retailer's days, {HISTORY_RULE}."
    )
    cells.columns.drop("route", "stop", "depot", "vehicle")
    return (
        merged | _corners(triangles) | {ROW: list(cells.row_numbers([group[0] for group in groups.values()]))}
    )
