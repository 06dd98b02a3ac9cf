"""GeoJSON to cells, also with a feature on each line."""

import json
import re
from collections.abc import Iterator
from typing import Any

from depotwise.errors import InputError
from depotwise.inputs.files.decoding import decode
from depotwise.inputs.files.features import Feature, first_characters, grid_of
from depotwise.inputs.files.grid import Cell, Grid, clean, to_cell
from depotwise.inputs.files.source import Upload

_MARK = re.compile(rb'"type"\s*:\s*"Feature(Collection)?"|"features"\s*:', re.IGNORECASE)
_GAP = re.compile(r"[\s\x1e]*")


def is_geojson(upload: Upload) -> bool:
    start = first_characters(upload.data)
    named = upload.name.lower().endswith(".geojson")
    return (named or start.startswith((b"{", b"["))) and bool(_MARK.search(start))


def read_geojson(upload: Upload, kind: str, encoding: str | None) -> Grid:
    text, notes = decode(upload, kind, encoding)
    try:
        documents = list(_documents(text))
        features = [_feature(each) for document in documents for each in _members(document)]
        system = _system(documents[0])
    except json.JSONDecodeError as error:
        raise InputError(
            f"{upload.name}, line {error.lineno}: this is not valid JSON. Export it again."
        ) from None
    except (AttributeError, TypeError, ValueError, LookupError, OverflowError, RecursionError):
        raise InputError(f"{upload.name} is not laid out as GeoJSON is. Export it again.") from None
    if system.startswith("LOCAL_CS"):
        return grid_of(upload.name, features, notes, ("x", "y"))
    figures = (
        axis for each in features for point in each.points for axis in point if isinstance(axis, float)
    )
    if not re.search(r"^$|CRS84|\b4326", system) and any(abs(each) > 360 for each in figures):
        raise InputError(
            f"{upload.name} has projected coordinates ({system[:60]}). Export it again with the coordinate "
            "system EPSG:4326 (WGS 84)."
        )
    return grid_of(upload.name, features, notes)


def _documents(text: str) -> Iterator[Any]:
    decoder, end = json.JSONDecoder(strict=False), 0
    while (gap := _GAP.match(text, end)) and gap.end() < len(text):
        document, end = decoder.raw_decode(text, gap.end())
        yield document


def _members(document: Any) -> list[Any]:
    return document if isinstance(document, list) else list(document.get("features", [document]))


def _system(document: Any) -> str:
    """The standard knows only degrees, but QGIS saves a layer in its own system, and names it."""
    system = document.get("crs") if isinstance(document, dict) else None
    return str(system.get("properties", {}).get("name", "")) if system else ""


def _feature(member: dict[str, Any]) -> Feature:
    given = member.get("properties") or {}
    properties = {clean(key): _cell(value) for key, value in given.items()}
    # Libraries number the features by themselves, so an id among the properties comes first.
    if member.get("id") is not None and not any(re.search("id$|code$", key, re.I) for key in properties):
        properties["id"] = _cell(member["id"])
    feature, geometry = Feature(properties), member.get("geometry") or {}
    for part in geometry.get("geometries", [geometry] if geometry else []):
        shape = part["type"].lower()
        if shape in ("point", "multipoint"):
            points = [part["coordinates"]] if shape == "point" else part["coordinates"]
            feature.points += [(_cell(point[0]), _cell(point[1])) for point in points if point]
        else:
            feature.outline = True
    return feature


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        value = value.encode(errors="replace").decode()  # JSON can spell half a character.
    return to_cell(value)
