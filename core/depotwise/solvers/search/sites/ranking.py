"""A short list of depot sets, cheapest first by estimate."""

from dataclasses import dataclass
from itertools import chain, zip_longest

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.kernel.arrays import Table
from depotwise.solvers.search.nearness import split_evenly
from depotwise.solvers.search.sites.explore import Market, Walk, explore

# Routes cost more than their share of a full round trip, by a factor that is not known beforehand.
DISTANCE_WEIGHTS = (1.0, 1.5)
_KEPT = 48
_RESTARTS = 3
# In looks at a group and a depot. A few percent of the time goes here, and seconds at most.
_WORK_PER_ITERATION, _WORK_PER_SET, _MOST_WORK = 24, 2e5, 8e8
# With more sites the share grows, to a fifth of the time: no routing makes up for a poor set.
_FEW_SITES = 30


@dataclass(frozen=True)
class DepotSet:
    """`prices` are what a unit of each depot's capacity is worth in this set."""

    opened: Table
    prices: Floats
    estimate: float


def short_list(encoded: Encoded, budget: Budget) -> list[DepotSet]:
    market = build_market(encoded)
    wanted = budget.left * _WORK_PER_ITERATION * np.clip((len(encoded.sites) / _FEW_SITES) ** 2, 1, 10)
    work = int(min(wanted, _MOST_WORK, _WORK_PER_SET * 2.0 ** len(encoded.sites)))
    seeds = {weight: budget.seed() for weight in DISTANCE_WEIGHTS}
    return merge_rankings(
        budget.map(lambda weight: rank_sets(market, weight, work, seeds[weight]), DISTANCE_WEIGHTS)
    )


def build_market(encoded: Encoded) -> Market:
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
    needed = float(retailers["stock"].sum())
    fixed_cost = np.where(sites["paid"], 0.0, sites["fixed_cost"])
    return Market(
        shipping=shipping,
        stock=np.array([retailers["stock"][group].sum() for group in groups]),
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


def rank_sets(market: Market, weight: float, work: int, seed: int) -> list[DepotSet]:
    market = market._replace(shipping=market.shipping * weight)
    depots, groups = market.shipping.shape
    walk = Walk(
        random=np.array([seed], np.uint64),
        sets=np.zeros((_KEPT + 2, depots), bool),
        prices=np.zeros((_KEPT + 2, depots)),
        costs=np.full(_KEPT + 2, np.inf),
        names=np.zeros(_KEPT + 2, np.int64),
        seen_names=np.zeros(1 << 15, np.int64),
        seen_bounds=np.zeros(1 << 15),
        group_costs=np.zeros(groups),
        group_depots=np.zeros(groups, np.int64),
        shipped=np.zeros(depots),
    )
    walk.sets[0] = _largest_depots(market)
    for _ in range(_RESTARTS):
        size = walk.sets[0].sum()
        explore(market, walk, max(work // _RESTARTS, 1), 0.06 / size, 0.005 / size)
    rows = 2 + np.argsort(walk.costs[2:], kind="stable")
    return [DepotSet(walk.sets[row], walk.prices[row], walk.costs[row]) for row in rows if walk.names[row]]


def merge_rankings(rankings: list[list[DepotSet]]) -> list[DepotSet]:
    """The first of each ranking, then the second of each, and so on, without repeats."""
    merged: dict[bytes, DepotSet] = {}
    for depot_set in filter(None, chain(*zip_longest(*rankings))):
        merged.setdefault(depot_set.opened.tobytes(), depot_set)
    return list(merged.values())


def _largest_depots(market: Market) -> Table:
    """A set that holds the demand if any does."""
    order = np.lexsort((market.fixed_cost, -market.capacity, ~market.forced))
    enough = 1 + int(np.searchsorted(np.cumsum(market.capacity[order]), market.needed))
    opened = np.zeros(len(order), bool)
    opened[order[: min(max(enough, market.least, market.forced.sum()), market.most)]] = True
    return opened
