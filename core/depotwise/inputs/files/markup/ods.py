"""Merged cells, uncalculated formulas, errors and padded numbers in an ODS file."""

import io
import re
import zipfile
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from depotwise.inputs.files.grid import Merge
from depotwise.inputs.files.markup.marks import Marks

_MARKED = re.compile(rb"-spanned=|:formula=|min-integer-digits=.(?:[2-9]|1\d)")


def marks_by_sheet(archive: zipfile.ZipFile) -> dict[str, Marks]:
    content = archive.read("content.xml")
    styles = archive.read("styles.xml") if "styles.xml" in archive.namelist() else b"<none/>"
    if not _MARKED.search(content) and not _MARKED.search(styles):
        return {}
    reader = _Reader()
    for data in (styles, content):
        for _, element in iterparse(io.BytesIO(data)):
            reader.take(element)
    return reader.sheets


class _Reader:
    """Takes each element as it ends. Styles come before the sheets, and columns before the rows."""

    def __init__(self) -> None:
        self.sheets: dict[str, Marks] = {}
        self._formats: dict[str, str] = {}
        self._cell_styles: dict[str, str] = {}
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._marks, self._row = Marks(), 1
        self._column_styles: list[str] = []

    def take(self, element: Element) -> None:
        tag, said = _local(element.tag), _attributes(element)
        if tag == "number-style" and (number_format := _padding(element)):
            self._formats[said["name"]] = number_format
        elif tag == "style" and "data-style-name" in said:
            self._cell_styles[said["name"]] = said["data-style-name"]
        elif tag == "table-column":
            repeats = min(int(said.get("number-columns-repeated", 1)), 2**14)
            self._column_styles += [said.get("default-cell-style-name", "")] * repeats
        elif tag == "table-row":
            rows = range(self._row, self._row + int(said.get("number-rows-repeated", 1)))
            self._take_row(element, rows)
            self._row = rows.stop
            element.clear()
        elif tag == "table":
            self.sheets[said.get("name", "")] = self._marks
            self._start_sheet()

    def _take_row(self, row: Element, rows: range) -> None:
        marks, column = self._marks, 0
        for cell in row:
            said = _attributes(cell)
            columns = range(column, column + int(said.get("number-columns-repeated", 1)))
            down, across = (int(said.get(f"number-{axis}-spanned", 1)) for axis in ("rows", "columns"))
            if down * across > 1:
                marks.merges.append(Merge(range(rows[0], rows[0] + down), range(column, column + across)))
            style = said.get("style-name") or "".join(self._column_styles[column : column + 1])
            if "value" in said and (number_format := self._formats.get(self._cell_styles.get(style, ""))):
                marks.formats |= dict.fromkeys(product(rows, columns), number_format)
            if "formula" in said and "value-type" not in said and not len(cell):
                marks.uncalculated[rows[0], column] = said["formula"].removeprefix("of:")
            elif said.get("value-type") == "error":
                marks.texts[rows[0], column] = "".join(cell.itertext()).strip() or "#N/A"
            column = columns.stop


def _padding(style: Element) -> str:
    """The style as a number format, if it pads whole numbers with zeros."""
    parts, digits = [], 0
    for part in style:
        said = _attributes(part)
        if _local(part.tag) == "text":
            parts.append(f'"{part.text or ""}"')
        elif _local(part.tag) == "number" and said.get("decimal-places", "0") == "0":
            digits = min(int(said.get("min-integer-digits", 1)), 30)
            places = ["0"] * digits
            for inner in part:
                places.insert(digits - int(_attributes(inner).get("position", 0)), f'"{inner.text or ""}"')
            parts += places
    return "".join(parts) if digits > 1 else ""


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}
