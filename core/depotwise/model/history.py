"""The planner's own days, from which the demands were taken."""

from dataclasses import dataclass

from depotwise.errors import InputError
from depotwise.model.column import MAX_NUMBER


@dataclass(frozen=True, eq=False)
class History:
    """`orders[day][id]` is what a retailer ordered, with the days in order and as the file names them.

    An amount of 0 counted towards the retailer's triangle, and a missing one did not.
    """

    orders: dict[str, dict[str, float]]

    def __post_init__(self) -> None:
        if not self.orders:
            raise InputError("The history has no days. Give it at least one.")
        for day, amounts in self.orders.items():
            if not all(0 <= amount <= MAX_NUMBER for amount in amounts.values()):
                raise InputError(f"The history has an impossible order on {day}. Give amounts of 0 or more.")
