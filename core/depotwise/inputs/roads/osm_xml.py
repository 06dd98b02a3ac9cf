"""OpenStreetMap's XML. libosmium would keep what an editor marks as deleted, and fail on joined archives."""

import codecs
from typing import IO
from xml.parsers import expat

from depotwise.inputs.roads.elements import NOWHERE, UNITS_PER_DEGREE, Elements
from depotwise.inputs.roads.tags import barrier_access

Attributes = dict[str, str]

_CHUNK_BYTES = 2**20


def read_xml(file: IO[bytes]) -> Elements:
    # An editor that saves as UTF-16 leaves the declared encoding as it was.
    wide = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
    file.seek(0)
    reader, parser = _Reader(), expat.ParserCreate("utf-16" if wide else None)
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    while chunk := file.read(_CHUNK_BYTES):
        parser.Parse(chunk)
    parser.Parse(b"", True)
    return reader.elements


class _Reader:
    def __init__(self) -> None:
        self.elements = Elements()
        self._attributes: Attributes = {}
        self._tags: dict[str, str] = {}
        self._nodes: list[int] = []

    def start(self, name: str, attributes: Attributes) -> None:
        if name in ("node", "way", "relation"):
            self._attributes, self._tags, self._nodes = attributes, {}, []
        elif name == "tag":
            self._tags[attributes["k"]] = attributes["v"]
        elif name == "nd" and "ref" in attributes:
            self._nodes.append(int(attributes["ref"]))
            if "lat" in attributes:  # Overpass can give the places within the ways.
                self.elements.add_node(self._nodes[-1], -1, *_place(attributes))

    def end(self, name: str) -> None:
        if name not in ("node", "way"):
            return
        attributes = self._attributes
        id, version = int(attributes["id"]), int(attributes.get("version", 0))
        deleted = attributes.get("action") == "delete" or attributes.get("visible") == "false"
        if name == "way":
            self.elements.add_way(id, version, self._nodes, {} if deleted else self._tags)
        elif deleted or "lat" not in attributes:
            self.elements.add_node(id, version, NOWHERE, NOWHERE)
        else:
            self.elements.add_node(id, version, *_place(attributes), barrier_access(self._tags))


def _place(attributes: Attributes) -> tuple[int, int]:
    return round(float(attributes["lon"]) * UNITS_PER_DEGREE), round(
        float(attributes["lat"]) * UNITS_PER_DEGREE
    )
