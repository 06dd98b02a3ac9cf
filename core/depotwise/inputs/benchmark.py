"""The public location-routing formats: Prodhon's list of numbers, and Schneider's JSON."""

import json
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from depotwise.errors import InputError
from depotwise.inputs.files.decoding import decode
from depotwise.inputs.files.source import Upload, fetch
from depotwise.inputs.findings import quoted
from depotwise.model.distances import Distances
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle


def is_benchmark(upload: Upload) -> bool:
    """A `.dat` file counts only if it starts with a number on its own, since tables get that name too."""
    suffix = Path(upload.name).suffix.lower()
    if suffix != ".dat":
        return suffix == ".json"
    words = upload.data[:200].translate(None, b"\0\xff\xfe\xef\xbb\xbf").split()
    return bool(words) and words[0].isdigit()


def read_benchmark(path: str | Path | Upload) -> Problem:
    upload = fetch(path)
    text, _ = decode(upload, "retailers", None)
    try:
        return _from_json(text) if upload.name.lower().endswith(".json") else _from_numbers(text)
    except InputError as error:
        raise InputError(f"{upload.name}: {error}") from None


def _from_numbers(text: str) -> Problem:
    numbers = [
        _number(word, f"line {line}")
        for line, words in enumerate(text.splitlines(), 1)
        for word in words.partition("#")[0].split()
    ]
    if len(numbers) < 2 or not all(each >= 1 and each.is_integer() for each in numbers[:2]):
        raise InputError(
            "a benchmark starts with its numbers of customers and depots. Check the first lines."
        )
    customers, sites = map(int, numbers[:2])
    if len(numbers) != (needed := 5 + 3 * customers + 4 * sites):
        raise InputError(
            f"{customers:,} customers and {sites:,} depots need {needed:,} numbers, and the file has "
            f"{len(numbers):,}. Check that it is whole."
        )
    rest = iter(numbers[2:])
    sizes = (2 * sites, 2 * customers, 1, sites, customers, sites, 2)
    site_xy, customer_xy, (capacity,), limits, demands, costs, (route_cost, real) = (
        list(islice(rest, size)) for size in sizes
    )
    if real not in (0, 1):
        raise InputError(f"the last number is {real:g}. Use 1 for plain distances or 0 for rounded ones.")
    return _problem(
        zip(customer_xy[::2], customer_xy[1::2], demands, strict=True),
        zip(site_xy[::2], site_xy[1::2], limits, costs, strict=True),
        Vehicle("vehicle", capacity, route_cost),
        rounded=not real,
    )


def _from_json(text: str) -> Problem:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not valid JSON ({error}). Check that the file is whole.") from None
    if not (
        isinstance(data, dict) and all(isinstance(data.get(key), list) for key in ("customers", "depots"))
    ):
        raise InputError(
            "a JSON benchmark has the lists customers and depots, and this file does not. "
            "Give retailers as CSV or a workbook; open a saved scenario as a scenario."
        )
    capacity, route_cost = _fields(data, "the file", "vehicle_capacity", "vehicle_costs")
    return _problem(
        [_fields(each, f"customer {n}", "x", "y", "demand") for n, each in enumerate(data["customers"], 1)],
        [
            _fields(each, f"depot {n}", "x", "y", "capacity", "costs")
            for n, each in enumerate(data["depots"], 1)
        ],
        Vehicle("vehicle", capacity, route_cost),
        rounded=True,
    )


def _fields(record: object, where: str, *keys: str) -> list[float]:
    if not isinstance(record, dict) or not record.keys() >= set(keys):
        raise InputError(f"{where} needs {', '.join(keys)}. Add what is missing.")
    return [_number(str(record[key]), f"{key} of {where}") for key in keys]


def _number(word: str, where: str) -> float:
    try:
        return float(word)
    except ValueError:
        raise InputError(f"{where}: {quoted(word)} is not a number. Write it like 12.5.") from None


def _problem(
    customers: Iterable[Sequence[float]], sites: Iterable[Sequence[float]], vehicle: Vehicle, *, rounded: bool
) -> Problem:
    return Problem(
        tuple(Retailer(f"R{n}", x, y, each, each, each) for n, (x, y, each) in enumerate(customers, 1)),
        tuple(Depot(f"DC{n}", x, y, limit, cost) for n, (x, y, limit, cost) in enumerate(sites, 1)),
        (vehicle,),
        geographic=False,
        distances=Distances("rounded" if rounded else "straight"),
    )
