"""A problem as the kernel's tables, and what the search works out from them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from depotwise.model.fuzzy import Floats
from depotwise.solvers.records import Table, sparse_record
from depotwise.solvers.search.kernel.records import Model
from depotwise.solvers.search.nearness import Legs, Measure, measure_legs, whole_matrix
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.tours import Tours


@dataclass(frozen=True)
class Encoded:
    """The tables of a problem, or of a region of one.

    `rules` are the model's plain fields. `km` measures between nodes, and `supplied` says that it reads a
    matrix, which need not agree with `positions`. `minutes` is there if that matrix has them. A problem is
    `extended` if it has time, volume, carriers or days in step, which need the larger kernel.
    """

    retailers: Table
    sites: Table
    vehicles: Table
    prepaid: Table
    rules: dict[str, float]
    positions: Floats
    km: Measure
    supplied: bool
    visits: Table
    carrier_prices: Table
    extended: bool
    minutes: Measure | None = None
    exact_refills: Floats | None = None

    @property
    def size(self) -> int:
        return len(self.retailers)

    def open_in(self, tours: Tours) -> Table:
        """A mask of the sites that have a route or are paid anyway."""
        opened = self.sites["paid"].copy()
        opened[tours.depots] = True
        return opened

    def with_counts(self, counts: Table) -> "Encoded":
        """The same problem with so many vehicles of each type."""
        vehicles = self.vehicles.copy()
        vehicles["count"] = counts
        twin = replace(self, vehicles=vehicles).with_overloads()
        vars(twin).update(legs=self.legs, step_cost=self.step_cost, _all_minutes=self._all_minutes)
        return twin

    def with_overloads(self) -> "Encoded":
        """A route too many gives the search no slope to follow, but an overload does."""
        if self.rules["per_vehicle"] or self.rules["per_shift"]:
            return self
        vehicles = self.vehicles.copy()
        vehicles["most_load"] = vehicles["capacity"] * (1 + PARAMS.overload_share)
        vehicles["most_volume"] = vehicles["max_volume"] * (1 + PARAMS.overload_share)
        return replace(self, vehicles=vehicles, rules={**self.rules, "limited": True})

    def trip_shares(self, vehicle: int) -> Table:
        """The part of a round trip that each retailer accounts for. Depots' prices are in step with it."""
        row, retailers = self.vehicles[vehicle], self.retailers
        shares = np.maximum(retailers["load"] / row["capacity"], retailers["volume"] / row["max_volume"])
        return np.maximum(shares, 0.5 / self.size)

    @cached_property
    def throughputs(self) -> Table:
        """The most that each site can ship, for its capacity and its `max_vehicles`."""
        trips = self.sites["max_vehicles"]
        if self.rules["per_vehicle"] or self.rules["per_shift"]:
            trips = np.where(trips > 0, np.inf, 0.0)
        trip_load = self.vehicles["capacity"].max() * self.rules["per_load"] / self.rules["per_depot_load"]
        return np.minimum(self.sites["capacity"], np.where(trips > 0, trip_load, 0.0) * trips)

    @cached_property
    def cheap_sites(self) -> Table:
        """A mask of the sites that a run opens and closes by itself."""
        return self.sites["fixed_cost"] <= PARAMS.cheap_depot_steps * self.step_cost

    @cached_property
    def counts_depots(self) -> np.bool_:
        """Whether the least or the most number of depots could bind."""
        paid = self.sites["paid"]
        return (self.rules["min_depots"] > 1 - paid.any()) | (self.rules["max_depots"] < (~paid).sum())

    @cached_property
    def legs(self) -> Legs:
        return measure_legs(self.km, self.positions, self.size, self.supplied)

    @cached_property
    def models(self) -> Table:
        """The kernel's model, as a table of one row. It points into this object, and is void without it."""
        models, legs = sparse_record(Model), self.legs
        model = models[0]
        names = ["retailers", "sites", "vehicles", "prepaid", "positions"]
        names += ["visits", "carrier_prices"] * self.extended
        tables = {name: getattr(self, name) for name in names} | {"neighbours": legs.neighbours}
        for name, table in tables.items():
            model[name][tuple(map(slice, table.shape))] = table
        for name, value in self.rules.items():
            model[name] = value
        model["size"], model["site_count"], model["type_count"] = (
            self.size,
            len(self.sites),
            len(self.vehicles),
        )
        model["neighbour_count"] = legs.neighbours.shape[1]
        matrices = legs.matrices + self._all_minutes
        model["matrices"][: len(matrices)] = [matrix.ctypes.data for matrix in matrices]
        model["symmetric"] = not legs.matrices or legs.matrices[0] is legs.matrices[1]
        model["step_cost"], model["per_minute"] = self.step_cost, 1 / self.stop_minutes
        model["exact_refills"] = 0 if self.exact_refills is None else self.exact_refills.ctypes.data
        return models

    @cached_property
    def _all_minutes(self) -> tuple[Floats, ...]:
        return (whole_matrix(self.minutes, len(self.positions)),) if self.minutes else ()

    @cached_property
    def _near(self) -> tuple[Table, Table]:
        return np.arange(self.size), self.legs.neighbours[:, min(3, self.size - 1)]

    @cached_property
    def step_minutes(self) -> float:
        """How long driving to a near neighbour takes."""
        if self.minutes is None:
            return float(self.km(*self._near).mean() * self.vehicles["pace"].mean())
        return float(self.minutes(*self._near).mean())

    @cached_property
    def stop_minutes(self) -> float:
        """With the service: the unit of lateness."""
        return (
            max(self.step_minutes + float(self.visits["duration"].mean()), 0.1)
            if self.rules["timed"]
            else 1.0
        )

    @cached_property
    def step_cost(self) -> float:
        """What driving to a near neighbour costs: the unit of temperatures."""
        own, rate = np.arange(self.size), self.vehicles["rate"].mean()
        step = rate * self.km(*self._near).mean()
        if self.rules["timed"]:
            step += self.vehicles["wage"].mean() * self.step_minutes
        # Retailers may share points, or driving may be free; the other costs then set the scale.
        spread = self.km(own, own[::-1]).mean() + self.km(self.size, own).mean()
        return float(
            max(step, rate * spread / self.size / 4, 1e-3 * self.vehicles["fixed_cost"].min(), 1e-12)
        )
