from collections.abc import Iterator

from depotwise.model.fuzzy import fits
from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    """A route's load fits its vehicle at Cr*, and a DC's load fits the DC at Cr**."""
    cr_vehicle, cr_depot = plan.settings.cr_vehicle, plan.settings.cr_depot
    for index, route in enumerate(plan.routes):
        vehicle = plan.vehicle_of(route)
        heavy = not fits(route.load, vehicle.capacity, cr_vehicle)
        if heavy or (route.volume and not fits(route.volume, vehicle.max_volume, cr_vehicle)):
            fault = f"is too {'full' if heavy else 'bulky'} for {route.vehicle} at Cr* {cr_vehicle:g}"
            yield plan.blame(index, "cr_vehicle", f"{fault}: its credibility is {route.credibility:.2f}.")
    for depot in plan.depots:
        if not fits(depot.load, plan.site(depot.id).capacity, cr_depot):
            fault = f"{depot.id} is too full at Cr** {cr_depot:g}"
            yield Violation("cr_depot", f"{fault}: its credibility is {depot.credibility:.2f}.")
