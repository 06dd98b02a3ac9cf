"""Streets as straight segments between vertices. SciPy is slow to import, so it waits until it is used."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from depotwise.model.fuzzy import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def exact_km(km: Floats) -> Floats:
    """Lengths on a micrometre grid whose sums are exact, so a distance never depends on the other sites."""
    return np.round(km * 2**30) / 2**30


@dataclass(frozen=True, eq=False)
class Network:
    """`points` has a row a vertex; the rest have one a segment, each street's segments in driving order."""

    points: Floats
    start: Indices
    end: Indices
    km: Floats
    two_way: Flags
    stoppable: Flags
    rank: NDArray[np.int8]

    def take(self, segments: Indices | Flags) -> Self:
        """These segments, with the vertices numbered as before."""
        return replace(self, **{name: each[segments] for name, each in self._columns().items()})

    def extended(self, *others: Self) -> Self:
        """With the segments of the others too, whose vertices are numbered like these."""
        parts = [each._columns() for each in (self, *others)]
        columns: dict[str, Any] = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
        return replace(self, **columns)

    def _columns(self) -> dict[str, Any]:
        return {name: each for name, each in vars(self).items() if name != "points"}

    def directed(self) -> Self:
        """A one-way segment for each direction that can be driven."""
        back = self.take(np.flatnonzero(self.two_way)[::-1])
        both = self.extended(replace(back, start=back.end, end=back.start))
        return replace(both, two_way=np.zeros_like(both.two_way))

    def used(self) -> Flags:
        """Marks the vertices that a segment touches."""
        used = np.zeros(len(self.points), dtype=bool)
        used[self.start] = used[self.end] = True
        return used

    def compact(self) -> Self:
        return self.within(self.used())

    def within(self, vertices: Flags) -> Self:
        """The marked vertices, renumbered in order, and the segments between them."""
        inner = self.take(vertices[self.start] & vertices[self.end])
        number = np.cumsum(vertices) - 1
        return replace(inner, points=self.points[vertices], start=number[inner.start], end=number[inner.end])

    def graph(self) -> "csr_array":
        from scipy.sparse import csr_array

        origins = np.concatenate([self.start, self.end[self.two_way]])
        destinations = np.concatenate([self.end, self.start[self.two_way]])
        km = np.concatenate([self.km, self.km[self.two_way]])
        size = len(self.points)
        # A sparse matrix would add up parallel streets, so only the shortest goes in.
        by_length = np.argsort(km)
        _, first = np.unique((origins * size + destinations)[by_length], return_index=True)
        kept = by_length[first]
        pairs = origins[kept].astype(np.int32), destinations[kept].astype(np.int32)
        return csr_array((km[kept], pairs), shape=(size, size))

    def largest_part(self) -> Flags:
        """Marks the most vertices of which each can reach every other."""
        from scipy.sparse.csgraph import connected_components

        if not len(self.km):
            return self.used()
        _, part = connected_components(self.graph(), connection="strong")
        return part == np.bincount(part).argmax()

    def contracted(self, kept: Indices) -> tuple["Network", Indices]:
        """The same distances with mere bends left out, and the new numbers of the `kept` vertices."""
        needed = np.bincount(np.concatenate([self.start, self.end]), minlength=len(self.points)) != 2
        needed[kept] = True
        bends = (self.end[:-1] == self.start[1:]) & (self.two_way[:-1] == self.two_way[1:])
        bends &= ~needed[self.end[:-1]]
        firsts = np.flatnonzero(np.append(True, ~bends))
        lasts = np.flatnonzero(np.append(~bends, True))
        links = replace(self.take(firsts), end=self.end[lasts], km=np.add.reduceat(self.km, firsts))
        needed[links.start] = needed[links.end] = True
        return links.within(needed), (np.cumsum(needed) - 1)[kept]

    def lines(self) -> list[Floats]:
        """The segments joined into as few lines as their order allows."""
        if not len(self.km):
            return []
        runs = np.split(np.arange(len(self.km)), np.flatnonzero(self.end[:-1] != self.start[1:]) + 1)
        return [self.points[np.append(self.start[run], self.end[run[-1]])] for run in runs]
