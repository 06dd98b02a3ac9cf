"""Warnings about points that are valid, but probably not where the planner means."""

import numpy as np

from depotwise.errors import name_some
from depotwise.inputs.findings import Note, SwappedRows, rows_text
from depotwise.inputs.places.rows import SWAP
from depotwise.inputs.tables.reading import Reading
from depotwise.model.basemap import near_land, on_land
from depotwise.model.distances import haversine_km, planar_km, to_space
from depotwise.model.fuzzy import Floats

# A point is far beyond this many times the distance within which most points lie, and beyond FAR_KM.
FAR_FACTOR = 6
FAR_KM = 50
# The open sea begins this far from any coast, beyond harbours and the islets that the map lacks.
OFFSHORE_KM = 15
NEARLY_ALL = 0.8
_MOST_JUDGED = 200
_SWAPPED = "latitude and longitude look swapped. Swap them in"


def place_warnings(reading: Reading) -> list[Note]:
    points, geographic = np.array(reading.points), reading.geographic
    zero = geographic & (np.abs(points) < 1e-6).all(axis=1)
    warnings = _about(
        reading, zero, "at 0, 0, in the sea, which often means no coordinates. Correct or leave out"
    )
    if zero.all():
        return warnings
    if geographic and _polar(points[~zero]):
        text = "the points lie near a pole, so latitude and longitude look swapped."
        warnings.append(Note(f"{reading.name}, {rows_text(reading.rows)}: {text}", reading.kind, (), SWAP))
    elif geographic and (at_sea := _swapped_into_the_sea(points[~zero])):
        which = "every point lies" if at_sea == 1 else "nearly all points lie"
        first = int(np.argmin(zero))
        lon, lat = points[first]
        text = (
            f"{which} in the open sea, but on land when latitude and longitude are swapped "
            f"({reading.values['id'][first]}: lat {lon:.10g}, lon {lat:.10g})."
        )
        warnings.append(Note(f"{reading.name}, {rows_text(reading.rows)}: {text}", reading.kind, (), SWAP))
    if (~zero).sum() < 3:
        return warnings
    centre, reach = _extent(points[~zero], geographic)
    # Judged again without the farthest, so that leaving those out brings up no new warning.
    centre, reach = _extent(points[~zero & (_km(points, centre, geographic) <= reach)], geographic)
    km = _km(points, centre, geographic)
    far = (km > reach) & ~zero
    swapped = far & geographic & (_km(points[:, ::-1], centre, geographic) <= reach)
    warnings += _about(reading, swapped, _SWAPPED, SwappedRows)
    # Sites may well be far from one another. They are judged against the retailers instead.
    if reading.kind == "retailers" and (far := far & ~swapped).any():
        warnings += _about(
            reading, far, f"far from all others, by up to {km[far].max():,.0f} km. Correct or leave out"
        )
    return warnings


def depot_warnings(retailers: Reading, depots: Reading) -> list[Note]:
    shops, sites, geographic = np.array(retailers.points), np.array(depots.points), retailers.geographic
    reach = _extent(shops, geographic)[1]
    km = np.array([_km(shops, site, geographic).min() for site in sites])
    named = {row for warning in depots.warnings for row in warning.rows}
    far = (km > reach) & ~np.isin(depots.rows, list(named))
    if not far.any():
        return []
    swapped = np.array([geographic and _km(shops, site[::-1], geographic).min() <= reach for site in sites])
    if far.all() and swapped.any():
        text = (
            f"{depots.name}, {rows_text(depots.rows)}: every site is far from every retailer, by at least "
            f"{km.min():,.0f} km. Latitude and longitude look swapped, here or in {retailers.name}."
        )
        return [Note(text, "depots", (), SWAP)]
    warnings = _about(depots, far & swapped, _SWAPPED, SwappedRows)
    text = f"far from every retailer, by up to {km[far].max():,.0f} km. Correct or leave out"
    return warnings + _about(depots, far & ~swapped, text)


def _swapped_into_the_sea(points: Floats) -> float:
    """The share of the points in the open sea, if nearly all are and a swap brings them ashore. Else 0."""
    if (np.abs(points) > 90).any() or on_land(points).mean() > 1 - NEARLY_ALL:
        return 0.0
    points = points[:: max(1, len(points) // _MOST_JUDGED)]
    at_sea = 1 - float(near_land(points, OFFSHORE_KM).mean())
    ashore = at_sea >= NEARLY_ALL and near_land(points[:, ::-1], OFFSHORE_KM).mean() >= NEARLY_ALL
    return at_sea if ashore else 0.0


def _polar(points: Floats) -> bool:
    lon, lat = np.median(points, axis=0)
    return bool((lat < -56 or lat > 71.5) and -56 <= lon <= 71.5)


def _extent(points: Floats, geographic: bool) -> tuple[Floats, float]:
    """The most central point, and the distance from it at which a point counts as far."""
    space = to_space(points, geographic)
    centre = points[np.linalg.norm(space - np.median(space, axis=0), axis=1).argmin()]
    share = 0.9 if len(points) >= 30 else 0.7
    most = float(np.quantile(_km(points, centre, geographic), share, method="lower"))
    return centre, max(FAR_FACTOR * most, FAR_KM)


def _km(points: Floats, place: Floats, geographic: bool) -> Floats:
    with np.errstate(invalid="ignore"):  # A swapped longitude can be a latitude past 90.
        return (haversine_km if geographic else planar_km)(points, place)


def _about(reading: Reading, chosen: np.ndarray, text: str, kind: type[Note] = Note) -> list[Note]:
    """`text` ends in a remedy that "this row" completes."""
    indexes = np.flatnonzero(chosen)
    if not len(indexes):
        return []
    rows = tuple(reading.rows[index] for index in indexes)
    ids = name_some([reading.values["id"][index] for index in indexes], 5)
    ids = f"id {ids}" if len(rows) == 1 else f"ids {ids}"
    these = "this row" if len(rows) == 1 else f"these {len(rows):,} rows"
    return [kind(f"{reading.name}, {rows_text(rows)} ({ids}): {text} {these}.", reading.kind, rows)]
