"""Files that could be misread without a word, in the Data view, in Python and on the command line."""

import warnings
from html import unescape
from pathlib import Path

import pytest

import depotwise
from depotwise.cli import main
from depotwise.inputs import large
from depotwise.inputs.files import source
from tests.dashboard.test_data_view import opened
from tests.inputs.files import delimited, upload

FILES = Path(__file__).parents[1] / "fixtures" / "files"
SHOPS = upload("id,lat,lon,demand\nShop,53.2,-1.6,1")


def tables(case, **names):
    files = {kind: upload((FILES / case / name).read_bytes(), name) for kind, name in names.items()}
    return {"retailers": SHOPS} | files


def shown(app):
    assert not app.exception
    return unescape(" ".join(each.proto.body for each in app.get("html")))


def said_in_python(files):
    with warnings.catch_warnings(action="ignore"):
        try:
            return " ".join(depotwise.load(**files).warnings)
        except depotwise.DepotwiseError as error:
            return str(error)


@pytest.mark.parametrize(
    ("case", "kind", "name", "words"),
    [
        ("absurd-hint", "retailers", "customers.csv", "no column was found for the demand"),
        ("cjk-encoding-guessed", "vehicles", "trucks.csv", '"냉동 봉고" (cp949)'),
        ("formula-without-value", "depots", "depots.xlsx", "cell D3 is the formula"),
        ("limits-ignored", "retailers", "agencies.csv", "does not plan for visit frequency"),
        ("swapped-headers", "depots", "depots.csv", "every point lies in the open sea"),
    ],
)
def test_every_front_end_says_it(case, kind, name, words, capsys):
    files = tables(case, **{kind: name})
    with pytest.raises(SystemExit):
        main(["read", str(FILES / case / name), "--table", kind])
    app = opened(**files)
    for said in (capsys.readouterr().err, said_in_python(files), shown(app)):
        assert words in said and "demand=Zip" not in said
    assert "Zip Code" not in [button.label for button in app.button]


def test_a_mark_for_no_road_is_named():
    files = tables("unreachable-marker-costed", retailers="r.csv", depots="d.csv", matrix="m.csv")
    assert "to or from Isle" in said_in_python(files) and "to or from Isle" in shown(opened(**files))


@pytest.mark.parametrize(
    ("case", "kind", "name", "field", "values"),
    [
        ("merged-cells", "depots", "depots.xlsx", "capacity", [100, 100, 300]),
        ("ordinary-header-unknown", "retailers", "stops.csv", "likely", [2, 5, 1, 3, 4]),
        ("vehicle-cost-dropped", "vehicles", "trucks.csv", "fixed_cost", [7000, 9500, 14000, 21000, 30000]),
    ],
)
def test_the_right_values_reach_the_problem(case, kind, name, field, values):
    files = tables(case, **{kind: name})
    with warnings.catch_warnings(action="ignore"):
        loaded = depotwise.load(**files)
    for problem in (loaded.problem, opened(**files).session_state["workspace"].problem):
        assert [getattr(record, field) for record in getattr(problem, kind)] == values


def test_the_data_view_takes_a_matrix_beyond_the_limit_of_other_files(monkeypatch):
    monkeypatch.setattr(large, "BULK_FROM_BYTES", 100)
    ids = [f"S{number}" for number in range(30)]
    shops = upload(
        delimited([["id", "x", "y", "demand"], *([name, at, 0, 1] for at, name in enumerate(ids))])
    )
    legs = [[a, b, abs(i - j)] for i, a in enumerate(ids) for j, b in enumerate(ids)]
    app = opened(retailers=shops)
    monkeypatch.setattr(source, "MAX_FILE_MB", 0)
    app.session_state["data_draft"].take("matrix", upload(delimited([["from", "to", "km"], *legs])))
    app.session_state["data_tab"] = "matrix"
    assert not app.run().exception
    assert app.session_state["workspace"].problem.distances.matrix[29, :30].tolist() == list(
        range(29, -1, -1)
    )
    assert source.MAX_MATRIX_MB in [each.proto.max_upload_size_mb for each in app.get("file_uploader")]
