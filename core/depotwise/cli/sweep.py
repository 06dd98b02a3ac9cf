"""`depotwise sweep`."""

from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

from depotwise.cli.flags import (
    InputFlags,
    ReaderFlags,
    SaveScenario,
    SettingFlags,
    Workbook,
    output,
    rule,
    solver,
)
from depotwise.cli.groups import with_flag_groups
from depotwise.cli.progress import run_stoppable
from depotwise.cli.remedies import remedies_as_flags
from depotwise.cli.terminal import say, say_findings, show
from depotwise.errors import InputError, NoPlanFoundError
from depotwise.solvers.contract import Monitor

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from depotwise.storage.scenarios import Scenario

CrVehicles = Annotated[
    str | None, rule(metavar="LIST", help="Values of Cr*, such as 0.5,0.6,0.8.", show_default="0.1 to 1")
]
CrDepots = Annotated[str | None, rule(metavar="LIST", help="Values of Cr**.", show_default="1")]
Cluster = Annotated[str | None, solver(metavar="ADDRESS", help="Solve on this Dask scheduler's workers.")]


@with_flag_groups
def sweep(
    *,
    inputs: InputFlags,
    cr_vehicle: CrVehicles = None,
    cr_depot: CrDepots = None,
    settings: SettingFlags,
    cluster: Cluster = None,
    csv: Annotated[str | None, output(help="One row for each pair of thresholds.")] = None,
    workbook: Workbook = None,
    save_scenario: SaveScenario = None,
    reader: ReaderFlags,
) -> None:
    """Show what caution costs: a plan for each Cr* and Cr**."""
    from depotwise.cli.exports import Exports
    from depotwise.cli.loading import load_scenario
    from depotwise.cli.sweep_text import sweep_text
    from depotwise.outputs.wording import rounds_warning
    from depotwise.studies.cluster import cluster_executor
    from depotwise.studies.relabel import relabelled

    levels = _levels("--cr-vehicle", cr_vehicle), _levels("--cr-depot", cr_depot)
    exports = Exports({"csv": csv, "workbook": workbook, "save-scenario": save_scenario})
    exports.check(inputs.files, inputs.scenario)
    scenario = load_scenario(inputs, reader, settings)
    unswept = scenario.sweep is None or any(levels)
    # A lost cluster's error comes at the end of this block, so the finished cells are written first.
    with cluster_executor(cluster) if unswept and cluster is not None else nullcontext() as executor:
        if unswept:
            with remedies_as_flags(inputs):
                scenario = run_stoppable(lambda monitor: _swept(scenario, *levels, executor, monitor))
        if (workbook or save_scenario) and scenario.today is None:
            scenario = run_stoppable(lambda monitor: _with_today(scenario, monitor))
        assert scenario.sweep is not None
        say_findings(dict.fromkeys(note for plan in scenario.sweep.plans for note in plan.notes))
        say_findings([], filter(None, [rounds_warning(scenario.case.problem, scenario.settings, "--rounds")]))
        table = relabelled(scenario.sweep, scenario.case.problem.units)
        (say if exports.uses_stdout else show)(sweep_text(table, scenario.settings))
        exports.write(scenario)


def _levels(flag: str, text: str | None) -> list[float]:
    try:
        levels = [] if text is None else [float(part) for part in text.strip(", ").split(",")]
    except ValueError:
        levels = [-1]
    if not all(0 <= level <= 1 for level in levels):
        raise InputError(f"{flag} is {text}. List numbers from 0 to 1, such as 0.5,0.6,0.8.")
    return levels


def _swept(
    scenario: "Scenario",
    cr_vehicles: Sequence[float],
    cr_depots: Sequence[float],
    executor: "Executor | None",
    monitor: Monitor,
) -> "Scenario":
    """The scenario's plan becomes that of the cell nearest to its thresholds."""
    from depotwise.model.feasibility import remedies_for
    from depotwise.model.split import split_problem
    from depotwise.studies.sweep import TENTHS, sweep_case

    case, settings = scenario.case, scenario.settings
    known = [scenario.plan.routes] if scenario.plan else []
    table = sweep_case(
        case,
        settings,
        cr_vehicles or TENTHS,
        cr_depots or None,
        executor=executor,
        monitor=monitor,
        known=known,
    )
    if not table.plans:
        cell = table.cells[0]
        loosest = replace(settings, cr_vehicle=cell.cr_vehicle, cr_depot=cell.cr_depot)
        remedies = () if cell.stopped else remedies_for(split_problem(case.problem, settings), loosest)
        raise NoPlanFoundError(f"No setting of the sweep has a plan. {cell.reason}", remedies)
    nearest = min(
        table.plans,
        key=lambda plan: (
            abs(plan.settings.cr_depot - settings.cr_depot),
            abs(plan.settings.cr_vehicle - settings.cr_vehicle),
        ),
    )
    return replace(scenario, settings=nearest.settings, plan=nearest, today=None, sweep=table)


def _with_today(scenario: "Scenario", monitor: Monitor) -> "Scenario":
    from depotwise.studies.pool import PlanPool
    from depotwise.studies.today import current_status, learn_from

    case = scenario.case
    today = current_status(case.problem, scenario.settings, case.current_routes, monitor)
    if scenario.plan is None:
        return replace(scenario, today=today)
    pool = PlanPool([today.plan, today.rerouted])
    plan, table = pool.improve(scenario.plan), scenario.sweep and scenario.sweep.improved(pool)
    return replace(scenario, plan=plan, sweep=table, today=learn_from(today, plan, case.current_routes))
