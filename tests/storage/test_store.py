import json
import os
from dataclasses import replace

import numpy as np
import pytest

from depotwise.errors import InputError
from depotwise.model.case import Case
from depotwise.model.distances import Distances
from depotwise.storage import parts, problems
from depotwise.storage.parts import PartWriter
from depotwise.storage.scenarios import Scenario
from depotwise.storage.store import About, Store, SupersededError
from tests.builders import small_problem
from tests.storage.test_scenario import SETTINGS, full_scenario, shown

ID = "0123456789abcdef"
ABOUT = About("shops.csv", "first", 1.9e9, 20)


@pytest.fixture
def store(tmp_path):
    made = Store(tmp_path / "work")
    made.save(ID, ABOUT, full_scenario(), PartWriter(), None)
    return made


def files(store):
    return {path: path.read_bytes() for path in store.root.rglob("*") if path.is_file()}


def test_saved_work_reopens_to_the_same_screen(store):
    about, scenario = store.open(ID)
    assert about.title == "shops.csv" and shown(scenario) == shown(full_scenario())
    for (_, plan), (_, old) in zip(scenario.pinned, full_scenario().pinned, strict=True):
        assert (plan.routes, plan.depots, plan.violations) == (old.routes, old.depots, old.violations)
        assert np.array_equal(plan.problem.distances.matrix, old.problem.distances.matrix)


def test_figures_that_this_release_would_not_give_are_worked_out_again(store):
    plan = full_scenario().plan
    stale = replace(plan, cost=replace(plan.cost, planned=1.0))
    store.save(ID, ABOUT, replace(full_scenario(), plan=stale), PartWriter(), {"first"})
    assert store.open(ID)[1].plan.cost == plan.cost


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_only_the_user_can_read_it(store):
    assert {path.stat().st_mode & 0o077 for path in [store.root, *store.root.rglob("*")]} == {0}


def test_large_inputs_are_encoded_and_written_once_and_removed_with_their_last_use(store, monkeypatch):
    problem = small_problem(1)
    problem = replace(problem, retailers=tuple(replace(problem.retailers[0], id=f"R{n}") for n in range(99)))
    matrix = np.random.default_rng(0).uniform(1, 9, (len(problem.points),) * 2)
    scenario = Scenario(Case(replace(problem, distances=Distances("matrix", matrix=matrix))), SETTINGS, None)
    writer, sizes = PartWriter(), []
    store.save(ID, ABOUT, scenario, writer, {"first"})
    with monkeypatch.context() as patch:
        swap_in = parts.swap_in
        patch.setattr(
            parts, "swap_in", lambda *args, **kw: (sizes.append(len(args[1])), swap_in(*args, **kw))
        )
        patch.setattr(problems.np, "ascontiguousarray", None)
        store.save(ID, ABOUT, replace(scenario, settings=replace(SETTINGS, seed=5)), writer, {"first"})
    assert len(sizes) == 1 and sizes[0] < 4000
    assert np.array_equal(store.open(ID)[1].case.problem.distances.matrix, matrix)
    store.save(ID, ABOUT, Scenario(Case(small_problem(1)), SETTINGS, None), writer, {"first"})
    assert sum(map(len, files(store).values())) < 5000


@pytest.mark.parametrize("spoil", [lambda data: data[: len(data) // 2], lambda _: b"", lambda _: b"[]"])
def test_damage_to_any_file_is_told_and_changes_nothing(store, spoil):
    for path, data in files(store).items():
        if data:
            path.write_bytes(spoil(data))
            before = files(store)
            with pytest.raises(InputError, match="is damaged"):
                store.open(ID)
            assert files(store) == before and list(store.listing()) == [ID]
            path.write_bytes(data)


@pytest.mark.parametrize(("change", "text"), [({"format": 99}, "newer"), ({"document": "../x"}, "damaged")])
def test_work_that_cannot_be_read_is_refused(store, change, text):
    about = store.root / ID / "about.json"
    about.write_text(json.dumps(json.loads(about.read_text()) | change))
    with pytest.raises(InputError, match=text):
        store.open(ID)


@pytest.mark.parametrize("about", ['{"format": 99, "edition": "first"}', "{"])
def test_newer_or_damaged_work_is_not_overwritten(store, about):
    (store.root / ID / "about.json").write_text(about)
    before = files(store)
    with pytest.raises(SupersededError):
        store.save(ID, ABOUT, full_scenario(), PartWriter(), {"first"})
    assert files(store) == before


@pytest.mark.parametrize("work_id", ["", ".", "..", f"../work/{ID}", f"{ID}\n", f"{ID}/", "a\0", "f" * 5000])
def test_an_id_never_becomes_another_path(store, work_id):
    before = files(store)
    for act in (store.open, store.delete, lambda each: store.rename(each, "x")):
        with pytest.raises(InputError, match="no saved work"):
            act(work_id)
    assert files(store) == before


def test_a_name_outlasts_later_saves_and_deleted_work_stays_deleted(store):
    store.rename(ID, "../North")
    store.save(ID, ABOUT, full_scenario(), PartWriter(), {"first"})
    assert store.listing()[ID].name == "../North"
    store.delete(ID)
    with pytest.raises(SupersededError):
        store.save(ID, ABOUT, full_scenario(), PartWriter(), {"first"})
    with pytest.raises(InputError, match="no saved work"):
        store.open(ID)
    assert list(store.root.iterdir()) == []


def test_only_examples_that_were_merely_looked_at_expire(store):
    for work_id, listed in (("a" * 16, True), ("b" * 16, False), ("c" * 16, True)):
        store.save(work_id, About("Old", "first", 0, 20, listed), full_scenario(), PartWriter(), None)
    assert sorted(store.listing()) == [ID, "a" * 16, "c" * 16]
