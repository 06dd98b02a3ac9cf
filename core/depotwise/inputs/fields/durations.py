"""Lengths of time, and speeds."""

import re
from functools import lru_cache

from depotwise.inputs.fields.lengths import MILES
from depotwise.inputs.fields.words import is_one_of, mentions, words_of
from depotwise.inputs.files.grid import Cell, latin_digits
from depotwise.model.clock import DAY
from depotwise.model.time_words import HOURS, MINUTES, SECONDS

SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600}

_NAMES = {"seconds": SECONDS, "minutes": MINUTES, "hours": HOURS}
_IN_CELLS = {"seconds": f"{SECONDS}, s", "minutes": f"{MINUTES}, m", "hours": f"{HOURS}, hora, heure, stunde"}
# A spreadsheet's time cell may come with the day from which it counts.
_CLOCK = re.compile(
    r"(?:(\d{1,3}) days?,? |(?:1899-12-3[01]|1900-01-01) )?(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?"
    r"(?: ?h)?"
)
_PART = re.compile(r"(\d{1,9}(?:[.,]\d{1,9})?) ?([^\W\d]*)\.? ?")
_SPEED = re.compile(r"(.*\d) ?(km ?/? ?hr?|kph|км/ч|mph)", re.IGNORECASE)


@lru_cache(maxsize=256)
def time_unit(header: str) -> str:
    """The key of `SECONDS_IN` that a header names, or ""."""
    if words_of(header)[-1:] == ("s",):
        return "seconds"
    return next((unit for unit, names in _NAMES.items() if mentions(header[:200], names)), "")


@lru_cache(maxsize=2**14)
def parse_seconds(cell: Cell) -> float | None:
    """For a cell that has its own unit, such as "15 min", "1h30" or "0:15"."""
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    text = latin_digits(cell).lower().removeprefix("pt")
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        return 60 * (DAY * days + 60 * hours + minutes) + seconds
    if not text or _PART.sub("", text):
        return None
    total, unit = 0.0, ""
    for digits, name in _PART.findall(text):
        implied = "minutes" if unit == "hours" and not name else ""
        if not (unit := next((key for key, names in _IN_CELLS.items() if is_one_of(name, names)), implied)):
            return None
        total += float(digits.replace(",", ".")) * SECONDS_IN[unit]
    return total


def split_speed(cell: Cell) -> tuple[Cell, str]:
    """The number, and the unit behind it."""
    found = _SPEED.fullmatch(cell) if isinstance(cell, str) and len(cell) < 40 else None
    return (found[1], found[2]) if found else (cell, "")


def in_miles(unit_or_header: str) -> bool:
    return mentions(unit_or_header[:200], f"mph, {MILES}")
