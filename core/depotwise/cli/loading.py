"""From flags to the case and settings that a command works on."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from depotwise.assets import asset_path
from depotwise.cli.answers import options_from_flags
from depotwise.cli.flags import InputFlags, ReaderFlags, SettingFlags
from depotwise.cli.progress import progress_bar
from depotwise.cli.terminal import say, say_findings
from depotwise.errors import InputError, name_some
from depotwise.inputs.load import load_case, load_example
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.units import named_units, with_units
from depotwise.inputs.usual_times import UsualTimes, with_usual_times
from depotwise.model.case import Case
from depotwise.model.problem import DepotStatus, Problem
from depotwise.model.settings import Settings
from depotwise.model.units import Units
from depotwise.solvers.contract import Progress
from depotwise.storage.scenarios import Scenario, scenario_from_json
from depotwise.studies.relabel import relabelled
from depotwise.studies.what_if_sites import with_status


def load_scenario(
    inputs: InputFlags, reader: ReaderFlags, flags: SettingFlags, **thresholds: float | None
) -> Scenario:
    """A saved scenario keeps its results only if no flag changes what they were made from."""
    _check_sources(inputs, reader)
    given = _given_settings(flags, thresholds)
    labels = inputs.currency, inputs.load_unit, inputs.period
    named_units(Units(), *labels)  # Refuses a bad one before a large file is read.
    times = UsualTimes(inputs.speed_kmh, inputs.service_min, inputs.shift_hours)
    if inputs.scenario is not None:
        scenario = _reopen(inputs.scenario)
        case = with_usual_times(scenario.case, times)
    else:
        Settings(**given)  # Refuses a bad value before a large file is read.
        case = _load(inputs, reader, times)
        scenario = Scenario(case, case.settings, None)
    settings = replace(scenario.settings, **given)
    problem = _with_statuses(_with_detour(case.problem, inputs.detour), inputs)
    case = with_units(replace(case, problem=problem), *labels, flags.rounds)
    say_findings(case.notes_under(settings), case.warnings)
    unchanged = replace(settings, threads=None) == replace(scenario.settings, threads=None)
    if unchanged and problem is scenario.case.problem:
        return replace(
            scenario, case=case, settings=settings, plan=relabelled(scenario.plan, case.problem.units)
        )
    return Scenario(case, settings, None, pinned=scenario.pinned)


@contextmanager
def reading(flags: ReaderFlags, main: str = "retailers") -> Iterator[dict[str, ReadOptions]]:
    """The options for every table, under a progress bar for geocoding and roads."""
    answers: dict[str, Any] = {name: value for name, value in asdict(flags).items() if value is not None}
    with progress_bar("Reading") as report:
        if (server := answers.pop("geocode", None)) is not None:
            from depotwise.inputs.places.geocode import Geocoder

            answers["locate"] = geocoder = Geocoder(
                server, progress=lambda done, total: report(Progress("Geocoding", done / max(total, 1)))
            )
            say(geocoder.notice)
        yield options_from_flags(main=main, **answers)


def _check_sources(inputs: InputFlags, reader: ReaderFlags) -> None:
    if sum(each is not None for each in (inputs.retailers, inputs.example, inputs.scenario)) != 1:
        raise InputError(
            "Give exactly one of a retailers file, --example NAME and --scenario FILE. "
            "To try it out: depotwise solve --example ardakan"
        )
    if inputs.tables and inputs.retailers is None and inputs.example != "ardakan":
        raise InputError(
            f"--{next(iter(inputs.tables))} goes with a retailers file or --example ardakan. Leave it out."
        )
    unused = [name for name, value in asdict(reader).items() if value]
    if unused and inputs.retailers is None and not inputs.tables:
        raise InputError(
            f"--{unused[0].replace('_', '-')} says how to read a table, and none is given. Leave it out."
        )
    if inputs.matrix is not None and inputs.roads is not None:
        raise InputError("--matrix and --roads both give the distances. Leave one out.")


def _given_settings(flags: SettingFlags, thresholds: dict[str, float | None]) -> dict[str, Any]:
    if flags.seconds is not None and flags.effort is not None:
        raise InputError("--seconds and --effort both say how long to solve. Leave one out.")
    given = {name: value for name, value in (asdict(flags) | thresholds).items() if value is not None}
    if flags.rounds is not None and flags.rounds.is_integer():
        given["rounds"] = int(flags.rounds)
    return given if flags.effort is None else given | {"seconds": None}


def _reopen(name: str) -> Scenario:
    path = Path(name).expanduser()
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{name} cannot be read: {error.strerror}. Check its name and folder.") from None
    return scenario_from_json(data, path.name)


def _load(inputs: InputFlags, reader: ReaderFlags, times: UsualTimes) -> Case:
    if inputs.example is not None and not inputs.tables:
        return with_usual_times(load_example(inputs.example), times)
    tables: dict[str, Any] = {"retailers": inputs.retailers, **inputs.tables}
    if inputs.example is not None:
        for name in ("retailers", "depots", "vehicles"):
            tables[name] = inputs.tables.get(name, asset_path("ardakan", f"{name}.csv"))
    with reading(reader) as options:
        case = load_case(**tables, detour=inputs.detour or 1.0, options=options, times=times)
    if inputs.example is not None:
        return replace(case, vehicle_cost=load_example(inputs.example).vehicle_cost)
    return case


def _with_detour(problem: Problem, detour: float | None) -> Problem:
    if detour is None or detour == problem.distances.detour:
        return problem
    return replace(problem, distances=replace(problem.distances, detour=detour))


def _with_statuses(problem: Problem, inputs: InputFlags) -> Problem:
    opened, closed = inputs.open_sites or [], inputs.closed_sites or []
    if unknown := [name for name in opened + closed if name not in problem.depot_index]:
        raise InputError(
            f"There is no DC with the id {name_some(unknown)}. Give --open and --close one id each, "
            f"from: {name_some(list(problem.depot_index), 20)}."
        )
    if both := [name for name in opened if name in closed]:
        raise InputError(f"{name_some(both)} is given to both --open and --close. Choose one.")
    statuses: dict[str, DepotStatus] = dict.fromkeys(opened, "open")
    statuses |= dict.fromkeys(closed, "closed")
    for name, status in statuses.items():
        problem = with_status(problem, name, status)
    return problem
