"""Each shape in two languages and layouts, with its right result, for every front end to read."""

import io
import json
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

from tests.inputs.files import ods, upload, xlsx

FOLDER = Path(__file__).parents[2] / "fixtures" / "shapes"


@dataclass(frozen=True)
class Sample:
    """`says` is told before the `answer` is given, and `result` holds after it."""

    files: dict
    result: dict
    says: str = ""
    answer: tuple[str, str] | None = None
    table: str = "retailers"
    today: list = field(default_factory=list)

    def check(self, problem):
        figures = {
            "retailers": lambda each: (
                each.likely if each.low == each.high else (each.low, each.likely, each.high)
            ),
            "depots": lambda each: (each.y, each.x, each.capacity),
            "vehicles": lambda each: (each.capacity, each.count),
        }[self.table]
        assert {each.id: figures(each) for each in getattr(problem, self.table)} == self.result
        assert [each.id for each in problem.depots if each.current] == self.today
        assert problem.distances.kind == "straight"


def fixture(name):
    return upload((FOLDER / name).read_bytes(), name)


def geojson(*features, **members):
    """From (longitude, latitude, properties)."""
    points = [
        {"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [x, y]}}
        for x, y, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": points}, ensure_ascii=False)


def kmz(text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("doc.kml"), text)
    return upload(data.getvalue(), "mapa.kmz")


MY_MAPS = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Reparto</name>
  <Folder><name>Tiendas</name>
    <Placemark><name>Panadería Sol</name><description><![CDATA[Demanda: 40.0<br>]]></description>
      <ExtendedData><Data name="Demanda"><value>40.0</value></Data></ExtendedData>
      <Point><coordinates>
        -3.701,40.412,0
      </coordinates></Point></Placemark>
    <Placemark><name><![CDATA[Café & Más]]></name><description>Demanda: 12,5</description>
      <Point><coordinates>-3.688,40.431,0</coordinates></Point></Placemark>
    <Placemark><name>Ruta</name>
      <LineString><coordinates>-3.7,40.4 -3.6,40.5</coordinates></LineString></Placemark>
  </Folder>
  <Folder><name>Almacenes</name>
    <Placemark><name>Getafe</name><Point><coordinates>-3.73,40.31,0</coordinates></Point></Placemark>
  </Folder>
</Document></kml>"""

LOJAS = """Lojas 2025

Código;Nome;Latitude;Longitude
007;Sé;38,71;-9,13
008;Graça;38,72;-9,12
009;Luz;38,75;-9,18"""
KUNDEN = [["Name", "Breite", "Länge"], ["Bäckerei Ott", 48.13, 11.57], ["Café Lenz", 48.15, 11.58]]
LIVRAISONS = "Tournées de mars\nClient;Poids;Latitude;Longitude;Livré le\n" + "".join(
    f"C{shop};{kg};45,7{shop};4,8{shop};0{day}/03/2025 08:1{shop}\n"
    for day, shop, kg in [(3, 1, 10), (3, 2, 20), (4, 3, 50), (4, 4, 30), (4, 3, 5), (5, 5, 40), (5, 1, 14)]
)
SHOPS = fixture("shops.csv")

SAMPLES = {
    "demand sheet": Sample(
        {"retailers": fixture("network.xlsx")}, {"1": 40, "2": 120, "3": 75, "4": 15, "5": 60}, "sheet Demand"
    ),
    "demand sheet by name, German": Sample(
        {
            "retailers": ods(
                Tabelle1=[
                    ["Bestellungen"],
                    [],
                    ["Nr", "Kunde", "Menge"],
                    [1, "CAFÉ LENZ", 9],
                    [2, "bäckerei ott", 4],
                ],
                Tabelle2=KUNDEN,
            )
        },
        {"Bäckerei Ott": 4, "Café Lenz": 9},
        "sheet Tabelle1",
    ),
    "demand file, Portuguese": Sample(
        {
            "retailers": upload(LOJAS, "lojas.csv"),
            "demand": upload("Mín\tMáx\tLoja\n2\t6\t8\n1\t3\t7\n5\t9\t44", "p.tsv"),
        },
        {"007": (1, 2, 3), "008": (2, 4, 6)},
        r"(?s)row 6 \(009\): p.tsv has no demand.*p.tsv, row 4 \(44\): no single retailer",
    ),
    "places alone": Sample(
        {"retailers": upload(LOJAS)}, {"007": 1, "008": 1, "009": 1}, "places only", ("demand_each", "1")
    ),
    "depot row": Sample(
        {"retailers": fixture("places.csv")},
        {"North": 6, "South": 8, "East": 5, "West": 9},
        "row 4: Main DC looks like a depot",
        today=["Main DC"],
    ),
    "depot row with no demand, German": Sample(
        {
            "retailers": upload(
                "Menge;Name;Breite;Länge\n;Lager Nord;48,2;11,5\n4;Ott;48,13;11,57\n9;Lenz;48,15;11,58"
            )
        },
        {"Ott": 4, "Lenz": 9},
        "Make it today's DC",
        ("depot_row", "dc"),
        today=["Lager Nord"],
    ),
    "fleet of 21": Sample(
        {"retailers": SHOPS, "vehicles": fixture("fleet.csv")},
        {"Van": (1200, 14), "Truck": (4000, 7)},
        "14 × Van, 7 × Truck",
        table="vehicles",
    ),
    "fleet of 5": Sample(
        {"retailers": SHOPS, "vehicles": fixture("trucks.csv")},
        {"Truck (1000)": (1000, 4), "Truck 5": (2000, 1)},
        "single vehicles",
        table="vehicles",
    ),
    "fleet by plate, Spanish": Sample(
        {
            "retailers": SHOPS,
            "vehicles": upload(
                "Flota\nCapacidad;Matrícula;Modelo\n"
                + "".join(
                    f"{(950, 3500)[n % 5 == 0]};{4100 + n} KLM;{('Kangoo', 'Daily')[n % 5 == 0]}\n"
                    for n in range(30)
                )
            ),
        },
        {"Daily": (3500, 6), "Kangoo": (950, 24)},
        "single vehicles",
        table="vehicles",
    ),
    "geojson": Sample(
        {"retailers": upload("lat,lon,demand\n7.3,80.55,1"), "depots": fixture("sites.geojson")},
        {
            "Yard 1": (7.289, 80.535, 500),
            "Yard 2": (7.333, 80.548, 1000),
            "Yard 3": (7.256, 80.561, 1500),
            "Yard 4": (7.3, 80.574, 2000),
            "Yard 5": (7.344, 80.587, 2500),
        },
        table="depots",
    ),
    "geojson saved as json, French": Sample(
        {
            "retailers": upload(
                geojson(
                    (4.83, 45.76, {"Nom": "Épicerie", "Demande": 1.125}),
                    (4.85, 45.75, {"Demande": "7", "Nom": "Halle"}),
                ),
                "magasins.json",
            )
        },
        {"Épicerie": 1.125, "Halle": 7},
    ),
    "kmz, Spanish": Sample(
        {"retailers": kmz(MY_MAPS)},
        {"Panadería Sol": 40, "Café & Más": 12.5},
        "1 other shape",
        today=["Getafe"],
    ),
    "chain names": Sample(
        {"retailers": fixture("cafes.csv")},
        {"R1": 300, "R2": 500, "R3": 200, "R4": 450, "R5": 150, "R6": 600},
        "holds names and not ids",
    ),
    "chain names, Russian": Sample(
        {
            "retailers": upload(
                "Пятёрочка\t55,75\t37,61\t5\nМагнит\t55,76\t37,63\t6\nПятёрочка\t55,78\t37,66\t7".encode(
                    "cp1251"
                )
            )
        },
        {"R1": 5, "R2": 6, "R3": 7},
        "holds names and not ids",
    ),
    "one code for a chain": Sample(
        {"retailers": upload("Código;Latitud;Longitud;Demanda\nT1;40,41;-3,7;5\nT1;40,45;-3,6;6")},
        {"T1": 5, "T1 (2)": 6},
        "Keep them as different shops",
        ("repeats", "separate"),
    ),
    "log": Sample(
        {"retailers": fixture("log.csv")},
        {"K1": 100, "K2": 120},
        r"6 stops, 630 kg.*about 3 times.*2 stops, 220 kg",
        ("day", "busiest"),
    ),
    "log, French": Sample(
        {"retailers": upload(LIVRAISONS)},
        {"C5": 40, "C1": 14},
        r"5 stops, 157 .*2.5 times",
        ("day", "typical"),
    ),
    "product rows": Sample(
        {"retailers": fixture("demand.csv")},
        {"Mill Lane 2": (60, 70, 80), "Oak Road 9": (20, 30, 30), "Quay 14": (80, 85, 90)},
        "6 stops on 3 points",
        ("repeats", "add"),
    ),
    "numbered product rows, Spanish": Sample(
        {
            "retailers": upload(
                "Nº|Producto|Cliente|Cantidad|Coordenadas\n"
                "1|pan|Sol|4|40.41, -3.70\n2|pan|Luna|5|40.43, -3.68\n"
                "3|leche|SOL|6|40.41, -3.70\n4|leche|Mar|1|40.43, -3.68"
            )
        },
        {"Sol": 10, "Luna": 5, "Mar": 1},
        "rows 2, 4: these rows share a point and a name",
        ("repeats", "add"),
    ),
    "orders": Sample(
        {"retailers": fixture("orders.csv")},
        {"C10": 900, "C11": 200, "C12": 90, "C13": 310},
        "Add up each retailer's rows",
        ("repeats", "add"),
    ),
    "orders with ranges, German": Sample(
        {
            "retailers": upload(
                "Auftrag;Min;Max;Kundennr;Breite;Länge\n"
                "A1;1;3;07;48,1;11,5\nA2;2;2;08;48,2;11,6\nA3;4;6;07;48,1;11,5"
            )
        },
        {"07": (5, 7, 9), "08": 2},
        "Add up each retailer's rows",
        ("repeats", "add"),
    ),
    "scratch sheet": Sample(
        {"retailers": fixture("work.xlsx")},
        {"P-1": 40, "P-2": 80, "P-3": 120, "P-4": 160, "P-5": 200},
        "sheet scratch was not used as the distances",
    ),
    "last year's sheets, Spanish": Sample(
        {
            "retailers": xlsx(
                Hoja3=[["Origen", "Destino", "Km"], ["Vigo", "León", 320], ["León", "Vigo", 322]],
                Rutas=[["Ruta", "Cliente"], [1, "X7"], [1, "X8"]],
                Tiendas=[
                    ["Tienda", "Latitud", "Longitud", "Demanda"],
                    ["A", 40.41, -3.7, 5],
                    ["B", 40.45, -3.6, 6],
                ],
                Notas=[["Revisar en mayo"]],
            )
        },
        {"A": 5, "B": 6},
        r"(?s)(?=.*Hoja3 was not used)(?=.*Rutas was not used)(?=.*not used: Notas)",
    ),
}
