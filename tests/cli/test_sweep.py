import csv
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from depotwise.studies import sweep

SWEEP = "sweep --example ardakan"
PARTS = ("depots", "vehicles", "planned", "failures")


def rows_of(run):
    assert run.code == 0, run.err
    return list(csv.DictReader(run.out.splitlines()))


def test_the_default_sweep_has_ten_rising_totals_that_add_up(depotwise):
    rows = rows_of(depotwise(f"{SWEEP} --effort quick --csv -"))
    assert [(float(row["cr_vehicle"]), float(row["cr_depot"])) for row in rows] == [
        (tenth / 10, 1) for tenth in range(1, 11)
    ]
    totals = [float(row["total"]) for row in rows]
    assert totals == sorted(totals)
    assert totals == pytest.approx([sum(float(row[part]) for part in PARTS) for row in rows])


def test_the_table_shows_the_optimum_and_says_what_caution_costs(depotwise):
    run = depotwise(f"{SWEEP} --cr-vehicle 0.6,1")
    assert "89,954.1" in run.out.splitlines()[1]
    assert "Cr* 0.6 gives the cheapest plan" in run.out


def test_an_impossible_cell_is_marked_and_the_others_are_solved(depotwise):
    Path("one.csv").write_text("id,x,y,low,likely,high\nA,300,400,1,2,9\n")
    Path("site.csv").write_text("id,x,y,capacity\nD,0,0,5\n")
    line = "sweep one.csv --depots site.csv --vehicles vehicles.csv --cr-vehicle 1 --cr-depot 0.5,1"
    run = depotwise(f"{line} --effort quick --csv -")
    assert [bool(row["total"]) for row in rows_of(run)] == [True, False]
    assert "impossible" in run.err
    assert "The highest Cr** that would work is 0.71" in run.err


def test_a_sweep_goes_into_the_workbook_and_reopens_from_a_scenario(depotwise, monkeypatch):
    first = depotwise(f"{SWEEP} --effort quick --cr-vehicle 0.3,0.9 --workbook w.xlsx --save-scenario s.json")
    assert "Sweep" in CalamineWorkbook.from_path("w.xlsx").sheet_names
    monkeypatch.delattr(sweep, "run_sweep")
    assert depotwise("sweep --scenario s.json").out == first.out != ""
