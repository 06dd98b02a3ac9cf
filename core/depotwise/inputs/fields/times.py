"""Times of day as people write them, in minutes after midnight. Its column decides what a bare number is."""

import math
import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from depotwise.inputs.fields.words import NO_LIMIT, is_one_of, mentions, words_of
from depotwise.inputs.files.grid import Cell, latin_digits, text_of
from depotwise.model.clock import DAY
from depotwise.model.time_words import FROM, UNTIL

_DATE = re.compile(r"(?<![\d.:-])(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2\d{4})(?:t|(?![\d:.]))")
_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?e[-+]?0?[0-9]")
_ZONE = re.compile(r"(?<=:\d\d:\d\d)(?:z|[-+]\d\d:\d\d)$")
_TIME = re.compile(
    r"""(?:(?P<days>\d{1,3})\ days?,?\ )? (?P<early>上午|下午|晚上)?
    (?P<first>\d{1,6}(?:[.,]\d{1,20}(?![\d:h]))?)
    (?:(?::|\ ?[h点時时]\ ?)(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d{1,9})?))?)? (?![\d:])
    \ ?(?P<mark>(?:[ap]\.?\ ?m\.?|uhr|o'clock|hrs?|hs?|min|ص|م|ч|wib)(?![^\W\d])|[点時时分])?""",
    re.VERBOSE,
)
_NAMED = {"noon": "12:00", "midday": "12:00", "midnight": "0:00"}
_ANY_TIME = f"""{NO_LIMIT}, any, any time, anytime, all day, flexible, 24 7, 24x7, 24h, 24 h, 24hrs, 24 hrs,
    24 hours, 24 horas"""
_AFTER = f"{FROM}, después, a partir, após, après, nach, dopo, после"
_BEFORE = f"{UNTIL}, antes, avant, vor, entro"


class Time(NamedTuple):
    """Either `minutes`, or the `digits` of a bare number. `half` is "am", "pm" or ""."""

    minutes: float = 0.0
    digits: str = ""
    half: str = ""
    padded: bool = False

    def under(self, form: str) -> float:
        if not self.digits:
            return self.minutes
        number = float(self.digits)
        if form == "clock":
            hour, minute = divmod(round(number if number >= 100 else 100 * number), 100)
            return 60.0 * hour + minute if minute < 60 else math.nan
        if form == "days":
            # A spreadsheet counts its date-times in days too.
            return round(60 * DAY * (number % 1 if number > 2 else number)) / 60
        return round(number * {"hours": 60, "minutes": 1, "seconds": 1 / 60}[form], 9)


Window = tuple[Time | None, Time | None]


@lru_cache(maxsize=2**12)
def parse_time(cell: Cell) -> Time | None:
    times, rest = _times_in(cell)
    return times[0] if len(times) == 1 and not rest else None


@lru_cache(maxsize=2**12)
def parse_windows(cell: Cell) -> tuple[Window, ...]:
    """Such as "8-12", "before 10 am" or "Mon-Fri 8:00-12:00, 14:00-18:00". Any other cell has none."""
    times, rest = _times_in(cell)
    if len(times) == 1:
        if mentions(rest, _BEFORE) or rest == "<":
            return ((None, times[0]),)
        return ((times[0], None),) if mentions(rest, _AFTER) or rest == ">" else ()
    if len(times) % 2 or not rest:
        return ()
    return tuple(map(_sharing_half, times[::2], times[1::2]))


def holds_times(cells: Collection[Cell], *, bare: bool = False) -> bool:
    """Whether most cells are times or windows. Numbers without a leading zero count only if `bare`."""

    def is_time(cell: Cell) -> bool:
        times = [parse_time(cell), *(time for window in parse_windows(cell) for time in window)]
        return any(
            time and (not time.digits or time.padded or (bare and float(time.digits) < 7 * DAY))
            for time in times
        )

    return 2 * sum(map(is_time, cells)) > len(cells)


def is_any_time(cell: Cell) -> bool:
    text = text_of(cell)
    # As a number, 24.7 has the words of 24/7.
    return not re.match(r"#|24[.,]", text) and (not words_of(text) or is_one_of(text, _ANY_TIME))


def date_in(cell: Cell) -> str:
    found = _DATE.search(latin_digits(text_of(cell)).lower())
    return found[0].rstrip("t") if found else ""


def _times_in(cell: Cell) -> tuple[list[Time], str]:
    """The times, and the text that is left."""
    text = latin_digits(text_of(cell)).lower().replace("：", ":").replace("\u202f", " ").removeprefix("'")
    if len(text) > 100:
        return [], text
    if _EXPONENT.fullmatch(text):
        text = f"{float(text):.10f}".rstrip("0").rstrip(".")
    text = re.sub(r"(?:12 )?([a-z]+)", lambda word: _NAMED.get(word[1], word[0]), text)
    text = _DATE.sub(" ", _ZONE.sub("", text) if _DATE.search(text) else text)
    times, rest = [_time(found) for found in _TIME.finditer(text)], _TIME.sub(" ", text).strip()
    sound = [time for time in times if time]
    return (sound, rest) if len(sound) == len(times) and not re.search(r"\d", rest) else ([], text)


def _time(found: re.Match[str]) -> Time | None:
    first, mark = found["first"].replace(",", "."), found["early"] or found["mark"] or ""
    half = "am" if mark[:1] in ("a", "ص", "上") else "pm" if mark[:1] in ("p", "م", "下", "晚") else ""
    padded = first[0] == "0" and first[1:2].isdigit()
    if found["minute"]:
        seconds = float(found["second"] or 0)
        minutes = math.nan if "." in first else 60 * int(first) + int(found["minute"]) + seconds / 60
    elif mark == "min":
        minutes = float(first)
    elif mark:
        minutes = Time(digits=first).under("hours" if first.endswith(".5") else "clock")
    else:
        return Time(digits=first, padded=padded)
    if half and minutes < 13 * 60:
        minutes = minutes % (DAY / 2) + DAY / 2 * (half == "pm")
    return None if math.isnan(minutes) else Time(minutes + DAY * int(found["days"] or 0), "", half, padded)


def _sharing_half(start: Time, end: Time) -> Window:
    """In "1-5 pm" both are in the afternoon, and in "9-5 pm" only the second."""
    if end.half and not start.half and (minutes := start.under("clock")) < DAY / 2:
        return Time(minutes + DAY / 2 * (minutes + DAY / 2 < end.minutes)), end
    return start, end


def number_forms(numbers: Collection[Time]) -> list[str]:
    """What these bare numbers most likely are. A second form is as likely as the first."""
    values = [float(each.digits) for each in numbers]
    fractions, most = [round(100 * (each % 1), 6) for each in values if each % 1], max(values)
    if fractions and ((most < 2 and min(values) < 1) or (min(values) > 20_000 and most < 80_000)):
        return ["days"]
    if most <= 48:
        if any(each >= 60 or each % 1 for each in fractions):
            return ["hours"]
        if not fractions or not set(fractions) <= {25, 50} or any(each.padded for each in numbers):
            return ["clock"]
        return ["hours", "clock"] if any(each.digits[-3:-2] == "." for each in numbers) else ["hours"]
    if any(each.padded for each in numbers):
        return ["clock"]
    if most > 7 * DAY:
        return ["seconds"]
    if fractions or most > 4800 or any(each % 100 >= 60 or 0 < each < 100 for each in values):
        return ["minutes"]
    # People give quarters of an hour.
    as_clock, as_minutes = (sum(each % cycle % 15 == 0 for each in values) for cycle in (100, 60))
    if as_clock == as_minutes and most <= DAY:
        return ["clock", "minutes"]
    return ["clock" if as_clock >= as_minutes else "minutes"]
