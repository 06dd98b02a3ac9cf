"""GeoJSON, KML and KMZ."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from depotwise.errors import InputError
from depotwise.inputs.findings import BadRows
from tests.inputs.files import read, refused
from tests.inputs.shapes.samples import MY_MAPS, geojson, kmz

POINTS = [
    (4.83, 45.76, {"id": "007", "name": "Épicerie", "demand": 1.125}),
    (4.85, 45.75, {"id": "8", "demand": 7}),
]
EXPECTED = (
    "id,lat,lon,low,likely,high,name\n007,45.76,4.83,1.1250,1.1250,1.1250,Épicerie\n8,45.75,4.85,7,7,7,\n"
)
QGIS_KML = """<?xml version="1.0" encoding="utf-8" ?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document id="root_doc">
<Schema name="shops" id="shops">
<SimpleField name="id" type="string"/><SimpleField name="demand" type="float"/></Schema>
<Folder><name>shops</name>
<Placemark><name>Épicerie</name><ExtendedData><SchemaData schemaUrl="#shops">
<SimpleData name="id">007</SimpleData>
<SimpleData name="demand">1.125</SimpleData></SchemaData></ExtendedData>
<Point><coordinates>4.83,45.76</coordinates></Point></Placemark>
<Placemark><ExtendedData><SchemaData schemaUrl="#shops"><SimpleData name="id">8</SimpleData>
<SimpleData name="demand">7</SimpleData></SchemaData></ExtendedData>
<MultiGeometry><Point><coordinates>4.85, 45.75</coordinates></Point></MultiGeometry></Placemark>
</Folder></Document></kml>"""
FEATURES = json.loads(geojson(*POINTS))["features"]


def system(name):
    return {"type": "name", "properties": {"name": name}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        geojson(*POINTS, crs=system("urn:ogc:def:crs:OGC:1.3:CRS84")),
        "\r\n".join(map(json.dumps, FEATURES)),
        f"\n{QGIS_KML}",
    ],
    ids=["GeoJSON", "a feature a line", "KML"],
)
def test_points_read_the_same_however_they_were_saved(text, encoding):
    assert read(text.encode(encoding)).to_csv() == EXPECTED


def test_the_geometry_outranks_stale_coordinates():
    reading = read(geojson((4.83, 45.76, {"LAT": 1.5, "Longitude": 2.5, "X": 3, "Y": 4, "demand": 1})))
    assert reading.points == [(4.83, 45.76)]


def test_the_depots_of_a_map_are_its_layer_of_depots():
    reading = read(kmz(MY_MAPS), "depots")
    assert (reading.values["id"], reading.points) == (["Getafe"], [(-3.73, 40.31)])
    assert any("not used: Tiendas" in note for note in reading.notes)


@pytest.mark.parametrize("geometry", [None, {"type": "MultiPoint", "coordinates": [[1, 2], [3, 4]]}])
def test_a_feature_without_one_point_is_a_bad_row(geometry):
    with refused(BadRows, "row 3, column lat"):
        read(json.dumps({"features": [FEATURES[0], {**FEATURES[1], "geometry": geometry}]}))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (geojson((537_000, 5_742_000, {}), crs=system("urn:ogc:def:crs:EPSG::3857")), "projected.*EPSG:4326"),
        (geojson(), "holds no points"),
        (geojson(*POINTS)[:-9], "line 1: this is not valid JSON"),
        (QGIS_KML[:-9], "line 13: this is not valid XML"),
        ("<kml><NetworkLink/></kml>", "only links to a map"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities"),
        (kmz(MY_MAPS).data.replace(b"Getafe", b"Gelafe"), "damaged"),
    ],
    ids=range(7),
)
def test_what_cannot_be_read_has_a_remedy(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@settings(max_examples=60)
@given(
    st.sampled_from(["geometry", "properties", "id", "coordinates", "demand", "crs", "features"]),
    st.recursive(
        st.none() | st.floats() | st.integers() | st.text(max_size=3),
        lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("type"), inner),
    ),
)
def test_any_value_in_geojson_gives_a_table_or_our_own_error(key, value):
    document = json.loads(geojson(*POINTS))
    feature = document["features"][0]
    owners = {
        "coordinates": feature["geometry"],
        "demand": feature["properties"],
        "crs": document,
        "features": document,
    }
    owners.get(key, feature)[key] = value
    with suppress(InputError):
        assert read(json.dumps(document)).rows
