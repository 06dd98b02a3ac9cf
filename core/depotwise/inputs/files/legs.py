"""Distances between named points as arrays, since a large matrix has too many for a cell each."""

import mmap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from depotwise.model.fuzzy import Floats

Codes = NDArray[np.integer]


class Block(NamedTuple):
    """Arrays that broadcast to the shape of `km`. The ends are codes of ids, and `rows` those of the file."""

    origins: Codes
    destinations: Codes
    km: Floats
    rows: Codes
    minutes: Floats | None = None


@dataclass
class Legs:
    """`codes` numbers the ids in the order in which they came. A distance that is not given is NaN."""

    codes: dict[str, int] = field(default_factory=dict)
    blocks: list[Block] = field(default_factory=list)

    def __len__(self) -> int:
        return sum(block.km.size for block in self.blocks)

    def coded(self, ids: Iterable[str]) -> Codes:
        codes = [self.codes.setdefault(name, len(self.codes)) for name in ids]
        return np.array(codes, np.min_scalar_type(len(self.codes)))

    def add(self, block: Block) -> None:
        self.blocks.append(Block(*(each if each is None else _off_the_heap(each) for each in block)))  # type: ignore[arg-type]

    def with_pairs(self, values: Mapping[str, Sequence[Any]], rows: Sequence[int]) -> "Legs":
        """`values` are the canonical columns of a long matrix."""
        legs = Legs(dict(self.codes))
        km, minutes = (
            np.array(values[name], float) if name in values else None for name in ("km", "minutes")
        )
        assert km is not None
        first = Block(legs.coded(values["from"]), legs.coded(values["to"]), km, np.array(rows, int), minutes)
        legs.blocks = [first, *self.blocks]
        return legs

    def pairs(self, timed: bool) -> Iterator[tuple[Any, ...]]:
        """Rows of a long matrix."""
        ids = np.array(list(self.codes), object)
        for block in self.blocks:
            origins, destinations, km = (each.ravel() for each in np.broadcast_arrays(*block[:3]))
            minutes = [block.minutes.ravel().tolist()] if timed and block.minutes is not None else []
            yield from zip(ids[origins], ids[destinations], km.tolist(), *minutes, strict=True)


def _off_the_heap(array: NDArray[Any]) -> NDArray[Any]:
    """A copy in pages of its own. The heap would keep hundreds of MB of freed blocks during the solve."""
    copy = np.ndarray(array.shape, array.dtype, mmap.mmap(-1, array.nbytes or 1))
    copy[...] = array
    return copy
