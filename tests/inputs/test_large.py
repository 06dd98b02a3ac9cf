"""A large matrix is read in bulk, and must come out as it would cell by cell. The sizes are scaled down."""

import numpy as np
import pandas as pd
import pytest

from depotwise.errors import InputError
from depotwise.inputs import large
from depotwise.inputs.files import source, streaming, workbook
from depotwise.inputs.findings import BadRows, Question
from depotwise.inputs.load import load_case
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.reader import read_table
from depotwise.inputs.tables import bulk
from tests.inputs.files import delimited, read, upload, xlsx

IDS = [*(f"Café {number}" for number in range(27)), "007", 'Joe\'s, "Bar"', "Hub"]
KM = np.random.default_rng(1).integers(1000, 9000, (30, 30)) / 1000 * (1 - np.eye(30))
SHOPS = upload(delimited([["id", "x", "y", "demand"], *([name, 0, 0, 1] for name in IDS[:-1])]))


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(large, "BULK_FROM_BYTES", 100)
    monkeypatch.setattr(large, "BULK_FROM_CELLS", 100)
    monkeypatch.setattr(bulk, "HEAD_ROWS", 14)
    monkeypatch.setattr(streaming, "PIECE_CHARACTERS", 3000)


def long(spell=str, header=("from", "to", "km")):
    return [list(header), *([a, b, spell(KM[i, j])] for i, a in enumerate(IDS) for j, b in enumerate(IDS))]


def square(spell=str, corner=""):
    return [[corner, *IDS], *([name, *map(spell, row)] for name, row in zip(IDS, KM, strict=True))]


def comma(km):
    return str(km).replace(".", ",")


def load(matrix, **options):
    options = {"matrix": ReadOptions(**options)}
    return load_case(SHOPS, upload("id,x,y\nHub,0,0"), matrix=matrix, options=options)


FORMS = {
    "long": delimited(long()),
    "square": delimited(square()),
    "long, German Excel": delimited(long(comma), ";", "\r\n").encode("cp1252"),
    "square, UTF-16": delimited(square(comma), "\t", "\r\n").encode("utf-16"),
    "old Mac": delimited(long(), line_end="\r").encode("utf-8-sig"),
    "doubled returns": delimited(square(), line_end="\r\r\n"),
    "title and notes": delimited(
        [["Distances"], [], *long()[:400], [], *long()[:1], *long()[400:], ["# end"]]
    ),
    "no header": delimited(long()[1:]),
    "more columns": delimited([[b, "x", km, a, ""] for a, b, km in long()]),
    "stray spaces": delimited([[f" {cell} " for cell in row] for row in long()], "|"),
    "metres": delimited(long(lambda km: round(km * 1000), ("Origem", "Destino", "Distância (m)"))),
    "miles in the corner": delimited(square(lambda km: km / 1.609344, "miles")),
    "miles in the title": delimited([["Distancias en millas"], *square(lambda km: km / 1.609344)]),
    "miles in the cells": delimited(long(lambda km: f"{km / 1.609344:.9f} mi", ("from", "to", "distance"))),
    "km in the cells": delimited(square(lambda km: f"{km} km" if km else "NA")),
    "no corner, rows reversed": delimited([IDS, *square()[:0:-1]]),
    "ids last": delimited([[*row[1:], row[0]] for row in square(corner="id")]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_distances_in_bulk_and_cell_by_cell(form, tmp_path, monkeypatch):
    path = tmp_path / "m.csv"
    path.write_bytes(upload(FORMS[form]).data)
    assert len(read_table(path, "matrix").bulk) > 400
    in_bulk = load(path)
    monkeypatch.setattr(large, "BULK_FROM_BYTES", 10**9)
    for case in (in_bulk, load(path)):
        assert np.allclose(case.problem.distances.matrix, KM, rtol=1e-8, atol=0)
        assert len(case.warnings) == (form == "no header")


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(KM, index=IDS, columns=IDS),
        pd.DataFrame(square(float)[1:], columns=["id", *IDS]),
        pd.DataFrame(long(float)[1:], columns=["from", "to", "km"]),
    ],
)
def test_a_frame_is_read_in_bulk_too(frame):
    assert len(read_table(frame, "matrix").bulk) > 400
    assert np.array_equal(load(frame).problem.distances.matrix, KM)


def test_half_a_square_is_mirrored():
    rows = [row[: index + 1] if index else row for index, row in enumerate(square())]
    assert np.array_equal(load(upload(delimited(rows))).problem.distances.matrix, np.tril(KM) + np.tril(KM).T)


@pytest.mark.parametrize(("rows", "row", "column"), [(long(), 700, "km"), (square(), 25, "Café 1")])
def test_a_bad_cell_far_down_is_named_and_can_be_mended(rows, row, column):
    right, rows[row - 1][2] = rows[row - 1][2], "-1"
    with pytest.raises(BadRows, match=f"row {row}, column {column}: -1 is negative"):
        load(upload(delimited(rows)))
    assert np.array_equal(load(upload(delimited(rows)), edits={(row, 2): right}).problem.distances.matrix, KM)


def test_gaps_and_clashes_far_down_are_named():
    with pytest.raises(InputError, match="missing 1 pair: Café 20 to Café 1"):
        load(upload(delimited(long())), skip_rows=frozenset({603}))
    with pytest.raises(InputError, match="row 603: .* Café 20 to Café 1"):
        load(upload(delimited([*long(), ["Café 20", "Café 1", 99]])))


def test_a_decimal_mark_that_first_matters_far_down_is_asked_about():
    rows = long(round)
    rows[700][2] = "1,250"
    with pytest.raises(Question, match="row 701.*1,250"):
        load(upload(delimited(rows, ";")))


def test_all_pairs_are_printed():
    assert len(read(delimited(square()), "matrix").to_csv().splitlines()) == 901


def test_a_matrix_may_pass_the_limit_of_other_files_and_its_own_is_stated(monkeypatch):
    for module in (source, large):
        monkeypatch.setattr(module, "MAX_FILE_MB", 0.01)
    assert np.array_equal(load(upload(FORMS["long"])).problem.distances.matrix, KM)
    monkeypatch.setattr(bulk, "MAX_MATRIX_POINTS", 29)
    with pytest.raises(InputError, match="too many points. A matrix may have 5,500 points and 2,000 MB"):
        load(upload(FORMS["long"]))


@pytest.mark.parametrize("save", [lambda rows: upload(delimited(rows)), lambda rows: xlsx(Stores=rows)])
def test_the_first_rows_are_enough_to_refuse_a_table_but_a_long_log_is_read(save, monkeypatch):
    for module in (workbook, large):
        monkeypatch.setattr(module, "SAMPLED_ROWS", 50)
    monkeypatch.setattr(large, "MAX_RETAILERS", 40)
    header = ["id", "lat", "lon", "demand", "date"]
    with pytest.raises(InputError, match="has over 40 retailers"):
        read(save([header, *([f"S{row}", 50.5, 9.5, 1, "2025-01-01"] for row in range(200))]))
    log = [[f"S{row % 20}", 50.5, 9.5, row, f"2025-01-{1 + row // 20:02}"] for row in range(200)]
    assert read(save([header, *log])).values["high"] == list(range(180, 200))


@pytest.mark.parametrize(
    ("header", "spell"),
    [("minutes", lambda seconds: seconds / 60), ("Time (s)", int), ("minutes", "{:.0f} s".format)],
)
def test_minutes_come_through_in_bulk(header, spell):
    rows = [[*row, spell(round(100 * row[2]))] for row in long(float)[1:]]
    columns = ["from", "to", "km", header]
    for matrix in (upload(delimited([columns, *rows])), pd.DataFrame(rows, columns=columns)):
        assert load(matrix).problem.distances.minutes == pytest.approx((100 * KM).round() / 60)
    rows[500][3] = "slow"
    reading = read(delimited([columns, *rows]), "matrix")
    assert len(reading.bulk) > 800 and reading.warnings[0].rows == (502,)
    assert {line.count(",") for line in reading.to_csv().splitlines() if "Joe" not in line} == {3}
