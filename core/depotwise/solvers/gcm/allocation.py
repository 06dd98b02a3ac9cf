"""Phase 3 (section 4.3): fill the ranked depots one by one with their nearest clusters, under Cr**."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from depotwise.costing.parts.vehicles import payments
from depotwise.errors import NoPlanFoundError
from depotwise.model.fuzzy import SLACK, crisp_demand
from depotwise.model.plan import Route
from depotwise.model.problem import Depot, Problem
from depotwise.model.settings import Settings
from depotwise.solvers.gcm.clustering import Cluster
from depotwise.solvers.gcm.ranking import RankedDepot


def allocate(
    problem: Problem, settings: Settings, clusters: Sequence[Cluster], ranking: Sequence[RankedDepot]
) -> list[Depot]:
    """The depot of each cluster."""
    demands = crisp_demand(problem.demands, settings.cr_depot)
    loads = [demands[list(cluster.members)].sum() for cluster in clusters]
    paid = {each.depot.id for each in ranking if each.depot.status == "open"}
    stationed: dict[str, set[str]] = defaultdict(set)
    homes: dict[int, Depot] = {}
    obstacles: dict[str, None] = {}
    for ranked in ranking:
        depot, room = ranked.depot, ranked.depot.capacity * (1 + SLACK)
        if len(homes) == len(clusters):
            break
        if depot.id not in paid and len(paid) == settings.max_depots:
            obstacles["the most number of DCs"] = None
            break
        # Each DC that the least number still calls for needs a cluster left over.
        spare = max(settings.min_depots - len(paid | {depot.id}), 0)
        based: list[Route] = []
        for index in np.argsort(ranked.centre_km, kind="stable").tolist():
            cluster = clusters[index]
            trip = Route(depot.id, cluster.vehicle.id, ())
            if index in homes or len(clusters) - len(homes) <= spare:
                continue
            if loads[index] > room:
                obstacles["the DCs' capacities at this Cr**"] = None
            elif not _within_range(problem, depot, cluster):
                obstacles["max_km"] = None
            elif not _vehicle_at_hand(settings, cluster, stationed[cluster.vehicle.id] | {depot.id}):
                obstacles["the vehicle counts"] = None
            elif len(payments([*based, trip], settings)) > depot.max_vehicles:
                obstacles["the DCs' max_vehicles"] = None
            else:
                homes[index] = depot
                based.append(trip)
                room -= loads[index]
                paid.add(depot.id)
                stationed[cluster.vehicle.id].add(depot.id)
    if len(paid) < settings.min_depots:
        obstacles["the least number of DCs"] = None
    elif len(homes) == len(clusters):
        return [homes[index] for index in range(len(clusters))]
    raise NoPlanFoundError(f"its clusters could not be shared out within {' and '.join(obstacles)}")


def _within_range(problem: Problem, depot: Depot, cluster: Cluster) -> bool:
    """The ants start from the cluster's own order, so their tour is never longer than this one."""
    if cluster.vehicle.max_km == math.inf:
        return True
    node = problem.depot_node(depot.id)
    tour_km = problem.km([node, *cluster.members], [*cluster.members, node]).sum()
    return bool(tour_km <= cluster.vehicle.max_km * (1 + SLACK))


def _vehicle_at_hand(settings: Settings, cluster: Cluster, depots_using_it: set[str]) -> bool:
    return settings.vehicle_cost == "per-trip" or len(depots_using_it) <= cluster.vehicle.count
