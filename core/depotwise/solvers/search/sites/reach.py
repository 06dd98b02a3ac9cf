"""Whom a site reaches within a shift, and about what serving each retailer costs where time counts."""

from typing import NamedTuple

import numpy as np

from depotwise.solvers.records import Table
from depotwise.solvers.search.encoded import Encoded


class RoundTrips(NamedTuple):
    """From one site to each retailer alone. `minutes` are there if a matrix has them."""

    km: Table
    minutes: Table | None
    reached: Table


def round_trips(encoded: Encoded, site: int) -> RoundTrips:
    home, everyone = encoded.size + site, np.arange(encoded.size)
    loading, visits, retailers = encoded.sites["loading"][site], encoded.visits, encoded.retailers
    outward = encoded.km(home, everyone)
    homeward = encoded.km(everyone, home) if encoded.supplied else outward
    given = encoded.minutes and (encoded.minutes(home, everyone), encoded.minutes(everyone, home))
    reached = np.zeros(encoded.size, bool)
    for row in encoded.vehicles:
        out, back = given or (outward * row["pace"], homeward * row["pace"])
        start = np.maximum(loading["earliest"] + loading["duration"] + out, visits["earliest"])
        reached |= (
            (retailers["load"] <= row["capacity"])
            & (retailers["volume"] <= row["max_volume"])
            & (outward + homeward <= row["max_km"])
            & (start <= visits["latest"])
            & (start + visits["duration"] + back <= loading["latest"])
            & (loading["duration"] + out + visits["duration"] + back <= row["shift_minutes"])
        )
    # Single precision, since there may be ten million of each.
    minutes = given and (given[0] + given[1]).astype(np.float32)
    return RoundTrips((outward + homeward).astype(np.float32), minutes, reached)


def serving_costs(
    encoded: Encoded, site: int, vehicle: int, weight: float, km: Table, minutes: Table | None
) -> Table:
    """Each retailer's share of a round trip and of a vehicle. Far from the site, few stops fill a day."""
    row, loading = encoded.vehicles[vehicle], encoded.sites["loading"][site]
    shares, paid = encoded.trip_shares(vehicle), 0.0 if encoded.rules["per_vehicle"] else row["fixed_cost"]
    costs = encoded.sites["unit_cost"][site] * encoded.retailers["by_weight"]["mean"] + encoded.step_cost
    if not encoded.rules["timed"]:
        return costs + shares * (weight * row["rate"] * km + paid)
    away = loading["duration"] + (km * row["pace"] if minutes is None else minutes)
    at_stop = encoded.visits["duration"] + encoded.step_minutes
    day = min(row["shift_minutes"], loading["latest"] - loading["earliest"])
    shares = np.maximum(shares, at_stop / np.maximum(day - away, at_stop + 1e-9))
    days = (shares * away + at_stop) / max(day, 1e-9) if encoded.rules["per_shift"] else shares
    trip = weight * (row["rate"] * km + row["wage"] * away)
    return costs + shares * trip + row["wage"] * encoded.visits["duration"] + paid * days
