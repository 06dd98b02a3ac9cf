"""A problem as canonical CSV files, for the command line and for the checker."""

import csv
import math
from pathlib import Path

from benchmarks.checker import tables_in
from depotwise.inputs.canonical import reading_of
from depotwise.model.clock import clock_text
from depotwise.model.problem import Problem


def write_tables(problem: Problem, folder: Path) -> list[Path]:
    for path in tables_in(folder):
        columns = reading_of(problem, path.stem).values
        cells = [[_cell(name, value) for value in values] for name, values in columns.items()]
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([columns, *zip(*cells, strict=True)])
    return tables_in(folder)


def _cell(name: str, value: object) -> object:
    if value is None or value is False or value == math.inf:
        return ""
    return clock_text(value) if name in ("opens", "closes") and isinstance(value, int | float) else value
