"""Files, DataFrames and examples to a `Case`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from depotwise.assets import asset_path
from depotwise.errors import InputError
from depotwise.inputs.assembly import build_case
from depotwise.inputs.benchmark import is_benchmark, read_benchmark
from depotwise.inputs.canonical import readings_of
from depotwise.inputs.files.source import Source, Upload, fetch, is_file
from depotwise.inputs.files.workbook import Workbook, is_workbook
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.reader import read_table
from depotwise.inputs.tables.sheets import sheets_of
from depotwise.model.case import Case
from depotwise.model.schema import KINDS

EXAMPLES = {
    "ardakan": "Ardakan: 20 grocery retailers",
    "paper-30": "The paper's random test: 30 retailers",
    "paper-100": "The paper's random test: 100 retailers",
}


def load_case(
    retailers: Source,
    depots: "Source | None" = None,
    vehicles: "Source | None" = None,
    *,
    current: "Source | None" = None,
    matrix: "Source | None" = None,
    roads: str | Path | Upload | None = None,
    detour: float = 1.0,
    options: Mapping[str, ReadOptions] | None = None,
) -> Case:
    """`retailers` may also be a benchmark file, or a workbook with a sheet for each table."""
    chosen = {kind: (options or {}).get(kind, ReadOptions()) for kind in KINDS}
    given = zip(KINDS, (retailers, depots, vehicles, current, matrix), strict=True)
    sources: dict[str, Source | Workbook] = {kind: source for kind, source in given if source is not None}
    benchmark, notes = None, []
    if is_file(retailers):
        sources["retailers"] = upload = fetch(retailers)
        if is_benchmark(upload):
            benchmark = Case(read_benchmark(upload))
            del sources["retailers"]
        elif is_workbook(upload):
            book = Workbook(upload)
            sheets = [kind for kind in tables_in(book, chosen) if kind not in sources]
            sheets = [kind for kind in sheets if kind != "matrix" or (roads is None and detour == 1)]
            sources |= dict.fromkeys(["retailers", *sheets], book)
            notes = [f"{upload.name}: the {kind} table was read from a sheet of its own." for kind in sheets]
    elif retailers is None:
        raise InputError("No retailers are given. Give a path or a DataFrame.")
    readings = readings_of(benchmark.problem) if benchmark else {}
    readings |= {kind: read_table(source, kind, chosen[kind]) for kind, source in sources.items()}
    if benchmark and not sources and roads is None and detour == 1:
        return benchmark
    skip = chosen["current" if "current" in sources else "retailers"].skip_bad_rows
    case = build_case(readings, roads=roads, detour=detour, skip_bad_rows=skip, base=benchmark)
    return replace(case, notes=(*notes, *case.notes))


def tables_in(book: Workbook, options: Mapping[str, ReadOptions]) -> list[str]:
    """The tables that a retailers' workbook also holds."""
    if len(book.all_names) == 1:
        return []
    own = options.get("retailers", ReadOptions()).sheet
    return [
        kind
        for kind in KINDS[1:]
        if options.get(kind, ReadOptions()).sheet or set(sheets_of(book, kind)) - {own}
    ]


def load_example(name: str) -> Case:
    if name not in EXAMPLES:
        raise InputError(f"There is no example called {name}. Use {' or '.join(EXAMPLES)}.")
    if name == "ardakan":
        case = load_case(*(asset_path("ardakan", f"{kind}.csv") for kind in KINDS[:3]))
        return Case(case.problem, vehicle_cost="per-vehicle")
    from depotwise.studies.random_problems import paper_problem

    return Case(paper_problem(30 if name == "paper-30" else 100))
