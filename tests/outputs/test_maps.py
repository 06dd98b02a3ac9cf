import base64
import json
import re
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.random_problems import random_problem
from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.model.distances import Distances
from depotwise.model.problem import Depot
from depotwise.model.units import Units
from depotwise.outputs.bundle import Results
from depotwise.outputs.maps import MapPoint, streets
from depotwise.outputs.maps.cost_scene import cost_shades
from depotwise.outputs.maps.extent import middle_longitude
from depotwise.outputs.maps.plan_scene import plan_scene
from depotwise.outputs.maps.points_scene import points_scene
from depotwise.outputs.maps.scene import COLOURS, distinct_colours
from depotwise.outputs.maps.tiles import TILE_CHOICES, tile_source
from depotwise.outputs.report import report_html
from depotwise.studies.today import Today
from tests.builders import ardakan, small_problem
from tests.outputs.areas import problem_at
from tests.outputs.samples import PROPOSED, SETTINGS, moved, renamed, results, swept_plan


def unpacked(scene, line):
    return np.cumsum(np.reshape(line, (-1, 2)), axis=0) * scene["step"]


def test_the_extent_does_not_depend_on_the_plan():
    made = results()
    scenes = [plan_scene(ardakan(), plan) for plan in (made.plan, made.today.plan, None)]
    assert len({(str(scene["corners"]), scene["key"]) for scene in scenes}) == 1


def test_a_new_site_widens_the_extent_but_keeps_the_view():
    problem = ardakan()
    before = plan_scene(problem, None)
    after = plan_scene(replace(problem, depots=(*problem.depots, Depot("New", 55, 33))), None)
    assert after["corners"][1] == [55, 33] and after["key"] == before["key"]


def test_a_plan_of_another_problem_is_drawn_with_its_own_points():
    plan = swept_plan(small_problem(0))
    scene = plan_scene(ardakan(), plan)
    assert not scene["geographic"] and len(scene["points"]["label"]) == 6


@pytest.mark.parametrize("scale, shift", [(1, 0), (1e-5, 0), (1e3, 5e6), (1e12, 0)])
def test_positions_survive_packing_at_any_scale(scale, shift):
    problem = moved(small_problem(0), lambda x, y: (x * scale + shift, y * scale - shift))
    scene = plan_scene(problem, None)
    assert unpacked(scene, scene["points"]["xy"]) == pytest.approx(
        problem.points[:6], abs=1e-3 * scale, rel=0
    )


@pytest.mark.parametrize(
    "longitudes, middle", [([10, 20], 15), ([-5, 3], -1), ([178, -176], -179), ([350], -10)]
)
def test_the_view_takes_the_short_way_round_the_globe(longitudes, middle):
    assert middle_longitude(np.array(longitudes, dtype=float)) == pytest.approx(middle)


def test_what_is_wrong_with_a_plan_is_marked():
    problem = ardakan()
    small, closed, *rest = problem.depots
    problem = replace(problem, depots=(replace(small, capacity=10), replace(closed, status="closed"), *rest))
    scene = plan_scene(problem, evaluate(problem, PROPOSED[1:], SETTINGS))
    assert [(each["kind"], each.get("badge")) for each in scene["sites"][:3]] == [
        ("open", "!"),
        ("closed", None),
        ("candidate", None),
    ]
    assert {scene["points"]["label"][index] for index in scene["points"]["rings"]} == set(PROPOSED[0].stops)
    assert {"overfull", "closed", "ring"} <= dict(scene["legend"]).keys()


def test_a_route_seldom_shares_its_colour_with_its_nearest_neighbour():
    centres = np.random.default_rng(0).uniform(0, 1, (300, 2))
    colours = np.array(distinct_colours(centres))
    nearest = np.linalg.norm(centres[:, None] - centres, axis=2).argsort(axis=1)[:, 1]
    assert (colours == colours[nearest]).mean() < 0.02
    assert distinct_colours(centres[:COLOURS]) == list(range(COLOURS))


def test_a_preview_leaves_out_points_that_lie_on_no_map():
    points = [MapPoint(1, 2, "fine"), MapPoint(1, 95, "past the pole"), MapPoint(float("nan"), 2, "empty")]
    assert points_scene(points, geographic=True)["points"]["label"] == ["fine"]


def test_too_many_streets_are_thinned_but_stay_in_place(monkeypatch):
    class Grid:
        def background(self):
            return [
                np.column_stack([np.linspace(54, 54.1, 500), np.full(500, 32 + row / 100)])
                for row in range(9)
            ]

    monkeypatch.setattr(streets, "MOST_BACKGROUND_POINTS", 1000)
    problem = replace(ardakan(), distances=Distances("roads", matrix=np.ones((25, 25)), streets=Grid()))
    scene = plan_scene(problem, None)
    lines = [unpacked(scene, line) for line in scene["streets"]]
    assert len(lines) == 9 and sum(map(len, lines)) <= 1000
    assert lines[8][[0, -1]] == pytest.approx(np.array([[54, 32.08], [54.1, 32.08]]), abs=0.002)


def test_a_report_of_ten_thousand_named_retailers_is_under_10_mb():
    names = [f"فروشگاه زنجیره‌ای شعبهٔ شمارهٔ {number}" for number in range(10_000)]
    problem = renamed(random_problem(10_000, 100, geographic=True), names)
    plan = swept_plan(problem, stops_per_route=5, depots=25)
    today = replace(plan, routes=plan.routes[::-1], violations=())
    assert len(report_html(Results(plan, Today(today, "Today"))).encode()) < 10_000_000


@pytest.mark.parametrize("name", list(TILE_CHOICES)[1:])
def test_each_offered_background_has_an_address_and_a_credit(name):
    source = tile_source(name, live=True)
    assert "{z}" in source["url"] and source["credit"]


@pytest.mark.parametrize(
    "tiles",
    [
        "Atlantis",
        "https://example.com/map.png",
        "https://example.com/{z}/{x}/{y}?k={key}",
        "Thunderforest.Landscape",
    ],
)
def test_an_unusable_background_is_refused(tiles):
    with pytest.raises(InputError, match="address"):
        tile_source(tiles)


def test_a_site_shows_its_cost_per_unit_only_if_it_has_one():
    problem = small_problem(0)
    problem = replace(problem, depots=(replace(problem.depots[0], cost_per_unit=0.07), *problem.depots[1:]))
    lines = [" ".join(site["lines"]) for site in plan_scene(problem, None)["sites"]]
    assert ["cost per unit 0.07" in line for line in lines] == [True, False, False]


def town(x, y, count):
    return (np.random.default_rng(count).uniform(-0.05, 0.05, (count, 2)) + (x, y)).tolist()


@pytest.mark.parametrize(
    "points, demands, sites, beyond",
    [
        (town(10, 50, 30) + town(14, 52, 70), [100] * 30 + [1] * 70, None, 70),
        (town(10, 50, 72) + town(14, 52, 28), None, None, 28),
        (town(10, 50, 40) + town(14, 52, 2), [0] * 42, None, 2),
        (town(10, 50, 5), None, [(10, 50), (20, 40)], 1),
        (town(10, 50, 50) + town(14, 52, 50), None, None, None),
        (town(10, 50, 100), [1e6] + [1] * 99, None, None),
        ([(10, 50)] * 30, None, None, None),
    ],
)
def test_the_map_opens_where_most_of_the_demand_is(points, demands, sites, beyond):
    main = plan_scene(problem_at(points, demands, sites), None)["mainArea"]
    assert (main and main["beyond"]) == beyond
    assert not main or np.abs(np.array(main["corners"]) - (10, 50)).max() <= 0.05


@pytest.mark.parametrize(
    "tiles",
    [
        "OpenStreetMap",
        "osm",
        "openstreetmap mapnik",
        "https://{s}.tile.OpenStreetMap.org/{z}/{x}/{y}.png",
        "http://a.tile.osm.org.:80/{z}/{x}/{y}.png",
    ],
)
def test_a_report_never_holds_the_address_of_openstreetmaps_own_tiles(tiles):
    scenes = re.search(r'const scenes = Depotwise.decode\("(.*?)"', report_html(results(), tiles=tiles))[1]
    assert json.loads(base64.b64decode(scenes))["proposed"]["tiles"].keys() == {"remark"}
    assert "{z}" in tile_source(tiles, live=True)["url"]


def test_hover_texts_are_in_the_planners_units():
    plan = results(replace(ardakan(), units=Units("CHF", "kg"))).plan
    scene = plan_scene(plan.problem, plan)
    assert scene["points"]["demand"][11] == "30 / 60 / 90 kg"
    assert re.search(r"Load [\d /]+ kg · capacity [\d,]+ kg", "\n".join(scene["routes"][0]["lines"]))
    assert re.search(r"Capacity [\d,]+ kg · fixed cost CHF [\d,]+", "\n".join(scene["sites"][0]["lines"]))
    assert all(cost.startswith("CHF ") for cost in cost_shades(plan)["cost"])
