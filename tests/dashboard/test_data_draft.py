import math
from concurrent.futures import ThreadPoolExecutor

import pytest

from depotwise.assets import asset_path
from depotwise.inputs.findings import BadRows, Question
from depotwise.inputs.load import load_case, load_example
from depotwise.inputs.usual_times import UsualTimes
from depotwise.model.schema import KINDS
from depotwise.model.units import Units
from depotwise.studies.what_if_sites import with_status
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.data.editors import edited
from depotwise_dashboard.workspace import Workspace
from tests.inputs.files import HEADER, ROWS, delimited, upload, xlsx
from tests.streets import helsinki

SHOPS = upload(delimited([HEADER, *ROWS]), "shops.csv")
SITES = upload("id,lat,lon,rent\nN,32.33,54.02,5\nS,32.3,54.02,6", "sites.csv")
BAD = upload("id,lat,lon,demand\nA,32.3,54,1\nB,32.3,54.1,lots\nC,32.4,54,-1", "bad.csv")


@pytest.fixture
def draft():
    return Draft(Workspace(load_example("ardakan"), "Ardakan"), "ardakan")


def ids(draft, kind):
    return [each.id for each in getattr(draft.workspace.problem, kind)]


def edit(draft, kind, **changes):
    frame = draft.readings()[kind].frame
    draft.type_in(
        kind, edited(kind, frame, {"edited_rows": {}, "added_rows": [], "deleted_rows": [], **changes})
    )


def test_own_retailers_keep_nothing_of_the_example(draft):
    edit(draft, "vehicles", edited_rows={0: {"count": 2}})
    assert draft.workspace.settings.vehicle_cost == "per-vehicle"
    draft.take("retailers", SHOPS)
    assert draft.workspace.problem.fingerprint == load_case(SHOPS).problem.fingerprint
    assert (draft.workspace.title, draft.workspace.settings.vehicle_cost) == ("shops.csv", "per-trip")


def test_other_files_and_edits_outlast_new_retailers(draft):
    draft.take("depots", SITES)
    draft.take("retailers", SHOPS)
    edit(draft, "depots", edited_rows={1: {"status": "closed"}})
    draft.take("retailers", upload(delimited([HEADER, ROWS[0]])))
    assert [depot.status for depot in draft.workspace.problem.depots] == ["candidate", "closed"]
    draft.discard("depots")
    assert ids(draft, "depots") == ["N", "S"] and draft.workspace.problem.depots[1].status == "candidate"


@pytest.mark.parametrize("file", [BAD, upload(b""), upload(b"PK\x03\x04"), upload("1 2", "a.dat")])
def test_a_bad_file_changes_nothing(draft, file):
    draft.take("retailers", SHOPS)
    draft.take("depots", SITES)
    before = draft.workspace.case
    draft.take("retailers", file)
    assert draft.workspace.case is before and (draft.blocked or draft.refusal)
    if draft.blocked:
        draft.discard("retailers")
    assert draft.workspace.problem.fingerprint == before.problem.fingerprint and not draft.blocked


def test_bad_rows_are_mended_or_left_out(draft):
    draft.take("retailers", BAD)
    assert draft.warnings == []
    draft.reread("retailers", draft.entries["retailers"].with_edits({(3, 3): "8"}))
    assert isinstance(draft.blocked, BadRows) and draft.blocked.rows == [4]
    draft.reread("retailers", draft.entries["retailers"].without_rows((4,)))
    assert [each.likely for each in draft.workspace.problem.retailers] == [1, 8]


@pytest.mark.parametrize(("header", "cell"), [("lat;lon", "{};{}"), ("location", "{}, {}")])
def test_one_swapped_row_is_swapped_back(draft, header, cell):
    points = [(4.6, -74.1), (4.61, -74.1), (4.62, -74.11), (-74.12, 4.63)]
    draft.take(
        "retailers", upload(f"{header};demand\n" + "".join(f"{cell.format(*each)};1\n" for each in points))
    )
    (warning,) = draft.warnings
    draft.reread("retailers", draft.entries["retailers"].with_swapped(warning.rows))
    assert draft.workspace.problem.points[3].tolist() == [-74.12, 4.63] and not draft.workspace.case.warnings


def test_a_workbook_fills_every_table_and_can_be_reread_on_another_thread(draft):
    fleet = [["id", "capacity"], ["Van", 50]]
    draft.take("retailers", xlsx(North=[HEADER, *ROWS], South=[HEADER, ROWS[0]], Fleet=fleet))
    assert isinstance(draft.blocked, Question)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(
            draft.reread, "retailers", draft.entries["retailers"].with_answer("sheet", "South")
        ).result()
    assert (ids(draft, "retailers"), ids(draft, "vehicles")) == (["A"], ["Van"])


def test_rows_are_added_and_deleted_and_an_unfinished_one_waits(draft):
    edit(draft, "vehicles", added_rows=[{"fixed_cost": 9}])
    assert draft.blocked and ids(draft, "vehicles") == ["NISSAN", "BENZ 808"]
    draft.discard("vehicles")
    edit(draft, "vehicles", added_rows=[{"capacity": 900, "max_km": 40}], deleted_rows=[0])
    added = draft.workspace.problem.vehicles[1]
    assert ids(draft, "vehicles") == ["BENZ 808", "New 1"] and (added.max_km, added.count) == (40, math.inf)


def test_a_dc_closed_in_another_view_stays_closed(draft):
    draft.workspace.try_problem(with_status(draft.workspace.problem, "DC1", "closed"))
    assert draft.follows(draft.workspace.case)
    draft.measure(detour=1.3)
    problem = draft.workspace.problem
    assert (problem.depots[0].status, problem.distances.detour) == ("closed", 1.3)


def test_a_scenario_keeps_its_matrix_and_routes_until_a_site_moves():
    case = load_case(**{kind: asset_path("templates", f"{kind}.csv") for kind in KINDS})
    draft = Draft(Workspace(case, "saved.json"))
    edit(draft, "depots", edited_rows={0: {"fixed_cost": 1}})
    assert draft.workspace.problem.distances is case.problem.distances
    assert draft.workspace.case.current_routes == case.current_routes
    edit(draft, "depots", edited_rows={0: {"lat": 32.4}})
    assert "saved sites only" in str(draft.blocked)


def test_roads_are_measured_as_a_job_and_a_bad_road_file_keeps_the_plan(draft):
    draft.take("retailers", upload("lat,lon,demand\n60.168,24.94,1\n60.172,24.948,2"))
    for data, kind in ((b"no map", "straight"), (helsinki().read_bytes(), "roads")):
        draft.measure(roads=upload(data, "city.osm.pbf"))
        draft.workspace.study.wait()
        draft.workspace.study.collect()
        assert draft.workspace.problem.distances.kind == kind and bool(draft.blocked) == (kind == "straight")


def test_a_matrix_that_does_not_fit_is_blamed_and_the_detour_comes_back_without_it(draft):
    draft.measure(detour=1.3)
    draft.take("matrix", upload("from,to,km\nR1,R2,3"))
    assert "no distances for R3" in str(draft.error_in("matrix"))
    draft.discard("matrix")
    assert draft.workspace.problem.distances.detour == 1.3 and not draft.blocked


def test_usual_times_reach_the_example_and_do_not_stick_to_edited_rows(draft):
    draft.set_times(UsualTimes(speed_kmh=30, service_min=10))
    frame = draft.editable("vehicles")
    changes = {"edited_rows": {0: {"speed_kmh": 55}}, "added_rows": [], "deleted_rows": []}
    draft.type_in("vehicles", edited("vehicles", frame, changes))
    draft.set_times(UsualTimes(speed_kmh=20))
    problem = draft.workspace.problem
    assert [each.speed_kmh for each in problem.vehicles] == [55, 20] and not problem.retailers[0].service_min


def test_a_time_is_typed_into_the_editor_and_a_mistyped_one_is_refused(draft):
    draft.ask_for("depots", "closes")
    for text, closes in (("5 pm", 1020), ("soon", 1020)):
        changes = {"edited_rows": {0: {"closes": text}}, "added_rows": [], "deleted_rows": []}
        draft.type_in("depots", edited("depots", draft.editable("depots"), changes))
        assert draft.workspace.problem.depots[0].closes == closes
    assert isinstance(draft.blocked, BadRows)


def test_a_column_is_ignored_wherever_it_came_from():
    shops = upload("id,lat,lon,demand,Window\nA,32.3,54,1,8:00-9:00")
    for from_file in (True, False):
        draft = Draft(Workspace(load_case(shops, SITES), "A scenario"))
        if from_file:
            draft.take("retailers", shops)
        draft.set_times(UsualTimes(shift_hours=1))
        draft.ignore("retailers", ("opens", "closes"))
        draft.ignore("vehicles", ("shift_hours",))
        assert not draft.workspace.problem.timed and ids(draft, "depots") == ["N", "S"]


ONE_FIGURE = upload("id,lat,lon,demand\nA,32.3,54,10\nB,32.31,54.1,20", "one.csv")


@pytest.mark.parametrize("source", ["file", "two files", "scenario"])
def test_single_figures_take_a_spread_wherever_they_came_from(draft, source):
    if source == "scenario":
        draft = Draft(Workspace(load_case(ONE_FIGURE), "saved.json"))
    elif source == "file":
        draft.take("retailers", ONE_FIGURE)
    else:
        draft.take("retailers", upload("id,lat,lon\nA,32.3,54\nB,32.31,54.1"))
        draft.take("demand", upload("id,demand\nA,10\nB,20"))
    assert draft.spread == 0
    for share, first in ((0.5, [5, 10, 15]), (0.2, [8, 10, 12]), (0, [10, 10, 10])):
        draft.set_spread(share)
        assert draft.spread == share and draft.workspace.problem.demands[0].tolist() == first
        said = [note for note in draft.workspace.case.notes if "±" in note or "exactly" in note]
        assert not share or (len(said) == 1 and said[0].endswith(f"±{100 * share:g}%."))


def test_demands_with_ranges_of_their_own_take_no_spread(draft):
    assert draft.spread is None
    for text in (
        "low,likely,high\nA,32.3,54,8,10,12",
        "date,demand\nA,32.3,54,2024-01-01,3\nA,32.3,54,2024-01-02,9",
    ):
        draft.take("retailers", upload(f"id,lat,lon,{text}"))
        assert not draft.blocked and draft.spread is None


def test_units_and_edits_outlast_each_other(draft):
    draft.take("retailers", SHOPS)
    draft.take("depots", SITES)
    edit(draft, "depots", edited_rows={1: {"status": "closed"}})
    draft.workspace.set_units(units := Units("€", "kg", "year"))
    assert draft.follows(draft.workspace.case)
    draft.measure(detour=1.2)
    problem = draft.workspace.problem
    assert (problem.units, problem.depots[1].status, problem.distances.detour) == (units, "closed", 1.2)
