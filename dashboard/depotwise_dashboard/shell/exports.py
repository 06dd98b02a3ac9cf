"""The downloads. Each file is built only when it is clicked, from the results on screen."""

from functools import partial

import streamlit as st

from depotwise.api import formats
from depotwise.outputs.maps.tiles import tile_source
from depotwise.outputs.times import has_shifts
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.workspace import Workspace

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# The label, file name and media type of each format.
_FILES = {
    "map": ("Route map and report (HTML)", "report.html", "text/html"),
    "workbook": ("Excel workbook", "plan.xlsx", _XLSX),
    "stops": ("Stops in driving order (CSV)", "stops.csv", "text/csv"),
    "driver-sheets": ("A sheet for each driver (HTML)", "drivers.html", "text/html"),
    "geojson": ("Routes for QGIS (GeoJSON)", "plan.geojson", "application/geo+json"),
    "json": ("Plan (JSON)", "plan.json", "application/json"),
    "csv": ("Sweep (CSV)", "sweep.csv", "text/csv"),
    "save-scenario": ("Scenario to reopen later", "scenario.json", "application/json"),
}


def render(workspace: Workspace) -> None:
    scenario = workspace.scenario()
    needs = {"csv": scenario.sweep, "driver-sheets": scenario.plan and has_shifts(scenario.plan)}
    offered = [name for name in _FILES if needs.get(name, True)]
    with st.popover("Export", icon=":material/download:", type="primary"), st.container(gap="xsmall"):
        if workspace.outcome is None:
            widgets.caption("There is no plan for these inputs yet. Open Plan to make one.")
            offered = ["save-scenario"]
        tiles = _report_tiles() if "map" in offered and workspace.problem.geographic else None
        for name in offered:
            label, file, mime = _FILES[name]
            build = partial(formats.render, name, scenario, tiles)
            st.download_button(label, build, f"depotwise-{file}", mime, on_click="ignore", width="stretch")


def _report_tiles() -> str | None:
    """The screen's tiles, if a saved page may use them and the planner asks for them."""
    source = tile_source(maps.tiles())
    if not source or "url" not in source:
        return None
    asked = st.checkbox(
        "Street tiles in the report",
        key=f"report_tiles_{source['url']}",
        help=f"Whoever opens the report then contacts {widgets.literal(source['host'])}, and can read any "
        "key in its address. Without them it shows the offline map.",
    )
    return maps.tiles() if asked else None
