"""A plan, or part of one, as compact arrays that runs hand to each other."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depotwise.solvers.records import Table


class Penalties(NamedTuple):
    """What a run has learnt about the worth of each limit."""

    depots: Table
    overrun: float
    rules: float


@dataclass(frozen=True, eq=False)
class Tours:
    """`stops` lists all retailers route by route; `routes` has a row of (size, depot, vehicle) for each.

    `cost` is the kernel's estimate, and `excess` is 0 when no limit is broken. `penalties` and `iterations`
    are those of the run that made these tours.
    """

    stops: Table
    routes: Table
    cost: float = np.inf
    excess: float = np.inf
    penalties: Penalties | None = None
    iterations: int = 0

    @classmethod
    def empty(cls) -> "Tours":
        return cls(np.zeros(0, np.int64), np.zeros((0, 3), np.int64))

    @classmethod
    def joined(cls, parts: list["Tours"], penalties: Penalties | None = None) -> "Tours":
        return cls(
            np.concatenate([part.stops for part in parts]),
            np.concatenate([part.routes for part in parts]),
            penalties=penalties,
        )

    @property
    def sizes(self) -> Table:
        return self.routes[:, 0]

    @property
    def depots(self) -> Table:
        return self.routes[:, 1]

    @property
    def vehicles(self) -> Table:
        return self.routes[:, 2]

    @property
    def starts(self) -> Table:
        """Where each route begins in `stops`."""
        return np.cumsum(self.sizes) - self.sizes

    @property
    def rank(self) -> tuple[float, float]:
        """Sorts feasible plans first, then cheap ones."""
        return self.excess, self.cost

    @cached_property
    def depot_set(self) -> frozenset[int]:
        return frozenset(self.depots.tolist())

    @cached_property
    def route_of_stops(self) -> Table:
        """The route of each entry of `stops`."""
        return np.repeat(np.arange(len(self.routes)), self.sizes)

    @cached_property
    def links(self) -> Table:
        """For each retailer of a whole plan, one number for its two neighbours, in either direction."""
        before, after = np.roll(self.stops, 1), np.roll(self.stops, -1)
        before[self.starts] = after[self.starts + self.sizes - 1] = len(self.stops) + self.depots
        links = np.empty(len(self.stops), np.int64)
        links[self.stops] = np.minimum(before, after) << 32 | np.maximum(before, after)
        return links

    def split(self) -> list[Table]:
        return np.split(self.stops, self.starts[1:])

    def only_stops(self, kept: Table) -> "Tours":
        """Without the entries of `stops` that are not `kept`, and the routes that this empties."""
        routes = self.routes.copy()
        routes[:, 0] = np.bincount(self.route_of_stops[kept], minlength=len(routes))
        return Tours(self.stops[kept], routes[routes[:, 0] > 0], penalties=self.penalties)

    def only_routes(self, kept: Table) -> "Tours":
        return self.only_stops(kept[self.route_of_stops])
