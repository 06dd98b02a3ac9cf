"""The thresholds, cost rules and solver choices of one solve."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, get_args

from depotwise.errors import InputError
from depotwise.model.column import MAX_NUMBER

VehicleCost = Literal["per-trip", "per-vehicle", "per-shift"]
Method = Literal["search", "gcm", "milp"]
Effort = Literal["quick", "normal", "thorough"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`cr_vehicle` is the paper's Cr* and `cr_depot` its Cr**.

    `min_depots` and `max_depots` count the depots that are paid for: those with a route or the
    status `open`. `seconds`, when given, replaces `effort` with a clock.

    `together` is the share of days on which all retailers are high or low together. `carrier_cost` is the
    carrier's price for retailers that have none of their own. With `split_large`, a retailer that fits no
    vehicle is planned as several stops.
    """

    cr_vehicle: float = 0.6
    cr_depot: float = 1.0
    vehicle_cost: VehicleCost = "per-trip"
    rounds: float = 1
    min_depots: int = 1
    max_depots: int | None = None
    method: Method = "search"
    effort: Effort = "normal"
    seconds: float | None = None
    seed: int = 0
    threads: int | None = None
    together: float = 0.0
    carrier_cost: float | None = None
    split_large: bool = False

    def __post_init__(self) -> None:
        for name, symbol in (("cr_vehicle", "Cr*"), ("cr_depot", "Cr**")):
            value = getattr(self, name)
            if not (isinstance(value, Real) and 0 <= float(value) <= 1):
                raise InputError(f"{symbol} ({name}) is {value}. Use a number from 0 to 1.")
        if not (isinstance(self.together, Real) and 0 <= float(self.together) <= 1):
            raise InputError(f"together is {self.together}. Use a share of the days, from 0 to 1.")
        price = self.carrier_cost
        if price is not None and not (isinstance(price, Real) and 0 <= float(price) <= MAX_NUMBER):
            raise InputError(f"carrier_cost is {price}. Use a price of 0 or more.")
        if self.split_large not in (True, False):
            raise InputError(f"split_large is {self.split_large}. Use True or False.")
        for name, choices in (("vehicle_cost", VehicleCost), ("method", Method), ("effort", Effort)):
            if getattr(self, name) not in get_args(choices):
                raise InputError(f"{name} is {getattr(self, name)}. Use {' or '.join(get_args(choices))}.")
        for name in ("rounds", "seconds"):
            value = getattr(self, name)
            if self._given(name) and not (isinstance(value, Real) and 0 < float(value) < math.inf):
                raise InputError(f"{name} is {value}. Use a number above 0.")
        for name, least in (("min_depots", 1), ("max_depots", 1), ("seed", 0), ("threads", 1)):
            value = getattr(self, name)
            if self._given(name) and not (isinstance(value, Integral) and int(value) >= least):
                raise InputError(f"{name} is {value}. Use a whole number of {least} or more.")
        if self.max_depots is not None and self.max_depots < self.min_depots:
            raise InputError(
                f"The least number of DCs ({self.min_depots}) is above the most ({self.max_depots}). "
                "Change one of them."
            )

    def _given(self, name: str) -> bool:
        return getattr(self, name) is not None or name not in ("seconds", "max_depots", "threads")
