"""The canonical columns of each table, from its cells."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import rows_text
from depotwise.inputs.places.rows import read_places
from depotwise.inputs.shapes import fleet, repeats
from depotwise.inputs.shapes.days import find_date_column, is_delivery_log
from depotwise.inputs.shapes.demand_table import DemandTable
from depotwise.inputs.shapes.depot_rows import keep_hours, without_depot_rows
from depotwise.inputs.shapes.repeats import Groups, Points
from depotwise.inputs.shapes.rounds import one_round
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.demand import read_demands
from depotwise.inputs.tables.dispensable import read_dispensable
from depotwise.inputs.tables.headers import field_of
from depotwise.inputs.tables.reading import ROW, Values
from depotwise.inputs.tables.windows import read_windows
from depotwise.model.column import Column
from depotwise.model.schema import ROUTE_COLUMNS, WINDOW


def retailers(cells: Cells) -> Values:
    place, demands = _place(cells), read_demands(cells)
    points = _points(place)
    given = [each.high if cells.options.demand_each is None else math.nan for each in demands.triangles]
    rows = without_depot_rows(cells, points, given)
    repeats.name_chains(cells, rows, points)
    find_date_column(cells, rows, repeats.identities(cells, points))
    if cells.has("id") or not is_delivery_log(cells, rows, repeats.identities(cells, points)):
        repeats.notice_order_lines(cells, rows, points)
    keys, others = repeats.identities(cells, points), _read(cells)
    keep_hours(cells, others)
    log = is_delivery_log(cells, rows, keys)
    if cells.has("route") and not log:
        others |= _read(cells, ROUTE_COLUMNS)
    else:
        cells.columns.drop(*(each.name for each in ROUTE_COLUMNS))
    if log or cells.options.repeats == "add":
        groups = repeats.by_retailer(cells, rows, keys, points)
        ids = _ids_of_groups(cells, groups, log)
    else:
        groups, ids = [[index] for index in rows], _ids(cells, "R", rows, points)
    return one_round(cells, groups, ids, place, others, demands, log)


def demand(cells: Cells) -> Values:
    """The retailers' demand, in a table with no places."""
    assert isinstance(cells.table, DemandTable)
    keys = list(map(resolver(cells.table.known), cells.texts("id")))
    rows, demands, others = list(range(len(cells))), read_demands(cells), _read(cells)
    find_date_column(cells, rows, keys)
    log = is_delivery_log(cells, rows, keys)
    if log or cells.options.repeats == "add":
        groups = repeats.by_retailer(cells, rows, keys)
    else:
        repeats.refuse_repeats(cells, rows, keys)
        groups = [[index] for index in rows]
    return one_round(cells, groups, [keys[group[0]] for group in groups], {}, others, demands, log)


def depots(cells: Cells) -> Values:
    place, rows = _place(cells), list(range(len(cells)))
    repeats.name_chains(cells, rows, _points(place))
    values: Values = {"id": _ids(cells, "DC", rows), **place, **_read(cells)}
    if not cells.has("capacity"):
        cells.notes.append("There is no capacity column, so the DCs have no limit.")
    starred = [name.endswith("*") for name in values["id"]]
    if not cells.has("current") and any(starred):
        values["current"] = starred
        cells.notes.append("An id that ends in * was taken to mark one of today's DCs.")
    return values


def vehicles(cells: Cells) -> Values:
    figures = _read(cells)
    if fleet.is_fleet_list(cells, figures):
        return fleet.as_types(cells, figures)
    return {"id": _ids(cells, "V", list(range(len(cells)))), **figures}


def current(cells: Cells) -> Values:
    values = _read(cells)
    routes, continued, by_carrier = values["route"], [], _left_to_carrier(cells, values)
    for index, retailer in enumerate(values["retailer"]):
        if index in by_carrier:
            continue
        if not routes[index] and index and routes[index - 1]:
            routes[index] = routes[index - 1]
            continued.append(index)
        for field, text in (("route", routes[index]), ("retailer", retailer)):
            if not text:
                cells.fault(index, cells.header(field), f"is empty. Name the {field}.")
    if continued:
        cells.notes.append(f"Taken to continue the route above: {rows_text(cells.row_numbers(continued))}.")
    return values


def _left_to_carrier(cells: Cells, values: Values) -> set[int]:
    """In an exported stops table these rows have no route, and they alone have a carrier's price."""
    for column in repeats.spare_columns(cells):
        if (match := field_of(cells.table.headers[column], "retailers")) and match[0] == "carrier_cost":
            priced = {index for index, cell in enumerate(cells.column(column)) if cell != ""}
            if not any(values["route"][index] for index in priced):
                return priced
    return set()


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
    each.__name__: each for each in (retailers, demand, depots, vehicles, current, matrix)
}


def _read(cells: Cells, columns: Iterable[Column] = ()) -> Values:
    """These columns, or else the table's plain ones. An optional one counts only if the file has it."""
    values: Values = {}
    for each in columns or cells.table.schema.plain:
        if each.name == WINDOW[0]:
            values |= read_windows(cells)
        elif each.dispensable and each.kind != "time" and cells.has(each.name):
            figures = read_dispensable(cells, each)
            values |= {each.name: figures} if cells.has(each.name) else {}
        elif not each.dispensable and (each.shown or cells.has(each.name)):
            values[each.name] = cells.values(each)
    return values


def _place(cells: Cells) -> Values:
    xs, ys, geographic = read_places(cells)
    return {"lat": ys, "lon": xs} if geographic else {"x": xs, "y": ys}


def _points(place: Values) -> Points:
    across, up = ("lon", "lat") if "lat" in place else ("x", "y")
    return list(zip(place[across], place[up], strict=True))


def _ids(cells: Cells, prefix: str, rows: list[int], points: Points = ()) -> list[str]:
    """One for each of these rows."""
    ids = cells.texts("id")
    if not any(ids):
        return _stand_in_ids(cells, rows, [f"{prefix}{index + 1}" for index in rows])
    if cells.options.repeats == "separate":
        distinct = dict(zip(rows, repeats.told_apart([ids[index] for index in rows]), strict=True))
        if renamed := [index for index in rows if ids[index] and distinct[index] != ids[index]]:
            cells.notes.append(f"A repeated id was given a number, as in {distinct[renamed[0]]}.")
        ids = [distinct.get(index, "") if name else "" for index, name in enumerate(ids)]
    repeats.refuse_repeats(cells, rows, ids, points)
    return [ids[index] for index in rows]


def _ids_of_groups(cells: Cells, groups: Groups, log: bool) -> list[str]:
    firsts, ids = [group[0] for group in groups], cells.texts("id")
    if cells.has("id"):
        return repeats.told_apart([ids[index] for index in firsts])
    numbered = [f"R{number}" for number in range(1, len(groups) + 1)]
    return numbered if log else _stand_in_ids(cells, firsts, numbered)


def _stand_in_ids(cells: Cells, rows: list[int], numbered: list[str]) -> list[str]:
    column = cells.texts("name")
    names = [column[index] for index in rows]
    if all(names) and len(set(names)) == len(names):
        cells.notes.append("There are no ids, so the names serve as ids.")
        return names
    prefix = numbered[0].rstrip("0123456789")
    cells.notes.append(f"There are no ids, so the rows are numbered {prefix}1, {prefix}2 and so on.")
    return numbered
