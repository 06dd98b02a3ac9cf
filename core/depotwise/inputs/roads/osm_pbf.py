"""OpenStreetMap's binary format, through pyosmium."""

import tempfile
from itertools import islice
from pathlib import Path
from typing import Any

import osmium
from osmium.filter import KeyFilter, TagFilter
from osmium.io import File, FileBuffer, Reader
from osmium.osm import NODE, WAY, Node, Way

from depotwise.inputs.roads.elements import NOWHERE, Elements
from depotwise.inputs.roads.tags import WAY_TAGS, Access, Tags, barrier_access


def read_pbf(content: Path | bytes) -> Elements:
    """libosmium opens only ASCII paths on Windows, and is slow on a large buffer, so a copy comes first."""
    if isinstance(content, Path) and str(content).isascii():
        return _read(File(content, "pbf"))
    data = content.read_bytes() if isinstance(content, Path) else content
    if not tempfile.gettempdir().isascii():
        return _read(FileBuffer(data, "pbf"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "roads.pbf")
        copy.write_bytes(data)
        return _read(File(copy, "pbf"))


def _read(file: File | FileBuffer) -> Elements:
    with Reader(file, osmium.osm.NOTHING) as reader:
        has_history = reader.header().has_multiple_object_versions
    return (None if has_history else _streets_only(file)) or _everything(file)


def _streets_only(file: File | FileBuffer) -> Elements | None:
    """The quick way, with the places in osmium's index. None for negative ids, which that cannot hold."""
    index = osmium.index.create_map("flex_mem")
    places = osmium.NodeLocationsForWays(index)
    places.ignore_errors()
    # Nodes and ways each get a pass, so their order in the file does not matter.
    nodes = osmium.FileProcessor(file, NODE).with_filter(places).with_filter(KeyFilter("barrier"))
    barriers = {node.id: barrier_access(_tags(node)) for node in nodes}
    elements = Elements()
    for way in osmium.FileProcessor(file, WAY).with_filter(TagFilter(*WAY_TAGS)).with_filter(places):
        assert isinstance(way, Way)
        ids = []
        for node in way.nodes:
            ids.append(node.ref)
            elements.add_node(ids[-1], 0, node.x, node.y, barriers.get(ids[-1], Access.THROUGH))
        if min(ids, default=0) < 0:
            return None
        elements.add_way(way.id, way.version, ids, _tags(way))
    return elements


def _everything(file: File | FileBuffer) -> Elements:
    elements = Elements()
    for each in osmium.FileProcessor(file, NODE | WAY):
        tags = _tags(each)
        if isinstance(each, Way):
            elements.add_way(each.id, each.version, [node.ref for node in each.nodes], tags)
        elif isinstance(each, Node):
            x, y = (NOWHERE, NOWHERE) if each.deleted else (each.location.x, each.location.y)
            elements.add_node(each.id, each.version, x, y, barrier_access(tags))
    return elements


def _tags(element: Any) -> Tags:
    # Counted, since running off the end of the tags costs a slow C++ exception.
    return {} if element.deleted else dict(islice(element.tags, len(element.tags)))
