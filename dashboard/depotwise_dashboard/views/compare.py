"""Which Cr* to choose: the cost of caution, both thresholds at once, and two pinned plans side by side."""

from depotwise_dashboard import widgets
from depotwise_dashboard.views import compare_curve, compare_grid, compare_pins
from depotwise_dashboard.workspace import Workspace

_SECTIONS = {
    "Cost of caution": compare_curve.render,
    "Both thresholds": compare_grid.render,
    "Pinned plans": compare_pins.render,
}


def render(workspace: Workspace) -> None:
    _SECTIONS[widgets.section("compare", list(_SECTIONS))](workspace)
