"""Maps inside streamlit-folium: redrawing without losing the zoom, and hearing clicks."""

import copy
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import folium

from depotwise.outputs.maps.folium_map import SceneLayer, data_url, empty_frame
from depotwise.outputs.maps.resources import map_script


@dataclass(frozen=True)
class Click:
    """`site` is the id of the depot that was hit, if any. `serial` tells one click from the next."""

    x: float
    y: float
    site: str | None
    serial: int


def st_folium_arguments(
    drawn: folium.Map, *, clickable: bool = False, url_of: Callable[[str], str] = data_url
) -> dict[str, Any]:
    """Arguments for `st_folium` that, under a steady key, redraw in place. `drawn` is left as it is.

    The map's script and its basemap are loaded once for each frame, from the address that `url_of` gives.
    """
    layer = copy.copy(next(child for child in drawn._children.values() if isinstance(child, SceneLayer)))
    layer.options, layer.basemap_apart = {"clickable": clickable}, True
    scripts = [map_script(), *([layer.basemap_script] if layer.basemap else [])]
    # Another basemap needs another frame.
    options = {"basemap": layer.basemap["id"]} if layer.basemap else {}
    return {
        "fig": empty_frame(layer.geographic, list(map(url_of, scripts)), **options),
        "feature_group_to_add": layer,
        "returned_objects": ["last_clicked"] if clickable else [],
    }


def read_click(returned: Mapping[str, Any] | None) -> Click | None:
    """The latest click in `st_folium`'s return value. It comes back on every rerun until the next one."""
    # The map's script adds these fields to the position that streamlit-folium reports.
    clicked = (returned or {}).get("last_clicked") or {}
    if "serial" not in clicked:
        return None
    return Click(float(clicked["x"]), float(clicked["y"]), clicked.get("site"), int(clicked["serial"]))
