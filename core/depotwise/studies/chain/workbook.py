"""The chain as the workbook that its planner would keep."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from xlsxwriter import Workbook

from depotwise.model.case import INVENTED
from depotwise.model.clock import clock_text
from depotwise.studies.chain.network import chain_network
from depotwise.studies.chain.today import todays_routes

DELIVERY_DAYS = 250

Sheet = list[Sequence[Any]]


def chain_workbook() -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"comments": INVENTED, "created": datetime(2026, 1, 1)})
        bold = book.add_format({"bold": True})
        for name, (headers, *rows) in _sheets().items():
            sheet = book.add_worksheet(name)
            sheet.write(0, 0, f"{name} of an invented chain")
            sheet.write_row(2, 0, headers, bold)
            sheet.freeze_panes(3, 1)
            for column, header in enumerate(headers):
                cells = [row[column] for row in rows]
                sheet.write_column(3, column, cells)
                sheet.set_column(column, column, 3 + max(len(str(cell)) for cell in (header, *cells)))
    return file.getvalue()


def _sheets() -> dict[str, Sheet]:
    problem, history = chain_network()
    shops: Sheet = [("Shop ID", "Name", "Latitude", "Longitude", "Delivery window", "Service time (min)")]
    shops += [
        (s.id, s.name, s.y, s.x, f"{clock_text(s.opens)}-{clock_text(s.closes)}", s.service_min)
        for s in problem.retailers
    ]
    orders: Sheet = [("Shop ID", "Name", *history.orders)]
    orders += [(s.id, s.name, *(day[s.id] for day in history.orders.values())) for s in problem.retailers]
    sites: Sheet = [
        ("Site", "Latitude", "Longitude", "Capacity (kg)", "Rent (€ a year)", "Current")
        + ("Loading time (min)", "Opens", "Closes")
    ]
    sites += [
        (d.id, d.y, d.x, d.capacity, d.fixed_cost, "yes" if d.current else "no")
        + (d.load_min, clock_text(d.opens), clock_text(d.closes))
        for d in problem.depots
    ]
    vehicles: Sheet = [
        ("Type", "Payload (kg)", "Fixed cost (€)", "Cost per km (€)", "Cost per hour (€)")
        + ("Speed (km/h)", "Shift length (h)")
    ]
    vehicles += [
        (v.id, v.capacity, v.fixed_cost, v.cost_per_km, v.cost_per_hour, v.speed_kmh, v.shift_hours)
        for v in problem.vehicles
    ]
    routes: Sheet = [("Route", "Shift", "Depot", "Vehicle", "Stop", "Shop ID")]
    routes += [
        (number, route.shift, route.depot, route.vehicle, place, shop)
        for number, route in enumerate(todays_routes(problem), 1)
        for place, shop in enumerate(route.stops, 1)
    ]
    return {"Shops": shops, "Orders": orders, "Sites": sites, "Vehicles": vehicles, "Routes": routes}
