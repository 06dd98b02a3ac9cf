"""`depotwise solve`."""

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from depotwise.cli.flags import InputFlags, ReaderFlags, SaveScenario, SettingFlags, Workbook, output, rule
from depotwise.cli.groups import with_flag_groups
from depotwise.cli.progress import run_stoppable
from depotwise.cli.remedies import remedies_as_flags
from depotwise.cli.terminal import say, say_findings, show
from depotwise.cli.what_if import WhatIf, run_studies, study_text
from depotwise.errors import InputError
from depotwise.solvers.contract import Monitor

if TYPE_CHECKING:
    from depotwise.storage.scenarios import Scenario
    from depotwise.studies.what_if import Study

STOPPED_EARLY = "The solve was stopped early, so a cheaper plan may exist."

CrVehicle = Annotated[
    float | None,
    rule(
        metavar="0..1", help="Cr*: how sure to be that a route's load fits its vehicle.", show_default="0.6"
    ),
]
CrDepot = Annotated[
    float | None,
    rule(metavar="0..1", help="Cr**: how sure to be that a DC's load fits it.", show_default="1"),
]
WhatIfs = Annotated[
    list[WhatIf] | None,
    rule(metavar="STUDY", help="Also study runner-ups, dc-count or sensitivity. Repeatable."),
]
Tiles = Annotated[
    str | None,
    output(
        metavar="SOURCE",
        envvar="DEPOTWISE_TILES",
        help="Street tiles for the map: a provider or a URL template, but not OpenStreetMap's own.",
        show_default="none, the offline map",
    ),
]


@dataclass(frozen=True)
class OutputFlags:
    json: Annotated[str | None, output(help="The plan as JSON.")] = None
    map: Annotated[str | None, output(help="Maps, costs and stop lists as one offline HTML file.")] = None
    workbook: Workbook = None
    geojson: Annotated[str | None, output(help="Sites and routes for a GIS.")] = None
    stops: Annotated[str | None, output(help="Stops as CSV, which --current reads back.")] = None
    driver_sheets: Annotated[str | None, output(help="A page to print for each shift, as HTML.")] = None
    replay: Annotated[str | None, output(help="Each day of the demand's history, replayed, as CSV.")] = None
    save_scenario: SaveScenario = None


@with_flag_groups
def solve(
    *,
    inputs: InputFlags,
    cr_vehicle: CrVehicle = None,
    cr_depot: CrDepot = None,
    settings: SettingFlags,
    what_if: WhatIfs = None,
    outputs: OutputFlags,
    tiles: Tiles = None,
    reader: ReaderFlags,
) -> None:
    """Choose DCs, vehicles and routes, and compare them with today's."""
    from depotwise.api.formats import results_of
    from depotwise.cli.exports import Exports
    from depotwise.cli.loading import load_scenario
    from depotwise.outputs.replay import NO_HISTORY
    from depotwise.outputs.summary import summary_text

    exports = Exports({name.replace("_", "-"): file for name, file in vars(outputs).items()}, tiles)
    exports.check(inputs.files, inputs.scenario)
    loaded = load_scenario(inputs, reader, settings, cr_vehicle=cr_vehicle, cr_depot=cr_depot)
    if outputs.replay is not None and loaded.case.history is None:
        raise InputError(NO_HISTORY)
    with remedies_as_flags(inputs):
        scenario, stopped = (loaded, False) if loaded.plan else run_stoppable(partial(_solved, loaded))
    studies: dict[WhatIf, Study] = {}
    if what_if and not stopped:
        scenario, studies = run_stoppable(lambda monitor: run_studies(scenario, what_if, monitor))
    results = results_of(scenario)
    say_findings([*results.plan.notes, *(results.today_plan.notes if results.today_plan else ())])
    summary = summary_text(results, "with --shift-hours", "--rounds").rstrip()
    report = "\n\n".join([summary, *map(study_text, studies, studies.values())])
    (say if exports.uses_stdout else show)(report)
    exports.write(scenario)


def _solved(scenario: "Scenario", monitor: Monitor) -> tuple["Scenario", bool]:
    """The scenario with its plans, and whether the solve was stopped."""
    from depotwise.studies.today import propose

    plan, today = propose(scenario.case.problem, scenario.settings, scenario.case.current_routes, monitor)
    if stopped := monitor.stop.is_set():
        plan = replace(plan, notes=(*plan.notes, STOPPED_EARLY))
    return replace(scenario, plan=plan, today=today), stopped
