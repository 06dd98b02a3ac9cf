"""Demand day by day: a delivery log with a row a delivery, or a history with a column a day."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from depotwise.errors import name_some
from depotwise.inputs.fields.dates import days_meant, is_date, without_time
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import MOST_CHOICES, Choice, Question, count, quoted
from depotwise.inputs.shapes.repeats import may_be_lines, spare_columns
from depotwise.inputs.tables.cells import Cells

# One retailer's amount on each day. A delivery with no date stands alone, under its row's index.
History = dict[str | int, float]

# A round is far larger than a day from this many times its stops or its load.
FAR_LARGER = 1.5
PICKS = (Choice("Plan a typical day", "day", "typical"), Choice("Plan the busiest day", "day", "busiest"))


class DayTotal(NamedTuple):
    load: float
    stops: int


def dates_of(cells: Cells) -> list[str]:
    return list(map(without_time, cells.texts("date")))


def may_be_merged(cells: Cells) -> bool:
    """Whether the retailers may be within their limit, however many rows there are."""
    if cells.table.kind != "retailers":
        return False
    dated = cells.has("date") or len(cells.columns.history) == 1 or _columns_of_dates(cells)
    return bool(cells.options.day or ((dated or cells.options.repeats == "add") and may_be_lines(cells)))


def _columns_of_dates(cells: Cells) -> list[int]:
    samples = {column: cells.table.sample(column)[:20] for column in spare_columns(cells)}
    return [
        column for column, sample in samples.items() if sample and all(map(is_date, map(text_of, sample)))
    ]


def find_date_column(cells: Cells, rows: list[int], keys: Sequence[Hashable]) -> None:
    """Under a header that says nothing, dates count where they tell one retailer's rows apart."""
    retailers, asked = len({keys[index] for index in rows}), cells.options.day
    settled = cells.has("date") or "date" in cells.options.columns or cells.options.demand_apart
    if settled or not (asked or retailers < len(rows)):
        return
    for column in _columns_of_dates(cells):
        days = [without_time(text_of(cell)) for cell in cells.column(column)]
        if asked or len({(keys[index], days[index]) for index in rows}) > retailers:
            cells.columns.fields["date"] = column
            return


def is_delivery_log(cells: Cells, rows: list[int], keys: Sequence[Hashable]) -> bool:
    """Whether each row is one delivery, not one retailer."""
    if len(cells.columns.history) == 1:
        return True
    if not (cells.has("date") and (cells.has("demand") or cells.options.demand_each is not None)):
        return False
    dates = cells.texts("date")
    deliveries = {(keys[index], dates[index]) for index in rows}
    return bool(cells.options.day) or len(deliveries) > len({keys[index] for index in rows})


def added_up(histories: Sequence[History]) -> History:
    total: History = defaultdict(float)
    for history in histories:
        for day, amount in history.items():
            total[day] += amount
    return dict(total)


def totals_by_day(histories: Sequence[History]) -> dict[str, DayTotal]:
    """The days on which anything was delivered."""
    stops = Counter(day for history in histories for day, amount in history.items() if amount > 0)
    loads = added_up(histories)
    return {
        day: DayTotal(load, stops[day]) for day, load in loads.items() if isinstance(day, str) and load > 0
    }


def chosen_day(cells: Cells, totals: dict[str, DayTotal]) -> str:
    asked, table = str(cells.options.day), cells.table
    if not totals:
        raise Question(
            table.kind,
            f"{table.name} has no delivery with a date, so no day can be chosen. Choose no day, or say which "
            "column holds the dates of single demands.",
            [Choice("Name the column", "column", "date=HEADER", placeholder=True)],
        )
    ranked = sorted(totals, key=totals.__getitem__, reverse=True)
    picked = {"busiest": ranked[0], "typical": ranked[len(ranked) // 2]}.get(asked.strip().lower())
    found = [picked] if picked else days_meant(asked, totals)
    if len(found) != 1:
        days = found or list(totals)
        wrong = "several days that could be" if found else "no delivery on"
        choices = [*(() if found else PICKS), *(Choice(day, "day", day) for day in days)]
        text = f"{table.name} has {wrong} {quoted(asked)}. Choose from {name_some(days)}."
        raise Question(table.kind, text, choices[:MOST_CHOICES])
    which = f", the {asked.strip().lower()} one of {count(len(totals), 'day')} by load," if picked else ""
    cells.notes.append(
        f"Only {found[0]}{which} is planned, with that day's amounts: {_size(cells, totals[found[0]])}."
    )
    return found[0]


def warn_of_large_round(cells: Cells, totals: dict[str, DayTotal], likely: Sequence[float]) -> None:
    """Retailers that order on different days never make one round."""
    if len(totals) < 2:
        return
    planned = DayTotal(sum(likely), len(likely))
    most = DayTotal(max(day.load for day in totals.values()), max(day.stops for day in totals.values()))
    times = max(planned.load / most.load, planned.stops / most.stops)
    if times >= FAR_LARGER:
        cells.warn(
            f"the planned round serves every retailer ({_size(cells, planned)}), and is about "
            f"{round(times, 1):g} times as large as any day in the file (at most {_size(cells, most)}). "
            "Its vehicles and costs will be too high.",
            (),
            *PICKS,
        )


def _size(cells: Cells, total: DayTotal) -> str:
    units = [cells.units.get(column, "") for column in cells.columns.of("demand") + cells.columns.history]
    return f"{count(total.stops, 'stop')}, {round(total.load, 2):,.10g} {max(units, default='') or 'in all'}"
