"""The optional background map. Every map is readable without one."""

import html
import os
from urllib.parse import urlsplit

from depotwise.errors import InputError

TILE_CHOICES = ("none", "OpenStreetMap", "OpenTopoMap", "Esri.WorldGrayCanvas", "Esri.WorldImagery")
_ALIASES = {"openstreetmap": "OpenStreetMap.Mapnik", "osm": "OpenStreetMap.Mapnik"}
_REMEDY = (
    f"Use {', '.join(TILE_CHOICES)}, or the address of a tile server, "
    "such as https://tiles.example.com/{z}/{x}/{y}.png."
)


def default_tiles() -> str | None:
    return os.environ.get("DEPOTWISE_TILES") or None


def tile_source(tiles: str | None) -> dict[str, object] | None:
    """What Leaflet needs for a provider's name or a URL template. `credit` is HTML."""
    tiles = (tiles or "").strip()
    if tiles.lower() in ("", "none"):
        return None
    return _from_address(tiles) if "/" in tiles else _from_name(tiles)


def _from_address(address: str) -> dict[str, object]:
    try:
        parts = urlsplit(address)
    except ValueError:
        parts = urlsplit("")
    bare = address.replace("{-y}", "{y}")
    complete = all(slot in bare for slot in ("{z}", "{x}", "{y}"))
    for slot in ("{z}", "{x}", "{y}", "{s}", "{r}"):
        bare = bare.replace(slot, "")
    if parts.scheme not in ("http", "https") or not parts.hostname or not complete or "{" in bare:
        raise InputError(
            f"{address} is not a tile address with {{z}}, {{x}} and {{y}} filled in only. {_REMEDY}"
        )
    host = parts.hostname.removeprefix("{s}.")
    credit = "&copy; OpenStreetMap contributors" if "openstreetmap" in host else f"Tiles: {html.escape(host)}"
    return {"url": address, "credit": credit, "maxZoom": 19}


def _from_name(name: str) -> dict[str, object]:
    from xyzservices import providers

    try:
        provider = providers.query_name(_ALIASES.get(name.lower(), name))
    except ValueError:
        raise InputError(f"There is no background map called {name}. {_REMEDY}") from None
    if provider.requires_token():
        raise InputError(f"The background map {name} needs a key. Give its full address, with the key in it.")
    credit = provider.get("html_attribution") or html.escape(provider.attribution)
    return {"url": provider.build_url(), "credit": credit, "maxZoom": provider.get("max_zoom", 18)}
