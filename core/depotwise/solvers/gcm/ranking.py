"""Phase 2 (section 4.2): the clusters' gravity centres, and the depots ranked by their distance to them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from depotwise.model.distances import from_space, haversine_km, planar_km, to_space
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Depot, Problem
from depotwise.solvers.gcm.clustering import Cluster


@dataclass(frozen=True, eq=False)
class RankedDepot:
    """`centre_km` holds the straight line to each cluster's gravity centre."""

    depot: Depot
    centre_km: Floats

    @property
    def summed_km(self) -> float:
        return float(self.centre_km.sum())


def gravity_centres(problem: Problem, clusters: Sequence[Cluster]) -> Floats:
    """Equation 23: the mean position of each cluster's retailers, unweighted."""
    positions = to_space(problem.points, problem.geographic)
    means = np.array([positions[list(cluster.members)].mean(axis=0) for cluster in clusters])
    return from_space(means, problem.geographic)


def rank_depots(problem: Problem, centres: Floats) -> list[RankedDepot]:
    """Equation 24: least summed distance first, whatever a depot costs. Those forced open lead the list."""
    straight_km = haversine_km if problem.geographic else planar_km
    distances = straight_km(problem.points[len(problem.retailers) :, None], centres)
    ranked = [RankedDepot(*pair) for pair in zip(problem.depots, distances, strict=True)]
    usable = [each for each in ranked if each.depot.status != "closed"]
    return sorted(usable, key=lambda each: (each.depot.status != "open", each.summed_km))
