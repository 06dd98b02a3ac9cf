import json
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import depotwise
from depotwise.assets import asset_path

PATHS = [asset_path("ardakan", f"{name}.csv") for name in ("retailers", "depots", "vehicles")]


@pytest.fixture(scope="module")
def result():
    return depotwise.solve(depotwise.example("ardakan"))


def test_ardakan_gives_the_optimum_and_todays_cost(result):
    assert result.cost.total == pytest.approx(89_954.1, rel=1e-4)
    assert result.today.total == pytest.approx(102_555.2, rel=1e-4)
    assert result.depots == ("DC1",)
    assert {route.vehicle for route in result.routes} == {"BENZ 808"}


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for path in PATHS:
        Path(path.name).write_bytes(path.read_bytes())
    page = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert "89,954.1" in capsys.readouterr().out


def test_paths_and_data_frames_give_the_same_problem():
    for tables in (PATHS, map(str, PATHS), map(pd.read_csv, PATHS)):
        assert depotwise.load(*tables).problem.fingerprint == depotwise.example().problem.fingerprint


def test_retailers_alone_are_solved_with_their_assumptions_noted():
    alone = depotwise.solve(pd.read_csv(PATHS[0]), effort="quick")
    assert alone.today is None
    assert alone.notes
    assert len(alone.stops()) == len(pd.read_csv(PATHS[0]))


def test_the_stops_table_reads_back_as_todays_routes(result):
    case = depotwise.load(*PATHS, current=result.stops())
    today = depotwise.solve(case, vehicle_cost="per-vehicle", effort="quick").today
    idle_rent = 84_000  # DC3 is marked as current, and none of these routes leaves it.
    assert vars(today) == vars(result.cost) | {"depots": result.cost.depots + idle_rent}


def test_options_say_how_to_read_a_table_and_doubts_are_python_warnings():
    shops = pd.DataFrame({"lat": [50.1, 50.2, 50.3, 0], "lon": [8.1, 8.2, 8.3, 0], "a": 10, "b": 20})
    with pytest.warns(UserWarning, match="0, ?0"):
        case = depotwise.load(shops, options={"retailers": {"columns": {"demand": "b"}, "spread": 50}})
    assert case.problem.demands[0].tolist() == [10, 20, 30]


def test_the_suffix_picks_the_format(result, tmp_path):
    starts = {"json": b"{", "geojson": b"{", "html": b"<!", "XLSX": b"PK", "csv": b"route,"}
    for suffix, start in starts.items():
        result.save(tmp_path / f"plan.{suffix}")
        assert (tmp_path / f"plan.{suffix}").read_bytes().startswith(start)
    assert json.loads((tmp_path / "plan.json").read_text())["cost"]["total"] == pytest.approx(
        result.cost.total
    )
    with pytest.raises(depotwise.DepotwiseError, match="no known format"):
        result.save(tmp_path / "plan.pdf")


def test_a_sweep_is_a_table_with_a_row_for_each_pair(result):
    table = depotwise.sweep(depotwise.example(), cr_vehicle=0.6, cr_depot=[0.9, 1])
    assert table[["cr_vehicle", "cr_depot"]].to_numpy().tolist() == [[0.6, 0.9], [0.6, 1]]
    assert table["total"].iloc[1] == pytest.approx(result.cost.total)


def test_mistakes_raise_our_own_errors():
    with pytest.raises(depotwise.InfeasibleError):
        depotwise.solve(depotwise.example(), min_depots=99)
    with pytest.raises(depotwise.DepotwiseError, match="from 0 to 1"):
        depotwise.solve(depotwise.example(), cr_vehicle=60)
    for options in ({"shops": {}}, {"retailers": {"colums": {}}}):
        with pytest.raises(depotwise.DepotwiseError, match="shops|colums"):
            depotwise.load(PATHS[0], options=options)


def test_importing_loads_no_heavy_library():
    script = "import sys, depotwise; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    assert {"depotwise", "numpy", "pandas", "numba", "folium", "streamlit"} & set(loaded) == {"depotwise"}
