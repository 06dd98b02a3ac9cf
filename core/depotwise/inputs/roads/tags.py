"""What OpenStreetMap's tags mean for a delivery van."""

from typing import Protocol

# From the most to the least important, which decides what a crowded background leaves out.
_CLASSES = ("motorway", "trunk", "primary", "secondary", "tertiary")
RANKS = {
    **{name + suffix: rank for rank, name in enumerate(_CLASSES) for suffix in ("", "_link")},
    "unclassified": 5,
    "road": 5,
    "residential": 6,
    "living_street": 6,
    "service": 7,
}
_ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")  # The most specific one decides.
_BARRED = {"no", "private", "agricultural", "forestry", "emergency", "military", "psv", "bus"}


class Tags(Protocol):
    def get(self, key: str, /) -> str | None: ...


def is_drivable(tags: Tags) -> bool:
    if tags.get("area") == "yes" or tags.get("service") == "emergency_access":
        return False
    if tags.get("oneway") == "reversible":  # Its direction depends on the hour.
        return False
    access = next(filter(None, map(tags.get, _ACCESS_KEYS)), "yes")
    return not set(access.split(";")) <= _BARRED


def direction(tags: Tags) -> int:
    """1 for one way as drawn, -1 for one way against the drawing, 0 for both ways."""
    oneway = tags.get("oneway")
    if oneway is None:
        return int(tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway")
    return {"yes": 1, "true": 1, "1": 1, "-1": -1, "reverse": -1}.get(oneway, 0)


def allows_stopping(tags: Tags) -> bool:
    """A shop beside a motorway or above a tunnel is not reached from it."""
    return tags.get("highway") not in ("motorway", "motorway_link") and tags.get("tunnel") != "yes"
