"""The same streets, however they were saved."""

import bz2
import gzip
import tempfile

import osmium
import pytest
from geopy.distance import great_circle

from depotwise.errors import InputError
from depotwise.inputs.files.source import Upload
from depotwise.inputs.roads import osm_pbf, with_roads
from tests.streets import problem_at

# A street from 1 by 5 to 2, and a way round by 3.
PLACES = {1: (-34.6, -58.4), 2: (-34.61, -58.4), 3: (-34.605, -58.38), 5: (-34.605, -58.4)}
DIRECT = great_circle(PLACES[1], PLACES[2]).km
ROUND = great_circle(PLACES[1], PLACES[3]).km + great_circle(PLACES[3], PLACES[2]).km
STREET = "<tag k='highway' v='tertiary'/><tag k='name' v='Güemes'/>"


def node(id, more="", tags=""):
    lat, lon = PLACES[abs(id)]
    return f"<node id='{id}' lat='{lat}' lon='{lon}' {more}>{tags}</node>"


def way(id, nodes, more="", tags=STREET):
    return f"<way id='{id}' {more}>{''.join(f'<nd ref={str(each)!r}/>' for each in nodes)}{tags}</way>"


def osm(*elements):
    return f"<osm version='0.6' generator='JOSM'>{''.join(elements)}</osm>"


NODES, LONG, SHORT = [node(id) for id in PLACES], way(1, [1, 3, 2]), way(2, [1, 5, 2], "version='1'")
TOWN = osm(*NODES, LONG, SHORT)


def leg_km(source):
    return with_roads(problem_at([PLACES[1][::-1], PLACES[2][::-1]]), source).km(0, 1)


def as_pbf(text, path):
    with osmium.SimpleWriter(path) as writer:
        for each in osmium.FileProcessor(osmium.io.FileBuffer(text.encode(), "osm")):
            writer.add(each)
    return path


@pytest.mark.parametrize(
    ("elements", "km"),
    [
        ([SHORT, *NODES[::-1], LONG], DIRECT),
        ([NODES[3], LONG, NODES[0], SHORT, *NODES[1:3]], DIRECT),
        ([*NODES, *NODES, LONG, SHORT, SHORT], DIRECT),
        ([*NODES[:3], node(-5), LONG, way(-2, [1, -5, 2])], DIRECT),
        ([*NODES, LONG, way(2, [1, -5, 2])], ROUND),
        ([LONG, SHORT, *NODES[:3], node(5, tags="<tag k='barrier' v='bollard'/>")], ROUND),
        ([*NODES[:3], node(-5, tags="<tag k='barrier' v='block'/>"), LONG, way(2, [1, -5, 2])], ROUND),
    ],
    ids=["reversed", "mixed", "twice", "negative", "-5 is not 5", "bollard", "negative block"],
)
def test_order_and_ids_do_not_matter_in_either_format(tmp_path, elements, km):
    assert leg_km(Upload("town.osm", osm(*elements).encode())) == pytest.approx(km)
    assert leg_km(as_pbf(osm(*elements), tmp_path / "town.osm.pbf")) == pytest.approx(km)


@pytest.mark.parametrize("mark", ["action='delete' visible='true'", "visible='false'"])
def test_what_is_deleted_is_not_driven(mark):
    for elements in ([*NODES, way(2, [1, 5, 2], mark)], [*NODES[:3], node(5, mark), SHORT]):
        assert leg_km(Upload("edited.osm", osm(LONG, *elements).encode())) == pytest.approx(ROUND)


@pytest.mark.parametrize("mark", ["visible='false'", ""], ids=["deleted", "no longer a street"])
def test_of_a_history_the_latest_version_counts(tmp_path, mark):
    history = osm(*NODES, LONG, way(2, [], f"version='2' {mark}", ""), SHORT)
    assert leg_km(Upload("town.osh", history.encode())) == pytest.approx(ROUND)
    assert leg_km(as_pbf(history, tmp_path / "town.osh.pbf")) == pytest.approx(ROUND)


@pytest.mark.parametrize("packer", [gzip, bz2])
def test_archives_are_read_also_in_several_streams_and_refused_when_cut(tmp_path, packer):
    data = TOWN.encode()
    for packed in (packer.compress(data), packer.compress(data[:99]) + packer.compress(data[99:])):
        (tmp_path / "Córdoba").write_bytes(packed)
        assert leg_km(tmp_path / "Córdoba") == pytest.approx(DIRECT)
    with pytest.raises(InputError, match="damaged or incomplete"):
        leg_km(Upload("cut", packer.compress(data)[:-20]))
    with pytest.raises(InputError, match="not an OpenStreetMap file"):
        leg_km(Upload("shops.gz", packer.compress(b"id,lat,lon")))


@pytest.mark.parametrize(
    ("encoding", "declared"), [("utf-8-sig", "UTF-8"), ("utf-16", "UTF-8"), ("latin-1", "ISO-8859-1")]
)
def test_the_encoding_does_not_matter(encoding, declared):
    text = f"<?xml version='1.0' encoding='{declared}'?>\r\n{TOWN}"
    assert leg_km(Upload("town.osm", text.encode(encoding))) == pytest.approx(DIRECT)


@pytest.mark.parametrize("temporary", ["temp", "José"])
def test_libosmium_never_gets_a_path_with_accents(tmp_path, monkeypatch, temporary):
    def open_as_on_windows(path, kind):
        if not str(path).isascii():
            raise RuntimeError("Open failed")
        return osmium.io.File(path, kind)

    path = as_pbf(TOWN, tmp_path / "town.osm.pbf").rename(tmp_path / "São Paulo.osm.pbf")
    (tmp_path / temporary).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / temporary))
    monkeypatch.setattr(osm_pbf, "File", open_as_on_windows)
    assert leg_km(path) == pytest.approx(DIRECT) and not list((tmp_path / temporary).iterdir())
