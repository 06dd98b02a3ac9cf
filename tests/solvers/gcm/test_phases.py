from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from depotwise.errors import NoPlanFoundError
from depotwise.model.fuzzy import Triangle, credibility
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.gcm.allocation import allocate
from depotwise.solvers.gcm.clustering import Cluster, form_clusters
from depotwise.solvers.gcm.ranking import gravity_centres, rank_depots
from depotwise.solvers.gcm.routing import shortest_tour
from depotwise.studies.random_problems import paper_problem
from tests.solvers.rule_cases import with_one_way_matrix

VAN = Vehicle("van", 10)


def on_a_line(retailers, depots):
    """Retailers are (x, demand); depots are (x, capacity)."""
    return Problem(
        tuple(Retailer(f"R{i}", x, 0, demand, demand, demand) for i, (x, demand) in enumerate(retailers)),
        tuple(Depot(f"DC{i}", x, 0, capacity) for i, (x, capacity) in enumerate(depots)),
        (VAN,),
        geographic=False,
    )


def allocation(problem, **settings):
    clusters = [Cluster(VAN, (index,)) for index in range(len(problem.retailers))]
    ranking = rank_depots(problem, gravity_centres(problem, clusters))
    return [depot.id for depot in allocate(problem, Settings(**settings), clusters, ranking)]


def cycle_km(km, tour):
    return km[tour, np.roll(tour, -1)].sum()


@pytest.mark.parametrize("one_way", [False, True])
@pytest.mark.parametrize("threshold", [0.1, 0.6, 1.0])
def test_clusters_are_those_of_the_papers_own_steps(threshold, one_way):
    problem = with_one_way_matrix(paper_problem(100)) if one_way else paper_problem(100)
    vehicle = problem.vehicles[0]
    clusters = form_clusters(problem, Settings(cr_vehicle=threshold), vehicle, np.random.default_rng(1))
    waiting, skips = set(range(100)), 0
    for cluster in clusters:
        members = [cluster.members[0]]
        search_space = waiting - set(members)
        while search_space:
            nearest = min(search_space, key=lambda other: problem.km(members[-1], other))
            search_space.remove(nearest)
            load = Triangle(*problem.demands[[*members, nearest]].sum(axis=0))
            if credibility(load, vehicle.capacity) >= threshold - 1e-12:
                members.append(nearest)
            else:
                skips += 1
        assert cluster.members == tuple(members)
        waiting -= set(members)
    assert not waiting and skips


def test_no_cluster_is_too_large_for_every_depot():
    problem = on_a_line([(x, 3) for x in range(6)], [(0, 7), (1, 7), (2, 7)])
    clusters = form_clusters(problem, Settings(), VAN, np.random.default_rng(0))
    assert [len(cluster.members) for cluster in clusters] == [2, 2, 2]


def test_gravity_centre_ignores_demand():
    problem = on_a_line([(0, 1), (10, 9)], [(0, 99)])
    assert gravity_centres(problem, [Cluster(VAN, (0, 1))]).tolist() == [[5, 0]]


def test_gravity_centre_holds_across_the_date_line():
    retailers = (Retailer("A", 179, 0, 1, 1, 1), Retailer("B", -179, 0, 1, 1, 1))
    centre = gravity_centres(Problem(retailers, (Depot("DC", 0, 0),), (VAN,)), [Cluster(VAN, (0, 1))])[0]
    assert np.abs(centre) == pytest.approx([180, 0])


def test_depots_rank_by_summed_distance_whatever_they_cost():
    problem = on_a_line([(0, 1)], [(30, 9), (4, 9), (-3, 9)])
    problem = replace(
        problem, depots=(problem.depots[0], replace(problem.depots[1], fixed_cost=1e9), problem.depots[2])
    )
    ranking = rank_depots(problem, np.array([[0.0, 0], [10, 0]]))
    assert [(each.depot.id, each.summed_km) for each in ranking] == [("DC1", 10), ("DC2", 16), ("DC0", 50)]


def test_the_first_depot_takes_the_nearest_clusters_that_fit_even_when_another_is_nearer():
    problem = on_a_line([(1, 6), (2, 6), (19, 4)], [(0, 10), (20, 10)])
    assert allocation(problem) == ["DC0", "DC1", "DC0"]


def test_a_second_depot_opens_only_when_needed_or_asked_for():
    problem = on_a_line([(1, 6), (2, 6), (19, 4)], [(0, 99), (20, 99)])
    assert allocation(problem) == ["DC0"] * 3
    assert allocation(problem, min_depots=2) == ["DC0", "DC0", "DC1"]


def test_allocation_names_the_rule_that_stops_it():
    with pytest.raises(NoPlanFoundError, match="the most number of DCs"):
        allocation(on_a_line([(1, 6), (2, 6)], [(0, 10), (20, 10)]), max_depots=1)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_ants_find_the_shortest_tour_of_a_small_cluster(seed, symmetric):
    km = np.random.default_rng(seed).uniform(5, 10, (7, 7))
    km = km + km.T if symmetric else km
    shortest = min(cycle_km(km, [0, *rest]) for rest in permutations(range(1, 7)))
    tour = shortest_tour(km, seed)
    assert tour[0] == 0 and sorted(tour) == list(range(7))
    assert cycle_km(km, tour) == pytest.approx(shortest)


def test_ants_beat_every_nearest_neighbour_tour():
    points = np.random.default_rng(0).random((40, 2))
    km = np.linalg.norm(points[:, None] - points, axis=2)

    def nearest_neighbour(first):
        tour = [first]
        while len(tour) < 40:
            tour.append(min(set(range(40)) - set(tour), key=lambda node: km[tour[-1], node]))
        return cycle_km(km, tour)

    assert cycle_km(km, shortest_tour(km, 0)) < min(map(nearest_neighbour, range(40)))


def test_ants_cope_with_stops_that_share_a_point():
    places = np.array([0.0, 5, 0, 5, 0, 5])
    km = np.abs(places[:, None] - places)
    assert cycle_km(km, shortest_tour(km, 0)) == 10
    assert shortest_tour(np.zeros((4, 4)), 0).tolist() == [0, 1, 2, 3]
