"""Text to cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from depotwise.errors import InputError
from depotwise.inputs.files.decoding import decode, no_table
from depotwise.inputs.files.grid import Cell, Grid, clean, looks_numeric
from depotwise.inputs.files.source import Upload
from depotwise.inputs.files.streaming import plain_line_ends

# Commas also stand inside numbers and points, so on a tie the others win.
_DELIMITERS = ("\t", ";", "|", "؛", ",", "،", " ")
_SEP_LINE = re.compile(r'"?sep=([^\n])"?[,;\t ]*\n', re.IGNORECASE)
_SPACED_CELL = re.compile(r'"([^"]*)"|(\([^()]*\)|\S+)')


def read_delimited(upload: Upload, kind: str, encoding: str | None, most_lines: int | None = None) -> Grid:
    text, notes = decode(upload, kind, encoding)
    text = plain_line_ends(text)
    if most_lines:
        text = "\n".join(text.split("\n", most_lines)[:most_lines])
    return grid_of(upload.name, text, notes)


def grid_of(name: str, text: str, notes: list[str]) -> Grid:
    if text.lstrip()[:20].lower().startswith(("<?xml", "<html", "<!doctype", "<table", "{")):
        raise no_table(name)
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _fitness(text[:100_000], each))
    rows: list[list[Cell]] = []
    try:
        rows.extend([clean(cell) for cell in row] for row in split_rows(text, delimiter))
    except (csv.Error, ValueError):
        raise _open_quote(name, len(rows) + 1) from None
    if '"' in text:
        _check_quotes(name, rows, delimiter)
    return Grid(name, rows, delimiter, notes)


def split_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        return ([inner or bare for inner, bare in _SPACED_CELL.findall(line)] for line in io.StringIO(text))
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _fitness(text: str, delimiter: str) -> float:
    """The right delimiter splits the most rows, and sets the most numbers free."""
    try:
        rows = [row for row in islice(split_rows(text, delimiter), 200) if len(row) > 1]
    except csv.Error:
        return 0
    found = len(rows) + sum(looks_numeric(clean(cell)) for row in rows for cell in row[:12])
    return found / 3 if delimiter == " " else found


def _check_quotes(name: str, rows: list[list[Cell]], delimiter: str) -> None:
    """A quote that is never closed swallows the rows after it without any error."""
    width = max(map(len, rows[:50]), default=0)
    for number, row in enumerate(rows, 1):
        for cell in row:
            if isinstance(cell, str) and "\n" in cell:
                inner = [line.split(delimiter) for line in cell.split("\n")[1:]]
                if any(len(line) >= max(width - 1, 3) and any(map(looks_numeric, line)) for line in inner):
                    raise _open_quote(name, number)


def _open_quote(name: str, row: int) -> InputError:
    return InputError(f'{name}, row {row}: a quotation mark (") is never closed. Close it or remove it.')
