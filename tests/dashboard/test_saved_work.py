"""A workspace that is saved and opened again, by the store and by a scenario file."""

import json
import random
from dataclasses import replace
from functools import reduce
from operator import getitem

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.costing.simulation import simulate_days
from depotwise.errors import InputError
from depotwise.inputs.findings import BadRows, Question
from depotwise.inputs.load import load_example
from depotwise.inputs.usual_times import UsualTimes
from depotwise.model.units import Units
from depotwise.storage import documents, scenarios
from depotwise.storage.plans import plan_to_json
from depotwise.storage.scenarios import scenario_from_json, scenario_to_json
from depotwise.storage.store import Store
from depotwise.studies.sweep import Cell, Sweep
from depotwise.studies.today import Today
from depotwise.studies.what_if import Finding, Study
from depotwise.studies.what_if_sites import with_status
from depotwise_dashboard import keeper
from depotwise_dashboard.data import entry
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.keeper import Keeper
from depotwise_dashboard.memory import Answer
from depotwise_dashboard.workspace import Workspace
from tests.builders import FIXTURES
from tests.dashboard.test_data_draft import BAD, ONE_FIGURE, SHOPS, SITES, edit
from tests.inputs.files import HEADER, ROWS, upload, xlsx
from tests.outputs.samples import DRIVEN


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "work")


@pytest.fixture
def workspace():
    made = Workspace(load_example("ardakan"), "Ardakan")
    Draft(made, "ardakan")
    return made


def keep(workspace, store):
    workspace.keeper = workspace.keeper or Keeper(store)
    workspace.keeper.keep(workspace.scenario(), workspace.title, own=workspace.draft.is_own)
    workspace.keeper.flush()
    return workspace.keeper.id


def shown(scenario, title=None):
    other = Workspace(load_example("paper-30"))
    other.reopen(scenario, title)
    Draft(other)
    return other


def opened(store, work_id):
    found, scenario = Keeper.of_saved(store, work_id)
    other = shown(scenario)
    other.keeper = found
    found.start_at(other.scenario())
    return other


@pytest.fixture(params=["store", "file"])
def again(request, store):
    if request.param == "store":
        return lambda workspace: opened(store, keep(workspace, store))
    return lambda workspace: shown(scenario_from_json(scenario_to_json(workspace.scenario()), "s.json"))


def plan_at(workspace, **changes):
    return evaluate(workspace.problem, DRIVEN, replace(workspace.settings, **changes))


def slide(workspace, cr_vehicle):
    workspace.settings = replace(workspace.settings, cr_vehicle=cr_vehicle)


def test_results_and_choices_come_back(workspace, again):
    workspace.set_units(Units("€", "kg", "year"))
    workspace.try_problem(with_status(workspace.problem, "DC5", "closed"))
    plan, earlier = plan_at(workspace), plan_at(workspace, cr_vehicle=0.3)
    workspace.restore([Answer(earlier, Today(earlier, "Then")), Answer(plan, Today(plan, "Now"), True)])
    workspace.view, workspace.tiles, workspace.rounds_confirmed = "Risk", "none", True
    workspace.pin("<b>Pinned", earlier)
    sweep = Sweep((Cell(0.3, 1.0, earlier), Cell(0.9, 1.0, None, "Stopped.", "stopped")))
    (risk,) = simulate_days([plan], 200, 0, lambda _: True)
    study = Study(plan, (Finding("2", earlier, extra=1.5, extra_share=0.1),), complete=False)
    results = {"sweep": sweep, ("paper's sweep", 1.0): sweep.row(1.0), ("runner_ups", 0.6, 1.0): study}
    workspace.studies.update(results, risk={"Proposed": risk})

    after = again(workspace)
    for name in ("title", "view", "tiles", "rounds_confirmed", "chosen_units", "settings", "cut_short"):
        assert getattr(after, name) == getattr(workspace, name)
    assert json.loads(plan_to_json(after.plan)) == json.loads(plan_to_json(plan))
    assert (after.today.label, after.problem.units.currency) == ("Now", "€")
    assert [(name, pin.cost) for name, pin in after.pinned] == [("<b>Pinned", earlier.cost)]
    for key in ("sweep", ("paper's sweep", 1.0)):
        assert [cell.kind for cell in after.studies[key].cells] == [None, "stopped"]
    found = after.studies["runner_ups", 0.6, 1.0]
    assert (found.best, found.complete, found.findings[0].extra) == (after.plan, False, 1.5)
    days = after.studies["risk"]["Proposed"]
    assert days.plan is after.plan and days.day_costs.tolist() == risk.day_costs.tolist()
    slide(after, 0.3)
    assert after.today.label == "Then" and not after.cut_short and after.start_solving() is None
    assert after.problem.depot("DC5").status == "closed"
    after.undo_what_ifs()
    assert after.problem.fingerprint == load_example("ardakan").problem.fingerprint


def test_a_plan_that_was_still_improving_does_not_come_back_as_final(workspace, again):
    plan = replace(plan_at(workspace), provisional=True)
    workspace.restore([Answer(plan, Today(None, "", "None."))])
    after = again(workspace)
    assert after.improving and after.plan.cost == plan.cost
    assert "provisional" in plan_to_json(after.plan) and "provisional" not in plan_to_json(plan_at(workspace))


def test_files_and_edits_come_back_and_can_be_undone(workspace, again):
    draft = workspace.draft
    draft.take("retailers", ONE_FIGURE)
    draft.take("depots", SITES)
    draft.set_spread(0.2)
    draft.set_times(UsualTimes(service_min=5))
    draft.measure(detour=1.3)
    edit(draft, "depots", edited_rows={1: {"status": "closed"}})

    after = again(workspace)
    assert after.draft.spread == 0.2 and after.draft.follows(after.case)
    after.draft.apply()
    assert after.problem.fingerprint == workspace.problem.fingerprint
    assert after.case.notes == workspace.case.notes
    after.draft.set_spread(0.5)
    after.draft.discard("depots")
    assert after.problem.demands[0].tolist() == [5, 10, 15]
    assert [(each.id, each.status) for each in after.problem.depots] == [
        ("N", "candidate"),
        ("S", "candidate"),
    ]


def test_an_upload_that_is_half_reviewed_goes_on_where_it_was(workspace, again):
    draft = workspace.draft
    draft.take("retailers", SHOPS)
    draft.take("retailers", BAD)
    draft.reread("retailers", draft.entries["retailers"].with_edits({(3, 3): "8"}))

    after, other = again(workspace), again(workspace)
    assert isinstance(after.draft.blocked, BadRows) and after.draft.blocked.rows == [4]
    assert after.problem.fingerprint == workspace.problem.fingerprint
    after.draft.reread("retailers", after.draft.entries["retailers"].without_rows((4,)))
    assert [each.likely for each in after.problem.retailers] == [1, 8]
    other.draft.discard("retailers")
    assert other.title == "shops.csv" and other.problem.fingerprint == workspace.problem.fingerprint


def test_a_workbook_keeps_its_question_and_its_other_sheets(workspace, again):
    sheets = {
        "North": [HEADER, *ROWS],
        "South": [HEADER, ROWS[0]],
        "Fleet": [["id", "capacity"], ["Van", 50]],
    }
    workspace.draft.take("retailers", xlsx(**sheets))
    after = again(workspace)
    assert isinstance(after.draft.blocked, Question)
    after.draft.reread("retailers", after.draft.entries["retailers"].with_answer("sheet", "South"))
    last = again(after)
    last.draft.apply()
    assert last.problem.vehicles[0].id == "Van" and last.case.notes == after.case.notes
    last.draft.discard("retailers")
    assert not last.draft.entries


def test_addresses_that_were_looked_up_are_not_needed_again(workspace, again):
    workspace.draft.take("retailers", upload("id,address,demand\nA,1 High St,3\nB,2 Low St,4"))
    answers = {"1 High St": (32.3, 54.0), "2 Low St": (32.4, 54.1)}
    options = replace(workspace.draft.entries["retailers"].options, locate=lambda _: answers)
    workspace.draft.reread("retailers", options)
    after = again(workspace)
    after.draft.apply()
    assert not after.draft.blocked and after.problem.points[1].tolist() == [54.1, 32.4]


def test_tables_that_clash_still_do(workspace, again):
    workspace.draft.take("matrix", upload("from,to,km\nR1,R2,3"))
    assert "no distances for R3" in str(again(workspace).draft.error_in("matrix"))


def test_the_first_screen_reads_no_file_again_and_costs_one_plan(workspace, store, monkeypatch):
    workspace.draft.take("depots", upload(workspace.draft.readings()["depots"].to_csv()))
    workspace.restore([Answer(plan_at(workspace, cr_vehicle=tenth / 10)) for tenth in range(10)])
    work_id = keep(workspace, store)
    monkeypatch.setattr(entry, "open_table", None)
    monkeypatch.setattr(documents, "evaluate", None)
    after = opened(store, work_id)
    assert len(after.answers()) == 10 and not after.draft.blocked and after.draft.spread is None


def test_a_scenario_file_holds_nothing_of_earlier_data_and_no_huge_upload(workspace, monkeypatch):
    workspace.restore([Answer(plan_at(workspace))])
    workspace.draft.take("retailers", ONE_FIGURE)
    workspace.draft.set_spread(0.2)
    assert scenario_from_json(scenario_to_json(workspace.scenario()), "s.json").workspace.visits == ()
    monkeypatch.setattr(scenarios, "MOST_PACKED_BYTES", 10)
    after = shown(scenario_from_json(scenario_to_json(workspace.scenario()), "s.json"))
    assert not after.draft.entries and after.draft.spread == 0.2
    assert after.problem.fingerprint == workspace.problem.fingerprint


def test_saved_files_that_make_no_sense_leave_the_tables_and_say_so(workspace):
    workspace.draft.take("retailers", SHOPS)
    document = json.loads(scenario_to_json(workspace.scenario()))
    document["workspace"]["inputs"]["draft"]["entries"][0]["source"] = 7
    after = shown(scenario_from_json(json.dumps(document), "s.json"))
    assert "cannot be read again" in after.draft.refusal
    assert after.problem.fingerprint == workspace.problem.fingerprint


def test_new_units_reach_the_studies_and_the_pins_of_the_same_places(workspace):
    plan = plan_at(workspace)
    workspace.pin("Here", plan)
    workspace.pin("Elsewhere", evaluate(load_example("paper-30").problem, (), workspace.settings))
    workspace.studies["sweep"] = Sweep((Cell(0.6, 1.0, plan),))
    workspace.set_units(Units("€"))
    plans = [*workspace.sweep.plans, *dict(workspace.pinned).values()]
    assert [each.problem.units.currency for each in plans] == ["€", "€", ""]


def sample():
    return json.loads((FIXTURES / "scenario-format-2-workspace.json").read_bytes())


def test_a_stored_scenario_with_a_workspace_opens_whole():
    after = shown(scenario_from_json(json.dumps(sample()), "s.json"))
    assert (after.title, after.view, after.chosen_units.currency) == ("one.csv", "Explore", "€")
    assert after.draft.spread == 0.2 and after.draft.entries["depots"].typed and after.before_what_ifs
    assert set(after.studies) == {"sweep", "risk", ("runner_ups", 0.6, 1.0)} and len(after.answers()) == 2


def test_any_wrong_value_in_a_workspace_gives_usable_work_or_our_own_error():
    def places(node, path=()):
        parts = node.items() if isinstance(node, dict) else enumerate(node[:2] if type(node) is list else ())
        return [path, *(each for key, part in parts for each in places(part, (*path, key)))]

    rng, wrong = random.Random(0), [None, True, -1, 2, 0.5, "", "x", [], [[]], {}]
    paths = [path for path in places(sample()["workspace"], ("workspace",)) if "settings" not in path]
    for *path, key in rng.sample(paths, 120):
        document = sample()
        reduce(getitem, path, document)[key] = rng.choice(wrong)
        try:
            after = shown(scenario_from_json(json.dumps(document), "s.json"))
        except InputError as error:
            assert str(error).startswith("s.json is damaged")
        else:
            after.draft.apply()
            assert scenario_from_json(scenario_to_json(after.scenario()), "s.json").workspace


def names(store):
    return sorted(about.name or about.title for _, about in keeper.recent(store))


def test_an_example_is_saved_once_it_is_looked_round_and_listed_once_it_is_changed(workspace, store):
    workspace.keeper = Keeper(store)
    workspace.keeper.start_at(workspace.scenario())
    workspace.restore([Answer(plan_at(workspace))])
    assert keep(workspace, store) is None and not store.root.exists()
    workspace.view = "Compare"
    assert opened(store, keep(workspace, store)).view == "Compare" and names(store) == []
    slide(workspace, 0.7)
    keep(workspace, store)
    assert names(store) == ["Ardakan"]


def test_other_retailers_are_other_work_but_a_second_try_at_a_bad_file_is_not(workspace, store):
    ids = []
    for file in (SHOPS, BAD, ONE_FIGURE):
        workspace.draft.take("retailers", file)
        ids.append(keep(workspace, store))
    assert ids[0] != ids[1] == ids[2] and names(store) == ["one.csv", "shops.csv"]
    assert len(opened(store, ids[0]).problem.retailers) == len(ROWS)


def test_nothing_is_written_when_nothing_has_changed(workspace, store, monkeypatch):
    workspace.draft.take("retailers", SHOPS)
    work_id = keep(workspace, store)
    monkeypatch.setattr(Store, "save", None)
    for each in (workspace, opened(store, work_id)):
        assert keep(each, store) == work_id and not each.keeper.notice


def test_of_two_servers_the_later_one_goes_on_in_a_copy(workspace, store):
    workspace.draft.take("retailers", SHOPS)
    other = opened(store, work_id := keep(workspace, store))
    slide(workspace, 0.7)
    keep(workspace, store)
    other.view = "Risk"
    assert keep(other, store) == work_id and opened(store, work_id).view == "Plan"
    slide(other, 0.2)
    assert keep(other, store) != work_id and "goes on as" in other.keeper.notice
    assert [opened(store, each.keeper.id).settings.cr_vehicle for each in (workspace, other)] == [0.7, 0.2]
    assert names(store) == ["shops.csv", "shops.csv (copy)"]


def test_changes_made_in_the_same_moment_are_both_kept(workspace, store):
    workspace.draft.take("retailers", SHOPS)
    tabs = [workspace, opened(store, keep(workspace, store))]
    for tab, value in zip(tabs, (0.7, 0.2), strict=True):
        slide(tab, value)
        tab.keeper.keep(tab.scenario(), tab.title, own=True)
    for tab in tabs:
        tab.keeper.flush()
    assert [opened(store, tab.keeper.id).settings.cr_vehicle for tab in tabs] == [0.7, 0.2]


def test_a_full_disk_is_told_once_and_the_work_is_saved_when_there_is_room(workspace, store, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    workspace.draft.take("retailers", SHOPS)
    work_id, notices = keep(workspace, store), []
    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        for value in (0.7, 0.8):
            slide(workspace, value)
            keep(workspace, store)
            notices.append(workspace.keeper.notice)
            workspace.keeper.notice = ""
    assert "No space left" in notices[0] and not notices[1]
    assert opened(store, work_id).settings.cr_vehicle == 0.6
    assert opened(store, keep(workspace, store)).settings.cr_vehicle == 0.8


def test_a_store_that_cannot_be_made_gives_a_notice_and_no_id(workspace, tmp_path):
    (tmp_path / "file").touch()
    assert keep(workspace, Store(tmp_path / "file" / "work")) is None
    assert "cannot be saved" in workspace.keeper.notice
