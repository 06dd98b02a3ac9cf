"""The planner's own distances, put in the problem's node order."""

from collections.abc import Container, Iterator
from functools import partial

import numpy as np

from depotwise.errors import name_some
from depotwise.inputs.fields.ids import resolver
from depotwise.inputs.files.legs import Codes, Legs
from depotwise.inputs.findings import TableError, count, rows_text
from depotwise.inputs.implausible import implausible, some_pairs
from depotwise.inputs.matrix_minutes import checked_minutes
from depotwise.inputs.tables.reading import Reading
from depotwise.model.distances import Distances
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Problem

_matrix_error = partial(TableError, "matrix")


def build_matrix(reading: Reading, problem: Problem) -> tuple[Distances, list[str]]:
    """The distances, and warnings."""
    if shared := [name for name in problem.depot_index if name in problem.retailer_index]:
        raise _matrix_error(
            f"{reading.name} cannot tell depots from retailers, since both use the id {name_some(shared)}. "
            "Give the depots ids of their own, such as DC1."
        )
    legs = (reading.bulk or Legs()).with_pairs(reading.values, reading.rows)
    resolve = resolver((each.id, each.name) for each in problem.retailers + problem.depots)
    spelled = list(map(resolve, legs.codes))
    named = dict.fromkeys(spelled)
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
    if len(legs) < len(problem.retailers) * (len(problem.retailers) - 1) / 2 and len(ids) > 5000:
        raise _matrix_error(f"{reading.name} lacks most pairs of its {len(ids):,} points. Give every pair.")
    nodes = np.array([node.get(name, -1) for name in spelled], np.int32)
    matrix, minutes = _filled(reading.name, legs, nodes, ids, "km"), None
    warnings = [f"{reading.name}: {strangers} Their distances were not used."] if unknown else []
    warnings += _complete(reading.name, matrix, ids, len(problem.retailers), strangers)
    if "minutes" in reading.values:
        try:
            minutes = _filled(reading.name, legs, nodes, ids, "minutes")
        except TableError as error:
            warnings.append(f"{error} Until then its minutes are left out.")
        else:
            _mirror(minutes)
            minutes, found = checked_minutes(reading, minutes, matrix, ids, problem)
            warnings += found
    if twins:
        warnings.append(
            f"{reading.name} has no distances for {name_some(list(twins))}, so each takes those of the "
            "retailer at the same point."
        )
        order = [node[twins.get(name, name)] for name in everyone]
        matrix = matrix[np.ix_(order, order)]
        minutes = None if minutes is None else minutes[np.ix_(order, order)]
    warnings += implausible(reading.name, matrix, problem)
    return Distances("matrix", matrix=matrix, minutes=minutes), warnings


def _twins(problem: Problem, named: Container[str]) -> dict[str, str]:
    """For each site that the matrix lacks, such as a suggested one, the retailer at exactly its point."""
    hosts = {(each.x, each.y): each.id for each in reversed(problem.retailers)}
    lacking = [depot for depot in problem.depots if depot.id not in named]
    return {depot.id: hosts[depot.x, depot.y] for depot in lacking if (depot.x, depot.y) in hosts}


def _filled(name: str, legs: Legs, nodes: Codes, ids: list[str], column: str) -> Floats:
    """The km or the minutes. `nodes` has the node of each of the legs' codes, or -1."""
    matrix, given = np.full((len(ids), len(ids)), np.nan), 0
    for origins, destinations, figures, _ in _between_nodes(legs, nodes, column):
        matrix[origins, destinations] = figures
        given += len(figures)
    if given > np.count_nonzero(~np.isnan(matrix)):
        pairs, rows = [], []
        for origins, destinations, figures, numbers in _between_nodes(legs, nodes, column):
            for index in np.flatnonzero(matrix[origins, destinations] != figures)[:1000]:
                pairs.append(f"{ids[origins[index]]} to {ids[destinations[index]]}")
                rows.append(int(numbers[index]))
        if pairs:
            what = "distance" if column == "km" else "time"
            raise _matrix_error(
                f"{name}, {rows_text(rows)}: another row gives another {what} for {name_some(pairs)}. "
                "Keep one."
            )
    np.fill_diagonal(matrix, 0)
    return matrix


def _between_nodes(legs: Legs, nodes: Codes, column: str) -> Iterator[tuple[Codes, Codes, Floats, Codes]]:
    """The given figures between two different nodes, with their ends and rows, in flat blocks."""
    for block in legs.blocks:
        if (figures := getattr(block, column)) is not None:
            origins, destinations, figures, rows = np.broadcast_arrays(
                nodes[block.origins], nodes[block.destinations], figures, block.rows
            )
            used = (origins >= 0) & (destinations >= 0) & (origins != destinations) & ~np.isnan(figures)
            yield origins[used], destinations[used], figures[used], rows[used]


def _mirror(matrix: Floats) -> bool:
    """Fills in the ways back, if every pair is given one way only."""
    given = ~np.isnan(matrix)
    if one_way := np.count_nonzero(given & given.T) == len(matrix):
        np.copyto(matrix, matrix.T, where=~given)
    return bool(one_way)


def _complete(name: str, matrix: Floats, ids: list[str], retailers: int, strangers: str) -> list[str]:
    """Mirror a matrix that gives every pair one way only. Any other gap is a fault."""
    warnings = []
    if _mirror(matrix):
        warnings.append(f"{name} gives each pair one way only, so the way back was taken to be as long.")
    # No route drives from one depot to another.
    matrix[retailers:, retailers:] = np.nan_to_num(matrix[retailers:, retailers:])
    if (gaps := np.isnan(matrix)).any():
        raise _matrix_error(
            f"{name} is missing {count(int(gaps.sum()), 'pair')}: {some_pairs(gaps, ids, 20)}. "
            f"Add the distance of each. {strangers}".strip()
        )
    return warnings
