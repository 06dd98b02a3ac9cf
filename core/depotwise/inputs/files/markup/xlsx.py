"""Uncalculated formulas and padded numbers in an XLSX sheet."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse

from depotwise.inputs.files.markup.marks import Marks, Place, pads

_ADDRESS = re.compile(r"([A-Z]+)(\d+)")
# The end of a formula that has no value after it, or 0. Only then is the sheet worth parsing again.
_DOUBTFUL = re.compile(rb"(?:f>|<f\b[^<>]*/>|:f\b[^<>]*/>)\s*(?:</(?:\w+:)?c>|<(?:\w+:)?v\s*(?:/>|>0?<))")


def marks_of(archive: zipfile.ZipFile, sheet: str) -> Marks:
    book = fromstring(archive.read("xl/workbook.xml"))
    data, formats, marks = archive.read(_part_of(archive, book, sheet)), _padding_styles(archive), Marks()
    if not formats and not ((b"<f" in data or b":f" in data) and _DOUBTFUL.search(data)):
        return marks
    zeros, calculated = {}, False
    for place, cell in _cells(data):
        if cell.get("s") in formats:
            marks.formats[place] = formats[cell.attrib["s"]]
        if (formula := cell.findtext("{*}f")) is None:
            continue
        value = cell.findtext("{*}v")
        # Of a formula that gives text, an empty value is the result.
        if cell.find("{*}is") is None and (value is None or (not value and cell.get("t") != "str")):
            marks.uncalculated[place] = f"={formula or '...'}"
        elif value == "0":
            zeros[place] = f"={formula or '...'}"
        else:
            calculated = True
    # Some scripts store 0 for every formula, and ask the program that opens the file to work them out.
    asks = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    if asks and not calculated:
        marks.uncalculated |= zeros
    return marks


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _part_of(archive: zipfile.ZipFile, book: Element, sheet: str) -> str:
    entry = {each.get("name"): each for each in book.iterfind("{*}sheets/{*}sheet")}[sheet]
    link = {name.rpartition("}")[2]: value for name, value in entry.attrib.items()}["id"]
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = {each.get("Id"): each.attrib["Target"] for each in links}[link]
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _padding_styles(archive: zipfile.ZipFile) -> dict[str, str]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("*/{*}numFmt")}
    used = (codes.get(each.get("numFmtId"), "") for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): code for index, code in enumerate(used) if pads(code)}


def _cells(data: bytes) -> Iterator[tuple[Place, Element]]:
    """A row or a cell that does not say where it is follows the one before."""
    row = 0
    for _, element in iterparse(io.BytesIO(data)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 1)), -1
            for cell in element:
                address = _ADDRESS.fullmatch(cell.get("r", ""))
                column = column_index(address[1]) if address else column + 1
                yield (row, column), cell
            element.clear()
