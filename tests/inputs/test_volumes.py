import pytest

from depotwise.inputs.load import load_case
from depotwise.inputs.options import ReadOptions
from tests.inputs.files import on_the_command_line, read, upload

BOTH = upload("id,lat,lon,Weight (kg),Volume (m3)\nA,32.3,54.1,70,2\nB,32.4,54.2,30,9")


@pytest.mark.parametrize(
    "headers",
    [
        *(
            "weight,volume",
            "demand,volume",
            "Demand (kg),Demand (m³)",
            "Kg,Pallets",
            "Peso,Volumen",
            "qty,CBM",
        ),
        *("Gewicht,Paletten", "Вес,Объём", "重量,体积", "Volume (kg),Volume (m3)", "Weight,Demand (pallets)"),
    ],
)
def test_a_file_with_both_gets_both_in_either_order(headers):
    first, second = headers.split(",")
    for columns in (f"{first},{second}\n32.3,54.1,70,2", f"{second},{first}\n32.3,54.1,2,70"):
        values = read(f"lat,lon,{columns}").values
        assert (values["likely"], values["volume"]) == ([70], [2])


@pytest.mark.parametrize("headers", ["capacity,max_volume", "Capacity (kg),Capacity (m3)", "Payload,Pallets"])
def test_so_does_a_vehicle(headers):
    values = read(f"id,{headers}\nVan,900,8", "vehicles").values
    assert (values["capacity"], values["max_volume"]) == ([900], [8])


@pytest.mark.parametrize("header", ["volume", "Pallets", "Volume (m3)"])
def test_a_lone_volume_is_the_demand_or_the_capacity(header):
    case = load_case(upload(f"lat,lon,{header}\n32.3,54.1,2"), None, upload(f"id,{header}\nVan,8"))
    problem = case.problem
    assert (problem.retailers[0].likely, problem.vehicles[0].capacity) == (2, 8)
    assert not problem.has_volume and not case.warnings


@pytest.mark.parametrize(
    ("retailers", "vehicles", "warning"),
    [
        (BOTH, "id,capacity\nVan,900", "no vehicle has a max volume"),
        (BOTH, "id,Volume\nVan,20", 'Make it the demand with --column "demand=Volume (m3)"'),
        (upload("lat,lon,kg\n32.3,54.1,2"), "id,capacity,volume\nVan,900,8", "no retailer has a volume"),
        (BOTH, "id,capacity,Pallets\nVan,900,12", "max volume is in pallets and the volume in m³"),
        (BOTH, "id,capacity,volume\nVan,900,12\nBike,50,", "Bike has no max volume"),
    ],
)
def test_volumes_that_do_not_go_together_are_warned_of(retailers, vehicles, warning):
    assert warning in on_the_command_line(*load_case(retailers, None, upload(vehicles)).warnings)


def test_the_suggested_vehicle_holds_the_volume():
    case = load_case(BOTH, options={"retailers": ReadOptions(spread=50)})
    assert 13.5 <= case.problem.vehicles[0].max_volume < 15 and not case.warnings


def test_order_lines_add_their_volumes_and_not_their_minutes():
    lines = "id,lat,lon,kg,m3,service_min,opens,closes\nA,1.5,2.5,4,1,10,,9:00\nA,1.5,2.5,6,2,10,10:00,12:00"
    reading = read(lines, repeats="add")
    names = ("likely", "volume", "service_min", "opens", "closes")
    assert [reading.values[name][0] for name in names] == [10, 3, 10, 0, 540]
    assert "differ in their window" in reading.warnings[0]


@pytest.mark.parametrize(("day", "figures"), [(None, [20, 2, 12]), ("2025-03-05", [90, 9, 40])])
def test_a_log_gives_the_median_day_or_the_chosen_one(day, figures):
    rows = [(3, 10, 1, 8), (4, 15, 1.5, 12), (4, 5, 0.5, 12), (5, 90, 9, 40)]
    log = "".join(f"A,1.5,2.5,2025-03-0{date},{kg},{m3},{minutes}\n" for date, kg, m3, minutes in rows)
    values = read(f"id,lat,lon,date,kg,m3,Unloading (min)\n{log}", day=day).values
    assert [values[name][0] for name in ("likely", "volume", "service_min")] == figures


def test_one_day_of_a_history_scales_the_volume():
    values = read("id,lat,lon,Mon,Tue,Wed,volume\nA,1.5,2.5,10,20,60,2", day="Wed").values
    assert (values["likely"], values["volume"]) == ([60], [6])


def test_a_table_of_demand_brings_its_volume_and_a_fleet_list_keeps_its_own():
    places = upload("id,lat,lon,Service time\nA,1.5,2.5,10\nB,1.6,2.6,5")
    orders = upload("id,kg,m3\nB,4,1\nA,2,3\nB,5,1")
    fleet = upload("Plate,Payload,Volume,Speed\nX1,90,8,\nX2,90,8,\nX3,90,12,50")
    problem = load_case(
        places, None, fleet, demand=orders, options={"retailers": ReadOptions(repeats="add")}
    ).problem
    assert [(each.likely, each.volume, each.service_min) for each in problem.retailers] == [
        (2, 3, 10),
        (9, 2, 5),
    ]
    assert [(each.count, each.max_volume, each.speed_kmh) for each in problem.vehicles] == [
        (2, 8, None),
        (1, 12, 50),
    ]


def test_a_depots_row_keeps_its_hours():
    rows = "name,lat,lon,kg,opens,closes\nDepot,1.5,2.5,0,6:00,18:00\nA,1.6,2.6,4,,\nB,1.7,2.6,4,,"
    depot = load_case(upload(rows)).problem.depots[0]
    assert (depot.current, depot.opens, depot.closes) == (True, 360, 1080)


def test_pallets_that_are_the_demand_or_the_capacity_stay_so_beside_a_volume():
    shop = read("lat,lon,volume,Demand (pallets)\n32.3,54.1,9,2").values
    van = read("id,Volume (m3),Pallets\nVan,30,8", "vehicles").values
    assert (shop["likely"], shop["volume"], van["capacity"], van["max_volume"]) == ([2], [9], [8], [30])
