"""The scene of the paper's first three phases: clusters, their centres, ranked depots and allocation."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from depotwise.model.problem import Problem
from depotwise.outputs import wording
from depotwise.outputs.maps.scene import (
    Scene,
    distinct_colours,
    idle_kind,
    problem_extent,
    retailer_scene,
    site,
    site_legend,
)


def groups_scene(
    problem: Problem,
    groups: Sequence[Sequence[str]],
    centres: ArrayLike | None,
    depot_ranks: Mapping[str, int],
    links: Sequence[tuple[int, str]],
) -> Scene:
    extent = problem_extent(problem)
    scene = retailer_scene(problem, extent)
    members = [[problem.retailer_index[name] for name in group] for group in groups]
    steps = extent.steps(problem.points)
    colours = distinct_colours(np.array([steps[group or [0]].mean(axis=0) for group in members]))
    for group, colour in zip(members, colours, strict=True):
        lines = [wording.counted(len(group), "retailer")]
        scene["groups"].append({"members": group, "colour": colour, "lines": lines})
    for group, centre in zip(scene["groups"], [] if centres is None else np.asarray(centres), strict=False):
        group["centre"] = extent.pack(centre)
    for index, name in links:
        scene["groups"][index]["site"] = problem.depot_index[name]
        scene["groups"][index]["lines"].append(f"Served from {name}")

    linked = {name for _, name in links}
    for depot in problem.depots:
        drawn = site(extent, depot, "open" if depot.id in linked else idle_kind(depot), [], problem.units)
        if depot.id in depot_ranks:
            drawn.update(
                badge=str(depot_ranks[depot.id]), lines=[f"Rank {depot_ranks[depot.id]}", *drawn["lines"]]
            )
        scene["sites"].append(drawn)
    scene["legend"] = [
        ("cluster", "Cluster") if groups else ("retailer", "Retailer"),
        *[("centre", "Gravity centre")] * (centres is not None),
        *site_legend(scene, {"open": "DC in use", "candidate": "Candidate site"}),
        *[("rank", "Rank")] * bool(depot_ranks),
        *[("link", "Served from")] * bool(links),
    ]
    return scene
