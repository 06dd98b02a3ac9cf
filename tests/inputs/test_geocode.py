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


def seconds_between_requests(service):
    gaps = []
    for entry in service.log:
        if isinstance(entry, str):
            gaps.append(0)
        else:
            gaps[-1] += entry
    return gaps[:-1]


def test_a_dropped_connection_is_not_tried_again_and_its_message_holds_no_key(service, tmp_path):
    service.troubles += [None]
    answers = Geocoder(f"{service.url}?key=SECRET", cache=tmp_path)(["1 High St, Ely"])
    assert service.log == ["1 High St, Ely", 1.0]
    assert "could not be looked up" in answers["1 High St, Ely"] and "SECRET" not in str(answers)


def test_too_many_requests_are_followed_by_ever_longer_waits_or_the_one_asked_for(service, tmp_path):
    service.troubles += [(429, {}), (429, {"Retry-After": "30"}), (429, {"Retry-After": "0"})]
    assert Geocoder(service.url, cache=tmp_path)(["1 High St, Ely"]) == {"1 High St, Ely": (52.4, 0.26)}
    assert seconds_between_requests(service) == [6, 31, 46]


@pytest.mark.parametrize(
    ("troubles", "why"),
    [
        ([(403, {})], "HTTP 403.*usage policy"),
        ([(401, {})], "valid key"),
        ([(429, {})] * 4, "too many requests.*later"),
        ([(429, {"Retry-After": "3600"})], "too many requests.*in 60 min"),
    ],
)
def test_a_refusal_ends_all_requests_and_says_why(service, tmp_path, troubles, why):
    service.troubles += troubles
    geocoder = Geocoder(service.url, cache=tmp_path)
    for text in ("address,demand\nFirst,1\nSecond,1", "address,demand\nThird,1\nFourth,1"):
        with refused(BadRows, f"row 2.*{why}.*\n.*row 3.*{why}"):
            read(text, locate=geocoder)
    assert len(service.agents) == len(troubles) and not list(tmp_path.iterdir())


def test_a_stop_ends_a_wait(service, tmp_path):
    service.troubles += [(429, {"Retry-After": "100"})]
    Geocoder(service.url, stopped=lambda: len(service.log) > 2, cache=tmp_path)(["First", "Second"])
    assert service.log == ["First", 1, 1, 1.0]


@pytest.mark.parametrize(
    ("given", "sent"), [("", "/search"), ("/v1/search/", "/v1/search"), ("/search.php", "/search.php")]
)
def test_a_key_in_the_url_is_sent_and_neither_shown_nor_stored(service, tmp_path, given, sent):
    geocoder = Geocoder(f"{service.url}{given}?key=SECRET%2B1&countrycodes=gb&format=xml", cache=tmp_path)
    geocoder(["1 High St, Ely"])
    assert service.paths[0].startswith(f"{sent}?key=SECRET%2B1&countrycodes=gb&format=json&")
    assert "SECRET" not in geocoder.notice + next(tmp_path.iterdir()).read_text()


@pytest.mark.parametrize(
    ("match", "coarse"),
    [
        ({"place_rank": 4, "type": "administrative"}, True),
        ({"place_rank": 16, "addresstype": "city"}, True),
        ({"class": "place", "type": "town"}, True),
        ({"class": "boundary", "type": "administrative"}, True),
        ({"boundingbox": ["47.2", "55.1", "5.8", "15.0"]}, True),
        ({"place_rank": 26, "type": "residential"}, False),
        ({"class": "place", "type": "house"}, False),
        ({}, False),
    ],
)
def test_a_match_as_coarse_as_a_town_is_warned_of_also_from_the_cache(service, tmp_path, match, coarse):
    service.places["Hauptstr. 999, Köln"] = (52.41, 0.27, match)
    text = "id;address;city;demand\nA;1 High St;Ely;5\nB;Hauptstr. 999;Köln;5"
    for _ in range(2):
        reading = read(text, locate=Geocoder(service.url, cache=tmp_path))
        assert [warning.rows for warning in reading.warnings if "town" in warning] == [(3,)] * coarse
        assert reading.points[1] == (0.27, 52.41) and "© OpenStreetMap" in " ".join(reading.notes)
    assert len(service.agents) == 2
