"""What a planner should know about distances along the roads."""

from depotwise.errors import name_some
from depotwise.model.distances import haversine_km
from depotwise.model.problem import Problem

STREETS_CREDIT = "The streets behind the road distances are © OpenStreetMap contributors, under the ODbL."


def site_labels(problem: Problem) -> list[str]:
    return [f"retailer {each}" for each in problem.retailer_index] + [
        f"depot {each}" for each in problem.depot_index
    ]


def road_warnings(problem: Problem) -> list[str]:
    streets, labels, warnings = problem.distances.streets, site_labels(problem), []
    assert streets is not None
    if len(streets.doubtful_joins):
        metres = 1000 * haversine_km(streets.sites, streets.network.points[streets.stops])
        sites = [f"{labels[site]} ({metres[site]:.0f} m)" for site in streets.doubtful_joins]
        warnings.append(
            "No connected street reaches these, so a straight line joins each to the nearest one: "
            f"{name_some(sites)}. It may cross water, a railway or a fence, and the real way be much longer. "
            "Check them on the map, and move each point to where the van stops."
        )
    if len(streets.ferry_leg):
        origin, destination = (labels[site] for site in streets.ferry_leg)
        warnings.append(
            f"The way takes a ferry from {origin} to {destination}, and other legs may too. "
            "The crossing counts as km driven, with no fare or wait. Check that it carries your vehicles, "
            "or give your own distance matrix."
        )
    return warnings
