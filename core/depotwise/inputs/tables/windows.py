"""When a place opens and closes, from two columns or from one."""

import math
from collections.abc import Sequence

from depotwise.inputs.fields.durations import time_unit
from depotwise.inputs.fields.times import (
    Time,
    Window,
    date_in,
    is_any_time,
    number_forms,
    parse_time,
    parse_windows,
)
from depotwise.inputs.files.grid import Cell, text_of
from depotwise.inputs.findings import Choice, Note, quoted, rows_text
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.dispensable import forgiving
from depotwise.inputs.tables.reading import Values
from depotwise.model.clock import DAY, clock_text
from depotwise.model.schema import WINDOW

# A night that lasts longer is more likely two times in the wrong order.
_LONGEST_NIGHT = 16 * 60
_FORMS = {"clock": "hours and minutes", "hours": "decimal hours", "days": "a spreadsheet's times"}
_ALWAYS: Window = (None, None)


def read_windows(cells: Cells) -> Values:
    """`opens` and `closes`, as far as the file has them. Their own columns outrank one that holds both."""
    if all(cells.options.columns.get(name) == "" for name in WINDOW):
        cells.columns.drop("window")
    found: dict[str, list[Sequence[Window]]] = {}
    for field in filter(cells.has, (*WINDOW, "window")):
        with forgiving(cells, field):
            found[field] = _column(cells, field)
    found = {field: column for field, column in found.items() if cells.has(field)}
    if not found:
        return {}
    times = [time for column in found.values() for cell in column for each in cell for time in each if time]
    form = _number_form(cells, {time for time in times if time.digits}, cells.header(next(iter(found))))
    rows = [_of_row(cells, index, row, form) for index, row in enumerate(zip(*found.values(), strict=True))]
    if several := [index for column in found.values() for index, cell in enumerate(column) if cell[1:]]:
        cells.warn("there are several windows, and only the longest is planned for.", several)
    if not cells.has("date") and len({date_in(cell) for cell in cells.raw(next(iter(found)))} - {""}) > 1:
        cells.warn("the times are on different dates, but all are planned in one day. Keep one day's rows.")
    twelve_hours = not any(time.half or time.padded or time.under(form) >= 13 * 60 for time in times)
    given = [
        name
        for end, name in enumerate(WINDOW)
        if cells.options.columns.get(name) != "" and (name in found or any(row[end] for row in rows))
    ]
    spans = [
        _span((row[0] if "opens" in given else None, row[1] if "closes" in given else None), form)
        for row in rows
    ]
    opens, closes = [start for start, _ in spans], _after_opening(cells, spans, twelve_hours)
    return {name: column for name, column in zip(WINDOW, (opens, closes), strict=True) if name in given}


def _column(cells: Cells, field: str) -> list[Sequence[Window]]:
    raw, column = cells.raw(field), []
    # A date-time at midnight comes as a bare date.
    dated = any(date_in(cell) and parse_time(cell) for name in WINDOW for cell in cells.raw(name))
    for index, cell in enumerate(raw):
        windows = _windows_in("0:00" if dated and cell and date_in(cell) == cell else cell, field)
        if not windows:
            example = "8:00-12:00" if field == "window" else "8:30"
            cells.fault(index, cells.header(field), f"{quoted(text_of(cell))} is no time, such as {example}.")
        column.append(windows or (_ALWAYS,))
    return column


def _windows_in(cell: Cell, field: str) -> Sequence[Window]:
    if is_any_time(cell):
        return [_ALWAYS]
    if field != "window" and (time := parse_time(cell)):
        return [(time, None) if field == "opens" else (None, time)]
    return parse_windows(cell)


def _number_form(cells: Cells, numbers: set[Time], header: str) -> str:
    if not numbers:
        return "clock"
    unit = time_unit(header) if "hh" not in header.lower() else ""
    stated = cells.options.times or (unit if unit != "hours" else "")
    forms = [stated] if stated else number_forms(numbers)
    example = max(numbers, key=lambda time: (float(time.digits) % 1 > 0, float(time.digits), time.digits))

    def reads(form: str) -> str:
        minutes = example.under(form)
        return f"{example.digits} is {'no time' if math.isnan(minutes) else clock_text(minutes)}"

    meaning = _FORMS.get(forms[0], f"{forms[0]} after midnight")
    text = f"lain numbers among the times were read as {meaning}, so {reads(forms[0])}."
    if forms[1:]:
        cells.warn(f"p{text}", (), Choice(reads(forms[1]), "times", forms[1]))
    else:
        cells.notes.append(f"P{text}")
    cells.shape.offers["times"] = ()
    return forms[0]


def _of_row(cells: Cells, index: int, row: Sequence[Sequence[Window]], form: str) -> Window:
    def length(window: Window) -> float:
        start, end = _span(window, form)
        return (end - start) % DAY if end < math.inf else math.inf

    longest = [max(cell, key=length) for cell in row]
    opens, closes = (next(filter(None, ends), None) for ends in zip(*longest, strict=True))
    if unread := [time.digits for time in (opens, closes) if time and math.isnan(time.under(form))]:
        cells.warn(f"{unread[0]} is no time, so the row has no window. Write it like 8:30.", [index])
        return _ALWAYS
    return opens, closes


def _span(window: Window, form: str) -> tuple[float, float]:
    opens, closes = window
    return opens.under(form) if opens else 0.0, closes.under(form) if closes else math.inf


def _after_opening(cells: Cells, spans: list[tuple[float, float]], twelve_hours: bool) -> list[float]:
    """A closing time before the opening is on the next day, or in the afternoon as in "9-5"."""
    closes, nights, doubtful = [], [], []
    for index, (start, end) in enumerate(spans):
        if end < start or end == 0:
            afternoon = twelve_hours and 0 < end < start < 10 * 60
            added = DAY / 2 if afternoon else DAY * max(math.ceil((start - end) / DAY), 1)
            if afternoon or (end and end + added - start > _LONGEST_NIGHT):
                doubtful.append(index)
            elif end:
                nights.append(index)
            end += added
        closes.append(end)
    if nights:
        rows = cells.row_numbers(nights)
        cells.notes.append(Note(f"Open past midnight, so 2:00 is 26:00: {rows_text(rows)}.", rows=rows))
    if doubtful:
        first = f"{clock_text(spans[doubtful[0]][0])} to {clock_text(closes[doubtful[0]])}"
        text = f"it closes before it opens, and was taken to close later, as in {first}. Check the times."
        cells.warn(text, doubtful, *cells.ignoring("closes"), *cells.ignoring("window"))
    return closes
