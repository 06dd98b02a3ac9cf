"""A plan, or part of one, as compact arrays that runs hand to each other."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depotwise.solvers.records import Table


class Penalties(NamedTuple):
    """What a run has learnt about the worth of each limit."""

    depots: Table
    overrun: float
    lateness: float
    rules: float


@dataclass(frozen=True, eq=False)
class Tours:
    """`stops` lists the driven retailers route by route, and `handed_over` those left to a carrier.

    A row of `routes` is a size, a depot, a vehicle, and 1 if it goes on with the shift of the row before.

    `cost` is the kernel's estimate, and `excess` is 0 when no limit is broken. `penalties` and `iterations`
    are those of the run that made these tours.
    """

    stops: Table
    routes: Table
    cost: float = np.inf
    excess: float = np.inf
    penalties: Penalties | None = None
    iterations: int = 0
    handed_over: Table = field(default_factory=lambda: np.zeros(0, np.int64))

    @classmethod
    def empty(cls) -> "Tours":
        return cls(np.zeros(0, np.int64), np.zeros((0, 4), np.int64))

    @classmethod
    def joined(cls, parts: list["Tours"], penalties: Penalties | None = None) -> "Tours":
        return cls(
            np.concatenate([part.stops for part in parts]),
            np.concatenate([part.routes for part in parts]),
            penalties=penalties,
            handed_over=np.concatenate([part.handed_over for part in parts]),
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

    @cached_property
    def shifts(self) -> Table:
        """The shift of each route, numbered from 0."""
        return np.cumsum(1 - self.routes[:, 3]) - 1

    @property
    def shift_count(self) -> int:
        return len(self.routes) - int(self.routes[:, 3].sum())

    @property
    def starts(self) -> Table:
        """Where each route begins in `stops`."""
        return np.cumsum(self.sizes) - self.sizes

    @property
    def shift_starts(self) -> Table:
        return self.starts[self.routes[:, 3] == 0]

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
        links = np.full(len(self.stops) + len(self.handed_over), -1, np.int64)
        before[self.starts] = after[self.starts + self.sizes - 1] = len(links) + self.depots
        links[self.stops] = np.minimum(before, after) << 32 | np.maximum(before, after)
        return links

    def split(self) -> list[Table]:
        return np.split(self.stops, self.starts)[1:]

    def only_stops(self, kept: Table, handed_over: Table | None = None) -> "Tours":
        """Without the entries of `stops` that are not `kept`, and the routes that this empties."""
        sizes = np.bincount(self.route_of_stops[kept], minlength=len(self.routes))
        routes = self.routes[sizes > 0]
        routes[:, 0] = sizes[sizes > 0]
        if routes[:, 3].any():
            routes[:, 3] = np.diff(self.shifts[sizes > 0], prepend=-1) == 0
        handed_over = self.handed_over if handed_over is None else handed_over
        return Tours(self.stops[kept], routes, penalties=self.penalties, handed_over=handed_over)

    def only_routes(self, kept: Table, handed_over: Table | None = None) -> "Tours":
        return self.only_stops(kept[self.route_of_stops], handed_over)
