import pytest

from depotwise.cli.answers import options_from_flags
from depotwise.errors import InputError
from depotwise.inputs.findings import Question
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.reader import read_table
from tests.inputs.files import ROWS, VALUES, delimited, read, refused, triangles, upload


@pytest.mark.parametrize(
    "header",
    [
        "Store ID;Latitude;lng;min;most likely;max",
        "Customer;LAT (deg);Long.;Demand min (kg);Demand (kg);Demand max (kg)",
        "#;GPS_Lat;GPS_Lon;minDemand;avgDemand;maxDemand",
        "Código;Latitud;Longitud;Demanda mínima;Demanda más probable;Demanda máxima",
        "Loja;Latitude;Longitude;Mínimo;Mais provável;Máximo",
        "N° client;Latitude;Longitude;Demande minimale;Demande la plus probable;Demande maximale",
        "Kunden-Nr.;Breitengrad;Längengrad;Minimaler Bedarf;Wahrscheinlichster Bedarf;Maximaler Bedarf",
        "کد فروشگاه;عرض جغرافیایی;طول جغرافیایی;حداقل تقاضا;محتمل‌ترین تقاضا;حداکثر تقاضا",
        "شناسه;عرض جغرافيايي;طول جغرافيايي;كمينه;محتمل;بيشينه",
    ],
)
def test_usual_headers_are_understood(header):
    assert read(f"{header}\n{delimited(ROWS, ';')}").values == VALUES


@pytest.mark.parametrize(
    "header",
    ["KG_DEMAND", "Demand (kg)", "Weekly demand", "Menge", "تقاضا", "Qty", "Average demand", "Peso (kg)"],
)
def test_one_demand_column_is_understood(header):
    assert triangles(read(f"lat,lon,{header},phone\n32.3,54.1,7,555")) == [(7, 7, 7)]


@pytest.mark.parametrize(
    "headers", ["demand,demand 2024", "weight,quantity", "KG_DEMAND,boxes", "demand,demand"]
)
def test_two_possible_demands_are_asked_about_and_each_choice_works(headers):
    file = upload(f"lat,lon,{headers}\n32.3,54.1,7,9")
    with refused(Question, "--column") as caught:
        read(file)
    answers = [ReadOptions().answered(choice.option, choice.value) for choice in caught.value.choices]
    assert [read_table(file, "retailers", answer).values["likely"] for answer in answers] == [[7], [9]]


def test_a_count_of_deliveries_is_not_the_demand_and_that_is_said():
    reading = read("lat,lon,TOTAL_DELIVERIES,KG_DEMAND\n4.6,-74.1,41,57")
    assert reading.values["likely"] == [57]
    assert any("KG_DEMAND, and not TOTAL_DELIVERIES" in note for note in reading.notes)


def test_lookalike_headers_are_left_alone():
    reading = read(
        "Postal code,id,depot_lat,lat,lon,demand unit,max temperature,demand\n9,A,1.5,32.3,54.1,kg,8,7"
    )
    assert reading.values == {
        "id": ["A"],
        "lat": [32.3],
        "lon": [54.1],
        "low": [7],
        "likely": [7],
        "high": [7],
    }
    assert any(
        "Not used: Postal code, depot_lat, demand unit, max temperature" in note for note in reading.notes
    )


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        ("id,lat,demand\nA,1.5,2", "retailers", "longitude.*--column lon=HEADER"),
        ("id,lat,lon,stuff\nA,1.5,2.5,3", "retailers", "demand.*--column demand=stuff"),
        ("id,lat,lon,low,likely\nA,1.5,2.5,3,4", "retailers", "high demand"),
        ("id,size\nVan,3", "vehicles", "--column vehicles:capacity=size"),
        (
            "lat,lon,monthly rent,yearly rent\n1.5,2.5,1,12",
            "depots",
            "several columns could be the fixed cost",
        ),
    ],
)
def test_a_missing_column_is_named_with_the_flag_that_supplies_it(text, kind, message):
    with refused(Question, message):
        read(text, kind)


def test_columns_can_be_named_by_header_or_letter_and_switched_off():
    reading = read("id,a,b,c\nX,32.3,54.1,7", columns={"lat": "A", "lon": "3", "demand": "D", "id": ""})
    assert (reading.values["id"], reading.points, reading.values["high"]) == (["R1"], [(54.1, 32.3)], [7])
    with pytest.raises(InputError, match='no column "kg". Use one of id, a'):
        read("id,a\nX,1", columns={"demand": "kg"})
    with pytest.raises(InputError, match="no field weight"):
        read("id,a\nX,1", columns={"weight": "a"})


def test_vehicle_headers_are_told_apart():
    text = "No. of vehicle;Type of vehicle;Payload (kg);Fixed cost;Cost/km;Number of vehicles;Max km;In use\n"
    values = read(text + "1;Van;280;€ 25,50;0,8;unlimited;300;Ja", "vehicles").values
    assert [column[0] for column in values.values()] == ["Van", 280, 25.5, 0.8, float("inf"), 300, True]


def test_flags_reach_the_table_they_name():
    options = options_from_flags(
        column=["demand=KG", "depots:capacity=AREA"],
        decimal=["depots:point", "comma"],
        coordinate_order=["swap"],
    )
    assert options["retailers"] == ReadOptions({"demand": "KG"}, decimal="comma", coordinate_order="swap")
    assert options["depots"] == ReadOptions({"capacity": "AREA"}, decimal="point")
