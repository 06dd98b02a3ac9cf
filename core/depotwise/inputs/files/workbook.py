"""XLSX, XLS and ODS files to cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from depotwise.errors import InputError
from depotwise.inputs.files.grid import Grid, to_cell
from depotwise.inputs.files.source import Upload, fetch

MAX_UNPACKED_MB = 500
MAX_CELLS = 30_000_000

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c\b[^<>]{0,200}) t="e"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^>]{0,200}(?<!/)>')


def open_file(source: str | Path | Upload) -> "Upload | Workbook":
    upload = fetch(source)
    return Workbook(upload) if upload.data.startswith((_ZIP, _OLE)) else upload


class Workbook:
    """`names` are the visible sheets. A hidden one can still be read by its name."""

    def __init__(self, upload: Upload) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.name = upload.name
        self._grids: dict[str, Grid] = {}
        with self._explained():
            data = io.BytesIO(upload.data)
            if upload.data.startswith(_ZIP):
                _check_archive(upload)
                data = _with_errors_as_text(data)
            self._book = CalamineWorkbook.from_filelike(data)
            sheets = [each for each in self._book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
        self.all_names = [sheet.name for sheet in sheets]
        self.names = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def grid(self, sheet: str) -> Grid:
        if sheet not in self._grids:
            with self._explained():
                rows = self._book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            name = self.name if len(self.all_names) == 1 else f"{self.name}, sheet {sheet}"
            self._grids[sheet] = Grid(name, [[to_cell(value) for value in row] for row in rows])
        return self._grids[sheet]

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


def _check_archive(upload: Upload) -> None:
    with zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
            raise _too_large(upload.name, f"unpacks to more than {MAX_UNPACKED_MB} MB")
        for part in archive.infolist():
            # Reading a part through also proves that it is no longer than it claims.
            if _cells_spanned(archive, part) > MAX_CELLS:
                raise _too_large(upload.name, f"has a sheet that spans more than {MAX_CELLS:,} cells")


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
    return rows * sum((code - 64) * 26**place for place, code in enumerate(reversed(last)))


def _too_large(name: str, why: str) -> InputError:
    return InputError(f"{name} {why}. Copy only the table into a new workbook, or save it as CSV.")
