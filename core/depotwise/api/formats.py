"""The files that results can be saved as. Each writer's libraries load only when it is used."""

from depotwise.errors import InputError
from depotwise.outputs.bundle import Results
from depotwise.storage.plans import plan_to_json
from depotwise.storage.scenarios import Scenario, scenario_to_json
from depotwise.studies.relabel import relabelled

SUFFIXES = {".json": "json", ".html": "map", ".xlsx": "workbook", ".geojson": "geojson", ".csv": "stops"}


def results_of(scenario: Scenario) -> Results:
    if scenario.plan is None:
        raise InputError("There is no plan to export. Ease the thresholds or rules, or allow more time.")
    case = scenario.case
    plan, today, sweep = relabelled((scenario.plan, scenario.today, scenario.sweep), case.problem.units)
    return Results(plan, today, sweep, case.notes_under(scenario.settings), case.history, case.warnings)


def render(name: str, scenario: Scenario, tiles: str | None = None) -> str | bytes:
    if name == "save-scenario":
        return scenario_to_json(scenario)
    if name == "csv" and scenario.sweep is not None:
        from depotwise.outputs.tables import sweep_csv

        return sweep_csv(scenario.sweep)
    results = results_of(scenario)
    match name:
        case "json":
            return plan_to_json(results.plan)
        case "map":
            from depotwise.outputs.report import report_html

            return report_html(results, tiles=tiles)
        case "driver-sheets":
            from depotwise.outputs.stop_lists import drivers_html

            return drivers_html(results.plan)
        case "workbook":
            from depotwise.outputs.workbook import workbook_bytes

            return workbook_bytes(results)
        case "geojson":
            from depotwise.outputs.geojson import plan_geojson

            return plan_geojson(results.plan)
        case "replay":
            from depotwise.outputs.tables import replay_csv

            return replay_csv(results.own_days())
        case "stops":
            from depotwise.outputs.tables import stops_csv

            return stops_csv(results.plan)
    raise KeyError(name)
