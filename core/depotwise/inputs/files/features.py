"""The points of a GIS file as a grid, with a row a point and a column a property."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from depotwise.errors import InputError
from depotwise.inputs.files.grid import Cell, Grid
from depotwise.inputs.findings import count

LAYER = "layer"


@dataclass
class Feature:
    """`points` are (longitude, latitude). An `outline` is a line or an area."""

    properties: dict[str, Cell]
    points: list[tuple[Cell, Cell]] = field(default_factory=list)
    outline: bool = False


def first_characters(data: bytes) -> bytes:
    """The start of a text in any Unicode encoding, as far as it is ASCII."""
    return data[:8000].translate(None, b"\0\xff\xfe\xef\xbb\xbf\x1e").lstrip()


def grid_of(
    name: str, features: Sequence[Feature], notes: list[str], axes: Sequence[str] = ("lon", "lat")
) -> Grid:
    places = [each for each in features if each.points or not each.outline]
    if not places:
        raise InputError(f"{name} holds no points. Save a layer of points, or the centroids of its areas.")
    if others := len(features) - len(places):
        notes.append(f"Only points are read, so {count(others, 'other shape')} did not count.")
    notes.append("Its points are counted as rows under a header, so the first is row 2.")
    names = dict.fromkeys(key for each in places for key in each.properties if key.casefold() not in axes)
    if len(names) * len(places) > 5_000_000:
        raise InputError(f"{name} has {len(names):,} properties. Save only those that the plan needs.")
    rows: list[list[Cell]] = [[*names, *axes]]
    rows += [[*(each.properties.get(key, "") for key in names), *_place(each, axes)] for each in places]
    return Grid(name, rows, notes=notes)


def _place(feature: Feature, axes: Sequence[str]) -> Sequence[Cell]:
    """The geometry outranks coordinates among the properties, which stay behind when a point is moved."""
    if len(points := set(feature.points)) > 1:
        return [f"{len(points)} points"] * 2
    written = {key.casefold(): cell for key, cell in feature.properties.items()}
    return points.pop() if points else [written.get(axis, "") for axis in axes]
