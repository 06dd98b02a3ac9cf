"""Headers in more languages, with units, and about rules that a plan does not follow."""

import pytest

from depotwise.inputs.findings import Question
from depotwise.inputs.load import load_case
from tests.inputs.files import ROWS, VALUES, delimited, read, upload


@pytest.mark.parametrize(
    "header",
    [
        "门店编号;纬度;经度;最小需求量;最可能需求量;最大需求量",
        "Код клиента;Широта;Долгота;Мин. спрос;Наиболее вероятный спрос;Макс. спрос",
        "MÜŞTERİ KODU;ENLEM;BOYLAM;ASGARİ TALEP;EN OLASI TALEP;MAKSİMUM TALEP",
        "Kode Toko;Lintang;Bujur;Permintaan minimum;Permintaan rata-rata;Permintaan maksimum",
        "Codice cliente;Latitudine;Longitudine;Domanda minima;Domanda più probabile;Domanda massima",
        "رقم العميل;خط العرض;خط الطول;الطلب الأدنى;الطلب المرجح;الطلب الأقصى",
        "destino_id;lat;lon;Demand min (trays);Likely demand (trays);Demand max (trays)",
    ],
)
def test_places_and_demands_are_found(header):
    assert read(f"{header}\n{delimited(ROWS, ';')}").values == VALUES


@pytest.mark.parametrize(
    "header",
    [
        *(
            "Number of pallets",
            "No. of boxes",
            "# pallets",
            "Peso dos Itens",
            "Anzahl Paletten",
            "Demand (no.)",
            "Quantità",
        ),
        *("配送重量（公斤）", "Вес заказа, кг", "Sipariş Miktarı", "Jumlah Barang", "الكمية المطلوبة"),
    ],
)
def test_an_ordinary_quantity_is_the_demand(header):
    assert read(f"Ref number;lat;lon;Order No;{header}\n1;43.1;-76.1;88;2").values["likely"] == [2]


def test_a_weaker_header_raises_no_question_beside_a_plainer_one():
    assert read("lat,lon,Weight,Number of pallets\n43.1,-76.1,70,2").values["likely"] == [70]
    assert read("id,capacity,Fixed cost (KRW),Fixed cost (USD)\nV,1,9,7", "vehicles").values[
        "fixed_cost"
    ] == [7]


@pytest.mark.parametrize(
    "header",
    [
        "Type;Capacity (KG);Fixed Cost (KRW);Cost per km (KRW)",
        "Type;Capac. Kg;Custo fixo (R$);Custo por km (R$)",
        "Type;VEHICLE_TOTAL_WEIGHT_KG;fixed_cost_idr;IDR/km",
        "Type;Payload [trays];Fixed cost (Birr);Cost per kilometre (Birr)",
        "Araç Tipi;Kapasite (kg);Sabit Maliyet (TL);Km Başına Maliyet (TL)",
        "车型;载重(吨);固定成本(元);每公里成本(元)",
        "Тип;Грузоподъёмность, кг;Постоянные затраты, руб;Стоимость за км, руб",
    ],
)
def test_a_currency_or_unit_does_not_hide_a_column(header):
    reading = read(f"{header}\nMini;900;7000;3", "vehicles")
    assert [cells[0] for cells in reading.values.values()][:4] == ["Mini", 900, 7000, 3]
    assert not reading.warnings


@pytest.mark.parametrize(
    "text",
    [
        "capacity,Cost per mile,Max miles\n9,2,100",
        "capacity,Rate ($/mi),Range (miles)\n9,2,100",
        "capacidad,Costo por milla,Distancia máxima\n9,2,100 mi",
    ],
)
def test_miles_are_converted(text):
    reading = read(text, "vehicles")
    assert reading.values["max_km"] == [pytest.approx(160.9344)]
    assert reading.values["cost_per_km"] == [pytest.approx(2 / 1.609344)]
    assert sum("1.609344" in note for note in reading.notes) == 2


@pytest.mark.parametrize(
    ("header", "cost", "warning"),
    [
        ("Fixed cost (thousand KRW)", 7, "not multiplied"),
        ("Fixed cost (EUR/month)", 7, "paid in every delivery round"),
        ("Fixed cost incl. driver", 0, "may be the fixed cost, but was not used"),
    ],
)
def test_a_cost_on_another_footing_is_warned_of(header, cost, warning):
    reading = read(f"id,capacity,{header}\nVan,9,7", "vehicles")
    assert reading.values["fixed_cost"] == [cost] and warning in " ".join(reading.warnings)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Zip Code", "50311 50312 50315"),
        ("Demand point ID", "4 9 2"),
        ("Order number", "4 9 2"),
        ("Número de pedido", "4 9 2"),
        ("Телефон", "51 52 57"),
        ("Irányítószám", "50311 50312 50315"),
        ("Yhteys", "0401234 0407654 0509999"),
        ("Contact", "555-0101 555-0144 555-0190"),
    ],
)
def test_no_hint_offers_an_id_a_postcode_or_a_phone_number(header, cells):
    for known in ("lat,lon", "lat,demand", "x,demand"):
        rows = "".join(f"S{row},41.5,3.5,{cell}\n" for row, cell in enumerate(cells.split()))
        with pytest.raises(Question) as caught:
            read(f"id,{known},{header}\n{rows}")
        assert not any(header in choice.value for choice in caught.value.choices)


@pytest.mark.parametrize(
    ("kind", "header", "cell", "rule"),
    [
        ("retailers", "Frequency", "2", "visit frequency"),
        ("retailers", "Schedule", "weekly", "visit frequency"),
        ("retailers", "Температурный режим", "+4", "temperature classes"),
        ("retailers", "Restricción de vehículo", "3,5 t", "vehicle restrictions"),
        ("retailers", "配送频次", "2", "visit frequency"),
        ("vehicles", "Shift start", "6:00", "a vehicle's own hours"),
        ("vehicles", "Lunch break", "30", "breaks and driving hours"),
    ],
)
def test_a_rule_that_is_not_planned_for_gets_a_warning_in_words(kind, header, cell, rule):
    amount = "demand" if kind == "retailers" else "capacity"
    (warning,) = read(f"id;lat;lon;{amount};Region;{header}\nA;42.3;-72.6;2;West;{cell}", kind).warnings
    assert f"does not plan for {rule} ({header}), so" in warning and "Region" not in warning


def test_a_column_that_is_used_or_empty_is_no_such_rule():
    assert not read("id,lat,lon,volume,Frequency\nA,42.3,-72.6,2,").warnings


def test_a_rule_in_a_table_of_demand_is_warned_of_too():
    places, demand = upload("id,lat,lon\nA,42.3,-72.6"), upload("id,demand,Frecuencia\nA,2,mensual")
    assert "visit frequency (Frecuencia)" in " ".join(load_case(places, demand=demand).warnings)
