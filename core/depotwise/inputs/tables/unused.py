"""Warnings about what a table's headers say and the plan does not heed."""

import re
from collections import defaultdict

from depotwise.errors import name_some
from depotwise.inputs.fields.times import holds_times, parse_windows
from depotwise.inputs.fields.words import mentions
from depotwise.inputs.files.grid import text_of
from depotwise.inputs.findings import Choice
from depotwise.inputs.tables.cells import Cells
from depotwise.inputs.tables.headers import field_of
from depotwise.inputs.tables.layout import Table
from depotwise.inputs.tables.offers import could_hold
from depotwise.inputs.tables.unplanned import UNPLANNED, Rule
from depotwise.inputs.tables.vocabulary import LONG_PERIODS, MULTIPLES, OTHER_RATES, UNRELATED
from depotwise.model.column import MONEY
from depotwise.model.schema import WINDOW


def warn_of_unused(cells: Cells) -> None:
    table = cells.table
    if table.kind in ("current", "matrix"):
        return
    used = {*cells.columns.fields.values(), *cells.columns.history, *cells.left_out}
    unused = [index for index in table.filled() if index not in used]
    _spare_rules(cells, _rules(cells, unused))
    for column in table.schema.plain:
        if column.unit == MONEY and cells.has(column.name):
            _scale(cells, column.name)
        elif column.unit and column.shown and not cells.has(column.name):
            _near_misses(cells, column.name, unused)


def _rules(cells: Cells, unused: list[int]) -> list[int]:
    """Gives the columns that state none."""
    table, rest, headers = cells.table, [], defaultdict(list)
    for index in unused:
        if rule := next((rule for rule in UNPLANNED if _states(cells, index, rule)), None):
            headers[rule.name, rule.consequence].append(table.headers[index])
        else:
            rest.append(index)
    if headers:
        rules = [f"{name} ({name_some(found)}), so {result}" for (name, result), found in headers.items()]
        cells.warn(
            f"Depotwise does not plan for {'. Nor for '.join(rules)}. "
            "Check the plan against these columns before you use it."
        )
    return rest


def _spare_rules(cells: Cells, unused: list[int]) -> None:
    """Columns that may state a rule that is planned for, but were not taken. One that is ignored is not."""
    table, told = cells.table, cells.options.columns
    columns = [each for each in table.schema.columns.values() if each.dispensable]
    for index in unused:
        header, sample = table.headers[index], table.sample(index)
        match = field_of(header, "retailers" if table.kind == "demand" else table.kind)
        if match and (match[0] in told or table.schema.columns[match[0]].kind == "time"):
            continue
        if "window" in table.schema.columns and holds_times(sample) and not cells.has("date"):
            alike = ["window"] if parse_windows(sample[0]) else list(WINDOW)
        else:
            alike = [each.name for each in columns if mentions(header[:200], each.words)]
            alike = alike[:1] if table.is_numeric(index) and not mentions(header, "date, id") else []
        if alike := [name for name in alike if told.get(name) != ""]:
            labels = [table.schema.columns[name].label for name in alike]
            choices = [
                Choice(f"Use as {label}", "column", f"{name}={header}")
                for name, label in zip(alike, labels, strict=True)
            ]
            cells.warn(f"{header} may be the column {' or '.join(labels)}, but was not used.", (), *choices)


def _states(cells: Cells, column: int, rule: Rule) -> bool:
    table = cells.table
    if ("retailers" if table.kind == "demand" else table.kind) not in rule.tables:
        return False
    # Beside a date, a time of day tells what happened, and is no rule.
    by_cells = bool(rule.cells) and not cells.has("date") and _mostly(table, column, rule.cells)
    return by_cells or mentions(table.headers[column][:200], rule.headers)


def _mostly(table: Table, column: int, pattern: str) -> bool:
    texts = [text_of(cell) for cell in table.sample(column)]
    return 2 * sum(bool(re.fullmatch(pattern, text, re.IGNORECASE)) for text in texts) > len(texts)


def _scale(cells: Cells, field: str) -> None:
    header = cells.header(field)
    if mentions(header, MULTIPLES):
        cells.warn(f"{header} was taken as it stands, not multiplied. Give all costs on one scale.")
    if cells.table.kind == "vehicles" and field == "fixed_cost" and mentions(header, LONG_PERIODS):
        cells.warn(f"{header} is paid in every delivery round. Divide it by the rounds in its period.")


def _near_misses(cells: Cells, field: str, unused: list[int]) -> None:
    """A cost or limit keeps its default, though a column of figures mentions it."""
    table, column = cells.table, cells.table.schema.columns[field]
    if field in cells.options.columns:
        return
    alike = [
        header
        for index in unused
        if mentions(header := table.headers[index], column.words)
        and not mentions(header, f"{UNRELATED}, {OTHER_RATES}")
        and could_hold(table, index, field)
    ]
    if alike:
        label = column.label.lower()
        choices = [Choice(f"Use {header}", "column", f"{field}={header}") for header in alike]
        cells.warn(f"{name_some(alike)} may be the {label}, but was not used.", (), *choices)
