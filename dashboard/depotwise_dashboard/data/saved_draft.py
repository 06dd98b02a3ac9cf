"""A draft as it is saved: its files, how each is read, and the tables that were typed in."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Literal

import msgspec
import pandas as pd

from depotwise.errors import InputError
from depotwise.inputs.files.source import Upload
from depotwise.inputs.files.workbook import Workbook
from depotwise.inputs.findings import Choice, Note
from depotwise.inputs.load import EXAMPLES
from depotwise.inputs.options import READABLE, ReadOptions
from depotwise.inputs.other_sheets import OtherSheets
from depotwise.inputs.usual_times import UsualTimes
from depotwise.model.distances import Distances
from depotwise.storage.contents import SavedFile, SavedInputs
from depotwise.storage.rows import Row, from_row, pick, to_row
from depotwise_dashboard.data.entry import Entry, Verdict

if TYPE_CHECKING:
    from depotwise_dashboard.data.draft import Draft

_Located = tuple[float, float] | str


class _Column(msgspec.Struct):
    type: Literal["float64", "int64", "bool", "str", "object"]
    cells: list[str | bool | int | float | None]


class _Sheets(msgspec.Struct):
    found: dict[str, str | None]
    misfits: dict[str, tuple[str, str, tuple[Choice, ...]]]


class _Entry(msgspec.Struct):
    """`source` is a file's number, or the columns of a typed table."""

    kind: str
    source: int | dict[str, _Column]
    workbook: bool
    options: Row
    previous: "_Entry | None"
    known: list[tuple[str, str]]
    apart: bool
    sheets: _Sheets | None
    verdict: Verdict


class _Measure(msgspec.Struct):
    """`of_base` says that the distances that came with the base are in use."""

    matrix: _Entry | None
    detour: float
    roads: int | None
    of_base: bool


class _Draft(msgspec.Struct):
    """It is `settled` unless its tables clash or wait to be measured."""

    example: str | None
    title: str
    base_title: str
    entries: list[_Entry]
    demand_set_aside: _Entry | None
    asked: dict[str, list[str]]
    ignored: dict[str, list[str]]
    times: UsualTimes
    measure: _Measure
    measured_before: _Measure
    settled: bool


def save(draft: "Draft") -> SavedInputs:
    uploads: dict[int, Upload] = {}

    def number(source: Upload | Workbook) -> int:
        upload = draft.workbook_files[source] if isinstance(source, Workbook) else source
        uploads[id(upload)] = upload
        return list(uploads).index(id(upload))

    def entry(each: Entry) -> _Entry:
        source, sheets = each.source, each.sheets
        misfits = {name: (str(note), note.table, note.choices) for name, note in sheets.misfits.items()}
        return _Entry(
            each.kind,
            _columns(source) if isinstance(source, pd.DataFrame) else number(source),
            isinstance(source, Workbook),
            _options_row(each.options),
            entry(each.previous) if each.previous else None,
            list(each.known),
            each.apart,
            _Sheets(sheets.found, misfits) if sheets.book else None,
            each.verdict,
        )

    def measure(matrix: Entry | None, detour: float, roads: Upload | None, own: Distances | None) -> _Measure:
        return _Measure(
            entry(matrix) if matrix else None, detour, number(roads) if roads else None, own is not None
        )

    record = _Draft(
        draft.example,
        draft.title,
        draft.base_title,
        list(map(entry, draft.entries.values())),
        entry(draft.demand_set_aside) if draft.demand_set_aside else None,
        _sorted(draft.asked),
        _sorted(draft.ignored),
        draft.times,
        measure(None, draft.detour, draft.roads, draft.base_distances),
        measure(*draft.measured_before),
        not (draft.clash or draft.waiting),
    )
    files = tuple(SavedFile(upload.name, upload.data) for upload in uploads.values())
    return SavedInputs(draft.base, draft.applied, files, msgspec.to_builtins(record))


def restore(draft: "Draft", inputs: SavedInputs) -> bool:
    """Fills a new draft and says whether it is settled, or raises `InputError` and leaves it as it was."""
    upload = partial(pick, [Upload(file.name, file.data) for file in inputs.files])

    @cache
    def workbook(number: int) -> Workbook:
        draft.workbook_files[book := Workbook(upload(number))] = upload(number)
        return book

    def entry(each: _Entry) -> Entry:
        if each.kind not in READABLE:
            raise ValueError(f"there is no table of {each.kind}")
        if isinstance(each.source, dict):
            source = pd.DataFrame(
                {name: pd.Series(it.cells, dtype=it.type) for name, it in each.source.items()}
            )
        else:
            source = workbook(each.source) if each.workbook else upload(each.source)
        previous, options = entry(each.previous) if each.previous else None, _options(each.options)
        made = Entry(
            each.kind, source, options, previous, known=each.known, apart=each.apart, verdict=each.verdict
        )
        if each.sheets and isinstance(source, Workbook):
            misfits = {name: Note(it[0], it[1], (), *it[2]) for name, it in each.sheets.misfits.items()}
            made.sheets = OtherSheets(source, each.sheets.found, misfits)
        return made

    def measure(each: _Measure) -> tuple[Entry | None, float, Upload | None, Distances | None]:
        Distances(detour=each.detour)  # Refuses what is no detour factor.
        roads = None if each.roads is None else upload(each.roads)
        own = inputs.base.problem.distances if each.of_base else None
        return entry(each.matrix) if each.matrix else None, each.detour, roads, own

    try:
        record = msgspec.convert(inputs.draft, _Draft)
        entries = {each.kind: entry(each) for each in record.entries}
        set_aside = entry(record.demand_set_aside) if record.demand_set_aside else None
        now, before = measure(record.measure), measure(record.measured_before)
    except (ValueError, TypeError, OverflowError, msgspec.ValidationError) as error:
        raise InputError(f"{str(error).rstrip('.')}.") from error
    # Under another title, it comes from a scenario file and is an example no longer.
    renamed = "retailers" not in entries and draft.title != record.title
    draft.start_from(inputs.base, draft.title if renamed else record.base_title)
    draft.example = record.example if record.example in EXAMPLES and not renamed else None
    draft.title = draft.title if renamed else record.title
    draft.applied, draft.entries, draft.demand_set_aside = inputs.applied, entries, set_aside
    draft.asked, draft.ignored, draft.times = _sets(record.asked), _sets(record.ignored), record.times
    (_, draft.detour, draft.roads, draft.base_distances), draft.measured_before = now, before
    draft.read_base()
    return record.settled


def _sorted(names: Mapping[str, set[str]]) -> dict[str, list[str]]:
    return {kind: sorted(each) for kind, each in names.items() if each}


def _sets(names: Mapping[str, list[str]]) -> dict[str, set[str]]:
    return defaultdict(set, {kind: set(each) for kind, each in names.items()})


def _columns(frame: pd.DataFrame) -> dict[str, _Column]:
    def column(cells: pd.Series) -> _Column:
        kind: Any = str(cells.dtype) if str(cells.dtype) in ("float64", "int64", "bool", "str") else "object"
        return _Column(kind, [None if pd.isna(cell) or cell == math.inf else cell for cell in cells.tolist()])

    return {name: column(frame[name]) for name in frame}


def _options_row(options: ReadOptions) -> Row:
    return to_row(options) | {
        "columns": dict(options.columns),
        "skip_rows": sorted(options.skip_rows),
        "edits": [(*cell, text) for cell, text in options.edits.items()],
        # The dashboard's look-up is done beforehand, and gives all its answers whatever it is asked.
        "locate": options.locate and list(options.locate(()).items()),
    }


def _options(row: Row) -> ReadOptions:
    def edits(stored: Any) -> dict[tuple[int, int], str]:
        return {
            (at, column): text for at, column, text in msgspec.convert(stored, list[tuple[int, int, str]])
        }

    def locate(stored: Any) -> Any:
        answers = dict(msgspec.convert(stored or [], list[tuple[str, _Located]]))

        def known(_: Sequence[str]) -> dict[str, _Located]:
            return answers

        return None if stored is None else known

    return from_row(ReadOptions, row, edits=edits, locate=locate)
