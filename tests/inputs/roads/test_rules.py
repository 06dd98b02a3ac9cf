"""The rules of the road on a square block, where every distance can be counted by eye."""

from dataclasses import replace

import numpy as np
import pytest
from geopy.distance import great_circle

from depotwise.errors import InputError
from depotwise.inputs import roads
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import cache, extract, with_roads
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
    ],
    ids=["island", "no way out", "motorway", "tunnel"],
)
def test_a_nearer_street_where_no_van_can_call_is_passed_over(ways):
    matrix = sides([(0.5, -0.3), (0, 0)], PLAIN + ways, e=(0, -0.003), f=(SIDE, -0.003))
    assert matrix == [[0, 0.8], [0.8, 0]]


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
