"""A short list of depot sets, cheapest first by estimate."""

from dataclasses import dataclass
from itertools import chain, zip_longest

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.solvers.records import Table
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.nearness import split_evenly
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.sites.explore import SetSearch, SiteCosts, explore

# In looks at a group and a depot: what one set can need, and seconds at most in all.
_WORK_PER_SET, _MOST_WORK = 2e5, 8e8


@dataclass(frozen=True)
class DepotSet:
    """`prices` are what a unit of each depot's capacity is worth in this set."""

    opened: Table
    prices: Floats
    estimate: float


def short_list(encoded: Encoded, budget: Budget) -> list[DepotSet]:
    wanted = (
        budget.left
        * PARAMS.set_work_per_iteration
        * np.clip((len(encoded.sites) / PARAMS.few_sites) ** 2, 1, 10)
    )
    work = int(min(wanted, _MOST_WORK, _WORK_PER_SET * 2.0 ** len(encoded.sites)))
    seeds = {weight: budget.seed() for weight in PARAMS.distance_weights}
    return merge_rankings(
        budget.map(
            lambda weight: rank_sets(site_costs(encoded, weight), work, seeds[weight]),
            PARAMS.distance_weights,
        )
    )


def site_costs(encoded: Encoded, weight: float) -> SiteCosts:
    retailers, sites, vehicles, rules = encoded.retailers, encoded.sites, encoded.vehicles, encoded.rules
    count = len(retailers)
    groups = split_evenly(encoded.positions[:count], min(count, max(200, 4 * len(sites))))
    thrifty = vehicles[np.argmin(vehicles["rate"] / vehicles["capacity"])]
    trip_shares = encoded.trip_shares(thrifty["capacity"])
    out_of_reach = 2 * (sites["fixed_cost"].max() + vehicles["fixed_cost"].max())
    depots = count + np.arange(len(sites))[:, None]
    shipping = np.empty((len(sites), len(groups)))
    for column, group in enumerate(groups):
        sample = group[:: max(1, len(group) // 8)]
        trips = encoded.km(depots, sample) + encoded.km(sample, depots)
        shipping[:, column] = thrifty["rate"] * trips.mean(axis=1) * trip_shares[group].sum()
        shipping[:, column] += out_of_reach * (trips > vehicles["max_km"].max()).any(axis=1)
    needed = float(retailers["depot_load"].sum())
    fixed_cost = np.where(sites["paid"], 0.0, sites["fixed_cost"])
    return SiteCosts(
        shipping=weight * shipping
        + np.outer(sites["unit_cost"], [retailers["mean"][group].sum() for group in groups]),
        depot_load=np.array([retailers["depot_load"][group].sum() for group in groups]),
        capacity=np.minimum(sites["capacity"], needed * (1 + 1e-9)),
        fixed_cost=fixed_cost + rules["per_vehicle"] * vehicles["fixed_cost"].min(),
        forced=sites["paid"].copy(),
        nearest=np.argsort(encoded.km(depots, depots.T), axis=1, kind="stable"),
        keys=np.random.default_rng(0).integers(1, 2**52, len(sites)),
        least=max(int(rules["min_depots"] + sites["paid"].sum()), 1),
        most=int(rules["max_depots"] + sites["paid"].sum()),
        needed=needed,
        price_scale=float(0.2 * np.median(shipping, axis=0).sum() / (needed or 1.0)),
    )


def rank_sets(sites: SiteCosts, work: int, seed: int) -> list[DepotSet]:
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
    search.sets[0] = _largest_depots(sites)
    for _ in range(PARAMS.set_restarts):
        size = search.sets[0].sum()
        explore(sites, search, max(work // PARAMS.set_restarts, 1), 0.06 / size, 0.005 / size)
    rows = 2 + np.argsort(search.costs[2:], kind="stable")
    return [
        DepotSet(search.sets[row], search.prices[row], search.costs[row]) for row in rows if search.names[row]
    ]


def merge_rankings(rankings: list[list[DepotSet]]) -> list[DepotSet]:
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
