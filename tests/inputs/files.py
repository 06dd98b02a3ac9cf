"""Tables written in the forms that planners have."""

import csv
import io
import re
import zipfile
from contextlib import contextmanager
from datetime import datetime
from xml.sax.saxutils import escape

import pytest
import xlsxwriter
import xlwt

from depotwise.cli.answers import flag_for
from depotwise.inputs.files.source import Upload
from depotwise.inputs.findings import with_remedy
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.reader import read_table

HEADER = ["id", "lat", "lon", "low", "likely", "high"]
ROWS = [["A", 32.31, 54.02, 1, 2, 3], ["B", 32.32, 54.03, 4, 5, 6], ["C", 32.33, 54.01, 7, 8, 9]]
VALUES = dict(zip(HEADER, map(list, zip(*ROWS, strict=True)), strict=True))


def upload(text, name="table.csv"):
    return Upload(name, text if isinstance(text, bytes) else text.encode())


def read(text, kind="retailers", **options):
    return read_table(text if isinstance(text, Upload) else upload(text), kind, ReadOptions(**options))


def on_the_command_line(finding):
    return with_remedy(finding, flag_for)


@contextmanager
def refused(error, pattern):
    """The command line's wording matches the pattern, and the error's own names no flag."""
    with pytest.raises(error) as caught:
        yield caught
    assert re.search(pattern, on_the_command_line(caught.value), re.DOTALL)
    assert "--" not in str(caught.value)


def triangles(reading):
    return list(zip(*(reading.values[corner] for corner in HEADER[3:]), strict=True))


def delimited(rows, delimiter=",", line_end="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=line_end).writerows(rows)
    return text.getvalue()


def xlsx(**sheets):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "strings_to_formulas": False}) as book:
        book.set_properties({"created": datetime(2020, 1, 1)})  # The same bytes every time.
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return Upload("book.xlsx", data.getvalue())


def xls(**sheets):
    data, book = io.BytesIO(), xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for index, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(index, column, value)
    book.save(data)
    return Upload("book.xls", data.getvalue())


def ods(**sheets):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{escape(value)}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    def table(name, rows):
        body = "".join(
            f"<table:table-row>{''.join(map(cell, row or ['']))}</table:table-row>" for row in rows
        )
        return f'<table:table table:name="{name}">{body}</table:table>'

    return ods_of("".join(table(name, rows) for name, rows in sheets.items()))


def ods_of(tables):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(zipfile.ZipInfo("mimetype"), "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(zipfile.ZipInfo("META-INF/manifest.xml"), "<manifest/>")
        archive.writestr(
            zipfile.ZipInfo("content.xml"),
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return Upload("book.ods", data.getvalue())
