"""Random towns with private and local streets, against networkx with the rule applied leg by leg."""

from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from geopy.distance import great_circle

from depotwise.inputs.roads import with_roads
from depotwise.model.distances import haversine_km
from tests.streets import drawn_map, problem_at


def random_town(seed):
    random, graph, ways = np.random.default_rng(seed), nx.DiGraph(), []
    grid = nx.relabel_nodes(nx.grid_2d_graph(5, 5), lambda corner: chr(65 + 5 * corner[0] + corner[1]))
    corners = np.array(list(np.ndindex(5, 5))) / 100 + random.uniform(0, 0.004, (25, 2))
    places = dict(zip(sorted(grid), map(tuple, corners.round(7)), strict=True))
    for edge in grid.edges:
        start, end = random.permutation(edge)
        access = random.choice(["yes", "private", "destination"], p=[0.6, 0.25, 0.15])
        oneway = random.choice(["no", "yes"], p=[0.8, 0.2])
        ways.append((start + end, {"access": access, "oneway": oneway}))
        km = great_circle(places[start][::-1], places[end][::-1]).km
        graph.add_edges_from([(start, end), (end, start)][: 1 + (oneway == "no")], km=km, access=access)
    return places, ways, graph.subgraph(max(nx.strongly_connected_components(graph), key=len))


def leg_km(graph, main, origin, destination):
    """In three stages: to the through roads, along them, and from them."""
    stages = nx.DiGraph()
    for start, end, facts in graph.edges(data=True):
        local = facts["access"] == "destination"
        allowed = (
            start not in main or (local and start == origin),
            facts["access"] == "yes" and {start, end} <= main,
            end not in main or (local and end == destination),
        )
        stages.add_edges_from((((start, at), (end, at)) for at in range(3) if allowed[at]), km=facts["km"])
    stages.add_edges_from((((each, at), (each, at + 1)) for each in graph for at in (0, 1)), km=0)
    return nx.shortest_path_length(stages, (origin, 0), (destination, 2), weight="km")


@pytest.mark.parametrize("seed", range(8))
def test_restricted_ways_serve_only_the_ends_of_a_leg(seed):
    places, ways, graph = random_town(seed)
    public = nx.DiGraph((start, end) for start, end, access in graph.edges(data="access") if access == "yes")
    main, sites = max(nx.strongly_connected_components(public), key=len), sorted(graph)[::2]
    town = drawn_map(places, ways)
    with_roads(problem_at([places[site] for site in sites[:-3]]), town)  # The rest are added sites.
    distances = with_roads(problem_at([places[site] for site in sites]), town).distances
    for (row, origin), (column, destination) in permutations(enumerate(sites), 2):
        line = distances.streets.path(row, column)
        measured = [distances.matrix[row, column], haversine_km(line[:-1], line[1:]).sum()]
        assert measured == pytest.approx([leg_km(graph, main, origin, destination)] * 2)
