"""The timing of a run of stops, as figures that can be joined (Vidal, Crainic, Gendreau and Prins, 2013).

A vehicle that comes late is taken back in time to the closing hour, and the `warp` that this needs is what
the search is penalised for. All figures are minutes.
"""

import math
from typing import NamedTuple

from depotwise.solvers.compiled import inlined


class Timing:
    """A `Span` as a record."""

    duration: float  # the least, with waiting
    warp: float
    earliest: float  # start that gives this duration
    latest: float  # start that gives this warp


class Span(NamedTuple):
    duration: float
    warp: float
    earliest: float
    latest: float


@inlined
def no_span() -> Span:
    return Span(0.0, 0.0, 0.0, math.inf)


@inlined
def span_of(timing: Timing) -> Span:
    return Span(timing.duration, timing.warp, timing.earliest, timing.latest)


@inlined
def store(timing: Timing, span: Span) -> None:
    timing.duration, timing.warp, timing.earliest, timing.latest = span


@inlined
def joined(first: Span, driving: float, second: Span) -> Span:
    offset = first.duration - first.warp + driving
    wait = max(second.earliest - offset - first.latest, 0.0)
    warp = max(first.earliest + offset - second.latest, 0.0)
    return Span(
        first.duration + driving + wait + second.duration,
        first.warp + warp + second.warp,
        max(second.earliest - offset, first.earliest) - wait,
        min(second.latest - offset, first.latest) + warp,
    )
