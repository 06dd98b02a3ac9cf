"""The planner's own distances, put in the problem's node order."""

from collections.abc import Container
from dataclasses import replace
from functools import partial

import numpy as np

from depotwise.errors import name_some
from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.findings import TableError, count, rows_text
from depotwise.inputs.tables.reading import Reading
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Problem

_matrix_error = partial(TableError, "matrix")


def build_matrix(reading: Reading, problem: Problem) -> tuple[Floats, list[str]]:
    """The matrix, and warnings."""
    if shared := [name for name in problem.depot_index if name in problem.retailer_index]:
        raise _matrix_error(
            f"{reading.name} cannot tell depots from retailers, since both use the id {name_some(shared)}. "
            "Give the depots ids of their own, such as DC1."
        )
    reading = _with_known_spellings(reading, problem)
    named = dict.fromkeys([*reading.values["from"], *reading.values["to"]])
    twins = _twins(problem, named)
    everyone = [*problem.retailer_index, *problem.depot_index]
    ids = [name for name in everyone if name not in twins]
    node = {name: index for index, name in enumerate(ids)}
    unknown = [name for name in named if name not in node]
    strangers = (
        f"These ids are unknown, neither retailer nor depot: {name_some(unknown, 20)}." if unknown else ""
    )
    if absent := [name for name in ids if name not in named]:
        raise _matrix_error(
            f"{reading.name} has no distances for {name_some(absent, 20)}. Add them. {strangers}".strip()
        )
    if len(reading.rows) < len(problem.retailers) * (len(problem.retailers) - 1) / 2 and len(ids) > 5000:
        raise _matrix_error(f"{reading.name} lacks most pairs of its {len(ids):,} points. Give every pair.")
    matrix = _filled(reading, node)
    warnings = [f"{reading.name}: {strangers} Their distances were not used."] if unknown else []
    warnings += _complete(reading.name, matrix, ids, len(problem.retailers), strangers)
    if twins:
        warnings.append(
            f"{reading.name} has no distances for {name_some(list(twins))}, so each takes those of the "
            "retailer at the same point."
        )
    order = [node[twins.get(name, name)] for name in everyone]
    matrix = matrix[np.ix_(order, order)]
    return matrix, warnings + _implausible(reading.name, matrix, problem, everyone)


def _with_known_spellings(reading: Reading, problem: Problem) -> Reading:
    resolve = resolver((each.id, each.name) for each in problem.retailers + problem.depots)
    ends = {end: list(map(resolve, reading.values[end])) for end in ("from", "to")}
    return replace(reading, values=reading.values | ends)


def _twins(problem: Problem, named: Container[str]) -> dict[str, str]:
    """For each site that the matrix lacks, such as a suggested one, the retailer at exactly its point."""
    hosts = {(each.x, each.y): each.id for each in reversed(problem.retailers)}
    lacking = [depot for depot in problem.depots if depot.id not in named]
    return {depot.id: hosts[depot.x, depot.y] for depot in lacking if (depot.x, depot.y) in hosts}


def _filled(reading: Reading, node: dict[str, int]) -> Floats:
    values = reading.values
    origins, destinations = (np.array([node.get(name, -1) for name in values[end]]) for end in ("from", "to"))
    km = np.array(values["km"], dtype=float)
    used = np.flatnonzero((origins >= 0) & (destinations >= 0) & (origins != destinations) & ~np.isnan(km))
    matrix = np.full((len(node), len(node)), np.nan)
    matrix[origins[used], destinations[used]] = km[used]
    if len(clashes := used[matrix[origins[used], destinations[used]] != km[used]]):
        pairs = [f"{values['from'][index]} to {values['to'][index]}" for index in clashes]
        rows = rows_text([reading.rows[index] for index in clashes])
        raise _matrix_error(
            f"{reading.name}, {rows}: a later row gives another distance for {name_some(pairs)}. Keep one."
        )
    np.fill_diagonal(matrix, 0)
    return matrix


def _complete(name: str, matrix: Floats, ids: list[str], retailers: int, strangers: str) -> list[str]:
    """Mirror a matrix that gives every pair one way only. Any other gap is a fault."""
    warnings, given = [], ~np.isnan(matrix)
    if (given & given.T).sum() == len(ids):
        matrix[~given] = matrix.T[~given]
        warnings.append(f"{name} gives each pair one way only, so the way back was taken to be as long.")
    # No route drives from one depot to another.
    matrix[retailers:, retailers:] = np.nan_to_num(matrix[retailers:, retailers:])
    if len(gaps := np.argwhere(np.isnan(matrix))):
        pairs = ", ".join(f"{ids[origin]} to {ids[destination]}" for origin, destination in gaps[:20])
        more = " and more" if len(gaps) > 20 else ""
        raise _matrix_error(
            f"{name} is missing {count(len(gaps), 'pair')}: {pairs}{more}. Add the distance of each. "
            f"{strangers}".strip()
        )
    return warnings


def _implausible(name: str, matrix: Floats, problem: Problem, ids: list[str]) -> list[str]:
    if not problem.geographic:
        return []
    retailers = np.arange(len(problem.retailers))
    straight = problem.km(np.arange(len(ids))[:, None], retailers)
    given, apart = matrix[:, retailers], straight > 0.1
    warnings = []
    if zeros := [f"{ids[origin]} to {ids[end]}" for origin, end in np.argwhere(apart & (given == 0))[:1000]]:
        warnings.append(f"{name} gives 0 km for points that lie apart: {name_some(zeros)}. Check them.")
    if apart.any() and not 0.8 < (ratio := float(np.median(given[apart] / straight[apart]))) < 10:
        warnings.append(
            f"{name}: the distances are typically {ratio:,.4g} times the straight line. "
            "Check that they are km."
        )
    return warnings
