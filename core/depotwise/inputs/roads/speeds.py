"""How fast a van drives on a street, and lengths by which the shortest way is the fastest."""

import re
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from depotwise.inputs.fields.lengths import KM_IN
from depotwise.model.fuzzy import Floats

TOP_KMH = 120
# Between a site and its street.
YARD_KMH = 15

_USUAL_KMH = {
    **{"motorway": 100, "trunk": 80, "primary": 60, "secondary": 50, "tertiary": 40},
    **{"motorway_link": 60, "trunk_link": 50, "primary_link": 40, "secondary_link": 40},
    **dict.fromkeys(("tertiary_link", "unclassified", "road", "residential"), 30),
    **dict.fromkeys(("living_street", "pedestrian"), 10),
}
_NAMED_KMH = {"walk": 7, "living_street": 10, "urban": 50, "rural": 80, "motorway": TOP_KMH, "none": TOP_KMH}
_LIMIT = re.compile(r"(?:[a-z]{2}:zone:?)?(\d{1,3}(?:\.\d+)?) ?(mph|km/h|kmh|kph)?")
# A length by time has its ticks in the high bits and its km in the low ones. Sums of both are exact.
_TICKS_A_MINUTE, _MOST_KM, _STEPS_A_KM = 2**12, 2**14, 2**14


def kmh_of(tags: Mapping[str, str]) -> int:
    """The lowest limit that is signed on a way, else what is usual for its class."""
    keys = ("maxspeed", "maxspeed:forward", "maxspeed:backward")
    signed = [_limit(value) for key in keys if key in tags for value in tags[key].lower().split(";")]
    usual = _USUAL_KMH.get(tags.get("highway", ""), YARD_KMH)
    return min(min(filter(None, signed), default=usual), TOP_KMH)


def _limit(text: str) -> int | None:
    if found := _LIMIT.fullmatch(text.strip()):
        return round(float(found[1]) * KM_IN["miles" if found[2] == "mph" else "km"])
    return _NAMED_KMH.get(text.strip().rpartition(":")[2])


def by_time(km: Floats, kmh: ArrayLike) -> Floats:
    """Lengths that order ways by their time, so that one search finds both its minutes and its km."""
    ticks = np.round(km * 60 / np.asarray(kmh, float) * _TICKS_A_MINUTE)
    return ticks * _MOST_KM + np.round(km * _STEPS_A_KM) / _STEPS_A_KM


def km_and_minutes(lengths: Floats) -> tuple[Floats, Floats]:
    """The inverse of `by_time`, also for sums."""
    ticks, km = np.divmod(lengths, _MOST_KM)
    ticks /= _TICKS_A_MINUTE
    return km, ticks
