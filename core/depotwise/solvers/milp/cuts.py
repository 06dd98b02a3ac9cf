"""Constraint (13), strengthened by capacity, for just those sets of retailers that the relaxation breaks.

At least ceil(load of S / largest capacity) trips enter a set S. The flows already imply this for whole
solutions; stating it for fractional ones raises the bound, and with it the size that can be proven.
"""

import math

import numpy as np

from depotwise.model.fuzzy import Floats

_MOST_SETS = 40


def starved_sets(driven: Floats, loads: Floats) -> list[tuple[frozenset[int], int]]:
    """Sets that too few trips enter, each with the trips it needs, worst first.

    `driven[i, j]` is the fractional use of the leg between two retailers, and `loads` are in units of
    the largest vehicle. Each set grows from one retailer by the one most tightly joined to it.
    """
    joined = driven + driven.T
    shortfalls: dict[frozenset[int], float] = {}
    for first in range(len(loads)):
        members, within = [first], 0.0
        while len(members) < len(loads):
            ties = joined[members].sum(axis=0)
            ties[members] = -1
            members.append(int(ties.argmax()))
            within += ties.max()
            shortfall = trips_needed(loads[members]) - (len(members) - within)
            if shortfall > 0.02:
                shortfalls[frozenset(members)] = shortfall
    worst = sorted(shortfalls, key=lambda members: -shortfalls[members] / math.sqrt(len(members)))
    return [(members, trips_needed(loads[list(members)])) for members in worst[:_MOST_SETS]]


def trips_needed(loads: Floats) -> int:
    return max(math.ceil(np.sum(loads) - 1e-6), 1)
