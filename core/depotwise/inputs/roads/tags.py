"""What OpenStreetMap's tags mean for a delivery van."""

from collections.abc import Iterable, Mapping
from enum import IntEnum
from typing import NamedTuple

from depotwise.inputs.roads.speeds import kmh_of

Tags = Mapping[str, str]


class Access(IntEnum):
    """From the most to the least open."""

    THROUGH = 0
    LOCAL = 1  # For a leg that starts or ends on the way, or at one of its junctions.
    PRIVATE = 2  # For a leg that starts or ends on the way, or behind it.
    BARRED = 3


class Street(NamedTuple):
    """All that is kept of a way's tags. Each field becomes a column of `RoadNetwork`."""

    two_way: bool
    stoppable: bool
    rank: int
    access: Access
    ferry: bool
    kmh: int


# From the most to the least important, which decides what a crowded background leaves out.
_CLASSES = ("motorway", "trunk", "primary", "secondary", "tertiary")
_ONLY_IF_SIGNED = ("pedestrian", "track")
RANKS = {
    **{name + suffix: rank for rank, name in enumerate(_CLASSES) for suffix in ("", "_link")},
    **dict.fromkeys(("unclassified", "road"), 5),
    **dict.fromkeys(("residential", "living_street"), 6),
    **dict.fromkeys(("service", *_ONLY_IF_SIGNED), 7),
}
# A way without one of these tags is of no use.
WAY_TAGS = (*(("highway", name) for name in RANKS), ("route", "ferry"))

_MODES = ("goods", "motorcar", "motor_vehicle", "vehicle")  # The most specific one decides.
_SIDES = {1: "forward", -1: "backward"}
_MODE_KEYS = {
    way: [key for mode in _MODES for key in (f"{mode}:{side}", mode)] for way, side in _SIDES.items()
}
_ONEWAY_KEYS = (*(f"oneway:{mode}" for mode in _MODES), "oneway")
_ACCESS = {
    **dict.fromkeys(("destination", "delivery", "customers"), Access.LOCAL),
    **dict.fromkeys(("private", "permit", "residents"), Access.PRIVATE),
    **dict.fromkeys(("no", "agricultural", "forestry", "emergency", "military", "psv", "bus"), Access.BARRED),
}
_DIRECTIONS = {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1}
_CLOSED = (
    ("area", "yes"),
    ("service", "emergency_access"),
    ("impassable", "yes"),
    ("smoothness", "impassable"),
    ("status", "impassable"),
)
_FIXED_BARRIERS = {
    *("bollard", "block", "jersey_barrier", "planter", "log", "debris", "barrier_board"),
    *("fence", "wall", "guard_rail", "hedge", "ditch", "bus_trap", "sump_buster", "tank_trap"),
    *("cycle_barrier", "motorcycle_barrier", "stile", "horse_stile", "kissing_gate", "wicket_gate"),
    *("turnstile", "full-height_turnstile"),
}


def streets_of(tags: Tags) -> list[tuple[int, Street]]:
    """How a van may use a way, each with its direction: 1 as drawn, -1 against the drawing."""
    ferry = tags.get("route") == "ferry"
    if not (ferry or tags.get("highway") in RANKS) or any(tags.get(key) == value for key, value in _CLOSED):
        return []
    access = {direction: _way_access(tags, direction) for direction in _directions(tags)}
    access = {direction: each for direction, each in access.items() if each != Access.BARRED}
    if not access:
        return []
    easier = min(access, key=access.__getitem__)
    rank = RANKS.get(tags.get("highway", ""), RANKS["road"])
    stoppable = not ferry and _allows_stopping(tags)
    street = Street(len(access) == 2, stoppable, rank, max(access.values()), ferry, kmh_of(tags))
    if access[easier] == street.access:
        return [(easier, street)]
    # Only one direction is restricted, so the other gets a lane of its own.
    return [(1, street), (easier, street._replace(two_way=False, stoppable=False, access=access[easier]))]


def barrier_access(tags: Tags) -> Access:
    """Whether a van gets past a node."""
    if (barrier := tags.get("barrier", "no")) == "no":
        return Access.THROUGH
    if (signed := _signed(tags, (*_MODES, "access"))) is not None:
        # A point does not say which side is the restricted one; the ways there do.
        return Access.THROUGH if signed == Access.LOCAL else signed
    if barrier in _FIXED_BARRIERS:
        return Access.BARRED
    return Access.PRIVATE if barrier in ("chain", "rope") or tags.get("locked") == "yes" else Access.THROUGH


def _directions(tags: Tags) -> tuple[int, ...]:
    implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
    oneway = _first(tags, _ONEWAY_KEYS) or ("yes" if implied else "no")
    if oneway == "reversible":  # Its direction depends on the hour.
        return ()
    return (_DIRECTIONS[oneway],) if oneway in _DIRECTIONS else (1, -1)


def _way_access(tags: Tags, direction: int) -> Access:
    if (by_mode := _signed(tags, _MODE_KEYS[direction])) is not None:
        return by_mode
    if tags.get("highway") in _ONLY_IF_SIGNED:
        return Access.BARRED
    usual = _ferry_access(tags) if tags.get("route") == "ferry" else Access.THROUGH
    return max(usual, _signed(tags, (f"access:{_SIDES[direction]}", "access")) or Access.THROUGH)


def _ferry_access(tags: Tags) -> Access:
    """For a ferry that does not name vans. One that names nobody serves only where no road leads."""
    if tags.get("ferry") in RANKS or tags.get("hgv") == "yes":
        return Access.THROUGH
    for_walkers = tags.get("ferry") in ("footway", "path", "cycleway") or "foot" in tags or "bicycle" in tags
    return Access.BARRED if for_walkers else Access.PRIVATE


def _signed(tags: Tags, keys: Iterable[str]) -> Access | None:
    if (values := _first(tags, keys)) is None:
        return None
    return min(_ACCESS.get(value.strip(), Access.THROUGH) for value in values.split(";"))


def _first(tags: Tags, keys: Iterable[str]) -> str | None:
    return next(filter(None, map(tags.get, keys)), None)


def _allows_stopping(tags: Tags) -> bool:
    """A shop beside an expressway, under a bridge or above a tunnel is not reached from it."""
    if tags["highway"] == "motorway" or tags["highway"].endswith("_link"):
        return False
    return all(tags.get(key, "no") == "no" for key in ("bridge", "tunnel", "motorroad", "expressway"))
