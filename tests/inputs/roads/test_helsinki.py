"""The real extract, against another reader (pyrosm), shortest-path library (networkx) and geopy."""

import pickle

import networkx as nx
import numpy as np
import pytest
from geopy.distance import great_circle

from depotwise.errors import InputError
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import measure, with_roads
from depotwise.model import streets
from depotwise.model.distances import haversine_km
from tests.streets import helsinki, problem_at

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CLASSES = (
    "primary",
    "primary_link",
    "secondary",
    "tertiary",
    "tertiary_link",
    "unclassified",
    "residential",
    "service",
)
KEYS = ("goods", "motorcar", "motor_vehicle", "vehicle", "access")
BY_MODE = ("motor_vehicle:forward", "motor_vehicle:backward", "oneway:motor_vehicle")


@pytest.fixture(scope="module")
def ways():
    from pyrosm import OSM

    nodes, edges = OSM(str(helsinki())).get_network("all", nodes=True, extra_attributes=[*KEYS, *BY_MODE])
    place = dict(zip(nodes["id"], zip(nodes["lon"], nodes["lat"], strict=True), strict=True))
    tags = dict(zip(nodes["id"], nodes["tags"], strict=True))
    barriers = {place[node] for node in place if isinstance(tags[node], dict) and "barrier" in tags[node]}
    records = edges.astype(object).where(edges.notna(), None).to_dict("records")
    return [(place[edge["u"]], place[edge["v"]], edge) for edge in records], barriers


@pytest.fixture(scope="module")
def truth(ways):
    """The through roads."""
    edges, barriers = ways
    graph = nx.DiGraph()
    for start, end, edge in edges:
        access = next(filter(None, map(edge.get, KEYS)), "yes")
        if edge["highway"] not in CLASSES or access in ("no", "private", "destination"):
            continue
        if edge.get("area") == "yes":
            continue
        facts = {"km": great_circle(start[::-1], end[::-1]).km, "plain": not edge["tunnel"]}
        if edge["motor_vehicle:forward"] != "no":
            graph.add_edge(start, end, **facts)
        if "yes" not in (edge["oneway"], edge["oneway:motor_vehicle"]) and not edge["motor_vehicle:backward"]:
            graph.add_edge(end, start, **facts)
    graph.remove_nodes_from(barriers)
    return graph.subgraph(max(nx.strongly_connected_components(graph), key=len)).copy()


def scattered(count, seed=0):
    return np.random.default_rng(seed).uniform((24.936, 60.165), (24.952, 60.178), (count, 2))


def test_distances_between_street_corners_equal_networkx(truth, ways):
    aside = {corner for *ends, edge in ways[0] if "destination" in map(edge.get, KEYS) for corner in ends}
    corners = sorted({start for start, _, plain in truth.edges(data="plain") if plain} - aside)
    chosen = [corners[i] for i in np.random.default_rng(0).choice(len(corners), 60, replace=False)]
    lengths = [nx.single_source_dijkstra_path_length(truth, start, weight="km") for start in chosen]

    matrix = with_roads(problem_at(chosen), helsinki()).distances.matrix

    np.testing.assert_allclose(matrix, [[row[end] for end in chosen] for row in lengths], atol=1e-6)
    assert np.abs(matrix - matrix.T).max() > 0.2


def test_no_leg_is_zero_or_shorter_than_the_straight_line():
    points = scattered(300)
    matrix = with_roads(problem_at(points), helsinki()).distances.matrix
    assert (matrix >= haversine_km(points[:, None], points) - 1e-6).all()
    assert np.count_nonzero(matrix == 0) == len(points)


def test_drawn_paths_are_as_long_as_the_matrix_says_also_after_pickling():
    points = scattered(15)
    distances = pickle.loads(pickle.dumps(with_roads(problem_at(points), helsinki()))).distances
    for origin, destination in np.ndindex(15, 15):
        line = distances.streets.path(origin, destination)
        np.testing.assert_array_equal(line[[0, -1]], points[[origin, destination]])
        length = haversine_km(line[:-1], line[1:]).sum()
        assert length == pytest.approx(distances.matrix[origin, destination], abs=1e-5)


def test_background_is_made_of_real_streets(truth, ways):
    lines = with_roads(problem_at(scattered(30)), helsinki()).distances.streets.background()
    drawn = {
        frozenset(map(tuple, pair.round(7))) for line in lines for pair in np.stack([line[:-1], line[1:]], 1)
    }
    through, mapped = (
        {frozenset(map(tuple, np.round(edge[:2], 7))) for edge in edges} for edges in (truth.edges, ways[0])
    )
    assert through <= {segment for segment in drawn if len(segment) == 2} <= mapped


def test_crowded_background_keeps_only_the_larger_streets(monkeypatch):
    monkeypatch.setattr(streets, "MAX_BACKGROUND_SEGMENTS", 700)
    lines = with_roads(problem_at(scattered(30)), helsinki()).distances.streets.background()
    assert 200 < sum(len(line) - 1 for line in lines) <= 700


def test_a_distance_does_not_depend_on_the_other_sites():
    points = scattered(80)
    among_many = with_roads(problem_at(points), helsinki()).distances.matrix
    for first in range(0, 20, 2):
        measure.forget()
        alone = with_roads(problem_at(points[first : first + 2]), helsinki()).distances.matrix
        np.testing.assert_array_equal(alone, among_many[first : first + 2, first : first + 2])


def test_added_sites_give_the_same_matrix_without_reading_the_file_again(monkeypatch):
    points = scattered(40)
    order = np.random.default_rng(1).permutation(40)
    afresh = with_roads(problem_at(points), helsinki()).distances.matrix
    measure.forget()
    with_roads(problem_at(points[:37]), helsinki())
    monkeypatch.delattr(measure, "read_network")

    grown = with_roads(problem_at(points[order]), helsinki()).distances.matrix

    np.testing.assert_array_equal(grown, afresh[np.ix_(order, order)])


def test_a_later_run_takes_matrix_and_streets_from_the_cache(monkeypatch):
    problem = problem_at(scattered(10))
    first = with_roads(problem, helsinki())
    measure.forget()
    monkeypatch.delattr(measure, "read_network")

    second = with_roads(problem, Upload("renamed.pbf", helsinki().read_bytes()))

    assert second.fingerprint == first.fingerprint
    np.testing.assert_array_equal(second.distances.streets.path(0, 5), first.distances.streets.path(0, 5))


@pytest.mark.parametrize("kept_bytes", [0, 3, 5000])
def test_a_damaged_cache_is_measured_again(cache_folder, kept_bytes):
    problem = problem_at(scattered(10))
    first = with_roads(problem, helsinki())
    (stored,) = cache_folder.iterdir()
    stored.write_bytes(stored.read_bytes()[:kept_bytes])
    measure.forget()
    assert with_roads(problem, helsinki()).fingerprint == first.fingerprint


def test_points_far_from_the_streets_are_named():
    points = [(24.945, 60.17), (24.945, 60.20), (24.946, 60.171), (60.17, 24.945)]
    with pytest.raises(InputError, match=r"500 m .*Helsinki.osm.pbf: retailer R2, depot DC1\. .* 60\.16"):
        with_roads(problem_at(points), helsinki())


def test_a_download_that_broke_off_is_refused():
    with pytest.raises(InputError, match="half.osm.pbf is damaged or incomplete"):
        with_roads(problem_at(scattered(3)), Upload("half.osm.pbf", helsinki().read_bytes()[:300_000]))
