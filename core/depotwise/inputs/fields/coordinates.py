"""Coordinates as people write them: decimal or in minutes and seconds, alone or two in a cell."""

import math
import re
from typing import NamedTuple

from depotwise.inputs.files.grid import Cell, latin_digits

_NUMBER = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"""(?P<before>[NSEWOL])?\s*(?P<sign>[-+])?\s*(?P<degrees>{_NUMBER}|[.,]\d+)\s*(?:°|deg)?
    (?:(?:(?<=[°g\s])|:)\s*(?P<minutes>{_NUMBER})\s*'?
    (?:(?:(?<=['\s])|:)\s*(?P<seconds>{_NUMBER})\s*(?:"|'')?)?)?\s*(?P<after>[NSEWOL])?""",
    re.VERBOSE | re.IGNORECASE,
)
_SYMBOLS = str.maketrans("º˚′’‘´″”“٫؛\xa0", "°°''''\"\"\".; ")
_WKT = re.compile(r"(?:SRID=\d+;)?POINT\s*Z?\s*\(\s*(\S+)\s+(\S+)(?:\s+[-\d.]+)?\s*\)", re.IGNORECASE)
_SEPARATORS = (r";", r",\s+", r"/", r",", r"(?<=[NSEW])\s*(?=\d)", r"\s+(?=[EWNS]\s*\d)", r"\s+")


class Angle(NamedTuple):
    """`axis` is "lat" or "lon" where a hemisphere letter tells."""

    degrees: float
    axis: str = ""


class Point(NamedTuple):
    """`order` is "lat-lon" or "lon-lat" where the cell itself tells."""

    first: float
    second: float
    order: str = ""


def parse_angle(cell: Cell) -> Angle | None:
    """No coordinate reaches a thousand degrees, so a comma is always the decimal mark."""
    try:
        value = float(cell.replace(",", ".") if isinstance(cell, str) else cell)
        return Angle(value) if math.isfinite(value) and "_" not in str(cell) else None
    except ValueError:
        text = latin_digits(str(cell)).translate(_SYMBOLS).strip().removeprefix("'")
    if len(text) > 60 or not (match := _ANGLE.fullmatch(text)):
        return None
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    letter = (match["before"] or match["after"] or "").upper()
    # O is west in Spanish and French but east in German.
    if (
        letter == "O"
        or (match["before"] and match["after"])
        or (match["sign"] == "-" and letter in ("N", "E", "L"))
    ):
        return None
    if (
        minutes >= 60
        or seconds > 60
        or (match["minutes"] and degrees % 1)
        or (match["seconds"] and minutes % 1)
    ):
        return None
    sign = -1 if match["sign"] == "-" or letter in ("S", "W") else 1
    axis = "" if not letter else "lat" if letter in "NS" else "lon"
    return Angle(sign * (degrees + minutes / 60 + seconds / 3600), axis)


def parse_point(cell: str) -> Point | None:
    text = latin_digits(cell).translate(_SYMBOLS)[:200]
    if wkt := _WKT.fullmatch(text):
        lon, lat = parse_angle(wkt[1]), parse_angle(wkt[2])
        return Point(lon.degrees, lat.degrees, "lon-lat") if lon and lat else None
    text = text.strip("()[] ")
    for separator in _SEPARATORS:
        parts = re.split(separator, text)
        # "53,91" is one number with a decimal comma, unless brackets say that it is a pair.
        if len(parts) != 2 or (re.fullmatch(r"-?\d+,\d+", cell)):
            continue
        first, second = parse_angle(parts[0]), parse_angle(parts[1])
        if first and second and (not first.axis or first.axis != second.axis):
            told = first.axis == "lat" or second.axis == "lon", first.axis == "lon" or second.axis == "lat"
            return Point(
                first.degrees, second.degrees, "lat-lon" if told[0] else "lon-lat" if told[1] else ""
            )
    return None
