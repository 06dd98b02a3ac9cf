"""`depotwise example`."""

from pathlib import Path

import pytest

from depotwise.inputs.load import load_case, load_example


def test_the_workbook_is_the_example(depotwise):
    run = depotwise("example chain chain.xlsx")
    assert run.code == 0 and "invented" in run.err
    read, example = load_case("chain.xlsx"), load_example("chain")
    assert (read.problem.fingerprint, read.warnings) == (example.problem.fingerprint, ())
    assert read.current_routes == example.current_routes


@pytest.mark.parametrize(
    ("file", "why"), [("mine.xlsx", "exists"), ("chain.csv", "ends in .xlsx"), ("no/chain.xlsx", "no folder")]
)
def test_nothing_is_overwritten_or_misnamed(depotwise, file, why):
    Path("mine.xlsx").write_text("mine")
    run = depotwise("example chain", file)
    assert run.code == 2 and why in run.err
    assert Path("mine.xlsx").read_text() == "mine"
