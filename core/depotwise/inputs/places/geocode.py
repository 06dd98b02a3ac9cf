"""Addresses to coordinates, through a Nominatim server that the planner names."""

import hashlib
import json
import math
import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from depotwise.errors import InputError

if TYPE_CHECKING:
    from depotwise.inputs.places.nominatim import Server

PUBLIC_SERVICE = "https://nominatim.openstreetmap.org"
PUBLIC_POLICY = "https://operations.osmfoundation.org/policies/nominatim/"
ADDRESS_CREDIT = "The places of addresses are © OpenStreetMap contributors, under the ODbL."
SECONDS_BETWEEN_REQUESTS = 1.0
MOST_ERRORS_IN_A_ROW = 3
# After "too many requests", unless the server asks for longer. An address is tried again after each.
BACK_OFF_SECONDS = (5, 15, 45)
LONGEST_WAIT_SECONDS = 120

Answer = tuple[float, float] | str

# geopy's RateLimiter counts per object, and all browser tabs must share one pace.
_turn = threading.Lock()


class AreaCentre(tuple[float, float]):
    """The point of a town or other area, for an address that was matched no more closely."""

    WARNING = (
        "the address matched only a whole town, district, region or country, and was placed at its centre. "
        "Give the street and number, or enter coordinates."
    )


class Geocoder:
    """A `ReadOptions.locate`. Nothing is sent until it is called; show `notice` before that."""

    def __init__(
        self,
        url: str,
        progress: Callable[[int, int], None] | None = None,
        stopped: Callable[[], bool] | None = None,
        cache: Path | None = None,
    ) -> None:
        try:
            parts = urlsplit(url.strip())
            valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            valid = False
        if not valid:
            raise InputError(
                f"{url} is not a geocoding service. Give a Nominatim server's URL, "
                "such as http://localhost:8080."
            )
        self._url, self.host = parts, parts.hostname
        self._progress, self._stopped = progress, stopped or (lambda: False)
        # Why nothing more is sent, also for a later table.
        self._refusal = ""
        # The query may narrow the search, as `countrycodes` does.
        name = hashlib.sha256(f"{parts.netloc}{self._endpoint}?{parts.query}".encode()).hexdigest()[:16]
        self._cache = (cache or _cache_folder()) / f"geocode-v2-{name}.jsonl"

    @property
    def _endpoint(self) -> str:
        path = self._url.path.rstrip("/")
        return path if path.endswith(("/search", "/search.php")) else f"{path}/search"

    @cached_property
    def _server(self) -> "Server":
        from depotwise.inputs.places.nominatim import Server

        return Server(self._url._replace(path=self._endpoint))

    @property
    def public(self) -> bool:
        return self.host == urlsplit(PUBLIC_SERVICE).hostname

    @property
    def notice(self) -> str:
        policy = (
            f"Its usage policy is at {PUBLIC_POLICY}"
            if self.public
            else f"Follow the usage policy of whoever runs it (OpenStreetMap's is at {PUBLIC_POLICY})"
        )
        return f"Addresses will leave this machine: they are sent to {self.host}, one a second. {policy}"

    def __call__(self, addresses: Sequence[str]) -> dict[str, Answer]:
        """Each address's (latitude, longitude), or why it has none. After a stop, the rest are absent."""
        from depotwise.inputs.places.nominatim import Failed, Refused

        known = self._remembered()
        answers: dict[str, Answer] = {address: known[address] for address in addresses if address in known}
        waiting = [address for address in dict.fromkeys(addresses) if address not in known]
        errors = 0
        for done, address in enumerate(waiting, 1):
            if self._stopped():
                break
            if errors >= MOST_ERRORS_IN_A_ROW or self._refusal:
                reason = self._refusal or "keeps failing. Check the URL and try again"
                answers[address] = f"was not looked up, since {self.host} {reason}"
                continue
            try:
                answers[address], errors = self._ask(address), 0
            except Refused as refusal:
                self._refusal = str(refusal)
                answers[address] = f"was not looked up, since {self.host} {refusal}"
            except Failed as error:
                errors += 1
                answers[address] = f"could not be looked up ({error}). Check the URL and try again"
            if self._progress:
                self._progress(done, len(waiting))
        return answers

    def _ask(self, address: str) -> Answer:
        from depotwise.inputs.places.nominatim import Busy, Refused

        with _turn:
            for pause in (*BACK_OFF_SECONDS, math.inf):
                try:
                    return self._remember(address, self._server.find(address))
                except Busy as busy:
                    when = f"in {math.ceil(busy.seconds / 60)} min" if busy.seconds else "later"
                    seconds = max(pause, busy.seconds)
                    if seconds > LONGEST_WAIT_SECONDS or not self._waited(seconds):
                        break
                finally:
                    time.sleep(SECONDS_BETWEEN_REQUESTS)
        raise Refused(f"gets too many requests (HTTP 429). Try again {when}")

    def _waited(self, seconds: float) -> bool:
        """False if a stop came first."""
        for _ in range(math.ceil(seconds)):
            if self._stopped():
                return False
            time.sleep(1)
        return True

    def _remember(self, address: str, match: tuple[float, float, bool] | None) -> Answer:
        # Each answer is kept at once, so that a stopped run loses none. A read-only home only costs time.
        with suppress(OSError):
            self._cache.parent.mkdir(parents=True, exist_ok=True)
            with self._cache.open("a", encoding="utf-8") as file:
                file.write(json.dumps([address, match]) + "\n")
        return _answer(match)

    def _remembered(self) -> dict[str, Answer]:
        known = {}
        with suppress(OSError):
            for line in self._cache.read_bytes().splitlines():
                with suppress(ValueError, TypeError, LookupError):
                    address, match = json.loads(line)
                    known[address] = _answer(match)
        return known


def _answer(match: Sequence[float] | None) -> Answer:
    if not match:
        return "was not found. Correct it, or enter coordinates"
    latitude, longitude, coarse = match
    point = float(latitude), float(longitude)
    return AreaCentre(point) if coarse else point


def _cache_folder() -> Path:
    if chosen := os.environ.get("DEPOTWISE_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(base) / "depotwise"
