"""A solved case, as a script sees it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from depotwise.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

    from depotwise.model.plan import Cost, Route, Shift
    from depotwise.storage.scenarios import Scenario


class Result:
    """The proposed plan and its comparison with today. `depotwise.solve` makes it."""

    def __init__(self, scenario: Scenario) -> None:
        from depotwise.api.formats import results_of

        self._scenario, self._results = scenario, results_of(scenario)

    @property
    def cost(self) -> Cost:
        """Each cost part, such as `depots` or `planned`, and their `total`."""
        return self._results.plan.cost

    @property
    def today(self) -> Cost | None:
        """The same for today's set-up, or None if none is given or it has no plan."""
        plan = self._results.today_plan
        return plan.cost if plan else None

    @property
    def depots(self) -> tuple[str, ...]:
        """The ids of the DCs that the plan pays for."""
        return self._results.plan.depot_ids

    @property
    def routes(self) -> tuple[Route, ...]:
        """Each has a `depot`, a `vehicle` and its `stops` in driving order, all as ids."""
        return self._results.plan.routes

    @property
    def shifts(self) -> tuple[Shift, ...]:
        """Each vehicle's day: `depot`, `vehicle`, `routes` as indexes, `start`, `end` and `hours`."""
        return self._results.plan.shifts

    @property
    def carrier(self) -> dict[str, float]:
        """The ids of the retailers that are left to a carrier, with their prices for one round."""
        return dict(self._results.plan.carrier)

    @property
    def run_out_chance(self) -> float:
        """The chance that some route needs a refill trip on a delivery day."""
        return self._results.plan.run_out_chance

    @property
    def notes(self) -> tuple[str, ...]:
        """Every assumption and warning behind the figures."""
        return (*self._results.all_notes, *self._results.warnings)

    def stops(self) -> DataFrame:
        """One row a stop. `depotwise.load` takes it back as `current`."""
        from pandas import DataFrame

        from depotwise.outputs.rows import stop_rows

        table = DataFrame(stop_rows(self._results.plan))
        # A carrier's rows have none of these, which would turn them into fractions.
        counts = [name for name in ("route", "stop", "shift") if name in table and self.carrier]
        return table.astype(dict.fromkeys(counts, "Int64"))

    def fleet(self) -> DataFrame:
        """Routes and hours by DC and type, beside today's. Paid per shift, also the vehicles to own."""
        from pandas import DataFrame

        from depotwise.outputs.fleet import fleet_rows

        return DataFrame(fleet_rows(self._results.plan, self._results.today_plan))

    def carrier_or_driving(self) -> DataFrame:
        """Each retailer that a carrier takes, with its price beside what driving would cost."""
        from pandas import DataFrame

        from depotwise.outputs.shops import carrier_rows

        return DataFrame(carrier_rows(self._results.plan))

    def replay(self) -> DataFrame:
        """One row for each day of the demand's history: how today and the proposal would have fared."""
        from pandas import DataFrame

        return DataFrame(self._results.own_days().rows())

    def summary(self) -> str:
        """The text that `depotwise solve` prints."""
        from depotwise.outputs.summary import summary_text

        return summary_text(self._results)

    def save(self, path: str | Path, *, driver_sheets: bool = False) -> None:
        """Write the plan (.json), report with maps (.html), workbook (.xlsx), .geojson or stops (.csv).

        With `driver_sheets`, an .html file gets a page to print for each shift in place of the report.
        """
        from depotwise.api.formats import SUFFIXES, render
        from depotwise.storage.files import write_whole

        path = Path(path).expanduser()
        if (name := SUFFIXES.get(path.suffix.lower())) is None:
            raise InputError(f"{path.name} names no known format. End it in one of {', '.join(SUFFIXES)}.")
        if driver_sheets and name != "map":
            raise InputError(f"The drivers' sheets are a web page. End {path.name} in .html.")
        write_whole(path, render("driver-sheets" if driver_sheets else name, self._scenario))

    def __repr__(self) -> str:
        return f"Result(total={self.cost.total:.1f}, depots={self.depots}, routes={len(self.routes)})"
