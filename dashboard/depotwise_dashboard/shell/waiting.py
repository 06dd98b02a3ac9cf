"""Something to look at while large new data is solved for the first time."""

from streamlit.delta_generator import DeltaGenerator

from depotwise.outputs.maps import plan_map
from depotwise.outputs.wording import counted
from depotwise_dashboard import maps, widgets
from depotwise_dashboard.workspace import Workspace

_LONG_WAIT_RETAILERS = 800


def show_sites(workspace: Workspace, slot: DeltaGenerator) -> None:
    problem, last = workspace.problem, workspace.last_good
    if len(problem.retailers) < _LONG_WAIT_RETAILERS or workspace.outcome or workspace.error:
        return
    if last and last.plan.problem.retailers == problem.retailers:
        return
    with slot.container():
        counts = counted(len(problem.retailers), "retailer"), counted(len(problem.depots), "site")
        widgets.heading(" and ".join(counts), "The plan will appear here")
        maps.show_map(plan_map(problem, None, tiles=maps.tiles()), "waiting", height=620)
