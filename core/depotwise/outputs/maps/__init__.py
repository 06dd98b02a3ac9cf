"""Maps. Python describes a scene as plain data, and the scripts in assets/styles draw it."""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.outputs.maps.cost_scene import cost_shades
from depotwise.outputs.maps.groups_scene import groups_scene
from depotwise.outputs.maps.plan_scene import plan_scene
from depotwise.outputs.maps.points_scene import MapPoint, points_scene
from depotwise.outputs.maps.scene import Scene
from depotwise.outputs.maps.tiles import tile_source

if TYPE_CHECKING:
    import folium

__all__ = ["MapPoint", "cost_map", "groups_map", "plan_map", "points_map"]


def plan_map(
    problem: Problem,
    plan: Plan | None,
    *,
    tiles: str | None = None,
    run_outs: Mapping[str, float] | None = None,
    marked: Collection[str] = (),
    marked_label: str = "Marked",
) -> "folium.Map":
    """A plan's routes, or the bare sites. `run_outs` gives the chance of running out at each retailer."""
    return _drawn(plan_scene(problem, plan, run_outs or {}, marked, marked_label), tiles)


def cost_map(plan: Plan, *, tiles: str | None = None) -> "folium.Map":
    """A plan with its retailers coloured by what they cost to serve."""
    return _drawn({**plan_scene(plan.problem, plan), "shades": cost_shades(plan)}, tiles)


def points_map(points: Sequence[MapPoint], geographic: bool, *, tiles: str | None = None) -> "folium.Map":
    """Points that are not yet a problem, to check an upload."""
    return _drawn(points_scene(points, geographic), tiles)


def groups_map(
    problem: Problem,
    groups: Sequence[Sequence[str]],
    *,
    centres: ArrayLike | None = None,
    depot_ranks: Mapping[str, int] | None = None,
    links: Sequence[tuple[int, str]] = (),
    tiles: str | None = None,
) -> "folium.Map":
    """Clusters of retailers, with an (x, y) centre for each and (cluster index, depot id) links."""
    return _drawn(groups_scene(problem, groups, centres, depot_ranks or {}, links), tiles)


def _drawn(scene: Scene, tiles: str | None) -> "folium.Map":
    # Imported late: the report needs scenes only, and Folium takes a second to load.
    from depotwise.outputs.maps.folium_map import scene_map

    return scene_map({**scene, "tiles": tile_source(tiles, live=True)})
