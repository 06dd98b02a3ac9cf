"""A short list of depot sets, cheapest first by estimate."""

from dataclasses import dataclass, replace
from itertools import chain, product, zip_longest

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.solvers.records import Table
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.kernel.records import NONE
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.sites.estimate import Estimator
from depotwise.solvers.search.sites.explore import SetSearch, SiteCosts, explore

# In looks at a group and a depot: what one set can need, and seconds at most in all.
_WORK_PER_SET, _MOST_WORK = 2e5, 8e8


@dataclass(frozen=True)
class DepotSet:
    """`prices` are what a unit of each depot's capacity is worth in this set.

    `estimate` is what it is guessed to cost more than the best set. Its plan starts in the type `vehicle`.
    """

    opened: Table
    prices: Floats
    estimate: float
    vehicle: int = NONE


def short_list(encoded: Encoded, budget: Budget) -> list[DepotSet]:
    """With a mixed fleet a set is listed for several types, and better sets for more."""
    more_sites = np.clip((len(encoded.sites) / PARAMS.few_sites) ** 2, 1, 10)
    work = min(budget.left * PARAMS.set_work_per_iteration * more_sites, _MOST_WORK)
    estimator, types = Estimator(encoded), thriftiest_first(encoded)
    # A type that is paid once at each depot has a say in how many depots there should be.
    own_rankings = encoded.rules["per_vehicle"] and len(types) > 1
    guesses = list(product(types if own_rankings else types[:1], PARAMS.distance_weights))
    jobs = [(estimator.site_costs(*guess), work * 2 / len(guesses), budget.seed()) for guess in guesses]
    rankings = budget.map(lambda job: rank_sets(*job), jobs)
    if len(types) == 1:
        return _merged(rankings)
    each = len(PARAMS.distance_weights)
    lists = [_merged(rankings[at * each : (at + 1) * each] or rankings) for at in range(len(types))]
    power = 1 if own_rankings else 2
    entries = [
        ((rank + 1) * (at + 1) ** power, replace(depot_set, vehicle=types[at]))
        for at, depot_sets in enumerate(lists)
        for rank, depot_set in enumerate(depot_sets)
    ]
    return [depot_set for _, depot_set in sorted(entries, key=lambda entry: entry[0])]


def thriftiest_first(encoded: Encoded) -> list[int]:
    """The vehicle types, by what they cost to carry one unit one km."""
    return (encoded.vehicles["rate"] / encoded.vehicles["capacity"]).argsort(kind="stable").tolist()


def rank_sets(sites: SiteCosts, work: float, seed: int, start: Table | None = None) -> list[DepotSet]:
    depots, groups = sites.shipping.shape
    search = SetSearch(
        rng=np.array([seed], np.uint64),
        sets=np.zeros((PARAMS.sets_kept + 2, depots), bool),
        prices=np.zeros((PARAMS.sets_kept + 2, depots)),
        costs=np.full(PARAMS.sets_kept + 2, np.inf),
        names=np.zeros(PARAMS.sets_kept + 2, np.int64),
        seen_names=np.zeros(1 << 15, np.int64),
        seen_bounds=np.zeros(1 << 15),
        group_costs=np.zeros(groups),
        group_depots=np.zeros(groups, np.int64),
        shipped=np.zeros(depots),
    )
    work = int(min(work, _WORK_PER_SET * 2.0**depots))
    search.sets[0] = _largest_depots(sites) if start is None else start
    for _ in range(PARAMS.set_restarts):
        size = search.sets[0].sum()
        explore(sites, search, max(work // PARAMS.set_restarts, 1), *np.divide(PARAMS.set_temperatures, size))
    rows = 2 + np.argsort(search.costs[2:], kind="stable")
    return [
        DepotSet(search.sets[row], search.prices[row], search.costs[row] - search.costs[rows[0]])
        for row in rows
        if search.names[row]
    ]


def _merged(rankings: list[list[DepotSet]]) -> list[DepotSet]:
    """The first of each ranking, then the second of each, and so on, without repeats."""
    merged: dict[bytes, DepotSet] = {}
    for depot_set in filter(None, chain(*zip_longest(*rankings))):
        merged.setdefault(depot_set.opened.tobytes(), depot_set)
    return list(merged.values())


def _largest_depots(sites: SiteCosts) -> Table:
    """A set that holds the demand if any does."""
    order = np.lexsort((sites.fixed_cost, -sites.capacity, ~sites.forced))
    enough = 1 + int(np.searchsorted(np.cumsum(sites.capacity[order]), sites.needed))
    opened = np.zeros(len(order), bool)
    opened[order[: min(max(enough, sites.least, sites.forced.sum()), sites.most)]] = True
    return opened
