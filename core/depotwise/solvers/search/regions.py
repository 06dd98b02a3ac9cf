"""Improve one large plan by annealing its regions side by side, cut differently each time.

A region is a few hundred retailers on whole routes. It gets its own small distance matrix and its share of
what is spare of each depot and vehicle count, so the regions' plans always fit together again.
"""

from dataclasses import dataclass, replace

import numpy as np

from depotwise.solvers.records import Table
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.nearness import among, split_evenly
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.run import Run
from depotwise.solvers.search.tours import Tours


@dataclass(frozen=True)
class Region:
    """`retailers` and `sites` give the whole problem's index for each of the region's."""

    encoded: Encoded
    start: Tours
    retailers: Table
    sites: Table

    def in_whole(self, tours: Tours) -> Tours:
        return Tours(
            self.retailers[tours.stops],
            np.column_stack([tours.sizes, self.sites[tours.depots], tours.vehicles]),
        )


def anneal_regions(encoded: Encoded, budget: Budget) -> None:
    """Spend the rest of the budget on its best plan, cooling once from the first sweep to the last."""
    plan, share_left, (hottest, coldest) = budget.best, 1.0, PARAMS.sweep_temperatures
    temperature = hottest
    while share_left > 0 and (left := budget.left):
        # Counted anew each time, since a clock's pace is known only once regions have run.
        wanted = left / (PARAMS.sweep_per_retailer * encoded.size)
        sweeps = max(round(np.clip(wanted, *np.multiply(PARAMS.sweeps, share_left))), 1)
        share_left *= 1 - 1 / sweeps
        first_temperature, temperature = temperature, coldest * (hottest / coldest) ** share_left
        plan = _sweep(encoded, plan, budget, left / sweeps, first_temperature, temperature)


def _sweep(
    encoded: Encoded,
    plan: Tours,
    budget: Budget,
    iterations: float,
    first_temperature: float,
    last_temperature: float,
) -> Tours:
    regions = _cut(encoded, plan, budget.rng)
    per_retailer = iterations / encoded.size
    runs = [
        Run(
            r.encoded,
            r.start,
            int(per_retailer * r.encoded.size) + 1,
            first_temperature,
            last_temperature,
            budget.seed(),
            goes_on=True,
        )
        for r in regions
    ]
    results = budget.run_all(runs, whole=False)
    penalties = np.zeros(len(encoded.sites)) if plan.penalties is None else plan.penalties.copy()
    for region, tours in zip(regions, results, strict=True):
        penalties[region.sites] = tours.penalties
    joined = Tours.joined(
        [region.in_whole(tours) for region, tours in zip(regions, results, strict=True)], penalties
    )
    # A short run on the whole plan costs it, and lets load move between regions if a limit is broken.
    mending = int(iterations / 4) if plan.excess else 0
    return budget.run_all([Run(encoded, joined, mending, last_temperature, last_temperature, budget.seed())])[
        0
    ]


def _cut(encoded: Encoded, plan: Tours, rng: np.random.Generator) -> list[Region]:
    centres = np.add.reduceat(encoded.positions[plan.stops], plan.starts) / plan.sizes[:, None]
    count = 2 * max(round(encoded.size / PARAMS.region_size / 2 * rng.uniform(0.8, 1.25)), 1)
    rotation = np.linalg.qr(rng.normal(size=(3, 3)))[0]
    groups = split_evenly(centres @ rotation, max(min(count, len(centres) // 3), 1))
    region_of_route = np.empty(len(centres), np.int64)
    for index, group in enumerate(groups):
        region_of_route[group] = index
    capacities = _shared_capacities(encoded, plan, region_of_route)
    counts = _shared_counts(encoded, plan, region_of_route, rng)
    prepaid = encoded.prepaid.copy()
    prepaid[plan.depots, plan.vehicles] = True
    return [
        _region(
            encoded, plan.only_routes(region_of_route == index), capacities[index], counts[index], prepaid
        )
        for index in range(len(groups))
    ]


def _shared_capacities(encoded: Encoded, plan: Tours, region_of_route: Table) -> Table:
    """[region, depot]: a depot's capacity, shared in proportion to what each region ships from it."""
    shipped = np.zeros((region_of_route.max() + 1, len(encoded.sites)))
    routes = plan.route_of_stops
    np.add.at(
        shipped, (region_of_route[routes], plan.depots[routes]), encoded.retailers["depot_load"][plan.stops]
    )
    totals = shipped.sum(axis=0)
    spare = np.minimum(encoded.sites["capacity"], 1e30) - totals
    return shipped + spare * (shipped + 1e-9) / (totals + 1e-9 * len(shipped))


def _shared_counts(encoded: Encoded, plan: Tours, region_of_route: Table, rng: np.random.Generator) -> Table:
    """[region, vehicle]: the trips that a region has, and those of the spare ones that it is dealt."""
    counts = np.zeros((region_of_route.max() + 1, len(encoded.vehicles)))
    if encoded.rules["per_vehicle"]:
        paid = np.bincount(np.unique(plan.routes[:, 1:], axis=0)[:, 1], minlength=len(encoded.vehicles))
    else:
        np.add.at(counts, (region_of_route, plan.vehicles), 1)
        paid = counts.sum(axis=0)
    for vehicle, spare in enumerate(np.minimum(encoded.vehicles["count"] - paid, 1e9)):
        counts[:, vehicle] += np.sign(spare) * rng.multinomial(
            int(abs(spare)), np.full(len(counts), 1 / len(counts))
        )
    return counts


def _region(encoded: Encoded, part: Tours, capacities: Table, counts: Table, prepaid: Table) -> Region:
    used, depots = np.unique(part.depots, return_inverse=True)
    nodes = np.concatenate([part.stops, encoded.size + used])
    sites, vehicles = encoded.sites[used], encoded.vehicles.copy()
    sites["capacity"], sites["fixed_cost"], vehicles["count"] = capacities[used], 0.0, counts
    # Regions that each emptied their share of a depot could fall below the least number together.
    sites["paid"] |= encoded.rules["min_depots"] <= 1 - encoded.sites["paid"].any()
    kept = int((~sites["paid"]).sum())
    small = replace(
        encoded,
        retailers=encoded.retailers[part.stops],
        sites=sites,
        vehicles=vehicles,
        prepaid=prepaid[used],
        rules={**encoded.rules, "min_depots": kept, "max_depots": kept},
        positions=encoded.positions[nodes],
        km=among(encoded.km, nodes),
    )
    routes = np.column_stack([part.sizes, depots, part.vehicles])
    penalties = None if part.penalties is None else part.penalties[used]
    return Region(small, Tours(np.arange(len(part.stops)), routes, penalties=penalties), part.stops, used)
