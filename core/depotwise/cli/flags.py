"""The flags that several commands share. None means "not given", so a scenario's own value can stand."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated

from typer import Argument, Option

from depotwise.model.settings import Effort, Method, VehicleCost

_input = partial(Option, rich_help_panel="Inputs", metavar="FILE")
_reading = partial(Option, rich_help_panel="Reading files (TABLE: picks one table, as in depots:comma)")
_unit = partial(
    Option,
    rich_help_panel="Units (labels only: nothing is converted)",
    metavar="TEXT",
    show_default="from the headers",
)
rule = partial(Option, rich_help_panel="Thresholds, costs and rules")
solver = partial(Option, rich_help_panel="Solver")
output = partial(Option, rich_help_panel="Outputs (- is standard output)", metavar="FILE")

DemandFile = Annotated[str | None, _input(help="The demand, if it is not in the table of places.")]


@dataclass(frozen=True)
class InputFlags:
    retailers: Annotated[
        str | None,
        Argument(metavar="RETAILERS", help="A table of retailers, a workbook or a benchmark file."),
    ] = None
    example: Annotated[str | None, _input(metavar="NAME", help="ardakan, chain, paper-30 or paper-100.")] = (
        None
    )
    scenario: Annotated[str | None, _input(help="Reopen a saved scenario.")] = None
    demand: DemandFile = None
    depots: Annotated[str | None, _input(help="Candidate sites. Suggested if left out.")] = None
    vehicles: Annotated[str | None, _input(help="Vehicle types. Suggested if left out.")] = None
    current: Annotated[str | None, _input(help="Today's routes, to measure the saving against.")] = None
    matrix: Annotated[str | None, _input(help="Your own distances, long or square.")] = None
    roads: Annotated[
        str | None,
        _input(help="An OpenStreetMap extract (.osm.pbf, .osm, .osm.gz or .osm.bz2), for real roads."),
    ] = None
    detour: Annotated[float | None, _input(metavar="FACTOR", help="Multiply straight lines, say by 1.3.")] = (
        None
    )
    speed_kmh: Annotated[
        float | None, _input(metavar="KM/H", help="The mean speed of vehicles that have none.")
    ] = None
    service_min: Annotated[
        float | None, _input(metavar="MINUTES", help="The time at a stop, for retailers that have none.")
    ] = None
    shift_hours: Annotated[
        float | None, _input(metavar="HOURS", help="The longest working day of vehicles that have none.")
    ] = None
    currency: Annotated[str | None, _unit(help="Such as € or CHF.")] = None
    load_unit: Annotated[str | None, _unit(help="Of demands and capacities, such as kg.")] = None
    period: Annotated[str | None, _unit(help="The period that DC costs cover, such as year.")] = None
    open_sites: Annotated[
        list[str] | None, rule("--open", metavar="ID", help="Force a DC open. Repeatable.")
    ] = None
    closed_sites: Annotated[
        list[str] | None, rule("--close", metavar="ID", help="Rule a DC out. Repeatable.")
    ] = None

    @property
    def tables(self) -> dict[str, str]:
        """The files given beside the retailers, by the name of their flag."""
        names = ("demand", "depots", "vehicles", "current", "matrix", "roads")
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}

    @property
    def files(self) -> list[str]:
        return [name for name in (self.retailers, self.scenario, *self.tables.values()) if name]


@dataclass(frozen=True)
class ReaderFlags:
    column: Annotated[
        list[str] | None, _reading(metavar="FIELD=HEADER", help="Which column holds a field. Repeatable.")
    ] = None
    sheet: Annotated[list[str] | None, _reading(metavar="NAME", help="The sheet of a workbook.")] = None
    encoding: Annotated[list[str] | None, _reading(metavar="NAME", help="Such as utf-8 or cp1256.")] = None
    decimal: Annotated[list[str] | None, _reading(metavar="MARK", help="point or comma.")] = None
    times: Annotated[
        list[str] | None,
        _reading(
            metavar="FORM", help="Times as plain numbers: clock (830), hours, minutes, seconds or days."
        ),
    ] = None
    coordinate_order: Annotated[
        list[str] | None, _reading(metavar="ORDER", help="lat-lon, lon-lat, swap or planar.")
    ] = None
    spread: Annotated[
        float | None, _reading(metavar="PERCENT", help="Widen a single demand by this much either way.")
    ] = None
    demand_each: Annotated[
        float | None, _reading(metavar="N", help="The same demand for every stop, for places without one.")
    ] = None
    repeats: Annotated[
        list[str] | None,
        _reading(metavar="HOW", help="Rows with one id: add them up, or keep them separate."),
    ] = None
    day: Annotated[
        str | None,
        _reading(metavar="DATE", help="Plan one day of a delivery log: a date, typical or busiest."),
    ] = None
    depot_row: Annotated[
        str | None, _reading(metavar="ROLE", help="A depot's row among the retailers is a dc, or a retailer.")
    ] = None
    skip_bad_rows: Annotated[
        bool, _reading("--skip-bad-rows", help="Go on without the rows that cannot be read.")
    ] = False
    geocode: Annotated[
        str | None, _reading(metavar="URL", help="Send addresses that lack coordinates to this Nominatim.")
    ] = None


@dataclass(frozen=True)
class SettingFlags:
    """Each field is one of `Settings`."""

    vehicle_cost: Annotated[
        VehicleCost | None,
        rule(
            metavar="KIND",
            help="per-trip pays a vehicle for every route, per-shift for every working day, per-vehicle once "
            "at each DC.",
            show_default="per-trip, or the example's own",
        ),
    ] = None
    rounds: Annotated[
        float | None,
        rule(
            metavar="N",
            help="Delivery rounds in the period that DC costs cover.",
            show_default="1, or the example's own",
        ),
    ] = None
    min_depots: Annotated[int | None, rule(metavar="N", help="The least number of DCs.")] = None
    max_depots: Annotated[int | None, rule(metavar="N", help="The most number of DCs.")] = None
    together: Annotated[
        float | None,
        rule(
            metavar="0..1",
            help="The share of days on which all retailers are high or low together.",
            show_default="0",
        ),
    ] = None
    carrier_cost: Annotated[
        float | None,
        rule(metavar="N", help="A carrier's price for one round, for retailers without one of their own."),
    ] = None
    split_large: Annotated[
        bool | None, rule("--split-large", help="Serve a retailer that fits no vehicle in several visits.")
    ] = None
    method: Annotated[
        Method | None,
        solver(metavar="NAME", help="search, gcm (the paper's) or milp (exact).", show_default="search"),
    ] = None
    effort: Annotated[
        Effort | None,
        solver(metavar="LEVEL", help="quick, normal or thorough; repeatable results.", show_default="normal"),
    ] = None
    seconds: Annotated[float | None, solver(metavar="S", help="Solve by the clock instead.")] = None
    seed: Annotated[int | None, solver(metavar="N", help="The random seed.", show_default="0")] = None
    threads: Annotated[int | None, solver(metavar="N", help="Cores to use.", show_default="all")] = None


Workbook = Annotated[str | None, output(help="An Excel workbook.")]
SaveScenario = Annotated[str | None, output(help="Inputs, settings and results, to reopen later.")]
