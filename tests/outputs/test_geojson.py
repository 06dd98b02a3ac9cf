import json
from itertools import pairwise

import pytest
from geopy.distance import great_circle

from depotwise.outputs.geojson import plan_geojson
from tests.builders import small_problem
from tests.outputs.samples import across_the_date_line, helsinki_problem, results, swept_plan


def features(plan, kind):
    return [each for each in json.loads(plan_geojson(plan))["features"] if each["properties"]["kind"] == kind]


def drawn_km(feature):
    shape = feature["geometry"]
    lines = shape["coordinates"] if shape["type"] == "MultiLineString" else [shape["coordinates"]]
    legs = [leg for line in lines for leg in pairwise(line)]
    assert all(abs(start[0] - end[0]) < 180 for start, end in legs)
    return sum(great_circle(start[::-1], end[::-1]).km for start, end in legs)


@pytest.mark.parametrize(
    "make",
    [
        lambda: results().plan,
        lambda: results(across_the_date_line()).plan,
        lambda: swept_plan(helsinki_problem(), 4, 1),
    ],
)
def test_each_line_is_as_long_as_its_route(make):
    plan = make()
    lengths = [drawn_km(feature) for feature in features(plan, "route")]
    assert lengths == pytest.approx([route.planned_km for route in plan.routes], rel=0.005)


def test_points_say_which_dc_is_open_and_who_is_served_when():
    plan = results().plan
    assert [each["properties"]["open"] for each in features(plan, "depot")] == [
        True,
        False,
        False,
        False,
        False,
    ]
    fifth = features(plan, "retailer")[4]
    assert fifth["geometry"]["coordinates"] == pytest.approx([54.01655, 32.31959], abs=1e-5)
    assert [fifth["properties"][key] for key in ("retailer", "route", "stop", "depot")] == ["R5", 1, 2, "DC1"]


@pytest.mark.parametrize("geographic", [True, False])
def test_gdal_reads_it_and_does_not_take_a_plane_for_the_globe(geographic):
    pyogrio = pytest.importorskip("pyogrio")
    plan = results().plan if geographic else swept_plan(small_problem(0))
    layer = pyogrio.read_dataframe(plan_geojson(plan).encode())
    assert len(layer) == len(plan.problem.points) + len(plan.routes)
    assert layer.crs.is_geographic == geographic
