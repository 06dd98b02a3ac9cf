"""The downloads. Each file is built only when it is clicked, from the results on screen."""

from collections.abc import Callable

import streamlit as st

from depotwise.outputs.bundle import Results
from depotwise.outputs.geojson import plan_geojson
from depotwise.outputs.report import report_html
from depotwise.outputs.tables import stops_csv, sweep_csv
from depotwise.outputs.workbook import workbook_bytes
from depotwise.storage.plans import plan_to_json
from depotwise.storage.scenarios import scenario_to_json
from depotwise_dashboard import widgets
from depotwise_dashboard.workspace import Workspace

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def render(workspace: Workspace) -> None:
    with st.popover("Export", icon=":material/download:", type="primary"), st.container(gap="xsmall"):
        if results := _results(workspace):
            _plan_files(results)
        else:
            widgets.caption("There is no plan for these inputs yet. Open Plan to make one.")
        scenario = workspace.scenario()
        _button(
            "Scenario to reopen later",
            "scenario.json",
            "application/json",
            lambda: scenario_to_json(scenario),
        )


def _results(workspace: Workspace) -> Results | None:
    if outcome := workspace.outcome:
        return Results(outcome.plan, outcome.today, workspace.sweep, workspace.case.notes)
    return None


def _plan_files(results: Results) -> None:
    plan, tiles = results.plan, widgets.tiles()
    files: list[tuple[str, str, str, Callable[[], str | bytes]]] = [
        (
            "Route map and report (HTML)",
            "report.html",
            "text/html",
            lambda: report_html(results, tiles=tiles),
        ),
        ("Excel workbook", "plan.xlsx", _XLSX, lambda: workbook_bytes(results)),
        ("Stops in driving order (CSV)", "stops.csv", "text/csv", lambda: stops_csv(plan)),
        ("Routes for QGIS (GeoJSON)", "plan.geojson", "application/geo+json", lambda: plan_geojson(plan)),
        ("Plan (JSON)", "plan.json", "application/json", lambda: plan_to_json(plan)),
    ]
    if sweep := results.sweep:
        files.append(("Sweep (CSV)", "sweep.csv", "text/csv", lambda: sweep_csv(sweep)))
    for file in files:
        _button(*file)


def _button(label: str, name: str, mime: str, build: Callable[[], str | bytes]) -> None:
    st.download_button(label, build, f"depotwise-{name}", mime, on_click="ignore", width="stretch")
