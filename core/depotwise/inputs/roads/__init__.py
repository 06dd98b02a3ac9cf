"""Driving distances from an OpenStreetMap extract.

extract -> elements -> network -> each site joined to its nearest street -> shortest paths -> streets
"""

from __future__ import annotations

from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from depotwise.errors import InputError

if TYPE_CHECKING:
    from depotwise.inputs.files.source import Upload
    from depotwise.model.problem import Problem

MAX_ROADS_MB = 500
MAX_ROAD_SITES = 5_000
MAX_SNAP_KM = 0.5


def with_roads(problem: Problem, source: str | Path | Upload) -> Problem:
    """The problem with its legs measured along the drivable streets of an OpenStreetMap file.

    A problem with a clock gets the fastest ways and their minutes, and any other the shortest ways.
    """
    _check_suits(problem)
    # Imported late: the libraries are optional, and the launcher wants only the size limit.
    from depotwise.inputs.roads.measure import road_distances

    return replace(problem, distances=road_distances(problem, source))


def _check_suits(problem: Problem) -> None:
    if not (find_spec("osmium") and find_spec("platformdirs")):
        raise InputError(
            "Road distances need the optional extra 'roads'. "
            "Install it from the Depotwise folder with: pip install '.[roads]'"
        )
    if not problem.geographic:
        raise InputError(
            "Road distances need latitudes and longitudes, and these points are x, y on a flat plane. "
            "Give lat and lon columns, or supply a distance matrix."
        )
    if len(problem.points) > MAX_ROAD_SITES:
        raise InputError(
            f"There are {len(problem.points):,} retailers and depots, and road distances take at most "
            f"{MAX_ROAD_SITES:,}. Split the region, or use straight lines with a detour factor."
        )
