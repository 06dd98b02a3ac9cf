"""From an OpenStreetMap file to its drivable network."""

import bz2
import gzip
import hashlib
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple
from xml.parsers.expat import ExpatError

from depotwise.errors import InputError
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import MAX_ROADS_MB
from depotwise.inputs.roads.access import with_through_roads
from depotwise.inputs.roads.elements import Elements, RoadNetwork
from depotwise.inputs.roads.osm_pbf import read_pbf
from depotwise.inputs.roads.osm_xml import read_xml

_REMEDY = "Download an .osm.pbf extract of your region, for example from Geofabrik or BBBike."
_DAMAGE = (RuntimeError, ValueError, LookupError, OverflowError, OSError, EOFError, ExpatError, zlib.error)
_HEAD_BYTES = 2**16


@dataclass(frozen=True)
class Extract:
    """The same content has the same `digest`, so that can key a cache."""

    digest: str
    name: str
    content: Path | bytes


class Roads(NamedTuple):
    """`connected` is the largest part in which every place can reach every other."""

    connected: RoadNetwork
    cut_off: RoadNetwork


def open_extract(source: str | Path | Upload) -> Extract:
    if isinstance(source, Upload):
        _check_size(source.name, len(source.data))
        return Extract(hashlib.sha256(source.data).hexdigest(), source.name, source.data)
    path = Path(source).expanduser()
    try:
        _check_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            # Absolute, since osmium takes a name that starts like a URL for one.
            return Extract(hashlib.file_digest(file, "sha256").hexdigest(), path.name, path.absolute())
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the road file's path.") from error


def _check_size(name: str, size: int) -> None:
    if size > MAX_ROADS_MB * 2**20:
        raise InputError(
            f"{name} is over {MAX_ROADS_MB} MB, the limit for a road file. "
            "Use an extract of just your city or region."
        )


def read_network(extract: Extract) -> Roads:
    try:
        elements = _read_elements(extract)
    except _DAMAGE as error:
        raise InputError(f"{extract.name} is damaged or incomplete ({error}). {_REMEDY}") from error
    if elements is None:
        raise InputError(f"{extract.name} is not an OpenStreetMap file. {_REMEDY}")
    network = elements.network()
    main = network.largest_part()
    connected = with_through_roads(network.within(main))
    if not connected.stoppable.any():
        raise InputError(f"{extract.name} holds no connected streets that a van may use. {_REMEDY}")
    return Roads(connected, network.take(~(main[network.start] & main[network.end])).compact())


def _read_elements(extract: Extract) -> Elements | None:
    """The content tells the format, whatever the file is called."""
    with _unpacked(extract.content) as file:
        head = file.read(_HEAD_BYTES)
        file.seek(0)
        if b"OSMHeader" in head[:32] and not isinstance(file, gzip.GzipFile | bz2.BZ2File):
            return read_pbf(extract.content)
        # Without its zero bytes, UTF-16 looks like ASCII.
        return read_xml(file) if re.search(rb"<osm[\s/>]", head.replace(b"\0", b"")) else None


@contextmanager
def _unpacked(content: Path | bytes) -> Iterator[Any]:
    with content.open("rb") if isinstance(content, Path) else io.BytesIO(content) as file:
        magic = file.read(3)
        file.seek(0)
        if magic.startswith(b"\x1f\x8b"):
            yield gzip.GzipFile(fileobj=file)
        else:
            yield bz2.BZ2File(file) if magic == b"BZh" else file
