"""A dataclass as a JSON object and back. Its fields decide what is stored; a missing one is its default."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar, get_type_hints

import msgspec

Row = dict[str, Any]
Record = TypeVar("Record")


class Stored(msgspec.Struct, forbid_unknown_fields=True):
    """A part of the file's own layout."""


def to_row(record: Any) -> Row:
    """JSON has no infinity, so no limit is null."""
    values = {each.name: getattr(record, each.name) for each in fields(record)}
    return {name: None if value == math.inf else value for name, value in values.items()}


def from_rows(kind: type[Record], rows: Iterable[Row]) -> tuple[Record, ...]:
    types, records = get_type_hints(kind), []
    for number, row in enumerate(rows, 1):
        where = f"{kind.__name__.lower()} {number}"
        # To pass over a field would give other figures than those that were saved.
        if unknown := row.keys() - types.keys():
            raise ValueError(
                f'{where} has the unknown field "{min(unknown)}", perhaps from a newer Depotwise'
            )
        figures = {name: value for name, value in row.items() if types[name] is float}
        limits = {name: math.inf for name, value in figures.items() if value is None}
        # Whole numbers stay whole, so that a reopened plan exports to the same bytes.
        whole = {name: value for name, value in figures.items() if type(value) is int}
        try:
            record: Any = msgspec.convert(row | limits, kind)
            records.append(replace(record, **whole) if whole else record)
        except msgspec.ValidationError as error:
            raise ValueError(f"{str(error).rstrip('.')} ({where})") from error
    return tuple(records)


def pick(numbered: Sequence[Record], number: int) -> Record:
    if not 0 <= number < len(numbered):
        raise ValueError("it points to a part of the file that is missing")
    return numbered[number]
