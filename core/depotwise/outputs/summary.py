"""A plan in a screenful of plain text, for terminals."""

import re
from collections.abc import Sequence
from itertools import accumulate

from rich.cells import cell_len

from depotwise.costing.fullness import filled_by
from depotwise.errors import name_some
from depotwise.model.plan import Plan
from depotwise.outputs import fleet, shops, times, wording
from depotwise.outputs.bundle import Results
from depotwise.outputs.rows import Row, as_texts, cost_texts, figure_columns
from depotwise.studies.delays import punctuality_sentence

MOST_ROWS = 20
_STOPS_WIDTH = 64
# Control characters in a name could recolour the terminal, move its cursor or reverse a line of figures.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def summary_text(
    results: Results, how_to_limit_shifts: str = "with shift_hours in load()", rounds_name: str = "rounds"
) -> str:
    plan = results.plan
    warnings = (
        wording.provisional_sentence(plan, results.today_plan),
        wording.rounds_warning(plan.problem, plan.settings, rounds_name),
        times.long_day_warning(plan, results.today_plan, how_to_limit_shifts),
    )
    sections = [
        _headline(results),
        [f"Warning: {warning}" for warning in warnings if warning],
        _costs(results),
        _today(results),
        _depots(plan),
        _fleet(results),
        _routes(plan),
        _carrier(plan),
        *_own_days(results),
        _broken("The proposal breaks these rules:", plan),
    ]
    return "\n\n".join("\n".join(map(_printable, lines)) for lines in sections if lines) + "\n"


def _headline(results: Results) -> list[str]:
    plan, settings = results.plan, results.plan.settings
    rounds = f", {wording.quantity(settings.rounds)} rounds" if settings.rounds != 1 else ""
    together = f", {wording.percent(settings.together)} of days in step" if settings.together else ""
    fee = settings.carrier_cost
    price = "" if fee is None else f", carrier at {wording.money(fee, plan.problem.units)}"
    total = wording.total(plan, results.today_plan) + wording.per_period(plan)
    depots = f" ({name_some(plan.depot_ids)})" if plan.depots else ""
    lines = [
        f"Total cost {total} with {wording.counted(len(plan.depots), 'DC')}"
        f"{depots} and {wording.counted(len(plan.routes), 'route')}.",
        wording.saving_sentence(plan, results.today),
        wording.firmness_sentence(plan, results.today),
        fleet.sentence(plan, results.today_plan),
        shops.carrier_sentence(plan),
        f"{wording.RUN_OUTS_A_DAY}, on average: {plan.run_outs_a_day:,.1f}."
        if plan.runs_out_daily
        else f"Chance that some route runs out on a delivery day: {wording.chance(plan.run_out_chance)}.",
        punctuality_sentence(plan, results.today_plan),
        wording.bound_sentence(plan),
        f"Cr* {settings.cr_vehicle:g}, Cr** {settings.cr_depot:g}, {settings.vehicle_cost} costs"
        f"{rounds}{together}{price}. Distances: {plan.problem.distance_label}.",
    ]
    return list(filter(None, lines))


def _costs(results: Results) -> list[str]:
    rows = cost_texts(results.plan, results.today_plan)
    first, *others = rows[0]
    return _table(
        [first + wording.per_period(results.plan), *others], [list(row.values()) for row in rows], "<>>>"
    )


def _today(results: Results) -> list[str]:
    if (today := results.today) is None:
        return []
    if today.plan is None:
        return [f"No comparison with today. {today.reason}"]
    lines = [f"Current status: {today.label}."]
    split = wording.saving_split_texts(results.plan, today)
    lines += [f"  Saving from {source[0].lower()}{source[1:]}: {saved}" for source, saved in split]
    return lines + _broken("Today's routes break these rules:", today.plan)


def _depots(plan: Plan) -> list[str]:
    rows, served, units = [], shops.served_counts(plan), plan.problem.units
    for depot in plan.depots:
        site = plan.site(depot.id)
        counts = [f"{depot.route_count:,}", f"{served[depot.id]:,}"]
        stock = [
            wording.triangle(depot.load, units),
            wording.load(site.capacity, units),
            f"{depot.credibility:.2f}",
        ]
        rows.append([wording.named(site), *counts, *stock])
    return _table(
        ["DC", "Routes", "Retailers", "Load (low / likely / high)", "Capacity", "Cr"], rows, "<>>>>>"
    )


def _fleet(results: Results) -> list[str]:
    plan = results.plan
    rows = list(fleet.fleet_rows(plan, results.today_plan)) if times.has_shifts(plan) else []
    return [*_listed(rows, plan), fleet.caveat(plan, results.today)] if rows else []


def _routes(plan: Plan) -> list[str]:
    shifts, rows = times.shift_numbers(plan) if fleet.owns_fleet(plan) else {}, []
    for index, route in enumerate(plan.routes):
        row = {
            "Route": str(index + 1),
            "Shift": str(shifts.get(index, "")),
            "DC": route.depot,
            "Vehicle": route.vehicle,
            "Time": times.span(route.times.loads, route.times.returns) if route.times else "",
            wording.distance_unit(plan.problem): wording.distance(route.planned_km),
            "Filled by": filled_by(plan, route) if route.volume else "",
            "Cr": f"{route.credibility:.2f}",
            "Runs out": wording.chance(route.run_out_chance),
            "Stops": _first_stops(route.stops),
        }
        rows.append({name: text for name, text in row.items() if text})
    header = list(rows[0]) if rows else []
    alignments = "".join("<" if name in ("DC", "Vehicle", "Filled by", "Stops") else ">" for name in header)
    return _table(header, [list(row.values()) for row in rows], alignments)


def _carrier(plan: Plan) -> list[str]:
    if not plan.carrier:
        return []
    rows = list(shops.carrier_rows(plan, MOST_ROWS))
    return [*_listed(rows, plan), *_more(len(shops.carrier_shops(plan))), shops.COMPARISON]


def _own_days(results: Results) -> list[list[str]]:
    if results.history is None:
        return []
    own = results.own_days()
    averages, (header, *days) = own.averages(), own.days()
    title = f"Your {len(days):,} real days, skipping the retailers that ordered nothing:"
    return [
        [title, *aligned(averages, "<>>>>"), *filter(None, [own.skipped_sentence()])],
        [f"Day by day{' (today / proposed)' * bool(results.today_plan)}:", *_table(header, days, "<>>>>>")],
    ]


def _first_stops(stops: Sequence[str]) -> str:
    fitting = sum(width <= _STOPS_WIDTH for width in accumulate(cell_len(stop) + 2 for stop in stops))
    return name_some(stops, max(fitting, 1))


def _broken(title: str, plan: Plan) -> list[str]:
    lines = [f"  {violation.message}" for violation in plan.violations]
    return [title, *lines[:MOST_ROWS], *_more(len(lines))] if lines else []


def aligned(rows: Sequence[Sequence[str]], alignments: str) -> list[str]:
    """The lines of a plain table. `alignments` has a < or a > for each column."""
    shown = [[_printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*shown, strict=True)]
    return ["  ".join(map(_padded, row, widths, alignments)).rstrip() for row in shown]


def _table(header: Sequence[str], rows: Sequence[Sequence[str]], alignments: str) -> list[str]:
    return aligned([header, *rows[:MOST_ROWS]], alignments) + _more(len(rows)) if rows else []


def _listed(rows: Sequence[Row], plan: Plan) -> list[str]:
    figures = figure_columns(rows)
    alignments = "".join(">" if name in figures else "<" for name in rows[0])
    return _table(
        list(rows[0]), [list(row.values()) for row in as_texts(rows, plan.problem.units)], alignments
    )


def _padded(cell: str, width: int, alignment: str) -> str:
    gap = " " * (width - cell_len(cell))
    return cell + gap if alignment == "<" else gap + cell


def _more(count: int) -> list[str]:
    return [f"... and {count - MOST_ROWS:,} more, which the exports list."] if count > MOST_ROWS else []


def _printable(text: str) -> str:
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
