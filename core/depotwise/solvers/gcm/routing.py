"""Phase 4 (section 4.4): a tour through each cluster and its depot, by ant colony system."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depotwise.model.fuzzy import Floats
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem
from depotwise.solvers.compiled import inlined, kernel
from depotwise.solvers.gcm.clustering import Cluster

Tour = NDArray[np.int64]

# The paper gives no values. These are the customary ones for the ant colony system.
ANTS = 10
GREEDY_SHARE = 0.9  # q0
NEARNESS_POWER = 2  # beta
LOCAL_DECAY = 0.1
GLOBAL_DECAY = 0.1
GENERATIONS = 100
# Clusters of more than about 140 stops get fewer generations, as each takes stops² steps.
_STEPS_PER_ANT = 2_000_000


class Colony(NamedTuple):
    """Node 0 is the depot. Tours are cycles and may start anywhere."""

    km: Floats
    nearness: Floats
    pheromone: Floats
    first_pheromone: float
    symmetric: bool
    tour: Tour
    generation_best: Tour
    best: Tour


def route_cluster(problem: Problem, depot: Depot, cluster: Cluster, rng: np.random.Generator) -> Route:
    nodes = np.array([problem.depot_node(depot.id), *cluster.members])
    order = shortest_tour(problem.km(nodes[:, None], nodes), int(rng.integers(2**31)))
    return Route(depot.id, cluster.vehicle.id, tuple(problem.retailers[node].id for node in nodes[order[1:]]))


def shortest_tour(km: Floats, seed: int) -> Tour:
    """The best cycle that the ants find, from node 0. It is never longer than 0, 1, 2, ..."""
    size = len(km)
    given = np.arange(size, dtype=np.int64)
    given_km = float(km[given, np.roll(given, -1)].sum())
    if size < 3 or given_km == 0:
        return given
    # In units of the given tour, which is the clustering's nearest-neighbour tour, tau0 is 1 / size.
    scaled = np.ascontiguousarray(km / given_km)
    colony = Colony(
        km=scaled,
        nearness=(scaled + 1e-9) ** -NEARNESS_POWER,
        pheromone=np.full((size, size), 1 / size),
        first_pheromone=1 / size,
        symmetric=bool(np.allclose(km, km.T)),
        tour=given.copy(),
        generation_best=given.copy(),
        best=given,
    )
    run_colony(colony, min(GENERATIONS, max(_STEPS_PER_ANT // size**2, 1)), seed)
    return np.roll(colony.best, -int(colony.best.argmin()))


@kernel
def run_colony(colony: Colony, generations: int, seed: int) -> None:
    np.random.seed(seed)
    best_km = tour_km(colony, colony.best)
    for _ in range(generations):
        generation_km = np.inf
        for _ in range(ANTS):
            walk(colony)
            walked_km = tour_km(colony, colony.tour)
            if walked_km < generation_km:
                generation_km = walked_km
                copy_tour(colony.tour, colony.generation_best)
        if generation_km < best_km - 1e-12:
            best_km = generation_km
            copy_tour(colony.generation_best, colony.best)
        if best_km == 0:
            return
        # The paper's global update rewards both "the best selected route and the global best solution".
        reward(colony, colony.generation_best, generation_km)
        reward(colony, colony.best, best_km)


@inlined
def walk(colony: Colony) -> None:
    """One ant's tour, built in place: the nodes from `position` on are the unvisited ones."""
    tour = colony.tour
    swap(tour, 0, int(np.random.random() * len(tour)))
    for position in range(1, len(tour)):
        swap(tour, position, choose_next(colony, position))
        blend(colony, tour[position - 1], tour[position], LOCAL_DECAY, colony.first_pheromone)
    blend(colony, tour[len(tour) - 1], tour[0], LOCAL_DECAY, colony.first_pheromone)


@inlined
def choose_next(colony: Colony, position: int) -> int:
    """The pseudo-random proportional rule: mostly the most attractive node, else one drawn by attraction."""
    tour = colony.tour
    here = tour[position - 1]
    favourite, most, total = position, -1.0, 0.0
    for place in range(position, len(tour)):
        weight = attraction(colony, here, tour[place])
        total += weight
        if weight > most:
            favourite, most = place, weight
    if np.random.random() < GREEDY_SHARE:
        return favourite
    left = np.random.random() * total
    for place in range(position, len(tour)):
        left -= attraction(colony, here, tour[place])
        if left <= 0:
            return place
    return favourite


@inlined
def attraction(colony: Colony, origin: int, destination: int) -> float:
    return colony.pheromone[origin, destination] * colony.nearness[origin, destination]


@inlined
def reward(colony: Colony, tour: Tour, length: float) -> None:
    for position in range(len(tour)):
        blend(colony, tour[position - 1], tour[position], GLOBAL_DECAY, 1 / length)


@inlined
def blend(colony: Colony, origin: int, destination: int, decay: float, towards: float) -> None:
    """Both pheromone updates have this form; the local one pulls towards tau0, the global one to 1 / L."""
    level = (1 - decay) * colony.pheromone[origin, destination] + decay * towards
    colony.pheromone[origin, destination] = level
    if colony.symmetric:
        colony.pheromone[destination, origin] = level


@inlined
def tour_km(colony: Colony, tour: Tour) -> float:
    total = 0.0
    for position in range(len(tour)):
        total += colony.km[tour[position - 1], tour[position]]
    return total


@inlined
def swap(tour: Tour, first: int, second: int) -> None:
    tour[first], tour[second] = tour[second], tour[first]


@inlined
def copy_tour(source: Tour, target: Tour) -> None:
    for position in range(len(source)):
        target[position] = source[position]
