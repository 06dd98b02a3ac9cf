"""Numbers as people write them. A cell is read under both decimal marks, and its column decides."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from depotwise.inputs.fields.lengths import MILES
from depotwise.inputs.fields.words import ALL_UNITS, CURRENCIES, OTHER_CURRENCIES, is_one_of, unit_of
from depotwise.inputs.files.grid import Cell, latin_digits

# Nearly every cell is one of these, which cannot hold a thousands separator.
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:([.,])(?:[0-9]{1,2}|[0-9]{4,20}))?")
_PARTS = re.compile(r"(?P<before>[^\d.,]*)(?P<digits>[\d.,][\d.,' ]*(?:[eE][-+]?\d+)?)(?P<after>.*)")
_SPACES = str.maketrans("\xa0\u2009\u202f’٬", "   ''")
_CURRENCY = re.compile(r"(?:R|US|[ACS])?\$|[€£¥₹₽₺₩₪₫₱₦₴﷼]")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands}' ]"
    whole = rf"\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"(?=[{decimal}]?\d)(?:{whole})(?:[{decimal}]\d*)?(?:[eE][-+]?\d+)?")


_UNDER_POINT, _UNDER_COMMA = _pattern(".", ","), _pattern(",", ".")


class Number(NamedTuple):
    """The value if the decimal mark is a point, and if it is a comma. One may be impossible."""

    point: float | None
    comma: float | None
    unit: str = ""

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    @property
    def mark(self) -> str:
        """The decimal mark that this cell proves, if any."""
        return "." if self.comma is None else "," if self.point is None else ""

    def under(self, mark: str) -> float:
        first, second = (self.comma, self.point) if mark == "," else (self.point, self.comma)
        return first if first is not None else second or 0.0


@lru_cache(maxsize=2**16)
def parse_number(cell: Cell) -> Number | None:
    if not isinstance(cell, str):
        return Number(cell, cell) if math.isfinite(cell) else None
    if plain := _PLAIN.fullmatch(cell):
        value = float(cell.replace(",", "."))
        return Number(None if plain[1] == "," else value, None if plain[1] == "." else value)
    text = latin_digits(cell).translate(_SPACES).removeprefix("'")
    if len(text) > 80 or not (parts := _PARTS.fullmatch(text.replace("٫", "."))):
        return None
    unit = _unit(parts["before"].replace("-", "", 1).replace("+", "", 1), parts["after"])
    digits, sign = parts["digits"].strip(), -1 if "-" in parts["before"] else 1
    bare = digits.replace(" ", "").replace("'", "")
    point = sign * float(bare.replace(",", "")) if _UNDER_POINT.fullmatch(digits) else None
    comma = None
    if "٫" not in text and _UNDER_COMMA.fullmatch(digits):
        comma = sign * float(bare.replace(".", "").replace(",", "."))
    if unit is None or (point is None and comma is None) or math.isinf(point or comma or 0):
        return None
    return Number(point, comma, unit)


@lru_cache(maxsize=256)
def _unit(before: str, after: str) -> str | None:
    """The unit or currency around the digits, or None for any other text, such as "k" or "%"."""
    text = f"{before} {after}".strip()
    if not text or _CURRENCY.fullmatch(text):
        return text
    if not text.rstrip(".").isalnum():
        return None
    if is_one_of(text, ALL_UNITS):
        return unit_of(text)
    if is_one_of(text, MILES):
        return "miles"
    return text.upper() if is_one_of(text, f"{CURRENCIES}, {OTHER_CURRENCIES}, km") else None


def split_triangle(cell: Cell) -> list[str] | None:
    """The three parts of "(25,30,40)" or "25; 30; 40". Bare "1,250,000" stays one number."""
    if not isinstance(cell, str):
        return None
    text = latin_digits(cell)
    bracketed = text[:1] in "([" and text[-1:] in ")]"
    if not bracketed and parse_number(text):
        return None
    for separator in (";", "/", r",\s+", ",", r"\s+"):
        parts = [part.strip() for part in re.split(separator, text.strip("()[] "))]
        if len(parts) == 3 and all(map(parse_number, parts)):
            return parts
    return None
