"""Errors and padded numbers in an XLS file."""

import io

from depotwise.inputs.files.markup.marks import Marks, pads


def marks_by_sheet(data: bytes) -> dict[str, Marks]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    formats = {xf.xf_index: code for xf in book.xf_list if pads(code := codes.get(xf.format_key, ""))}
    sheets = {}
    for sheet in book.sheets():
        marks = sheets[sheet.name] = Marks()
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.texts[row + 1, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in formats:
                    marks.formats[row + 1, column] = formats[cell.xf_index]
    return sheets
