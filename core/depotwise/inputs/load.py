"""Files, DataFrames and examples to a `Case`."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from depotwise.assets import asset_path
from depotwise.errors import InputError
from depotwise.inputs.assembly import build_case, with_demand
from depotwise.inputs.benchmark import is_benchmark, read_benchmark
from depotwise.inputs.canonical import readings_of
from depotwise.inputs.files.geojson import is_geojson
from depotwise.inputs.files.source import Source, Upload, is_file
from depotwise.inputs.files.workbook import Workbook, open_file
from depotwise.inputs.options import READABLE, ReadOptions
from depotwise.inputs.other_sheets import OtherSheets, find_other_sheets, open_demand
from depotwise.inputs.reader import interpret, open_table, read_table
from depotwise.inputs.shapes.demand_table import for_demand, for_places, known_in
from depotwise.inputs.tables.reading import Reading
from depotwise.inputs.usual_times import NO_TIMES, UsualTimes, with_usual_times
from depotwise.model.case import INVENTED, Case
from depotwise.model.schema import KINDS
from depotwise.studies.together import together_note

EXAMPLES = {
    "ardakan": "Ardakan: 20 grocery retailers",
    "chain": "An invented chain: 150 shops",
    "paper-30": "The paper's random test: 30 retailers",
    "paper-100": "The paper's random test: 100 retailers",
}


def load_case(
    retailers: Source,
    depots: "Source | None" = None,
    vehicles: "Source | None" = None,
    *,
    demand: "Source | None" = None,
    current: "Source | None" = None,
    matrix: "Source | None" = None,
    roads: str | Path | Upload | None = None,
    detour: float = 1.0,
    options: Mapping[str, ReadOptions] | None = None,
    times: UsualTimes = NO_TIMES,
) -> Case:
    """`retailers` may also be a benchmark file, or a workbook with a sheet for each table."""
    if retailers is None:
        raise InputError("No retailers are given. Give a path or a DataFrame.")
    chosen = dict.fromkeys(READABLE, ReadOptions()) | dict(options or {})
    first: Any = open_file(retailers) if is_file(retailers) else retailers
    given = zip(READABLE[1:], (depots, vehicles, current, matrix, demand), strict=True)
    sources = {kind: source for kind, source in given if source is not None}
    if benchmark := benchmark_in(first):
        if demand is not None:
            raise InputError(f"{first.name} is a benchmark, with demands of its own. Give no other.")
        if not sources and roads is None and detour == 1:
            return with_usual_times(benchmark, times)
        readings, sheets = readings_of(benchmark.problem), OtherSheets()
    else:
        settled = [*sources, *["matrix"] * (roads is not None or detour != 1)]
        readings, sheets = _read_retailers(first, demand, chosen, settled)
    for kind in KINDS[1:]:
        if kind in sources:
            readings[kind] = read_table(sources[kind], kind, chosen[kind])
        elif kind in sheets.found:
            readings[kind] = read_table(first, kind, sheets.options_for(kind, chosen[kind]))
    notes = [
        f"{first.name}: the {kind} table was read from a sheet of its own."
        for kind in KINDS
        if kind in sheets.found
    ]
    skip = chosen["current" if "current" in readings else "retailers"].skip_bad_rows
    case = build_case(readings, roads=roads, detour=detour, skip_bad_rows=skip, base=benchmark, times=times)
    return sheets.noted_in(replace(case, notes=(*notes, *case.notes)), readings.values())


def read_retailers(source: Source, demand: "Source | None", options: Mapping[str, ReadOptions]) -> Reading:
    """The retailers alone, with their demand wherever it is."""
    first = open_file(source) if is_file(source) else source
    readings, sheets = _read_retailers(first, demand, options, [*KINDS, *["demand"] * (demand is not None)])
    reading = with_demand(readings)["retailers"]
    return replace(reading, notes=(*reading.notes, *sheets.remarks(readings.values())[0]))


def _read_retailers(
    first: Any, demand: "Source | None", options: Mapping[str, ReadOptions], settled: list[str]
) -> tuple[dict[str, Reading], OtherSheets]:
    """The retailers and any table of their demand, and the sheets of the tables that are not `settled`."""
    own, of_demand = options["retailers"], for_demand(options["demand"], options["retailers"])
    apart = demand is not None or (of_demand.sheet is not None and isinstance(first, Workbook))
    places = open_table(first, "retailers", for_places(own) if apart else own)
    sheets = find_other_sheets(first, places, options, settled)
    if demand is None and (apart or "demand" in sheets.found):
        demand, of_demand = first, sheets.options_for("demand", of_demand)
        places = open_table(first, "retailers", for_places(own))
    elif demand is None:
        return {"retailers": interpret(places)}, sheets
    readings = {"retailers": interpret(places)}
    return readings | {"demand": interpret(open_demand(demand, of_demand, known_in(places)))}, sheets


def benchmark_in(source: object) -> Case | None:
    if isinstance(source, Upload) and is_benchmark(source) and not is_geojson(source):
        return Case(read_benchmark(source))
    return None


def load_example(name: str) -> Case:
    if name not in EXAMPLES:
        raise InputError(f"There is no example called {name}. Use {' or '.join(EXAMPLES)}.")
    if name == "ardakan":
        case = load_case(*(asset_path("ardakan", f"{kind}.csv") for kind in KINDS[:3]))
        return Case(case.problem, vehicle_cost="per-vehicle")
    if name == "chain":
        return _chain()
    from depotwise.studies.random_problems import paper_problem

    return Case(paper_problem(30 if name == "paper-30" else 100))


@cache
def _chain() -> Case:
    """Read from its workbook like any upload, with the two settings that a workbook cannot hold."""
    from depotwise.studies.chain.workbook import DELIVERY_DAYS, chain_workbook

    named = {"retailers": ReadOptions(sheet="Shops"), "demand": ReadOptions(sheet="Orders")}  # For speed.
    case = load_case(Upload("chain.xlsx", chain_workbook()), options=named)
    assert case.history is not None
    notes = INVENTED, together_note(case.history)
    return replace(case, notes=notes, vehicle_cost="per-shift", rounds=DELIVERY_DAYS)
