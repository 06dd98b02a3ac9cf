"""The data that the map's script draws, and the parts that all kinds of map share.

A scene is a JSON object. Every position is packed by `Extent.pack`.

    points   xy, and for each a `title`, `label` and `demand`; by index: `lines`, `notes` (which warn),
             `halos`; lists of indices: `rings`, `carrier`, `split` (shops with several visits)
    sites    id, xy, kind (open, candidate or closed), label, title, lines, [badge], [flags], [colour]
    routes   site, stops (indices of points), colour, flags, lines, [path along the streets], [times]
    groups   members (indices of points), colour, lines, [centre], [site]
    streets  lines for the background; `streetCredit` says whether OpenStreetMap is credited
    basemap  the offline background, or None. Its `id` is equal for equal content, and `{id}` alone
             means the one that this page was given before
    tiles    see `tile_source`
    mainArea corners to open on in place of the whole, and how many points lie `beyond` them
    [shades] in place of the routes' colours, each point's `cost` to serve and its `shade`, and their `legend`
    legend   pairs of a symbol and its meaning
"""

import base64
import json
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from depotwise.model.column import extra_figures
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Depot, Problem
from depotwise.model.units import Units
from depotwise.outputs import times, wording
from depotwise.outputs.maps.basemap import basemap
from depotwise.outputs.maps.extent import Extent
from depotwise.outputs.maps.streets import background
from depotwise.outputs.shops import Shop

Scene = dict[str, Any]
# As many as map.css defines.
COLOURS = 7


def empty_scene(extent: Extent) -> Scene:
    view = {
        "geographic": extent.geographic,
        "step": extent.step,
        "corners": extent.corners,
        "key": extent.key,
    }
    points: dict[str, Any] = {
        "xy": [],
        "title": [],
        "label": [],
        "demand": [],
        "notes": {},
        "halos": {},
        "rings": [],
        "lines": {},
        "carrier": [],
        "split": [],
    }
    lists: dict[str, Any] = {name: [] for name in ("sites", "routes", "groups", "streets", "legend")}
    return {**view, "points": points, "basemap": None, **lists}


def problem_extent(problem: Problem) -> Extent:
    return Extent.around(problem.points, problem.points[: len(problem.retailers)], problem.geographic)


def retailer_scene(problem: Problem, extent: Extent, shops: Sequence[Shop] | None = None) -> Scene:
    """A point for each of the `shops`, or else for each retailer."""
    retailers, places, demands = problem.retailers, problem.points[: len(problem.retailers)], problem.demands
    scene = empty_scene(extent)
    if shops and len(shops) < len(retailers):
        firsts = [shop.nodes[0] for shop in shops]
        retailers = tuple(replace(retailers[shop.nodes[0]], id=shop.id) for shop in shops)
        places, demands = places[firsts], np.array([demands[shop.nodes].sum(axis=0) for shop in shops])
    scene.update(streets=background(problem, extent), streetCredit=problem.distances.kind == "roads")
    scene["mainArea"] = extent.main_area(problem.points, problem.demands[:, 1])
    scene["basemap"] = basemap(places) if problem.geographic else None
    scene["points"].update(
        xy=extent.pack(places),
        label=[retailer.label for retailer in retailers],
        # An empty title means the label, which spares most large maps a second copy of every id.
        title=[wording.named(retailer) if retailer.name else "" for retailer in retailers],
        demand=list(_demand_texts(demands.tobytes(), problem.units)),
    )
    return scene


# Today's map and the proposal's have the same ones, at every position of the sliders.
@lru_cache(2)
def _demand_texts(triangles: bytes, units: Units) -> tuple[str, ...]:
    return tuple(wording.triangle(each, units) for each in np.frombuffer(triangles).reshape(-1, 3).tolist())


def site(extent: Extent, depot: Depot, kind: str, lines: Sequence[str], units: Units) -> dict[str, Any]:
    rent = wording.money(depot.fixed_cost, units)
    facts = f"Capacity {wording.load(depot.capacity, units)} · fixed cost {rent}"
    for column in extra_figures([depot]):
        value = getattr(depot, column.name)
        shown = times.time_of_day(value) if column.kind == "time" else f"{value:,.10g}"
        facts += f" · {column.label.lower()} {shown}"
    rules = {"open": ["Must be open"], "closed": ["Must be closed"], "candidate": []}[depot.status]
    return {
        "id": depot.id,
        "xy": extent.pack((depot.x, depot.y)),
        "kind": kind,
        "label": depot.label,
        "title": wording.named(depot),
        "lines": [*lines, facts, *rules, *["In use today"] * depot.current],
    }


def idle_kind(depot: Depot) -> str:
    return "closed" if depot.status == "closed" else "candidate"


def site_legend(scene: Scene, meanings: dict[str, str]) -> list[tuple[str, str]]:
    present = {each["kind"] for each in scene["sites"]}
    return [(kind, text) for kind, text in {**meanings, "closed": "Closed site"}.items() if kind in present]


def distinct_colours(centres: Floats) -> list[int]:
    """A colour for each route or cluster, such that those of one colour lie far apart."""
    colours = np.arange(len(centres)) % COLOURS
    if len(centres) > COLOURS:
        from scipy.spatial import KDTree

        nearest = KDTree(centres).query(centres, k=min(len(centres), 3 * COLOURS))[1]
        for index, neighbours in enumerate(nearest.tolist()):
            taken = list(dict.fromkeys(int(colours[other]) for other in neighbours if other < index))
            free = [(index + shift) % COLOURS for shift in range(COLOURS)]
            colours[index] = next(
                (colour for colour in free if colour not in taken), taken[-1] if taken else 0
            )
    return colours.tolist()


def encode(data: object) -> str:
    """Base64, because Folium, Jinja, streamlit-folium and HTML each rewrite some plain text on its way."""
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False, allow_nan=False)
    return base64.b64encode(text.encode("utf-8", "replace")).decode()
