"""Cells as a file holds them, before anything is made of them."""

import datetime
import math
import re
import unicodedata
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import NamedTuple

from depotwise.inputs.files.legs import Legs
from depotwise.model.formulas import unguard

# A workbook's numbers stay numbers, so that no decimal mark has to be judged for them.
Cell = str | float
MAX_CELLS = 30_000_000

_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩０１２３４５６７８９−–－،，．", "0123456789" * 3 + "---,,.")
_INVISIBLE = " \t\r\n\xa0\u2009\u202f\u3000\u200b\u200e\u200f\u202a\u202b\u202c\u2060"
_FORMULA_TEXT = re.compile(r'="([^"]*)"')
_NUMBER_LIKE = re.compile(
    r"(?:point\s*|[nsew]\s)?[\s(\[$€£+\-−.,]*\d[\d\s.,٫٬'’′″\"°º)\]$€£+\-nsew]*", re.IGNORECASE
)


class Padded(float):
    """A workbook's number that its format shows with leading zeros. As an id it is that `text`."""

    text: str


class Merge(NamedTuple):
    """Row numbers and column indexes, each from the first to the last."""

    rows: range
    columns: range


@dataclass
class Grid:
    """`delimiter` is None unless the cells were split from text.

    `uncalculated` has the formulas with no stored value, by row number and column index. They read as empty.
    Of a large matrix, `bulk` has the plain rows, and `numbers` says which rows of the file the others are.
    """

    name: str
    rows: list[list[Cell]]
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    uncalculated: dict[tuple[int, int], str] = field(default_factory=dict)
    bulk: Legs | None = None
    numbers: list[int] = field(default_factory=list)


def clean(text: str) -> str:
    """Without stray spaces, and without the guards that keep a cell text in a spreadsheet."""
    text = text.strip(_INVISIBLE)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    if text[:1] == "=" and (formula := _FORMULA_TEXT.fullmatch(text)):
        return formula[1]
    return unguard(text)


def to_cell(value: object) -> Cell:
    """A value from a workbook or a DataFrame."""
    if isinstance(value, str):
        return clean(value)
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).lower()
    if isinstance(value, Integral) and abs(int(value)) >= 10**15:
        return str(value)
    if isinstance(value, Real):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return clean(str(value))


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return cell.text if isinstance(cell, Padded) else repr(cell).removesuffix(".0")


def latin_digits(text: str) -> str:
    return text if text.isascii() else text.translate(_DIGITS)


def looks_numeric(cell: Cell) -> bool:
    """True for numbers, and for points and triangles in one cell."""
    return not isinstance(cell, str) or (len(cell) < 100 and bool(_NUMBER_LIKE.fullmatch(cell)))


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
