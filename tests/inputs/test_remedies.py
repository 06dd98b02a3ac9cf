"""Each front end words its own remedy, and what is kept or exported names none of them."""

import ast
import json
import pickle
import re
import warnings
from pathlib import Path

import pytest

import depotwise
from depotwise.inputs.findings import TableError
from depotwise.inputs.load import load_case
from tests.inputs.files import on_the_command_line, upload

FLAG = re.compile(r"(?<![\w-])(?<!var\()--[a-z]")
# One exact demand, and x and y that look like degrees.
FLAT = "id,x,y,demand\nA,54.021,32.311,1\nB,54.032,32.322,2\n"
REFUSED = {
    "lat,lon,Weight,Quantity\n1.5,2.5,3,4": "--column demand=Weight",
    "lat;lon;demand\n1.5;2.5;1,250": "--decimal point",
    "lat,lon,demand\n1.5,2.5,3\n1.5,2.6,lots": "--skip-bad-rows",
    "lat,lon,demand\n120.5,30.5,3": "--coordinate-order swap",
    "lat,lon,address,demand\n1.5,2.5,,3\n,,1 High St,3": "--geocode URL",
}


def test_only_the_command_line_spells_a_flag():
    root = Path(__file__).parents[2]
    folders = ("core/depotwise/inputs", "core/depotwise/model", "core/depotwise/api", "dashboard/*/data")
    files = [path for folder in folders for path in root.glob(f"{folder}/**/*.py")]
    nodes = (node for path in files for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    assert texts and not list(filter(FLAG.search, texts))


def test_notes_are_plain_text_to_which_the_command_line_adds_flags():
    case = pickle.loads(pickle.dumps(load_case(upload(FLAT))))
    findings = [*case.notes, *case.warnings]
    assert not FLAG.search(json.dumps(findings))
    said = " ".join(map(on_the_command_line, findings))
    assert "--spread 20" in said and "--coordinate-order lon-lat" in said


def test_a_python_warning_names_its_option_and_the_case_does_not():
    with pytest.warns(UserWarning, match='options={"retailers": {"coordinate_order": "lon-lat"}}'):
        case = depotwise.load(upload(FLAT))
    assert "options=" not in " ".join(case.notes + case.warnings)


@pytest.mark.parametrize(("text", "flag"), REFUSED.items())
def test_an_error_names_a_flag_or_an_option_that_settles_it(text, flag):
    with pytest.raises(TableError) as plain:
        load_case(upload(text))
    assert not FLAG.search(str(plain.value))
    assert flag in on_the_command_line(pickle.loads(pickle.dumps(plain.value)))
    with pytest.raises(depotwise.DepotwiseError) as in_python:
        depotwise.load(upload(text))
    assert not FLAG.search(str(in_python.value))
    options = ast.literal_eval(re.search(r"options=(\{.*?\}\}+)", str(in_python.value))[1])
    with warnings.catch_warnings(action="ignore"):
        assert len(depotwise.load(upload(text), options=options).problem.retailers) == 1
