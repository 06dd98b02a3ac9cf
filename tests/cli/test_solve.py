import json
import subprocess
import sys
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from depotwise.studies import today
from tests.builders import SHARED, csv_rows
from tests.streets import helsinki
from tests.test_exact import HANDLING, tables

EXAMPLE = "solve --example ardakan"
QUICK = f"{EXAMPLE} --effort quick"
TABLES = "retailers.csv --depots depots.csv --vehicles vehicles.csv"


def plan_of(run):
    assert run.code == 0, run.err
    return json.loads(run.out)


def depots_of(plan):
    return {route["depot"] for route in plan["routes"]}


def test_tiles_that_a_saved_page_cannot_use_are_remarked_on(depotwise):
    run = depotwise("solve --example ardakan --effort quick --map plan.html --tiles OpenStreetMap")
    assert run.code == 0 and "does not serve saved pages" in run.err


def test_the_summary_gives_the_optimum_and_todays_cost(depotwise):
    run = depotwise(EXAMPLE)
    assert run.code == 0
    assert all(text in run.out for text in ("89,954.1", "102,555.2", "DC1", "BENZ 808", "haversine"))


def test_standard_output_holds_nothing_but_the_json(depotwise):
    plan = plan_of(depotwise(f"{EXAMPLE} --json -"))
    settings = {"cr_vehicle": 0.6, "cr_depot": 1.0, "vehicle_cost": "per-vehicle", "rounds": 1}
    assert plan["settings"].items() >= settings.items()
    assert plan["cost"]["total"] == pytest.approx(89_954.1, rel=1e-4)


@pytest.mark.skipif(not SHARED.exists(), reason="needs the shared checker")
@pytest.mark.parametrize("method", ["search", "gcm"])
def test_the_independent_checker_accepts_a_plan_from_files(depotwise, method):
    flags = (
        f"--cr-vehicle 0.4 --cr-depot 0.9 --rounds 3 --effort quick --seed 5 --threads 1 --method {method}"
    )
    assert depotwise(f"solve {TABLES} {flags} --json plan.json").code == 0
    settings = {"cr_vehicle": 0.4, "cr_depot": 0.9, "vehicle_cost": "per-trip", "rounds": 3}
    assert json.loads(Path("plan.json").read_text())["settings"].items() >= settings.items()
    files = ["plan.json", "retailers.csv", "depots.csv", "vehicles.csv"]
    assert subprocess.run([sys.executable, SHARED / "tools" / "check_plan.py", *files]).returncode == 0


def test_retailers_alone_give_a_plan_and_its_assumptions(depotwise):
    run = depotwise("solve retailers.csv --effort quick --json -")
    stops = [stop for route in plan_of(run)["routes"] for stop in route["stops"]]
    assert sorted(stops) == sorted(row["id"] for row in csv_rows("retailers.csv"))
    notes = " ".join(line for line in run.err.splitlines() if line.startswith("Note:")).lower()
    assert "site" in notes
    assert "vehicle" in notes


def test_closing_dc1_gives_dc5(depotwise):
    plan = plan_of(depotwise(f"{EXAMPLE} --close DC1 --json -"))
    assert depots_of(plan) == {"DC5"}
    assert plan["cost"]["total"] == pytest.approx(92_133.2, rel=1e-4)


def test_rules_on_the_dcs_are_obeyed(depotwise):
    assert depots_of(plan_of(depotwise(f"{QUICK} --open DC4 --max-depots 1 --json -"))) == {"DC4"}
    assert len(depots_of(plan_of(depotwise(f"{QUICK} --min-depots 3 --json -")))) == 3


def test_the_example_takes_the_users_own_table(depotwise):
    header, *rows = Path("depots.csv").read_text().splitlines()
    Path("fewer.csv").write_text("\n".join([header, *rows[1:]]))
    plan = plan_of(depotwise(f"{EXAMPLE} --depots fewer.csv --json -"))
    assert plan["cost"]["total"] == pytest.approx(92_133.2, rel=1e-4)


def test_detour_and_matrix_set_the_distances(depotwise):
    Path("one.csv").write_text("id,x,y,demand\nA,300,400,1\n")
    Path("site.csv").write_text("id,x,y\nD,0,0\n")
    Path("van.csv").write_text("id,capacity\nvan,5\n")
    Path("km.csv").write_text("from,to,km\nA,D,7\nD,A,11\n")
    line = "solve one.csv --depots site.csv --vehicles van.csv --effort quick --json -"
    assert plan_of(depotwise(line, "--detour", 1.5))["cost"]["planned"] == pytest.approx(1500)
    assert plan_of(depotwise(line, "--matrix", "km.csv"))["cost"]["planned"] == pytest.approx(18)


def test_roads_are_longer_than_straight_lines_and_credited_on_the_map(depotwise):
    Path("shops.csv").write_text("id,lat,lon,demand\nA,60.167,24.94,1\nB,60.175,24.95,1\nC,60.17,24.95,1\n")
    Path("site.csv").write_text("id,lat,lon\nD,60.172,24.938\n")
    line = "solve shops.csv --depots site.csv --vehicles vehicles.csv --effort quick --json -"
    straight = plan_of(depotwise(line))
    driven = plan_of(depotwise(line, "--roads", helsinki(), "--map", "map.html"))
    assert 1.1 < driven["cost"]["planned"] / straight["cost"]["planned"] < 4
    assert "OpenStreetMap" in Path("map.html").read_text(encoding="utf-8")


def test_every_export_is_written_and_the_stops_read_back_as_today(depotwise):
    files = "--json p.json --map p.html --workbook p.xlsx --geojson p.geojson --stops p.csv"
    assert depotwise(f"{QUICK} --close DC1 {files}").code == 0
    plan = json.loads(Path("p.json").read_text())
    total = f"{plan['cost']['total']:,.1f}"
    assert total in Path("p.html").read_text(encoding="utf-8")
    assert "Stops" in CalamineWorkbook.from_path("p.xlsx").sheet_names
    assert json.loads(Path("p.geojson").read_text())["type"] == "FeatureCollection"

    again = depotwise(f"{QUICK} --current p.csv")

    idle_rent = 84_000  # DC3 is marked as current, and none of these routes leaves it.
    assert f"{plan['cost']['total'] + idle_rent:,.1f}" in again.out
    assert "as driven" in again.out


def test_a_scenario_reopens_without_solving(depotwise, monkeypatch):
    first = depotwise(f"{QUICK} --cr-vehicle 0.8 --close DC1 --save-scenario s.json")
    monkeypatch.delattr(today, "propose")
    assert depotwise("solve --scenario s.json --save-scenario s.json").out == first.out != ""


def test_a_flag_changes_one_setting_of_a_scenario_and_keeps_the_rest(depotwise):
    depotwise(f"{QUICK} --rounds 2 --close DC1 --save-scenario s.json")
    changed = plan_of(depotwise("solve --scenario s.json --cr-vehicle 1 --json -"))
    assert changed == plan_of(depotwise(f"{QUICK} --rounds 2 --close DC1 --cr-vehicle 1 --json -"))


def test_what_if_names_the_runner_up_and_its_price(depotwise):
    run = depotwise(f"{QUICK} --what-if runner-ups")
    rank, total, extra, share, depots = run.out.split("Runner-up")[1].splitlines()[2].split()
    assert (rank, total, share, depots) == ("2", "92,133.2", "(2.4%)", "DC5")
    assert float(extra.replace(",", "")) == pytest.approx(92_133.2 - 89_954.1, abs=0.2)


def test_what_if_shows_the_other_studies(depotwise):
    run = depotwise(f"{QUICK} --what-if dc-count --what-if sensitivity")
    assert "Cost against the number of DCs" in run.out
    assert "Demand +20%" in run.out


def test_names_stay_text_in_the_terminal(depotwise):
    Path("odd.csv").write_text("id,x,y,demand\n[bold]a[/],0,0,1\nفروشگاه,500,5,1\n", encoding="utf-8")
    run = depotwise("solve odd.csv --effort quick")
    assert "[bold]a[/]" in run.out
    assert "فروشگاه" in run.out
    assert "[/x]\\x1b[2J" in depotwise(EXAMPLE, "--close", "[/x]\x1b[2J").err


def test_a_plain_solve_loads_no_library_that_it_does_not_need():
    script = (
        "import atexit, sys; from depotwise.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr));"
        f"main({QUICK.split()})"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert {"numba", "pandas", "folium", "streamlit", "distributed"} & set(run.stderr.split()) == {"numba"}


def test_a_cost_per_unit_survives_a_scenario_and_shows_in_the_exports(depotwise, tmp_path):
    retailers, depots, vehicles = tables(HANDLING)
    first = depotwise(
        "solve --cr-vehicle 0.45 --save-scenario saved.json",
        retailers,
        "--depots",
        depots,
        "--vehicles",
        vehicles,
    )
    again = depotwise("solve --scenario saved.json --geojson plan.geojson")
    (line,) = [line for line in first.out.splitlines() if "Handling" in line]
    assert "23.4" in line
    assert line in again.out
    assert '"cost_per_unit":0.07' in (tmp_path / "plan.geojson").read_text().replace(" ", "")
