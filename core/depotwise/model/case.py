"""A problem together with what the planner's files said about it."""

from dataclasses import dataclass

from depotwise.model.history import History
from depotwise.model.plan import Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings, VehicleCost

ROUNDS_EXPLAINED = (
    "A DC's fixed cost covers a period, such as a year, while vehicles and driving are paid for each "
    "delivery round. Set rounds to the number of delivery rounds in that period, such as 250 for a yearly "
    "rent and a round each working day."
)
RENT_DWARFS_DRIVING = f"The DCs cost far more than one round's driving. {ROUNDS_EXPLAINED}"
INVENTED = (
    "This chain is invented: its shops, orders, sites, costs and routes are made by a program. "
    "Only the towns are real, from GeoNames (CC BY 4.0)."
)


@dataclass(frozen=True)
class Case:
    """`notes` are the assumptions made, and `vehicle_cost` is the way of paying that suits the input.

    `assumed` says that the depots or the vehicles were suggested, since the planner gave none.
    `history` holds the days that the demands were taken from, if they were.
    `rounds` is the number of delivery rounds that the DC costs cover, where the input says.
    """

    problem: Problem
    current_routes: tuple[Route, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    vehicle_cost: VehicleCost = "per-trip"
    assumed: bool = False
    history: History | None = None
    rounds: float | None = None

    @property
    def settings(self) -> Settings:
        """The defaults that suit the input."""
        return Settings(vehicle_cost=self.vehicle_cost, rounds=self.rounds or 1)

    def notes_under(self, settings: Settings) -> tuple[str, ...]:
        """Without the advice to set rounds, once they are set or the period is known."""
        units = self.problem.units
        settled = settings.rounds != 1 or units.one_round or units.period
        return tuple(note for note in self.notes if not (settled and note == RENT_DWARFS_DRIVING))
