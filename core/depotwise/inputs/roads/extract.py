"""From an OpenStreetMap file to its drivable network."""

import hashlib
from array import array
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import osmium

from depotwise.errors import InputError
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import MAX_ROADS_MB, tags
from depotwise.model.distances import haversine_km
from depotwise.model.network import Network, exact_km

_REMEDY = "Download an .osm.pbf extract of your region, for example from Geofabrik or BBBike."
_UNITS_PER_DEGREE = 1e7


@dataclass(frozen=True)
class Extract:
    """Equal to any other extract with the same content, so it can key a cache."""

    digest: str
    name: str = field(compare=False)
    content: Path | bytes = field(compare=False, repr=False)
    format: str = field(compare=False)


def open_extract(source: str | Path | Upload) -> Extract:
    if isinstance(source, Upload):
        _check_size(source.name, len(source.data))
        digest = hashlib.sha256(source.data).hexdigest()
        return Extract(digest, source.name, source.data, _format(source.name, source.data[:1024]))
    path = Path(source).expanduser()
    try:
        _check_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            kind = _format(path.name, file.read(1024))
            file.seek(0)
            # Absolute, since osmium takes a name that starts like a URL for one.
            return Extract(hashlib.file_digest(file, "sha256").hexdigest(), path.name, path.absolute(), kind)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the road file's path.") from error


def _check_size(name: str, size: int) -> None:
    if size > MAX_ROADS_MB * 2**20:
        raise InputError(
            f"{name} is over {MAX_ROADS_MB} MB, the limit for a road file. "
            "Use an extract of just your city or region."
        )


def _format(name: str, head: bytes) -> str:
    if b"OSMHeader" in head[:32]:
        return "pbf"
    if b"<osm" in head:
        return "osm"
    raise InputError(f"{name} is not an OpenStreetMap file. {_REMEDY}")


def read_network(extract: Extract) -> Network:
    """The largest part of the drivable streets in which every place can reach every other."""
    try:
        nodes, ways = _read_ways(extract)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"{extract.name} is damaged or incomplete ({error}). {_REMEDY}") from error
    network = _join(nodes, ways).strongly_connected()
    if not network.stoppable.any():
        raise InputError(f"{extract.name} holds no connected streets that a van may use. {_REMEDY}")
    return network


def _read_ways(extract: Extract) -> tuple[np.ndarray, np.ndarray]:
    """Rows of (id, x, y) for the nodes of way after way, and of (length, two-way, stoppable, rank)."""
    content = extract.content
    file = (
        osmium.io.File(str(content), extract.format)
        if isinstance(content, Path)
        else osmium.io.FileBuffer(content, extract.format)
    )
    streets = (
        osmium.FileProcessor(file, osmium.osm.NODE | osmium.osm.WAY)
        .with_locations()
        .with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
        .with_filter(osmium.filter.TagFilter(*(("highway", name) for name in tags.RANKS)))
    )
    nodes, ways = array("q"), array("q")
    for way in streets:
        if isinstance(way, osmium.osm.Way) and tags.is_drivable(way.tags):
            direction = tags.direction(way.tags)
            line = [(node.ref, node.x, node.y) for node in way.nodes]
            for node in line[:: direction or 1]:
                nodes.extend(node)
            rank = tags.RANKS[way.tags["highway"]]
            ways.extend((len(line), direction == 0, tags.allows_stopping(way.tags), rank))
    return np.array(nodes).reshape(-1, 3), np.array(ways).reshape(-1, 4)


def _join(nodes: np.ndarray, ways: np.ndarray) -> Network:
    _, first, vertex = np.unique(nodes[:, 0], return_index=True, return_inverse=True)
    points = nodes[first, 1:] / _UNITS_PER_DEGREE
    way = np.repeat(np.arange(len(ways)), ways[:, 0])
    # A way that leaves the extract names nodes that the file lacks; osmium puts those off the globe.
    located = np.abs(points[vertex, 1]) <= 90
    kept = (way[:-1] == way[1:]) & located[:-1] & located[1:] & (vertex[:-1] != vertex[1:])
    start, end = vertex[:-1][kept], vertex[1:][kept]
    _, two_way, stoppable, rank = ways[way[:-1][kept]].T
    km = exact_km(haversine_km(points[start], points[end]))
    return Network(points, start, end, km, two_way.astype(bool), stoppable.astype(bool), rank.astype(np.int8))
