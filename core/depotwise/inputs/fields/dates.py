"""Days as people write them. A day keeps its file's spelling, and is parsed only to be recognised."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, timedelta

from depotwise.inputs.files.grid import latin_digits

_TIME = re.compile(r"[\sT,]+\d{1,2}:\d\d.*")
_FORMATS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y"),
    *("%d %b %Y", "%d %B %Y", "%d %b %y", "%b %d %Y", "%B %d %Y"),
)
_EXCEL_EPOCH = date(1899, 12, 30)


def without_time(text: str) -> str:
    return _TIME.sub("", text) if ":" in text else text


def is_date(text: str) -> bool:
    """A plain number does not count, though it may be a spreadsheet's serial number of a day."""
    return not text.isdigit() and bool(_dates_in(text))


def days_meant(asked: str, days: Collection[str]) -> list[str]:
    """Those of the days that `asked` may stand for. The others settle whether 03/04 is in March."""
    if spelled := [day for day in days if day.casefold() == asked.strip().casefold()]:
        return spelled
    dates = {day: found for day in days if (found := _dates_in(day))}
    shared = [form for form in _FORMATS if all(form in found for found in dates.values())]
    wanted = set(_dates_in(asked).values())
    return [day for day, found in dates.items() if wanted & {found[form] for form in shared or found}]


def in_order(days: Collection[str]) -> list[str]:
    """By date, where one format fits them all. Otherwise they stay as they are."""
    dates = {day: _dates_in(day) for day in days}
    shared = next(
        (form for form in (*_FORMATS, "serial") if all(form in each for each in dates.values())), ""
    )
    return sorted(days, key=lambda day: dates[day][shared]) if shared else list(days)


def _dates_in(text: str) -> dict[str, date]:
    """The date under each format that fits."""
    text = latin_digits(without_time(text))
    if re.fullmatch(r"[0-9]{5}", text):
        return {"serial": _EXCEL_EPOCH + timedelta(int(text))}
    if re.fullmatch(r"[0-9]{8}", text):
        text = f"{text[:4]} {text[4:6]} {text[6:]}"
    spaced, found = " ".join(re.findall(r"[0-9]+|[A-Za-z]+", text[:40])), {}
    for form in _FORMATS:
        # Nobody writes the month first between full stops.
        if not (form.startswith("%m") and "." in text):
            with suppress(ValueError):
                found[form] = datetime.strptime(spaced, form).date()
    return found
