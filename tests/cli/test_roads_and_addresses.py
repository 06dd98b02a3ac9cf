"""Road files and looked-up addresses give the same answers and warnings in every front end."""

import bz2
import gzip
import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from depotwise import example, load
from depotwise.inputs.files.source import Upload
from depotwise.inputs.places import geocode
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.workspace import Workspace
from tests.inputs.nominatim import stand_in
from tests.streets import drawn_map

CASES = Path(__file__).parents[1] / "fixtures" / "roads"


def in_the_dashboard(shop, dc, roads):
    draft = Draft(Workspace(example(), "Ardakan"), "ardakan")
    draft.take("retailers", Upload(shop.name, shop.read_bytes()))
    draft.take("depots", Upload(dc.name, dc.read_bytes()))
    draft.measure(roads=roads)
    draft.workspace.study.wait()
    draft.workspace.study.collect()
    return draft.workspace.case


@pytest.mark.parametrize(
    ("name", "km"),
    [
        ("goods-barred", 5.16),
        ("negative-node-ids", 0.72),
        ("private-drive", 0.28),
        ("snapped-to-viaduct", 0.73),
        ("ways-before-nodes", 0.72),
    ],
)
def test_each_leg_has_its_true_length(depotwise, name, km):
    shop, dc, roads = (CASES / name / file for file in ("shop.csv", "dc.csv", "streets.osm"))
    uploads = (
        Upload("streets.osm.gz", gzip.compress(roads.read_bytes())),
        Upload("streets.osm.bz2", bz2.compress(roads.read_bytes())),
    )
    for case in (load(shop, dc, roads=roads), *(in_the_dashboard(shop, dc, each) for each in uploads)):
        assert [case.problem.km(0, 1), case.problem.km(1, 0)] == pytest.approx([km, km], abs=0.006)
        assert "© OpenStreetMap" in " ".join(case.notes) and case.warnings == ()
    Path("van.csv").write_text("id,capacity,fixed_cost,cost_per_km\nvan,9,0,1")
    run = depotwise(
        "solve --vehicles van.csv --effort quick --json -", shop, "--depots", dc, "--roads", roads
    )
    assert json.loads(run.out)["cost"]["planned"] == pytest.approx(2 * km, abs=0.012)
    assert "© OpenStreetMap" in run.err


def test_a_join_across_water_is_warned_of(depotwise):
    shores = {"a": (10, 50), "b": (10.005, 50), "c": (10.01, 50), "x": (10, 50.002), "y": (10.01, 50.002)}
    roads = drawn_map(shores, [("abc", {}), ("xy", {})])
    shop, dc = Path("island.csv"), CASES / "goods-barred" / "dc.csv"
    shop.write_text("id,lat,lon,demand\nS,50.002,10.005,1")
    Path(roads.name).write_bytes(roads.data)
    told = "retailer S (222 m). It may cross water"
    assert told in depotwise("solve --effort quick", shop, "--depots", dc, "--roads", roads.name).err
    assert told in in_the_dashboard(shop, dc, roads).warnings[0]
    with pytest.warns(UserWarning, match="cross water"):
        load(shop, dc, roads=roads.name)


def test_a_coarse_match_and_the_credit_are_told(depotwise, monkeypatch):
    monkeypatch.setattr(geocode, "time", SimpleNamespace(sleep=lambda seconds: None))
    Path("shops.csv").write_text("id,address,demand\nA,Ely,1")
    with stand_in({"Ely": (52.4, 0.26, {"place_rank": 16})}) as service:
        told = depotwise("read shops.csv --geocode", service.url).err
    assert (
        "Warning: shops.csv, row 2: the address matched only a whole town" in told
        and "© OpenStreetMap" in told
    )
