"""The rules of the road on a square block, where every distance can be counted by eye."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from geopy.distance import great_circle

from depotwise.errors import InputError
from depotwise.inputs import roads
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import cache, extract, measure, with_roads
from depotwise.inputs.roads.warnings import road_warnings
from tests.streets import drawn_map, problem_at

SIDE = 0.01
SIDE_KM = great_circle((0, 0), (0, SIDE)).km
BLOCK = {"a": (0, 0), "b": (SIDE, 0), "c": (SIDE, SIDE), "d": (0, SIDE)}
PLAIN = [("abcda", {})]


def sides(points, ways, **more_nodes):
    """The matrix in block sides, for points given in block sides."""
    problem = with_roads(problem_at(np.multiply(points, SIDE)), drawn_map(BLOCK | more_nodes, ways))
    return (problem.distances.matrix / SIDE_KM).round(4).tolist()


@pytest.mark.parametrize(
    ("tags", "there", "back"),
    [
        ({}, 1, 1),
        ({"oneway": "yes"}, 1, 3),
        ({"oneway": "-1"}, 3, 1),
        ({"oneway": "reversible"}, 3, 3),
        ({"junction": "roundabout"}, 1, 3),
        ({"highway": "motorway"}, 1, 3),
        ({"highway": "motorway", "oneway": "no"}, 1, 1),
        ({"highway": "footway"}, 3, 3),
        ({"access": "private"}, 3, 3),
        ({"access": "delivery"}, 1, 1),
        ({"access": "no", "motor_vehicle": "yes"}, 1, 1),
        ({"motor_vehicle": "agricultural;forestry"}, 3, 3),
        ({"access": "private; delivery"}, 1, 1),
        ({"goods": "no", "motorcar": "yes"}, 3, 3),
        ({"goods": "yes", "motor_vehicle": "no"}, 1, 1),
        ({"hgv": "no"}, 1, 1),
        ({"motor_vehicle:forward": "no"}, 3, 1),
        ({"goods:backward": "no", "goods": "yes"}, 1, 3),
        ({"access:backward": "private"}, 1, 3),
        ({"vehicle": "no", "goods:forward": "yes"}, 1, 3),
        ({"oneway:motor_vehicle": "yes"}, 1, 3),
        ({"oneway:goods": "-1", "oneway": "no"}, 3, 1),
        ({"oneway": "yes", "oneway:motorcar": "no"}, 1, 1),
        ({"oneway": "yes", "oneway:bicycle": "no"}, 1, 3),
        ({"oneway": "alternating"}, 1, 1),
        ({"smoothness": "impassable"}, 3, 3),
        ({"impassable": "yes"}, 3, 3),
        ({"highway": "pedestrian", "access": "yes"}, 3, 3),
        ({"highway": "pedestrian", "goods": "delivery"}, 1, 1),
        ({"route": "ferry", "motor_vehicle": "yes"}, 1, 1),
        ({"route": "ferry", "ferry": "secondary"}, 1, 1),
        ({"route": "ferry"}, 3, 3),
    ],
)
def test_tags_decide_which_way_a_street_is_driven(tags, there, back):
    assert sides([(0, 0), (1, 0)], [("ab", tags), ("bcda", {})]) == [[0, there], [back, 0]]


def test_shops_between_corners_are_served_where_they_are():
    matrix = sides([(0.2, 0), (0.5, -0.1), (0.9, 0)], [("abcda", {"oneway": "yes"})])
    assert matrix == [[0, 0.4, 0.7], [3.8, 0, 0.5], [3.3, 3.7, 0]]


def test_only_shops_at_the_very_same_point_are_zero_apart():
    assert sides([(0.5, 0.1), (0.5, 0.1), (0.5, -0.2)], PLAIN) == [[0, 0, 0.3], [0, 0, 0.3], [0.3, 0.3, 0]]


def test_parallel_streets_are_not_added_up():
    assert sides([(0, 0), (1, 0)], [("ab", {}), ("ab", {}), ("ba", {})]) == [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    "ways",
    [
        [("ef", {})],
        [("aef", {"oneway": "yes"})],
        [("aefb", {"highway": "motorway"})],
        [("aefb", {"tunnel": "yes"})],
        [("aefb", {"tunnel": "avalanche_protector"})],
        [("aefb", {"bridge": "movable"})],
        [("aefb", {"highway": "primary_link"})],
        [("aefb", {"highway": "trunk", "motorroad": "yes"})],
        [("aefb", {"highway": "primary", "expressway": "yes"})],
        [("aefb", {"route": "ferry", "motorcar": "yes"})],
    ],
    ids=str,
)
def test_a_nearer_street_where_no_van_can_call_is_passed_over(ways):
    matrix = sides([(0.5, -0.3), (0, 0)], PLAIN + ways, e=(0, -0.003), f=(SIDE, -0.003))
    assert matrix == [[0, 0.8], [0.8, 0]]


@pytest.mark.parametrize(("off", "there"), [(0.05, 0.55), (0.3, 1.8)])
def test_a_divided_trunk_road_serves_only_shops_with_no_street_of_their_own(off, there):
    trunk = [("aefb", {"highway": "trunk", "oneway": "yes"})]
    matrix = sides([(0.5, -off), (0, 0)], PLAIN + trunk, e=(0, -off * SIDE), f=(SIDE, -off * SIDE))
    assert matrix[0][1] == there


@pytest.mark.parametrize(
    ("tags", "way"),
    [
        ({"barrier": "bollard"}, 3),
        ({"barrier": "bollard", "motor_vehicle": "yes"}, 1),
        ({"barrier": "bollard", "goods": "delivery"}, 1),
        ({"barrier": "gate"}, 1),
        ({"barrier": "toll_booth"}, 1),
        ({"barrier": "gate", "access": "no"}, 3),
        ({"barrier": "lift_gate", "access": "private"}, 3),
    ],
)
def test_barriers_decide_whether_a_van_gets_through(tags, way):
    assert sides([(0, 0), (1, 0)], [("aebcda", {})], e=(SIDE / 2, 0, tags)) == [[0, way], [way, 0]]


def test_shops_on_both_sides_of_a_bollard_are_served_from_their_own():
    matrix = sides([(0.4, 0), (0.6, 0)], [("aebcda", {})], e=(SIDE / 2, 0, {"barrier": "bollard"}))
    assert matrix == [[0, 3.8], [3.8, 0]]


def test_a_private_way_serves_its_own_sites_and_is_no_short_cut_for_others():
    matrix = sides([(0, 0), (0.7, 0), (1, 0)], [("ab", {"access": "private"}), ("bcda", {})])
    assert matrix == [[0, 0.7, 3], [0.7, 0, 0.3], [3, 0.3, 0]]


def test_a_yard_behind_a_private_gate_is_reached():
    gate = (-SIDE / 2, 0, {"barrier": "gate", "access": "private"})
    assert sides([(-1, 0), (1, 0)], [*PLAIN, ("agy", {})], g=gate, y=(-SIDE, 0)) == [[0, 2], [2, 0]]


def test_streets_that_are_all_private_are_driven():
    assert sides([(0, 0), (1, 1)], [("abc", {"access": "private"})]) == [[0, 2], [2, 0]]


def island(ferry, shop=(4, 0)):
    town = drawn_map(BLOCK | {"p": (3 * SIDE, 0), "q": (4 * SIDE, 0)}, [*PLAIN, ("bp", ferry), ("pq", {})])
    return with_roads(problem_at(np.multiply([(0, 1), shop, (0, 0)], SIDE)), town)


@pytest.mark.parametrize("tags", [{"motorcar": "yes"}, {}])
def test_a_ferry_is_taken_with_a_warning_also_from_the_cache(tags):
    for _ in range(2):
        problem = island({"route": "ferry", **tags})
        assert problem.km(2, 1) == pytest.approx(4 * SIDE_KM)
        (warning,) = road_warnings(problem)
        assert "takes a ferry" in warning and "depot DC1" in warning and "retailer R2" in warning
        measure.forget()
    assert road_warnings(island({"route": "ferry", **tags}, shop=(1, 0))) == []


@pytest.mark.parametrize("tags", [{"foot": "yes"}, {"motor_vehicle": "no"}])
def test_a_passenger_ferry_takes_no_van(tags):
    with pytest.raises(InputError, match="500 m .* retailer R2"):
        island({"route": "ferry", **tags})


def test_a_long_join_is_warned_of():
    problem = with_roads(problem_at([(SIDE / 2, -0.001), (SIDE / 2, -0.003)]), drawn_map(BLOCK, PLAIN))
    (warning,) = road_warnings(problem)
    assert "depot DC1 (334 m)" in warning and "R1" not in warning


def test_the_cache_serves_nothing_that_other_rules_measured(monkeypatch, tmp_path):
    shutil.copytree(Path(cache.__file__).parent, tmp_path / "roads")
    monkeypatch.setattr(cache, "__file__", tmp_path / "roads" / "cache.py")
    before = cache.cache_path("digest", np.zeros((2, 2)), False)
    (tmp_path / "roads" / "tags.py").write_text("RANKS = {}")
    assert cache.cache_path("digest", np.zeros((2, 2)), False) != before


def test_a_street_that_leaves_the_extract_is_no_short_cut():
    assert sides([(0, 0), (1, 0)], [("azb", {}), ("bcda", {})]) == [[0, 3], [3, 0]]


def test_a_street_may_cross_the_date_line():
    town = drawn_map({"a": (179.99, 0), "b": (-179.99, 0)}, [("ab", {})])
    matrix = with_roads(problem_at([(179.995, 0), (-179.995, 0)]), town).distances.matrix
    assert matrix[0, 1] == pytest.approx(SIDE_KM, rel=1e-5)


def test_the_snap_limit_is_500_metres():
    assert sides([(0.5, -0.49 / SIDE_KM), (0, 0)], PLAIN)[0][1] > 0.9
    with pytest.raises(InputError, match="retailer R1"):
        sides([(0.5, -0.51 / SIDE_KM), (0, 0)], PLAIN)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("nowhere.osm.pbf", "nowhere.osm.pbf cannot be read"),
        (".", "cannot be read"),
        (Upload("empty.pbf", b""), "not an OpenStreetMap file"),
        (Upload("shops.csv", b"id,lat,lon\n"), "not an OpenStreetMap file"),
        (Upload("cut.osm", b'<osm version="0.6"><node'), "damaged"),
        (drawn_map({"a": ("east", 0)}, []), "damaged"),
        (drawn_map({}, []), "no connected streets"),
        (drawn_map(BLOCK, [("abcda", {"highway": "footway"})]), "no connected streets"),
        (drawn_map(BLOCK, [("abc", {"oneway": "yes"})]), "no connected streets"),
    ],
)
def test_an_unusable_file_gets_our_own_error(source, message):
    with pytest.raises(InputError, match=message):
        with_roads(problem_at([(0, 0), (SIDE, 0)]), source)


def test_what_roads_cannot_serve_is_refused(monkeypatch):
    problem, town = problem_at([(0, 0), (SIDE, 0)]), drawn_map(BLOCK, PLAIN)
    with pytest.raises(InputError, match="flat plane"):
        with_roads(replace(problem, geographic=False), town)
    with pytest.raises(InputError, match="at most 5,000"):
        with_roads(problem_at([(0, 0)] * 5001), town)
    monkeypatch.setattr(extract, "MAX_ROADS_MB", 0)
    with pytest.raises(InputError, match="limit for a road file"):
        with_roads(problem, town)
    monkeypatch.setattr(roads, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install '\.\[roads\]'"):
        with_roads(problem, town)


def test_the_cache_keeps_few_files_and_leaves_others_alone(cache_folder):
    cache_folder.mkdir()
    (cache_folder / "roads-mine.npz").touch()
    for step in range(cache.KEPT_FILES + 3):
        sides([(step / 20, 0), (1, 0)], PLAIN)
    assert len(list(cache_folder.iterdir())) == cache.KEPT_FILES + 1
    assert (cache_folder / "roads-mine.npz").exists()


def test_an_unwritable_cache_is_no_error(cache_folder):
    cache_folder.write_text("a file where the folder should be")
    assert sides([(0, 0), (1, 0)], PLAIN) == [[0, 1], [1, 0]]
