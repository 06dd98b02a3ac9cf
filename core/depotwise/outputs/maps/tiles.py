"""Street tiles from a server. Every map is readable without them."""

import html
import os
import unicodedata
from urllib.parse import unquote, urlsplit

from depotwise.errors import InputError

NO_TILES = "none"
# What the picker calls each.
TILE_CHOICES = {
    NO_TILES: "Offline map (asks for nothing)",
    "OpenStreetMap": "OpenStreetMap (no account)",
    "OpenTopoMap": "OpenTopoMap (no account)",
    "Esri.WorldGrayCanvas": "Esri grey (needs an account)",
    "Esri.WorldImagery": "Esri aerial (needs an account)",
}
# Their servers refuse a page that is opened from disk, with a picture that a browser takes for a tile.
_LIVE_ONLY_DOMAINS = (".openstreetmap.org", ".osm.org")
_LIVE_ONLY = "OpenStreetMap does not serve saved pages, so the offline map is used."
_ALIASES = {"openstreetmap": "OpenStreetMap.Mapnik", "osm": "OpenStreetMap.Mapnik"}
_REMEDY = (
    f"Use {', '.join(TILE_CHOICES)}, or the address of a tile server, "
    "such as https://tiles.example.com/{z}/{x}/{y}.png."
)


def default_tiles() -> str:
    """The dashboard's. An export has none unless it is given some."""
    return os.environ.get("DEPOTWISE_TILES", "").strip() or "OpenStreetMap"


def tile_source(tiles: str | None, *, live: bool = False) -> dict[str, object] | None:
    """What Leaflet needs for a provider's name or a URL template. `credit` is HTML.

    Tiles that a saved page may not use give only a `remark`. For a map that may be `live` in the
    dashboard they are marked `liveOnly`, and its script finds out where it is.
    """
    tiles = (tiles or "").strip()
    if tiles.lower() in ("", NO_TILES):
        return None
    source = _from_address(tiles) if "/" in tiles else _from_name(tiles)
    source["host"] = host = _host(str(source["url"]))
    if not f".{host}".endswith(_LIVE_ONLY_DOMAINS):
        return source
    return {**source, "liveOnly": True, "remark": _LIVE_ONLY} if live else {"remark": _LIVE_ONLY}


def _host(address: str) -> str:
    """As a browser reads it."""
    host = unquote(urlsplit(address.replace("\\", "/")).hostname or "")
    return unicodedata.normalize("NFKC", host).lower().removeprefix("{s}.").rstrip(".")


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
    host = _host(address)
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
