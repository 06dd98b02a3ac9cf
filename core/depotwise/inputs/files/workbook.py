"""XLSX, XLS and ODS files to cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from depotwise.errors import InputError
from depotwise.inputs.files.grid import MAX_CELLS, Grid, Merge, to_cell
from depotwise.inputs.files.kml import is_kml
from depotwise.inputs.files.markup import ods, xls, xlsx
from depotwise.inputs.files.markup.marks import Marks
from depotwise.inputs.files.source import Upload, fetch

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

MAX_UNPACKED_MB = 500
SAMPLED_ROWS = 25_000

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c\b[^<>]{0,200}) t="e"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^>]{0,200}(?<!/)>')


def open_file(source: str | Path | Upload, kind: str = "") -> "Upload | Workbook":
    upload = fetch(source, kind)
    return Workbook(fetch(upload)) if is_workbook(upload.data) and not is_kml(upload) else upload


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


class Workbook:
    """`names` are the visible sheets. A hidden one can still be read by its name.

    `sample` is the same workbook with only the first rows of each sheet, if some sheet is very long.
    """

    def __init__(self, upload: Upload) -> None:
        from python_calamine import SheetTypeEnum, SheetVisibleEnum

        self.name, self._data = upload.name, upload.data
        self._grids: dict[str, Grid] = {}
        with self._explained():
            shortened = _shortened(upload) if upload.data.startswith(_ZIP) else None
            self.sample: Workbook | None = Workbook(shortened) if shortened else None
            book = (self.sample or self)._book
            sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.all_names = [sheet.name for sheet in sheets]
        self.names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    @cached_property
    def _book(self) -> "CalamineWorkbook":
        from python_calamine import CalamineWorkbook

        data = io.BytesIO(self._data)
        if self._data.startswith(_ZIP):
            _check_spans(self.name, data)
            data = _with_errors_as_text(data)
        return CalamineWorkbook.from_filelike(data)

    def grid(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            with self._explained():
                parsed = self._book.get_sheet_by_name(sheet)
                rows, merged = parsed.to_python(skip_empty_area=False), parsed.merged_cell_ranges or []
            name = self.name if len(self.all_names) == 1 else f"{self.name}, sheet {sheet}"
            grid = self._grids[sheet] = Grid(name, [[to_cell(value) for value in row] for row in rows])
            grid.merges = [
                Merge(range(top + 1, bottom + 2), range(left, right + 1))
                for (top, left), (bottom, right) in merged
                if top <= bottom and left <= right
            ]
            try:
                self._marks(sheet).apply(grid)
            except Exception:  # The parser of the values is the more lenient, and they are still of use.
                grid.notes.append("Its formats and formulas could not be checked. Look over ids and limits.")
        return self._grids[sheet]

    def _marks(self, sheet: str) -> Marks:
        if self._data.startswith(_ZIP):
            with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
                if "content.xml" not in archive.namelist():
                    return xlsx.marks_of(archive, sheet)
        return self._marks_by_sheet.get(sheet, Marks())

    @cached_property
    def _marks_by_sheet(self) -> dict[str, Marks]:
        """XLS and ODS keep all sheets in one part."""
        if self._data.startswith(_OLE):
            return xls.marks_by_sheet(self._data)
        with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
            return ods.marks_by_sheet(archive)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in the Rust parser is no Exception.
            raise InputError(
                f"{self.name} is not a workbook that can be opened: it is damaged, has a password, or is "
                "another kind of file. Save it again as XLSX or CSV, without a password."
            ) from error


def _shortened(upload: Upload) -> Upload | None:
    """An XLSX file with its long sheets cut off, or None if it has none."""
    with zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
            raise _too_large(upload.name, f"unpacks to more than {MAX_UNPACKED_MB} MB")
        large = [part for part in archive.infolist() if part.file_size > 200 * SAMPLED_ROWS]
        sheets = [part for part in large if part.filename.startswith("xl/worksheets/")]
        starts = {part.filename: start for part in sheets if (start := _first_rows(archive, part))}
        if not starts:
            return None
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w") as copy:
            for name in dict.fromkeys(archive.namelist()):
                copy.writestr(name, starts.get(name) or archive.read(name))
    return Upload(upload.name, data.getvalue())


def _first_rows(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes | None:
    """The sheet up to its sampled rows, if it has at least twice as many."""
    chunks, rows = [], 0
    with archive.open(part) as stream:
        while rows <= 2 * SAMPLED_ROWS and (chunk := stream.read(2**20)):
            chunks.append(chunk)
            rows += chunk.count(b"</row>")
    if rows <= 2 * SAMPLED_ROWS:
        return None
    kept = b"".join(chunks).split(b"</row>", SAMPLED_ROWS)[:SAMPLED_ROWS]
    return b"</row>".join([*kept, b"</sheetData></worksheet>"])


def _check_spans(name: str, data: io.BytesIO) -> None:
    with zipfile.ZipFile(data) as archive:
        for part in archive.infolist():
            # Reading a part through also proves that it is no longer than it claims.
            if _cells_spanned(archive, part) > MAX_CELLS:
                raise _too_large(name, f"has a sheet that spans more than {MAX_CELLS:,} cells")


def _with_errors_as_text(data: io.BytesIO) -> io.BytesIO:
    """The parser gives #N/A and its kin as empty cells, which in a limit's column would mean no limit."""
    with zipfile.ZipFile(data) as archive:
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        if any(b' t="e"' in archive.read(name) for name in sheets):
            data = io.BytesIO()
            with zipfile.ZipFile(data, "w") as copy:
                for name in dict.fromkeys(archive.namelist()):
                    copy.writestr(name, _ERROR_CELL.sub(rb'\1 t="str"', archive.read(name)))
    data.seek(0)
    return data


def _cells_spanned(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> int:
    """The parser fills the whole rectangle, so one stray cell far out would exhaust the memory."""
    rows, letters, tail = 0, {b"A"}, b""
    with archive.open(part) as stream:
        while chunk := stream.read(2**22):
            if cells := _FILLED_CELL.findall(tail + chunk):
                rows = max(rows, int(cells[-1][1]))
                letters.update(letter for letter, _ in cells)
            tail = chunk[-250:]
    last = max(letters, key=lambda letter: (len(letter), letter))
    return rows * (xlsx.column_index(last.decode()) + 1)


def _too_large(name: str, why: str) -> InputError:
    return InputError(f"{name} {why}. Copy only the table into a new workbook, or save it as CSV.")
