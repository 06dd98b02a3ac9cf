"""What a set of depots is guessed to cost: rents, handling, and each retailer's share of a round trip."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.solvers.records import Table
from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.nearness import split_evenly
from depotwise.solvers.search.sites.explore import SiteCosts
from depotwise.solvers.search.sites.reach import RoundTrips, round_trips, serving_costs

_SAMPLE = 8


@dataclass(frozen=True)
class Estimator:
    """Retailers count in compact groups, so that the work does not grow with their number."""

    encoded: Encoded

    @cached_property
    def _groups(self) -> list[Table]:
        size = self.encoded.size
        return split_evenly(self.encoded.positions[:size], min(size, max(200, 4 * len(self.encoded.sites))))

    @cached_property
    def _round_trips(self) -> Floats:
        """[site, group, member], in km, for a sample of each group."""
        encoded, width = self.encoded, min(max(map(len, self._groups)), _SAMPLE)
        members = np.array([group[np.arange(width) * len(group) // width] for group in self._groups])
        depots = encoded.size + np.arange(len(encoded.sites))[:, None, None]
        outward = encoded.km(depots, members)
        return outward + (encoded.km(members, depots) if encoded.supplied else outward)

    def _by_group(self, values: Table) -> Floats:
        sizes = np.array([len(group) for group in self._groups])
        return np.add.reduceat(values[np.concatenate(self._groups)], np.cumsum(sizes) - sizes)

    def site_costs(self, vehicle: int, weight: float) -> SiteCosts:
        """With this vehicle type, whose routes cost `weight` times a plain round trip."""
        encoded, sites, vehicles = self.encoded, self.encoded.sites, self.encoded.vehicles
        rules, row, trips = encoded.rules, vehicles[vehicle], self._round_trips
        out_of_reach = 2 * (sites["fixed_cost"].max() + vehicles["fixed_cost"].max())
        depot_load = self._by_group(encoded.retailers["depot_load"])
        if encoded.extended:
            shipping, depot_load = self._with_time_and_carriers(vehicle, weight, out_of_reach)
        else:
            shipping = (
                weight * row["rate"] * trips.mean(axis=2) * self._by_group(encoded.trip_shares(vehicle))
            )
            shipping += weight * out_of_reach * (trips.max(axis=2) > vehicles["max_km"].max())
            shipping += np.outer(sites["unit_cost"], self._by_group(encoded.retailers["by_weight"]["mean"]))
        needed = float(depot_load.sum() if encoded.extended else encoded.retailers["depot_load"].sum())
        depots = encoded.size + np.arange(len(sites))[:, None]
        return SiteCosts(
            shipping=shipping,
            depot_load=depot_load,
            capacity=np.minimum(encoded.throughputs, needed * (1 + 1e-9)),
            fixed_cost=np.where(sites["paid"], 0.0, sites["fixed_cost"])
            + rules["per_vehicle"] * row["fixed_cost"],
            forced=sites["paid"].copy(),
            nearest=np.argsort(encoded.km(depots, depots.T), axis=1, kind="stable"),
            keys=np.random.default_rng(0).integers(1, 2**52, len(sites)),
            least=max(int(rules["min_depots"] + sites["paid"].sum()), 1),
            most=int(rules["max_depots"] + sites["paid"].sum()),
            needed=needed,
            price_scale=float(0.2 * np.median(shipping, axis=0).sum() / (needed or 1.0)),
        )

    def _with_time_and_carriers(
        self, vehicle: int, weight: float, out_of_reach: float
    ) -> tuple[Floats, Floats]:
        """Shipping, and the load left to the depots. No sample will do: any retailer may be out of reach."""
        encoded, prices = self.encoded, self.encoded.carrier_prices
        shipping, driven = [], np.isinf(prices)
        for site, (km, minutes, reached) in enumerate(self._reach):
            own = serving_costs(encoded, site, vehicle, weight, km, minutes)
            own[~reached] += np.where(np.isinf(prices[~reached]), weight * out_of_reach, np.inf)
            driven |= own < prices
            shipping.append(self._by_group(np.minimum(own, prices)))
        load, priced = encoded.retailers["depot_load"] * driven, np.isfinite(prices)
        most = int(encoded.rules["max_depots"] + encoded.sites["paid"].sum())
        room = np.sort(encoded.throughputs)[::-1][:most].sum() - load[~priced].sum()
        if load[priced].sum() > max(room, 0.0):
            load[priced] *= max(room, 0.0) / load[priced].sum() * (1 - 1e-9)
        return np.array(shipping), self._by_group(load)

    @cached_property
    def _reach(self) -> list[RoundTrips]:
        return [round_trips(self.encoded, site) for site in range(len(self.encoded.sites))]
