from types import SimpleNamespace

import pytest

from depotwise.errors import InputError
from depotwise.inputs.findings import BadRows
from depotwise.inputs.places import geocode
from depotwise.inputs.places.geocode import Geocoder
from tests.inputs.files import read, refused
from tests.inputs.nominatim import stand_in

TABLE = (
    "id,address,city,lat,lon,demand\nA,1 High St,Ely,,,5\nB,2 Low Rd,Ely,52.5,0.3,5\nC,1 High St,Ely,,,5\n"
)


@pytest.fixture
def service(monkeypatch):
    with stand_in({"1 High St, Ely": (52.4, 0.26)}) as server:
        monkeypatch.setattr(geocode, "time", SimpleNamespace(sleep=server.log.append))
        yield server


def test_nothing_is_looked_up_unless_a_service_is_named():
    with refused(BadRows, "row 2, column address.*--geocode URL"):
        read(TABLE)


def test_only_rows_without_coordinates_are_sent_and_each_address_once_for_good(service, tmp_path):
    progress = []
    for _ in range(2):
        reading = read(
            TABLE, locate=Geocoder(service.url, lambda *step: progress.append(step), cache=tmp_path)
        )
        assert reading.points == [(0.26, 52.4), (0.3, 52.5), (0.26, 52.4)]
    assert service.log == ["1 High St, Ely", 1.0] and progress == [(1, 1)]
    assert service.agents[0].startswith("Depotwise")


def test_failures_are_listed_by_row_and_a_second_follows_every_request(service, tmp_path):
    text = 'address,demand\nbroken,1\nNowhere,1\n"1 High St, Ely",1'
    with pytest.raises(BadRows, match="(?s)row 2.*could not be looked up.*row 3.*was not found") as caught:
        read(text, locate=Geocoder(service.url, cache=tmp_path))
    assert caught.value.rows == [2, 3]
    assert service.log == ["broken", 1.0, "Nowhere", 1.0, "1 High St, Ely", 1.0]


def test_a_failing_service_is_left_alone_and_its_errors_are_not_cached(service, tmp_path):
    geocoder = Geocoder(service.url, cache=tmp_path)
    answers = geocoder([f"broken {number}" for number in range(9)])
    assert len(service.agents) == 3 and "keeps failing" in answers["broken 8"]
    geocoder(["broken 0"])
    assert len(service.agents) == 4


def test_a_stop_keeps_the_answers_so_far(service, tmp_path):
    geocoder = Geocoder(service.url, stopped=lambda: bool(service.log), cache=tmp_path)
    assert geocoder(["1 High St, Ely", "Nowhere"]) == {"1 High St, Ely": (52.4, 0.26)}


def test_the_notice_names_the_host_and_a_policy_and_sends_nothing(service):
    notice = Geocoder(service.url).notice
    assert "leave this machine" in notice and "127.0.0.1" in notice and geocode.PUBLIC_POLICY in notice
    assert service.log == []
    with pytest.raises(InputError, match="Nominatim server's URL"):
        Geocoder("my server")
