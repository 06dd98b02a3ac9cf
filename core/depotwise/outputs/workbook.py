"""The Excel workbook. Every cell is written with its type, so no name can become a formula or a link."""

import io
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from xlsxwriter import Workbook

from depotwise.costing import to_serve
from depotwise.model.column import MONEY, columns_of
from depotwise.model.plan import COST_PARTS, Plan
from depotwise.model.records import Depot, Vehicle
from depotwise.model.schema import TRIANGLE
from depotwise.outputs import fleet, rows, shops, times, wording
from depotwise.outputs.amounts import currency_prefix, decimals
from depotwise.outputs.bundle import Results
from depotwise.outputs.rows import Row
from depotwise.outputs.sweep_rows import sweep_rows
from depotwise.studies.delays import delays_in
from depotwise.studies.today import saving

_SHARE, _DECIMAL = "0.0%", "0.00"
_NUMBER_FORMATS = {
    **dict.fromkeys([rows.RUN_OUT, "run_out_chance", shops.SHARE, *rows.FULL.values()], _SHARE),
    **dict.fromkeys(["Credibility", "leg_km", "run_outs_a_day", "Hours", "Hours today"], _DECIMAL),
    **{f"{what} ({unit})": _DECIMAL for what in ("Length", "Expected refills") for unit in ("km", "units")},
}
_TOTALS = ("Fixed cost", *COST_PARTS, "total")
_PRICES = (*shops.COSTS, "cost_to_serve", "carrier_price")
_LOADS = ("Low load", "Likely load", "High load", "Capacity", *TRIANGLE, "demand")
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1B2430"}
_LONGEST_CELL = 32_767


def _number_formats(results: Results) -> dict[str, str]:
    """By the name of a column. A unit is part of the format, so that the cell stays a number."""
    units = results.plan.problem.units
    sign = _literal(currency_prefix(units))
    plans = [results.plan, results.today_plan, *(results.sweep.plans if results.sweep else ())]
    whole = units.currency and not decimals(plan.cost.total for plan in plans if plan)
    formats = _NUMBER_FORMATS | dict.fromkeys(_TOTALS, f"{sign}#,##0{'' if whole else '.00'}")
    formats |= dict.fromkeys(_PRICES, f"{sign}#,##0.00") | {shops.PER_UNIT: f"{sign}#,##0.00##"}
    if units.currency:
        days = [f"{whose}_cost{kind}" for whose in ("today", "proposed") for kind in ("", "_expected")]
        rates = [
            each.label
            for record in (Depot, Vehicle)
            for each in columns_of(record)
            if each.unit.startswith(MONEY)
        ]
        formats = dict.fromkeys(rates, f"{sign}#,##0.00##") | formats
        formats |= dict.fromkeys([*days, "calm_total", "peak_total"], f"{sign}#,##0.00")
    if units.load:
        formats |= dict.fromkeys(_LOADS, f"General{_literal(f' {units.load}')}")
    return formats


def _literal(text: str) -> str:
    """Within quotes nothing is a format code, but for a quote itself."""
    return '\\"'.join(f'"{part}"' if part else "" for part in text.split('"'))


def workbook_bytes(results: Results) -> bytes:
    plan, out = results.plan, io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        book.set_properties({"title": "Distribution plan", "comments": "Made with Depotwise"})
        sheet = partial(_Sheet, book, _number_formats(results))
        _summary(sheet("Summary"), results)
        sheet("DCs").table(rows.depot_rows(plan))
        sheet("Routes").table(rows.route_rows(plan))
        sheet("Stops").table(rows.stop_rows(plan))
        if results.today_plan:
            sheet("Today").table(rows.route_rows(results.today_plan))
        if results.sweep:
            sheet("Sweep").table(sweep_rows(results.sweep))
        if results.history:
            sheet("Own days").table(results.own_days().rows())
        _assumptions(sheet("Assumptions"), results)
        if times.has_shifts(plan):
            sheet("Fleet" if fleet.owns_fleet(plan) else "Hours").table(
                fleet.fleet_rows(plan, results.today_plan)
            )
            sheet("Shifts").table(fleet.shift_rows(plan))
        if plan.carrier:
            sheet("Carrier").table(shops.carrier_rows(plan))
        sheet("Cost to serve").table(shops.to_serve_rows(plan))
    return out.getvalue()


class _Sheet:
    """A worksheet that is filled from the top down."""

    def __init__(self, book: Workbook, numbers: dict[str, str], name: str) -> None:
        self.numbers = numbers
        self.book, self.cells, self.row = book, book.add_worksheet(name), 0
        self.formats: dict[tuple[Any, ...], Any] = {}
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)

    def line(
        self, values: Sequence[object] = (), numbers: str | Sequence[str] = "General", **style: Any
    ) -> None:
        for column, value in enumerate(values):
            if isinstance(value, times.TimeOfDay):
                self.cells.write_number(self.row, column, value.days, self._format({"num_format": "[h]:mm"}))
            elif isinstance(value, str) and value:
                # The text format keeps 007 and =A1 as they are when the cell is edited, too.
                look = self._format({"num_format": "@" if len(value) < 256 else "General", **style})
                self._write_text(column, value[:_LONGEST_CELL], look)
            elif isinstance(value, str) or value is None:
                self.cells.write_blank(self.row, column, None, self._format(style))
            else:
                number = numbers if isinstance(numbers, str) else numbers[column]
                self.cells.write_number(
                    self.row, column, value, self._format({"num_format": number, **style})
                )
        self.row += 1

    def paragraph(self, text: str, last_column: int, **style: Any) -> None:
        """Text across the sheet's width, in a row as tall as it needs."""
        look = self._format({"text_wrap": True, "valign": "top", **style})
        self.cells.merge_range(self.row, 0, self.row, last_column, "", look)
        self._write_text(0, text[:_LONGEST_CELL], look)
        self.cells.set_row(self.row, min(15 * (1 + len(text) // 95), 400))
        self.row += 1

    def header(self, names: Sequence[str], texts: Sequence[bool]) -> None:
        for column, (name, is_text) in enumerate(zip(names, texts, strict=True)):
            self._write_text(column, name, self._format({**_HEADER, "align": "left" if is_text else "right"}))
        self.row += 1

    def table(self, records: Iterable[Row]) -> None:
        if not (table := list(records)):
            self.line(["None in this plan."])
            return
        names = list(table[0])
        self.header(names, [True] * len(names))
        numbers = [self.numbers.get(name, "General") for name in names]
        for record in table:
            self.line(list(record.values()), numbers)
        for column, name in enumerate(names):
            unit = sum(map(len, numbers[column].split('"')[1::2]))
            widest = max(len(name) + 2, *(_width(each[name]) + unit for each in table))
            self.cells.set_column(column, column, min(widest + 2, 60))
        self.cells.freeze_panes(1, 0)
        self.cells.repeat_rows(0)
        self.cells.autofilter(0, 0, len(table), len(names) - 1)

    def _write_text(self, column: int, text: str, look: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would take this for its own rich-text XML; in several runs it is escaped.
            self.cells.write_rich_string(self.row, column, text[0], text[1], text[2:], look)
        else:
            self.cells.write_string(self.row, column, text, look)

    def _format(self, style: dict[str, Any]) -> Any:
        key = tuple(style.items())
        if key not in self.formats:
            self.formats[key] = self.book.add_format(style)
        return self.formats[key]


def _width(value: object) -> int:
    return len(f"{value:,.2f}" if isinstance(value, float) else str(value or ""))


def _summary(sheet: _Sheet, results: Results) -> None:
    plan, today = results.plan, results.today
    sheet.cells.hide_gridlines(2)
    sheet.cells.set_column(0, 0, 44)
    sheet.cells.set_column(1, 3, 18 + len(plan.problem.units.currency))
    sheet.line(["Distribution plan"], bold=True, font_size=16)
    about_today = [f"Current status: {today.label}." if today.plan else "", today.reason] if today else []
    distances = f"Distances: {plan.problem.distance_label}."
    verdicts = wording.saving_sentence(plan, today), wording.firmness_sentence(plan, today)
    means = fleet.sentence(plan, results.today_plan), shops.carrier_sentence(plan), *results.leading_warnings
    for text in (
        *verdicts,
        *means,
        *about_today,
        wording.period_sentence(plan),
        distances,
        wording.bound_sentence(plan),
    ):
        if text:
            sheet.paragraph(text, 3)
    sheet.line()
    _costs(sheet, results)
    sheet.line()
    plans = {name: each for name, each in (("Today", results.today_plan), ("Proposed", plan)) if each}
    _networks(sheet, plans)
    for name, each in plans.items():
        if each.violations:
            sheet.line()
            sheet.line([f"{name}: rules that are broken"], bold=True, font_color="#B3261E")
        for violation in each.violations:
            sheet.paragraph(violation.message, 3)


def _costs(sheet: _Sheet, results: Results) -> None:
    *parts, total = rows.cost_rows(results.plan, results.today_plan)
    money = sheet.numbers["total"]
    sheet.header(list(total), [name == "Cost" for name in total])
    for part in parts:
        sheet.line(list(part.values()), money)
    sheet.line(list(total.values()), money, bold=True, top=1)
    if saved := saving(results.today, results.plan):
        sheet.line(["Saving as a share of today's cost", None, None, saved.share], _SHARE)
    for source, value in wording.saving_split(results.plan, results.today):
        sheet.line([source, None, None, value], money)


def _networks(sheet: _Sheet, plans: dict[str, Plan]) -> None:
    sheet.header(["Network", *plans], [True] + [False] * len(plans))
    sheet.line(["Number of DCs", *(len(plan.depots) for plan in plans.values())])
    sheet.line(["Number of routes", *(len(plan.routes) for plan in plans.values())])
    if fleet.owns_fleet(plans["Proposed"]):
        sheet.line([fleet.FLEET, *(len(plan.shifts) for plan in plans.values())])
    if plans["Proposed"].problem.timed:
        sheet.line([fleet.HOURS, *map(fleet.hours, plans.values())], _DECIMAL)
    if any(plan.carrier for plan in plans.values()):
        sheet.line(["Retailers by carrier", *(len(shops.carrier_shops(plan)) for plan in plans.values())])
    if any(plan.runs_out_daily for plan in plans.values()):
        sheet.line([wording.RUN_OUTS_A_DAY, *(plan.run_outs_a_day for plan in plans.values())], _DECIMAL)
    else:
        sheet.line([wording.RUN_OUT_CHANCE, *(plan.run_out_chance for plan in plans.values())], _SHARE)
    for delay in delays_in(plans["Proposed"].problem):
        sheet.line([delay.daily, *map(delay.of, plans.values())], _DECIMAL)


def _assumptions(sheet: _Sheet, results: Results) -> None:
    sheet.cells.set_column(0, 0, 52)
    sheet.cells.set_column(1, 9, 14)
    sheet.header(["Assumption", "Value", "", "", "", ""], [True] * 6)
    for row in wording.assumptions(results.plan):
        sheet.line(row)
    sheet.line()
    vehicles = results.plan.problem.vehicles
    figures = [
        each for each in columns_of(Vehicle) if each.numeric and (each.shown or each.used_by(vehicles))
    ]
    sheet.header(["Vehicle", *(column.label for column in figures)], [True] + [False] * len(figures))
    # A vehicle's fixed cost is for one round, so it keeps its cents.
    formats = sheet.numbers | {
        "Fixed cost": sheet.numbers[shops.PRICE] if results.plan.problem.units.currency else "General"
    }
    numbers = ["General", *(formats.get(column.label, "General") for column in figures)]
    for each in vehicles:
        sheet.line([each.id, *(rows.figure(column, each) for column in figures)], numbers)
    sheet.line()
    plan = results.plan
    rules = [
        f"{shops.TO_SERVE}: {to_serve.RULE}",
        fleet.caveat(plan, results.today) if times.has_shifts(plan) else "",
        times.midnight_note(plan),
        f"Carrier: {shops.COMPARISON}" if plan.carrier else "",
    ]
    for note in filter(None, (*results.all_notes, *rules)):
        sheet.paragraph(note, 5)
