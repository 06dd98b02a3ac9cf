"""The planner's own days on today's plan and on the proposal, beside what the model expected."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from depotwise.costing.replay import expected, replay
from depotwise.errors import InputError
from depotwise.model.history import History
from depotwise.model.plan import Plan
from depotwise.model.units import Units
from depotwise.outputs.wording import money_like, quantity
from depotwise.studies.delays import OVERTIME, average, delays_in

NO_HISTORY = (
    "There are no days to replay, since the demand did not come from a history. Give it as a column for each "
    "day, or as a delivery log with dates."
)


class Series(NamedTuple):
    """One figure of one plan: its value on each day, and the model's for an average day."""

    figure: str
    label: str
    plan: str
    real: list[float]
    expected: float

    @property
    def key(self) -> str:
        return f"{self.plan.lower()}_{self.figure}" + "_minutes" * (self.figure == OVERTIME.name)

    @property
    def means(self) -> tuple[float, float]:
        return self.expected, sum(self.real) / len(self.real)


@dataclass(frozen=True)
class OwnDays:
    history: History
    series: list[Series]
    units: Units

    @classmethod
    def of(cls, history: History | None, plan: Plan, today: Plan | None) -> "OwnDays":
        if history is None:
            raise InputError(NO_HISTORY)
        plans = {name: each for name, each in (("Today", today), ("Proposed", plan)) if each}
        labels = {"cost": "Cost", "run_outs": "Run-outs"}
        labels |= {delay.name: delay.label for delay in delays_in(plan.problem)}
        series = [
            Series(
                figure, label, name, getattr(replay(each, history), figure).tolist(), expected(each)[figure]
            )
            for figure, label in labels.items()
            for name, each in plans.items()
        ]
        return cls(history, series, plan.problem.units)

    @property
    def orders(self) -> list[int]:
        return [sum(each > 0 for each in day.values()) for day in self.history.orders.values()]

    @property
    def _money(self) -> Callable[[float], str]:
        return money_like(
            [mean for each in self.series if each.figure == "cost" for mean in each.means], self.units
        )

    def rows(self) -> Iterator[dict[str, Any]]:
        """One a day, with columns such as `proposed_cost`, and at the end `proposed_cost_expected`."""
        model = {f"{each.key}_expected": each.expected for each in self.series}
        for number, (day, orders) in enumerate(zip(self.history.orders, self.orders, strict=True)):
            size = {"orders": orders, "demand": sum(self.history.orders[day].values())}
            yield {"day": day, **size, **{each.key: each.real[number] for each in self.series}, **model}

    def averages(self) -> list[list[str]]:
        """A table of text, with its header first."""
        header = {f"{each.plan}, {kind}": None for each in self.series for kind in ("expected", "real")}
        rows: dict[str, list[str]] = {"An average day": list(header)}
        for each in self.series:
            text = self._money if each.figure == "cost" else average
            rows.setdefault(each.label, []).extend(map(text, each.means))
        return [[label, *cells] for label, cells in rows.items()]

    def days(self) -> list[list[str]]:
        """The same with a row a day. A cell has today's figure and the proposal's."""
        columns: dict[str, list[Series]] = {}
        for each in self.series:
            columns.setdefault(each.label, []).append(each)
        rows = [["Day", "Orders", *columns]]
        money = self._money

        def text(each: Series, number: int) -> str:
            return (
                money(each.real[number]) if each.figure == "cost" else quantity(round(each.real[number], 1))
            )

        for number, (day, orders) in enumerate(zip(self.history.orders, self.orders, strict=True)):
            cells = (" / ".join(text(each, number) for each in own) for own in columns.values())
            rows.append([day, f"{orders:,}", *cells])
        return rows

    def skipped_sentence(self) -> str:
        """Why real days are cheaper than expected, where they are for this reason."""
        ordering = {name for day in self.history.orders.values() for name, each in day.items() if each > 0}
        if (share := sum(self.orders) / len(self.orders) / max(len(ordering), 1)) > 0.95:
            return ""
        return (
            f"On an average day {share:.0%} of the retailers ordered. The model expects a visit to all of "
            "them, so it can overstate a day."
        )
