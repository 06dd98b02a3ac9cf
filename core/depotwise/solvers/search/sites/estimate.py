"""What a set of depots is guessed to cost: rents, handling, and each retailer's share of a round trip."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.solvers.records import Table
from depotwise.solvers.search.encoding import Encoded
from depotwise.solvers.search.nearness import split_evenly
from depotwise.solvers.search.sites.explore import SiteCosts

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
        shares = self._by_group(encoded.trip_shares(row["capacity"]))
        shipping = weight * row["rate"] * trips.mean(axis=2) * shares
        out_of_reach = 2 * (sites["fixed_cost"].max() + vehicles["fixed_cost"].max())
        shipping += weight * out_of_reach * (trips.max(axis=2) > vehicles["max_km"].max())
        needed = float(encoded.retailers["depot_load"].sum())
        depots = encoded.size + np.arange(len(sites))[:, None]
        return SiteCosts(
            shipping=shipping + np.outer(sites["unit_cost"], self._by_group(encoded.retailers["mean"])),
            depot_load=self._by_group(encoded.retailers["depot_load"]),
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
