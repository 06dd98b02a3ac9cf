"""Addresses to coordinates, through a Nominatim server that the planner names."""

import hashlib
import json
import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from depotwise.errors import InputError

PUBLIC_SERVICE = "https://nominatim.openstreetmap.org"
PUBLIC_POLICY = "https://operations.osmfoundation.org/policies/nominatim/"
USER_AGENT = "Depotwise (distribution planning; geopy)"
SECONDS_BETWEEN_REQUESTS = 1.0
TIMEOUT_SECONDS = 15
MOST_ERRORS_IN_A_ROW = 3

Answer = tuple[float, float] | str

# geopy's RateLimiter counts per object, and all browser tabs must share one pace.
_turn = threading.Lock()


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
        self._scheme, self._domain = (
            parts.scheme,
            parts.netloc + parts.path.rstrip("/").removesuffix("/search"),
        )
        self.host = parts.hostname
        self._progress, self._stopped = progress, stopped
        name = hashlib.sha256(self._domain.encode()).hexdigest()[:16]
        self._cache = (cache or _cache_folder()) / f"geocode-v1-{name}.jsonl"

    @property
    def public(self) -> bool:
        return self.host == urlsplit(PUBLIC_SERVICE).hostname

    @property
    def notice(self) -> str:
        policy = (
            f"Its usage policy is at {PUBLIC_POLICY}"
            if self.public
            else f"Follow the usage policy of whoever runs {self._scheme}://{self._domain} "
            f"(OpenStreetMap's is at {PUBLIC_POLICY})"
        )
        return f"Addresses will leave this machine: they are sent to {self.host}, one a second. {policy}"

    def __call__(self, addresses: Sequence[str]) -> dict[str, Answer]:
        """Each address's (latitude, longitude), or why it has none. After a stop, the rest are absent."""
        from geopy.exc import GeopyError
        from geopy.geocoders import Nominatim

        known = self._remembered()
        answers: dict[str, Answer] = {address: known[address] for address in addresses if address in known}
        waiting = [address for address in dict.fromkeys(addresses) if address not in known]
        service = Nominatim(
            domain=self._domain, scheme=self._scheme, user_agent=USER_AGENT, timeout=TIMEOUT_SECONDS
        )
        errors = 0
        for done, address in enumerate(waiting, 1):
            if self._stopped and self._stopped():
                break
            if errors >= MOST_ERRORS_IN_A_ROW:
                answers[address] = (
                    f"was not looked up, since {self.host} keeps failing. Check the URL and try again"
                )
                continue
            try:
                answers[address], errors = self._ask(service, address), 0
            except (GeopyError, ValueError, LookupError, TypeError, AttributeError) as error:
                errors += 1
                answers[address] = f"could not be looked up ({str(error)[:120]}). Check the URL and try again"
            if self._progress:
                self._progress(done, len(waiting))
        return answers

    def _ask(self, service: Any, address: str) -> Answer:
        with _turn:
            try:
                place = service.geocode(address)
            finally:
                time.sleep(SECONDS_BETWEEN_REQUESTS)
        point = [place.latitude, place.longitude] if place else None
        # Each answer is kept at once, so that a stopped run loses none. A read-only home only costs time.
        with suppress(OSError):
            self._cache.parent.mkdir(parents=True, exist_ok=True)
            with self._cache.open("a", encoding="utf-8") as file:
                file.write(json.dumps([address, point]) + "\n")
        return _answer(point)

    def _remembered(self) -> dict[str, Answer]:
        known = {}
        with suppress(OSError):
            for line in self._cache.read_bytes().splitlines():
                with suppress(ValueError, TypeError, LookupError):
                    address, point = json.loads(line)
                    known[address] = _answer(point)
        return known


def _answer(point: Sequence[float] | None) -> Answer:
    return (float(point[0]), float(point[1])) if point else "was not found. Correct it, or enter coordinates"


def _cache_folder() -> Path:
    if chosen := os.environ.get("DEPOTWISE_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
    return Path(base) / "depotwise"
