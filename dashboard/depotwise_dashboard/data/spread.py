"""The spread of demands whose file is not at hand, such as a benchmark's or an older scenario's."""

import re
from dataclasses import replace

import numpy as np

from depotwise.model.case import Case
from depotwise.model.problem import Problem

# A scenario holds its notes as text alone.
_NOTE = re.compile(r"^Low and high are .* ±[\d.]+%\.$|known exactly, so Cr\* and Cr\*\* change nothing")


def spread_in(problem: Problem) -> float | None:
    """The share by which every low and high differs from its likely demand, if there is one."""
    low, likely, high = problem.demands.T
    share = round(float((high - likely).sum() / (likely.sum() or 1)), 9)
    even = np.allclose([low, high], np.outer([1 - share, 1 + share], likely), rtol=1e-7, atol=0)
    return share if even else None


def with_spread(case: Case, share: float) -> Case:
    retailers = tuple(
        replace(each, low=each.likely * (1 - share), high=each.likely * (1 + share))
        for each in case.problem.retailers
    )
    notes = [note for note in case.notes if not _NOTE.search(note)]
    notes += [f"Low and high are the demand ±{100 * share:g}%."] * bool(share)
    return replace(case, problem=replace(case.problem, retailers=retailers), notes=tuple(notes))
