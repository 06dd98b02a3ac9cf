"""The offline background of a map: the whole world, in full detail near the retailers and ever coarser
away from them. So it has no edge at any zoom, and its size can be capped.

Positions are whole steps east and south on the Web Mercator square, which is `side` steps wide.

    land, lakes, islets, rivers, states, borders   lines: the `lengths` of each, and all their `xy`
    towns   `names`, `xy` and `populations` in thousands, the largest first
    tolerance   how many steps the lines near the retailers may stray from GSHHG's

Numbers are written by `_as_text`, and `xy` holds the changes from one point to the next.
"""

import hashlib
import json
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depotwise.model import basemap as gshhg
from depotwise.model.fuzzy import Floats
from depotwise.model.towns import town_table

Integers = NDArray[np.int64]

# A step is 150 m at the equator.
SIDE = 2**18
# Base64 adds a third, which leaves room for the script within 500 kB.
MOST_LINE_BYTES = 240_000
MOST_TOWN_BYTES = 110_000

# Remoteness counts how often the distance from the retailers has doubled, from one square of this grid.
_SQUARES_PER_DEGREE = 2
_MOST_REMOTE = 8
# In steps: about a pixel of a map that shows both the retailers and a place so remote.
_TOLERANCES = 2.0 ** np.arange(_MOST_REMOTE + 1)
# The map hides these before it is zoomed out so far that they would be seen to end.
_MOST_TOLERANCE = {"rivers": 40, "states": 130}
_GSHHG_LEVELS = {"land": (1, 5), "lakes": (2,), "islets": (3,)}
_GSHHG_LINES = {"rivers": "rivers", "states": "states", "borders": "countries"}


def basemap(points: Floats) -> dict[str, Any]:
    """For retailers at these (longitude, latitude). The result is shared, and must not be changed."""
    return _around(np.unique(_squares(points)).tobytes())


@lru_cache(maxsize=16)
def _around(squares: bytes) -> dict[str, Any]:
    remoteness = _remoteness(np.frombuffer(squares, np.int64))
    for least in 4 * 1.5 ** np.arange(14):
        tolerances = np.maximum(_TOLERANCES, least)
        layers = {name: _simplified(name, remoteness, tolerances) for name in (*_GSHHG_LEVELS, *_GSHHG_LINES)}
        if len(json.dumps(layers)) <= MOST_LINE_BYTES:
            break
    content = {**layers, "towns": _towns(remoteness), "side": SIDE, "tolerance": round(least)}
    return {"id": hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16], **content}


def _squares(points: Floats) -> Integers:
    columns, rows = np.floor((points + (180, 90)) * _SQUARES_PER_DEGREE).astype(np.int64).T
    width = 360 * _SQUARES_PER_DEGREE
    return np.clip(rows, 0, width // 2 - 1) * width + columns % width


def _remoteness(squares: Integers) -> NDArray[np.int8]:
    """For every square: 0 beside those given, 1 within two squares, 2 within four, and so on."""
    near = np.zeros((180 * _SQUARES_PER_DEGREE, 360 * _SQUARES_PER_DEGREE), bool)
    near.flat[squares] = True
    remoteness = np.zeros(near.shape, np.int8)
    for doubling in range(_MOST_REMOTE):
        reach = 2 ** max(doubling - 1, 0)
        near = near | np.roll(near, reach, axis=1) | np.roll(near, -reach, axis=1)
        near[reach:] |= near[:-reach].copy()
        near[:-reach] |= near[reach:].copy()
        remoteness += ~near
    return remoteness.ravel()


def _projected(points: Floats) -> Integers:
    northing = np.arcsinh(np.tan(np.radians(np.clip(points[:, 1], -89.99, 89.99))))
    shares = np.column_stack([points[:, 0] / 360, -northing / (2 * np.pi)]) + 0.5
    return np.rint(shares * SIDE).astype(np.int64)


@dataclass(frozen=True)
class _Vertices:
    """Of one layer. Each knows its square, its line, and the largest tolerance at which it stays."""

    xy: NDArray[np.int32]
    square: NDArray[np.int32]
    line: NDArray[np.int32]
    importance: NDArray[np.float32]


@cache
def _vertices(layer: str) -> _Vertices:
    source = _GSHHG_LINES.get(layer, "gshhs")
    levels, lengths = gshhg.line_index(source)
    chosen = np.isin(levels, _GSHHG_LEVELS.get(layer, levels[:1]))
    points = gshhg.vertices(source)[np.repeat(chosen, lengths)].astype(float)
    lengths, xy = lengths[chosen], _projected(points)
    ends = np.cumsum(lengths)
    # Where GSHHG has cut a shore in two, at the date line and at Greenwich, the halves must still meet.
    fixed = points[:, 0] % 180 == 0
    fixed[ends - lengths] = fixed[ends - 1] = True
    # By its size on the ground, or the Arctic would take most of the room.
    importance = douglas_peucker(xy, fixed) * np.cos(np.radians(np.clip(points[:, 1], -75, 75)))
    lines = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
    return _Vertices(xy.astype(np.int32), _squares(points).astype(np.int32), lines, importance.astype("f4"))


def douglas_peucker(xy: Integers, fixed: NDArray[np.bool_]) -> Floats:
    """The tolerance up to which each vertex is kept, for many lines at once. Their ends must be `fixed`."""
    places = (xy[:, 0] + 1j * xy[:, 1]).astype(np.complex64)
    importance, anchors, loose = np.where(fixed, np.inf, 0), np.flatnonzero(fixed), np.flatnonzero(~fixed)
    following = np.cumsum(fixed)[loose]
    left, right = anchors[following - 1], anchors[following]
    while len(loose):
        chords, offsets = places[right] - places[left], places[loose] - places[left]
        along = (offsets * chords.conj()).real / np.maximum(np.abs(chords) ** 2, 1)
        gaps = np.abs(offsets - np.clip(along, 0, 1) * chords)
        starts = np.flatnonzero(np.diff(left, prepend=-1))
        counts, widest = np.diff(starts, append=len(left)), np.maximum.reduceat(gaps, starts)
        farthest = np.maximum.reduceat(loose * (gaps == np.repeat(widest, counts)), starts)
        importance[farthest] = np.min([widest, importance[left[starts]], importance[right[starts]]], axis=0)
        split = np.repeat(farthest, counts)
        left, right = np.where(loose > split, split, left), np.where(loose < split, split, right)
        loose, left, right = (each[loose != split] for each in (loose, left, right))
    return importance


def _simplified(layer: str, remoteness: NDArray[np.int8], tolerances: Floats) -> dict[str, str]:
    """`tolerances` has one for each remoteness."""
    vertices, ring = _vertices(layer), layer in _GSHHG_LEVELS
    tolerance = tolerances[remoteness[vertices.square]]
    shown = tolerance <= _MOST_TOLERANCE.get(layer, np.inf)
    kept = np.flatnonzero(shown & (vertices.importance >= tolerance))
    # A line that loses its middle becomes two.
    lengths = np.unique((vertices.line + np.cumsum(~shown))[kept], return_counts=True)[1]
    whole = lengths >= (4 if ring else 2)
    return {"lengths": _as_text(lengths[whole]), "xy": _path(vertices.xy[kept[np.repeat(whole, lengths)]])}


def _towns(remoteness: NDArray[np.int8]) -> dict[str, Any]:
    """The map names towns three times as large for each step out, so the remote ones must be so too."""
    table = town_table()
    weights = (table.populations + 1000) / 3.0 ** remoteness[_squares(table.points)]
    chosen = np.flatnonzero(weights >= 300)
    chosen = chosen[np.argsort(-weights[chosen], kind="stable")][: MOST_TOWN_BYTES // 20]
    while True:
        rows = np.sort(chosen)
        towns = {
            "names": table.names[rows].tolist(),
            "xy": _path(_projected(table.points[rows])),
            "populations": _as_text(table.populations[rows] // 1000),
        }
        if len(json.dumps(towns, ensure_ascii=False, separators=(",", ":")).encode()) <= MOST_TOWN_BYTES:
            return towns
        chosen = chosen[: len(chosen) * 9 // 10]


def _path(xy: NDArray[np.integer]) -> str:
    return _as_text(np.diff(xy, axis=0, prepend=0).ravel())


def _as_text(numbers: NDArray[np.integer]) -> str:
    """As in an encoded polyline: the sign in the lowest bit, then five bits a letter, the lowest first.

    A number's last letter counts from "0" and the others from "]", so that JSON escapes none.
    """
    folded = np.where(numbers < 0, -2 * numbers - 1, 2 * numbers).astype(np.int32)
    rests = folded[:, None] >> np.arange(0, 30, 5, dtype=np.int32)
    letters = (rests & 31) + np.where(rests > 31, ord("]"), ord("0"))
    needed = rests > 0
    needed[:, 0] = True
    return letters[needed].astype(np.uint8).tobytes().decode()
