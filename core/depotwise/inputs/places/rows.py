"""The place of each row: on the globe, on a flat plane, or by its address."""

import math
import re
from typing import NamedTuple

from depotwise.inputs.fields.coordinates import Point, parse_angle, parse_point
from depotwise.inputs.fields.words import is_one_of, words_of
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import Choice, Question, count, quoted
from depotwise.inputs.places.geocode import ADDRESS_CREDIT, AreaCentre
from depotwise.inputs.tables.cells import Cells
from depotwise.model.schema import PLACE

SWAP = Choice("Swap latitude and longitude", "coordinate_order", "swap")
_ADDRESS_PARTS = (
    "postcode, postal code, zip, zip code, código postal, cep, code postal, plz",
    "city, town, ciudad, cidade, ville, stadt, ort, شهر",
    "state, province, provincia, استان",
    "country, país, pays, land, کشور",
)


class Places(NamedTuple):
    """On the globe `xs` are longitudes."""

    xs: list[float]
    ys: list[float]
    geographic: bool = True


def read_places(cells: Cells) -> Places:
    waiting = addresses_to_find(cells)
    if cells.has("point"):
        places = _from_one_column(cells, waiting)
    elif cells.has("x"):
        places = _from_plane(cells, waiting)
    else:
        places = _from_degrees(cells, waiting, "lon", "lat")
    if cells.options.coordinate_order == "swap":
        places = Places(places.ys, places.xs, places.geographic)
        cells.notes.append("The two coordinates were swapped, as you asked.")
    if places.geographic:
        _check_ranges(cells, places)
        _geocode(cells, places, waiting)
    return places


def _from_degrees(cells: Cells, waiting: dict[int, str], across: str, up: str) -> Places:
    xs, ys = [math.nan] * len(cells), [math.nan] * len(cells)
    unnamed = not cells.table.headed and not {across, up} & set(cells.options.columns)
    if unnamed and cells.options.coordinate_order == "lon-lat":
        fields = cells.columns.fields
        fields[across], fields[up] = fields[up], fields[across]
    for index, pair in enumerate(zip(cells.raw(across), cells.raw(up), strict=True)):
        if index in waiting:
            continue
        x, y = angles = [parse_angle(cell) for cell in pair]
        for field, cell, angle in zip((across, up), pair, angles, strict=True):
            if angle is None:
                cells.fault(index, cells.header(field) or cells.header("address"), _no_angle(cell))
        if x and y and x.axis and x.axis == y.axis:
            cells.fault(
                index, cells.header(up), "both coordinates are on the same axis. Check N, S, E and W."
            )
        elif x and y:
            # Hemisphere letters outrank the headers.
            x, y = (y, x) if x.axis == "lat" or y.axis == "lon" else (x, y)
            xs[index], ys[index] = x.degrees, y.degrees
    return Places(xs, ys, cells.options.coordinate_order != "planar")


def _no_angle(cell: object) -> str:
    what = "is empty" if cell == "" else f"{quoted(cell)} is not a coordinate"
    return f"{what}. Enter degrees, such as 32.31 or 32°18'36\"N (hemispheres are N, S, E and W)."


def _from_plane(cells: Cells, waiting: dict[int, str]) -> Places:
    order = cells.options.coordinate_order
    if order in ("lon-lat", "lat-lon"):
        across, up = ("x", "y") if order == "lon-lat" else ("y", "x")
        cells.notes.append(f"{cells.header(across)} is the longitude and {cells.header(up)} the latitude.")
        return _from_degrees(cells, waiting, across, up)
    xs, ys = (cells.numbers(cells.columns.fields[axis], cells.raw(axis), signed=True) for axis in "xy")
    # Any one or two points lie in a small patch.
    telling = cells.table.kind != "depots" or len(cells) > 2
    if order != "planar" and telling and look_like_degrees(xs, ys):
        fits = all(abs(y) <= 90 for y in ys if not math.isnan(y))
        cells.warn(
            f"{cells.header('x')} and {cells.header('y')} look like degrees, "
            "but were read as km on a flat plane.",
            (),
            Choice(
                f"Read x as {'longitude' if fits else 'latitude'}",
                "coordinate_order",
                "lon-lat" if fits else "lat-lon",
            ),
        )
    elif max((abs(value) for value in xs + ys if not math.isnan(value)), default=0) > 50_000:
        cells.warn("x and y are taken as km, but look like metres. If so, give costs and limits per metre.")
    return Places(xs, ys, geographic=False)


def look_like_degrees(xs: list[float], ys: list[float]) -> bool:
    """Within range, with fractions, and in a patch that is small or far from the origin."""
    pairs = [(x, y) for x, y in zip(xs, ys, strict=True) if not math.isnan(x + y) and (x or y)]
    if not pairs or any(max(abs(x), abs(y)) > 180 or min(abs(x), abs(y)) > 90 for x, y in pairs):
        return False
    span = max(max(axis) - min(axis) for axis in zip(*pairs, strict=True))
    fine = sum(round(x, 2) != x or round(y, 2) != y for x, y in pairs) > len(pairs) / 2
    return (fine and span < 30) or (span < 3 and any(x % 1 or y % 1 for x, y in pairs))


def _from_one_column(cells: Cells, waiting: dict[int, str]) -> Places:
    texts = cells.texts("point")
    points = [parse_point(text) for text in texts]
    for index, (text, point) in enumerate(zip(texts, points, strict=True)):
        if point is None and index not in waiting:
            what = f"{quoted(text)} is not a pair of coordinates" if text else "is empty"
            cells.fault(index, cells.header("point"), f"{what}. Enter one, such as 53.91, 27.60.")
    untold = [(text, point) for text, point in zip(texts, points, strict=True) if point and not point.order]
    order = _order_of_pairs(cells, untold) if untold else cells.options.coordinate_order
    xs, ys = [math.nan] * len(cells), [math.nan] * len(cells)
    for index, point in enumerate(points):
        if point:
            step = -1 if (point.order or order) == "lat-lon" else 1
            xs[index], ys[index] = (point.first, point.second)[::step]
    return Places(xs, ys, order != "planar")


def _order_of_pairs(cells: Cells, untold: list[tuple[str, Point]]) -> str:
    if cells.options.coordinate_order not in (None, "swap"):
        return str(cells.options.coordinate_order)
    header, example = cells.header("point"), quoted(untold[0][0])
    firsts, seconds = [point.first for _, point in untold], [point.second for _, point in untold]
    named = re.findall(r"lat|lon|lng|\bxy\b|\b[xy]\b", " ".join(words_of(header)))
    if named and named[0] in ("x", "xy") and not look_like_degrees(firsts, seconds):
        order, why = "planar", "they do not look like degrees"
    elif named:
        order, why = "lat-lon" if named[0] in ("lat", "y") else "lon-lat", "the header says so"
    elif 2 * sum(abs(first) > 90 for first in firsts) > len(firsts):
        order, why = "lon-lat", "no latitude is past 90"
    elif untold[0][0][0] not in "([" or all(abs(second) > 90 for second in seconds):
        order, why = "lat-lon", "maps write them so"
    else:
        raise Question(
            cells.table.kind,
            f"{cells.table.name}, column {header}: does the latitude or the longitude come first in "
            f"{example}?",
            [
                Choice("Latitude first", "coordinate_order", "lat-lon"),
                Choice("Longitude first", "coordinate_order", "lon-lat"),
            ],
        )
    meaning = {"planar": "x, y in km", "lat-lon": "latitude, longitude", "lon-lat": "longitude, latitude"}
    cells.notes.append(f"Points such as {example} were read as {meaning[order]}, since {why}.")
    return order


def _check_ranges(cells: Cells, places: Places) -> None:
    swapped = cells.options.coordinate_order == "swap"
    lat, lon = (
        cells.header(name) or cells.header("point") or cells.header(other)
        for name, other in (("lat", "y"), ("lon", "x"))
    )
    lat, lon = (lon, lat) if swapped else (lat, lon)
    if any(abs(y) > 90 for y in places.ys) and not swapped:
        beyond = sum(90 < abs(y) <= 180 and abs(x) <= 90 for x, y in zip(places.xs, places.ys, strict=True))
        if 2 * beyond > len(cells):
            cells.choices.append(SWAP)
    for index, (x, y) in enumerate(zip(places.xs, places.ys, strict=True)):
        if abs(y) > 90:
            hint = "Latitude and longitude may be swapped" if abs(x) <= 90 and abs(y) <= 180 else "Correct it"
            cells.fault(index, lat, f"the latitude {y:.10g} is not between -90 and 90. {hint}.")
        if not -180 <= x <= 360 and not math.isnan(x):
            cells.fault(index, lon, f"the longitude {x:.10g} is not between -180 and 180. Correct it.")
        elif x > 180:
            places.xs[index] = x - 360


def addresses_to_find(cells: Cells) -> dict[int, str]:
    """The full address of each row that has one and no coordinates."""
    if not cells.has("address"):
        return {}
    headers = list(enumerate(cells.table.headers))
    parts = [column for listed in _ADDRESS_PARTS for column, header in headers if is_one_of(header, listed)]
    given = cells.columns.of(*PLACE)
    return {
        index: ", ".join(filter(None, [address, *(text_of(row.cells[part]) for part in parts)]))
        for index, (row, address) in enumerate(zip(cells.table.rows, cells.texts("address"), strict=True))
        if address and all(row.cells[column] == "" for column in given)
    }


def _geocode(cells: Cells, places: Places, waiting: dict[int, str]) -> None:
    if not waiting:
        return
    locate, header = cells.options.locate, cells.header("address")
    answers = locate(list(dict.fromkeys(waiting.values()))) if locate else {}
    if not locate:
        cells.choices.append(Choice("Look addresses up", "geocode", "URL", placeholder=True))
    for index, address in waiting.items():
        answer = answers.get(address, "has no coordinates. Enter them, or look the address up")
        if isinstance(answer, str):
            cells.fault(index, header, f"{quoted(address)} {answer}.")
        else:
            places.ys[index], places.xs[index] = answer
    if found := sum(not math.isnan(places.xs[index]) for index in waiting):
        cells.notes.append(
            f"The coordinates of {count(found, 'row')} were looked up by address. Check them on the map. "
            + ADDRESS_CREDIT
        )
    if coarse := [index for index in waiting if isinstance(answers.get(waiting[index]), AreaCentre)]:
        cells.warn(AreaCentre.WARNING, coarse)
