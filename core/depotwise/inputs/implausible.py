"""Warnings about a matrix's distances that are valid numbers, but probably no real roads."""

import re

import numpy as np
from numpy.typing import NDArray

from depotwise.errors import name_some
from depotwise.inputs.fields.lengths import KM_IN
from depotwise.inputs.findings import count
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Problem

# A leg is wild beyond this many times its straight line plus the slack, on the scale of the other legs.
WILD_FACTOR = 4
WILD_SLACK_KM = 50
# What routers and people write for "no road": nines, a power of ten, or the largest value of an integer type.
_MARKER = re.compile(r"9{3,}(\.9+)?|10{4,}|32767|65535|214748364[78]|429496729[56]")
_ROWS_AT_ONCE = 200

Chosen = NDArray[np.bool_]


def implausible(name: str, matrix: Floats, problem: Problem) -> list[str]:
    """`problem` still measures straight lines."""
    markers, least_marker = _markers(matrix)
    ratio, slack = _scale(matrix, problem, least_marker)
    nodes = np.arange(len(matrix))
    zero, marked, wild = (np.zeros(matrix.shape, bool) for _ in range(3))
    for start in range(0, len(matrix), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        given, straight = matrix[rows], problem.km(nodes[rows, None], nodes)
        zero[rows] = (given == 0) & (straight > 0.1) & problem.geographic
        marked[rows] = (given >= least_marker) & (given > 1.5 * ratio * straight)
        wild[rows] = (given > (ratio or 1) * (WILD_FACTOR * straight + slack)) & ~marked[rows]
    # No route drives from one depot to another.
    for chosen in (zero, marked, wild):
        chosen[len(problem.retailers) :, len(problem.retailers) :] = False
    ids, warnings = [*problem.retailer_index, *problem.depot_index], []
    if zero.any():
        warnings.append(f"{name} gives 0 km for points that lie apart: {some_pairs(zero, ids)}. Check them.")
    if marked.any():
        warnings.append(
            f'{name} gives {name_some(markers)}, which looks like a mark for "no road", for '
            f"{_legs(marked, ids)}. A plan that drives such a leg counts it as a real distance. "
            "Enter the real distances, or leave out the places that cannot be reached."
        )
    if wild.any():
        origin, end = divmod(int(np.flatnonzero(wild)[matrix[wild].argmax()]), len(ids))
        warnings.append(
            f"{name} gives distances far beyond the straight line for {_legs(wild, ids)}. {ids[origin]} to "
            f"{ids[end]} is {matrix[origin, end]:,.0f} km, for points "
            f"{problem.km(origin, end):,.1f} km apart. Check these distances and the coordinates."
        )
    if problem.geographic and not 0.8 < ratio < 10:
        warnings.append(
            f"{name}: the distances are typically {ratio:,.4g} times the straight line. "
            "Check that they are km."
        )
    return warnings


def some_pairs(chosen: Chosen, ids: list[str], most: int = 8) -> str:
    origins = np.flatnonzero(chosen.any(axis=1))[:most]
    pairs = [
        f"{ids[origin]} to {ids[end]}" for origin in origins for end in np.flatnonzero(chosen[origin])[:most]
    ]
    rest = np.count_nonzero(chosen) - most
    return ", ".join(pairs[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def _legs(chosen: Chosen, ids: list[str]) -> str:
    """By the places that have most of their legs among them, and the rest by their two ends."""
    share = np.maximum(chosen.sum(axis=0), chosen.sum(axis=1)) / (len(ids) - 1)
    cut_off, rest = (share > 0.5) & (len(ids) > 2), chosen.copy()
    rest[cut_off] = rest[:, cut_off] = False
    parts = (
        [f"to or from {name_some([ids[node] for node in np.flatnonzero(cut_off)])}"] if cut_off.any() else []
    )
    parts += [some_pairs(rest, ids)] if rest.any() else []
    return f"{count(int(np.count_nonzero(chosen)), 'leg')}: {'; '.join(parts)}"


def _markers(matrix: Floats) -> tuple[list[str], float]:
    """The marks as the file wrote them, and the least in km. They stand clear above all real distances."""
    found, least = [], np.inf
    while (top := float(matrix.max(where=matrix < least, initial=0))) >= 999:
        written = (f"{top / factor:.4f}".rstrip("0").rstrip(".") for factor in KM_IN.values())
        if not (marker := next(filter(_MARKER.fullmatch, written), None)):
            break
        found.append(marker)
        least = top
    return (found, least) if least > 1.1 * top else ([], np.inf)


def _scale(matrix: Floats, problem: Problem, below: float) -> tuple[float, float]:
    """How many times the straight line a leg typically is, and the slack. A sample of rows tells."""
    origins = np.arange(len(matrix))[:: max(1, len(matrix) // _ROWS_AT_ONCE)]
    retailers = np.arange(len(problem.retailers))
    given, straight = matrix[np.ix_(origins, retailers)], problem.km(origins[:, None], retailers)
    usable = (straight > 0.1) & (given < below)
    if not usable.any():
        return 1.0, WILD_SLACK_KM if problem.geographic and straight.any() else np.inf
    ratio = float(np.median(given[usable] / straight[usable]))
    # On a flat plane the coordinates may be a mere sketch.
    slack = WILD_SLACK_KM if problem.geographic else WILD_FACTOR * float(np.median(straight[usable]))
    return ratio, slack
