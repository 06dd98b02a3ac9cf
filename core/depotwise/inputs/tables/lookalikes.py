"""Columns that are headed like a time, a shift or a carrier's price, and are none."""

from depotwise.inputs.fields.durations import time_unit
from depotwise.inputs.fields.times import date_in, holds_times
from depotwise.inputs.fields.words import NO, YES, is_one_of, mentions, unit_of
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.tables.headers import Sureness
from depotwise.inputs.tables.layout import Table
from depotwise.inputs.tables.measures import Rivals
from depotwise.model import time_words
from depotwise.model.column import Column
from depotwise.model.schema import WINDOW


def means_something_else(table: Table, index: int, column: Column, sureness: Sureness) -> bool:
    header, cells = table.headers[index], table.sample(index)
    if column.name == "carrier_cost":
        return bool(unit_of(header))  # A rate for each kg is no price for a round.
    if column.name == "shift_hours":
        numbers_shifts = set(map(text_of, cells)) <= {"1", "2", "3"}
        return sureness == Sureness.HINT and numbers_shifts and not time_unit(header)
    if column.kind != "time":
        return False
    # An "Open" may be yes or no, and a "Start" a town, a date or a year.
    if sureness > Sureness.HINT:
        return bool(cells) and all(is_one_of(text_of(cell), f"{YES}, {NO}") for cell in cells)
    if mentions(header, f"{time_words.WINDOW}, {time_words.MINUTES}"):
        return False
    if mentions(header, "date") and any(map(date_in, cells)):
        return True
    return not holds_times(cells, bare=mentions(header, f"{time_words.TIME}, due"))


def drop_times_of_events(table: Table, rivals: Rivals) -> None:
    """Beside a date, a "start time" tells what happened, and is no rule."""
    for name in (*WINDOW, "window"):
        rivals[name] = [
            (sureness, index)
            for sureness, index in rivals[name]
            if sureness > Sureness.HINT or mentions(table.headers[index], time_words.WINDOW)
        ]
