"""Files, DataFrames and examples to a `Case`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from depotwise.assets import asset_path
from depotwise.errors import InputError
from depotwise.inputs.assembly import build_case
from depotwise.inputs.benchmark import is_benchmark, read_benchmark
from depotwise.inputs.canonical import readings_of
from depotwise.inputs.files.source import Source, Upload, is_file
from depotwise.inputs.files.workbook import Workbook, open_file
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
    if retailers is None:
        raise InputError("No retailers are given. Give a path or a DataFrame.")
    chosen = dict.fromkeys(KINDS, ReadOptions()) | dict(options or {})
    first: Any = open_file(retailers) if is_file(retailers) else retailers
    given = zip(KINDS, (first, depots, vehicles, current, matrix), strict=True)
    sources = {kind: source for kind, source in given if source is not None}
    notes, readings = [], {}
    if benchmark := benchmark_in(first):
        del sources["retailers"]
        if not sources and roads is None and detour == 1:
            return benchmark
        readings = readings_of(benchmark.problem)
    for kind in tables_in(first, chosen):
        if kind not in sources and (kind != "matrix" or (roads is None and detour == 1)):
            sources[kind] = first
            notes.append(f"{first.name}: the {kind} table was read from a sheet of its own.")
    readings |= {kind: read_table(source, kind, chosen[kind]) for kind, source in sources.items()}
    skip = chosen["current" if "current" in sources else "retailers"].skip_bad_rows
    case = build_case(readings, roads=roads, detour=detour, skip_bad_rows=skip, base=benchmark)
    return replace(case, notes=(*notes, *case.notes))


def benchmark_in(source: object) -> Case | None:
    return Case(read_benchmark(source)) if isinstance(source, Upload) and is_benchmark(source) else None


def tables_in(source: object, options: Mapping[str, ReadOptions]) -> list[str]:
    """The other tables that the retailers' file holds, if it is a workbook."""
    if not isinstance(source, Workbook) or len(source.all_names) == 1:
        return []
    sheets = {kind: each.sheet for kind, each in options.items()}
    own = sheets.get("retailers")
    return [kind for kind in KINDS[1:] if sheets.get(kind) or set(sheets_of(source, kind)) - {own}]


def load_example(name: str) -> Case:
    if name not in EXAMPLES:
        raise InputError(f"There is no example called {name}. Use {' or '.join(EXAMPLES)}.")
    if name == "ardakan":
        case = load_case(*(asset_path("ardakan", f"{kind}.csv") for kind in KINDS[:3]))
        return Case(case.problem, vehicle_cost="per-vehicle")
    from depotwise.studies.random_problems import paper_problem

    return Case(paper_problem(30 if name == "paper-30" else 100))
