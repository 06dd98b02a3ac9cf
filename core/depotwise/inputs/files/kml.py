"""KML and KMZ to cells, as Google My Maps, Google Earth and QGIS save them."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from depotwise.errors import InputError
from depotwise.inputs.files.decoding import decode
from depotwise.inputs.files.features import LAYER, Feature, first_characters, grid_of
from depotwise.inputs.files.grid import Cell, Grid, clean
from depotwise.inputs.files.source import MAX_FILE_MB, Upload

_ROOT = re.compile(rb"<(\w+:)?kml[\s>]")
_DECLARED = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w-]+)")
_NUMERIC_TYPES = ("int", "uint", "short", "ushort", "float", "double")
_OUTLINES = ("LineString", "LinearRing", "Polygon", "Track", "Model")


def is_kml(upload: Upload) -> bool:
    start = first_characters(upload.data)
    return (start.startswith(b"<") and bool(_ROOT.search(start))) or _packed_name(upload) is not None


def _packed_name(upload: Upload) -> str | None:
    if upload.data.startswith(b"PK"):
        with suppress(Exception), zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
            return next((name for name in archive.namelist() if name.lower().endswith(".kml")), None)
    return None


def read_kml(upload: Upload, kind: str, encoding: str | None) -> Grid:
    if packed := _packed_name(upload):
        upload = _unpacked(upload, packed)
    declared = _DECLARED.match(upload.data)
    if declared and not encoding and not declared[1].lower().startswith(b"utf"):
        try:
            upload.data.decode()  # An editor that saves it again leaves the declaration as it was.
        except UnicodeDecodeError:
            encoding = declared[1].decode()
    text, notes = decode(upload, kind, encoding)
    root = _parsed(upload.name, text)
    numeric = {
        each.get("name", "") for each in root.iter("SimpleField") if each.get("type") in _NUMERIC_TYPES
    }
    found = [(layer, _feature(placemark, numeric)) for layer, placemark in _placemarks(root)]
    if not found and root.find(".//NetworkLink") is not None:
        raise InputError(
            f"{upload.name} only links to a map online. Export it again with its data, and not as a link."
        )
    if len({layer for layer, _ in found}) > 1:
        for layer, feature in found:
            feature.properties.setdefault(LAYER, layer)
    return grid_of(upload.name, [feature for _, feature in found], notes)


def _unpacked(upload: Upload, name: str) -> Upload:
    try:
        with zipfile.ZipFile(io.BytesIO(upload.data)) as archive, archive.open(name) as part:
            data = part.read(MAX_FILE_MB * 2**20 + 1)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError):
        raise InputError(f"{upload.name} is damaged or has a password. Export it again.") from None
    if len(data) > MAX_FILE_MB * 2**20:
        raise InputError(f"{upload.name} unpacks to more than {MAX_FILE_MB} MB. Export only the points.")
    return Upload(upload.name, data)


def _parsed(name: str, text: str) -> Element:
    """The tree, without the namespaces, which differ between versions."""
    if "<!ENTITY" in text:
        raise InputError(f"{name} defines XML entities, which KML has no use for. Export it again.")
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise InputError(
            f"{name}, line {error.position[0]}: this is not valid XML. Export it again."
        ) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _placemarks(root: Element) -> Iterator[tuple[str, Element]]:
    """Each with the name of its folder, in the order of the file."""
    layers = {
        placemark: clean(folder.findtext("name") or "")
        for folder in root.iter("Folder")
        for placemark in folder.findall("Placemark")
    }
    return ((layers.get(placemark, ""), placemark) for placemark in root.iter("Placemark"))


def _feature(placemark: Element, numeric: set[str]) -> Feature:
    written = {each.get("name", ""): each.findtext("value") or "" for each in placemark.iter("Data")}
    written |= {each.get("name", ""): each.text or "" for each in placemark.iter("SimpleData")}
    own = {tag: text for tag in ("name", "address") if (text := placemark.findtext(tag))}
    written = written or _described(placemark.findtext("description") or "")
    properties = {clean(key): _cell(text, key in numeric) for key, text in (own | written).items()}
    feature = Feature(properties, outline=any(each.tag in _OUTLINES for each in placemark.iter()))
    for point in placemark.iter("Point"):
        lon, lat, *_ = [*(point.findtext("coordinates") or "").split(","), ""]
        feature.points.append((_cell(lon, True), _cell(lat, True)))
    return feature


def _described(description: str) -> dict[str, str]:
    """Lines such as "Demand: 40", where a pin has no other place for its figures."""
    lines = re.split(r"<br\s*/?>|</p>|</div>|\n", description[:5000], flags=re.IGNORECASE)
    pairs = (html.unescape(re.sub(r"<[^<>]*>", "", line)).partition(":") for line in lines)
    return {key: text for key, _, text in pairs if text.strip() and len(key) <= 40 and text[:2] != "//"}


def _cell(text: str, numeric: bool) -> Cell:
    """My Maps writes every whole number with .0, also an id."""
    text = clean(text)
    if numeric or re.fullmatch(r"[1-9][0-9]{0,14}\.0", text):
        with suppress(ValueError):
            return float(text)
    return text
