"""Reading our own JSON files: the version check, and fields that must have the right type."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from depotwise.errors import InputError


class DamageError(ValueError):
    """A stored value is not what its format promises."""


def open_document(data: str | bytes, name: str, kind: str, newest: int) -> dict[str, Any]:
    """Parse a plan or scenario file, and refuse one of another kind or of a newer format."""
    remedy = f"Choose a {kind} file that Depotwise saved."
    if not data.strip():
        raise InputError(f"{name} is empty. {remedy}")
    try:
        document = json.loads(data.removeprefix("\ufeff") if isinstance(data, str) else data)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(
            f"{name} is not a {kind} file, or it is damaged or cut short{where}. {remedy}"
        ) from error
    if not isinstance(document, dict) or type(document.get("format")) is not int or document["format"] < 1:
        raise InputError(f"{name} is not a {kind} file: it has no format number. {remedy}")
    if (found := document.get("kind", "plan")) != kind:
        other = f", but a {found} file" if found in ("plan", "scenario") else ""
        raise InputError(f"{name} is not a {kind} file{other}. {remedy}")
    if document["format"] > newest:
        raise InputError(
            f"{name} was saved by a newer Depotwise: it has format {document['format']}, and this version "
            f"reads up to format {newest}. Update Depotwise to open it."
        )
    return document


@contextmanager
def reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, OverflowError) as error:
        raise InputError(
            f"{name} is damaged: {str(error).rstrip('.')}. Open an earlier copy, or save it again."
        ) from error


def field(record: object, key: str, *types: type) -> Any:
    """`record[key]`, which must be of one of the JSON types. Whole numbers pass as floats."""
    value = record.get(key) if isinstance(record, dict) else None
    if type(value) is int and float in types and int not in types:
        return float(value)
    if type(value) not in types:
        raise DamageError(f'"{key}" is missing or holds the wrong kind of value')
    if isinstance(value, str):
        value.encode()  # JSON can spell half a character, which no page or file could show.
    return value


def texts(record: object, key: str) -> tuple[str, ...]:
    return tuple(field({key: value}, key, str) for value in field(record, key, list))


def pick(record: object, key: str, shelf: Sequence[Any]) -> Any:
    """The item of `shelf` whose number is in `record[key]`."""
    if not 0 <= (number := field(record, key, int)) < len(shelf):
        raise DamageError(f'"{key}" points to a part of the file that is missing')
    return shelf[number]
