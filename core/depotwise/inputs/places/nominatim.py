"""One request to a Nominatim server, and what its reply means."""

from collections.abc import Mapping
from functools import partial
from typing import Any
from urllib.parse import SplitResult, parse_qsl

from geopy import exc
from geopy.adapters import RequestsAdapter
from geopy.geocoders import Nominatim

USER_AGENT = "Depotwise (distribution planning; geopy)"
TIMEOUT_SECONDS = 15

# Nominatim ranks a country 4, a town 18, a postcode 21 and a street 26.
_FINEST_AREA_RANK = 21
_AREAS = {
    *("continent", "country", "state", "region", "province", "county", "district", "state_district"),
    *("administrative", "municipality", "city", "town", "village", "hamlet", "island"),
    *("borough", "city_district", "suburb", "quarter", "postcode", "postal_code"),
}
_WIDEST_ADDRESS_DEGREES = 0.05
_REFUSALS = {
    401: "wants a valid key (HTTP 401). Add yours to the URL, as in ?key=...",
    402: "says that your quota is used up (HTTP 402). Raise it, or use another server",
    403: "refuses these requests (HTTP 403). It wants a key in the URL, or has blocked this machine under "
    "its usage policy. Ask whoever runs it, or use another server",
}


class Failed(Exception):
    """This request failed, and the next may not."""


class Refused(Exception):
    """No more requests may be sent. The text follows the server's name."""


class Busy(Exception):
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds


class Server(Nominatim):
    def __init__(self, url: SplitResult) -> None:
        self.geocode_path, self._query = url.path, dict(parse_qsl(url.query))
        super().__init__(
            domain=url.netloc,
            scheme=url.scheme,
            user_agent=USER_AGENT,
            timeout=TIMEOUT_SECONDS,
            # Its own retries would follow within milliseconds.
            adapter_factory=partial(RequestsAdapter, max_retries=0),
        )

    def _construct_url(self, base_api: str, params: dict[str, Any]) -> str:
        """geopy's hook for a service that needs a key."""
        return super()._construct_url(base_api, self._query | params)

    def find(self, address: str) -> tuple[float, float, bool] | None:
        """The latitude and longitude, and whether they are those of a whole area."""
        # geopy's own messages are never passed on, since they can hold the URL with its key.
        try:
            place = self.geocode(address)
            return place and (float(place.raw["lat"]), float(place.raw["lon"]), _is_area(place.raw))
        except exc.GeocoderRateLimited as error:
            raise Busy(error.retry_after or 0) from None
        except exc.GeopyError as error:
            if (status := getattr(error.__cause__, "status_code", None)) in _REFUSALS:
                raise Refused(_REFUSALS[status]) from None
            silent = isinstance(error, exc.GeocoderTimedOut | exc.GeocoderUnavailable)
            raise Failed(
                f"HTTP {status}" if status else "no reply" if silent else "no usable reply"
            ) from None
        except (ValueError, LookupError, TypeError, AttributeError):
            raise Failed("no usable reply") from None


def _is_area(match: Mapping[str, Any]) -> bool:
    """Older servers, and those that imitate Nominatim, give no rank, or not even a type."""
    if match.get("place_rank") is not None:
        return int(match["place_rank"]) <= _FINEST_AREA_RANK
    if kinds := {match.get("addresstype"), match.get("type")} - {None}:
        return bool(kinds & _AREAS)
    south, north = map(float, (match.get("boundingbox") or (0, 0))[:2])
    return north - south > _WIDEST_ADDRESS_DEGREES
