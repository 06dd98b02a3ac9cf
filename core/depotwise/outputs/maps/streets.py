"""Street geometry for maps: the line that a route drives, and the background."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from depotwise.model.distances import Distances
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Problem
from depotwise.outputs.maps.extent import Extent, unwrapped

# About 2 MB in an export.
MOST_BACKGROUND_POINTS = 200_000


def driven_line(problem: Problem, nodes: Sequence[int]) -> Floats:
    """The (x, y) line through the nodes, along the streets where they are known."""
    if (streets := problem.distances.streets) is None:
        return problem.points[list(nodes)]
    line = np.concatenate([streets.path(origin, destination) for origin, destination in pairwise(nodes)])
    moved = np.concatenate([[True], np.diff(line, axis=0).any(axis=1)])
    return line[moved] if moved.sum() > 1 else line[:2]


def background(problem: Problem, extent: Extent) -> list[list[int]]:
    if problem.distances.streets is None:
        return []
    return _packed_background(problem.distances, extent.middle_longitude, extent.step)


@lru_cache(maxsize=2)
def _packed_background(distances: Distances, middle: float, step: float) -> list[list[int]]:
    assert distances.streets is not None
    lines = [line for line in distances.streets.background() if len(line) > 1]
    if not lines:
        return []
    steps = np.rint(unwrapped(np.concatenate(lines), middle) / step).astype(np.int64)
    steps, owners = _thinned(steps, np.repeat(np.arange(len(lines)), [len(line) for line in lines]))
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    changes = np.diff(steps, axis=0, prepend=0)
    changes[starts] = steps[starts]
    flat = changes.ravel().tolist()
    return [flat[2 * start : 2 * end] for start, end in pairwise([*starts.tolist(), len(steps)])]


def _thinned(steps: np.ndarray, owners: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Snap to ever coarser grids until few enough points are left. Streets that met still meet."""
    grid, snapped = 16, steps
    while len(snapped) > MOST_BACKGROUND_POINTS:
        snapped = (steps + grid // 2) // grid * grid
        moved = (np.diff(owners, prepend=-1) != 0) | np.diff(snapped, axis=0, prepend=0).any(axis=1)
        kept = moved & (np.bincount(owners[moved])[owners] > 1)
        steps, snapped, owners, grid = steps[kept], snapped[kept], owners[kept], grid * 2
    return snapped, owners
