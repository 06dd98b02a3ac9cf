"""A speed, minutes a stop and a shift length that are given once, for all rows that have none."""

from collections.abc import Container
from dataclasses import dataclass, fields, replace
from numbers import Real
from typing import Any

from depotwise.errors import InputError
from depotwise.inputs.findings import count
from depotwise.model.case import Case
from depotwise.model.column import MAX_NUMBER, Column
from depotwise.model.problem import LIMITS, Problem
from depotwise.model.records import DEFAULT_KMH
from depotwise.model.schema import TABLES

Records = tuple[Any, ...]


@dataclass(frozen=True)
class UsualTimes:
    """Each field is a column of the retailers or of the vehicles."""

    speed_kmh: float | None = None
    service_min: float | None = None
    shift_hours: float | None = None

    def __post_init__(self) -> None:
        for _, column, value in self.given():
            if not (isinstance(value, Real) and value <= MAX_NUMBER and column.allows(value)):
                least = "above 0" if column.positive else "of 0 or more"
                raise InputError(f"{column.label} is {value}. Use a number {least}, in {column.unit}.")

    def given(self) -> list[tuple[str, Column, float]]:
        """Each value with its table and column."""
        return [
            (table, TABLES[table].columns[each.name], value)
            for each in fields(self)
            for table in LIMITS
            if (value := getattr(self, each.name)) is not None and each.name in TABLES[table].columns
        ]

    def fill(self, table: str, records: Records, stated: Container[str] = ()) -> tuple[Records, list[str]]:
        """The records, and notes. Those whose ids are `stated` have their default from the file."""
        notes, noun = [], LIMITS[table][1].removesuffix("s")
        for column, value in ((column, value) for own, column, value in self.given() if own == table):
            unset = (each.id for each in records if getattr(each, column.name) == column.default)
            empty = {name for name in unset if name not in stated}
            change = {column.name: float(value)}
            records = tuple(replace(each, **change) if each.id in empty else each for each in records)
            said = f"{column.label}: {value:g}" + f" {column.unit}" * (
                column.unit not in column.label.lower()
            )
            if not empty:
                notes.append(f"{said} is not used, since every {noun} has its own.")
            elif len(empty) < len(records):
                notes.append(f"{said} for {count(len(empty), noun)} with none, as you asked.")
            else:
                notes.append(f"{said} for every {noun}, as you asked.")
        return records, notes


NO_TIMES = UsualTimes()


def with_usual_times(case: Case, times: UsualTimes) -> Case:
    """For a case that was not read from files just now."""
    if not times.given():
        return case
    retailers, notes = times.fill("retailers", case.problem.retailers)
    vehicles, more = times.fill("vehicles", case.problem.vehicles)
    problem = replace(case.problem, retailers=retailers, vehicles=vehicles)
    earlier = [note for note in case.notes if note not in speed_notes(case.problem)]
    return replace(case, problem=problem, notes=(*earlier, *notes, *more, *speed_notes(problem)))


def speed_notes(problem: Problem) -> list[str]:
    """Where driving times come from, if that is not what the vehicles say."""
    lacking = [each.id for each in problem.vehicles if each.speed_kmh is None]
    unused = ", so the vehicles' speeds are not used" * (len(lacking) < len(problem.vehicles))
    if problem.distances.minutes is None:
        who = "" if len(lacking) == len(problem.vehicles) else f" for {', '.join(lacking)}"
        text = f"No speed is given{who}, so {DEFAULT_KMH:g} km/h is assumed. Enter your own mean speed."
        return [text] if lacking and problem.timed else []
    if problem.distances.kind == "roads":
        return [f"Legs take the fastest way at the streets' speed limits, with no traffic{unused}."]
    return [f"Driving times are the matrix's{unused}."]
