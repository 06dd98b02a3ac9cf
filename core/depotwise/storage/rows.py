"""A dataclass as a JSON object and back. Its fields decide what is stored; a missing one is its default."""

import math
from collections.abc import Callable, Sequence
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, TypeVar, get_type_hints

import msgspec

Row = dict[str, Any]
Record = TypeVar("Record")


def to_row(record: Any) -> Row:
    """JSON has no infinity, so no limit is null."""
    values = {each.name: getattr(record, each.name) for each in fields(record)}
    return {name: None if value == math.inf else value for name, value in values.items()}


def from_row(kind: type[Record], row: Any, **readers: Callable[[Any], object]) -> Record:
    """`readers` make the fields that are not stored as they are, such as a plan."""
    layout, figures = _layout(kind, frozenset(readers))  # type: ignore[arg-type]
    checked: Any = msgspec.convert(row, layout)
    values = {name: getattr(checked, name) for name in row}
    limits = {name: math.inf for name in figures if name in row and row[name] is None}
    return kind(**values | limits | {name: read(row[name]) for name, read in readers.items() if name in row})


def from_rows(kind: type[Record], rows: Any, **readers: Callable[[Any], object]) -> tuple[Record, ...]:
    records = []
    for number, row in enumerate(msgspec.convert(rows, list), 1):
        try:
            records.append(from_row(kind, row, **readers))
        except msgspec.ValidationError as error:
            raise ValueError(f"{error}, in {kind.__name__.strip('_').lower()} {number}") from error
    return tuple(records)


def pick(numbered: Sequence[Record], number: Any) -> Record:
    if type(number) is not int or not 0 <= number < len(numbered):
        raise ValueError("it points to a part of the file that is missing")
    return numbered[number]


@cache
def _layout(kind: Any, read_apart: frozenset[str]) -> tuple[type, list[str]]:
    """The type that checks a row, and the names of its figures."""
    types = get_type_hints(kind) | dict.fromkeys(read_apart, Any)
    figures = [name for name in types if types[name] is float]
    # Whole numbers stay whole, so that a reopened plan exports to the same bytes.
    types |= dict.fromkeys(figures, int | float | None)
    declared = [
        (
            each.name,
            types[each.name],
            msgspec.NODEFAULT if each.default is each.default_factory is MISSING else None,
        )
        for each in fields(kind)
    ]
    # To pass over an unknown field would give other figures than those that were saved.
    return msgspec.defstruct(kind.__name__, declared, kw_only=True, forbid_unknown_fields=True), figures
