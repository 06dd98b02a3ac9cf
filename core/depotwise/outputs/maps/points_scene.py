"""The scene of an upload: bare points, some of them in doubt."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from depotwise.model.problem import MAX_NUMBER
from depotwise.outputs.maps.basemap import basemap
from depotwise.outputs.maps.extent import Extent
from depotwise.outputs.maps.scene import Scene, empty_scene, site_legend

_DOUBT = "Check this row"


@dataclass(frozen=True)
class MapPoint:
    x: float
    y: float
    label: str
    kind: Literal["retailer", "depot", "flagged"] = "retailer"


def points_scene(points: Sequence[MapPoint], geographic: bool) -> Scene:
    """Points that lie on no map, such as a latitude past 90, are left out."""
    most_x, most_y = (360, 90) if geographic else (MAX_NUMBER, MAX_NUMBER)
    shown = [point for point in points if abs(point.x) <= most_x and abs(point.y) <= most_y]
    everywhere = np.array([(point.x, point.y) for point in shown], dtype=float).reshape(-1, 2)
    extent = Extent.around(everywhere, everywhere, geographic)
    dots = [point for point in shown if point.kind != "depot"]
    doubted = [index for index, point in enumerate(dots) if point.kind == "flagged"]

    scene = empty_scene(extent)
    scene["basemap"] = basemap(everywhere) if geographic else None
    scene["points"].update(
        xy=extent.pack([(point.x, point.y) for point in dots]),
        label=[point.label for point in dots],
        rings=doubted,
        notes=dict.fromkeys(doubted, (_DOUBT,)),
    )
    for point in shown:
        if point.kind == "depot":
            names = dict.fromkeys(("id", "label", "title"), point.label)
            scene["sites"].append(
                {**names, "xy": extent.pack((point.x, point.y)), "kind": "candidate", "lines": []}
            )
    scene["legend"] = [
        *[("retailer", "Retailer")] * bool(dots),
        *site_legend(scene, {"candidate": "Site"}),
        *[("ring", _DOUBT)] * bool(doubted),
    ]
    return scene
