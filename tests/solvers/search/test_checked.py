import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import depotwise
from depotwise.solvers.compiled import compiled_from
from depotwise.solvers.records import checked_view, new_table
from depotwise.solvers.search.kernel import anneal, legs, ruin
from depotwise.solvers.search.kernel.records import NONE, State
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.sites.explore import explore


def test_the_uncompiled_kernel_keeps_its_invariants():
    run = subprocess.run(
        [sys.executable, "-m", "tests.solvers.search.invariants"],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    assert min(map(int, run.stdout.split())) > 300


@pytest.mark.parametrize("index", [NONE, 500, (0, NONE), (0, 20)])
def test_uncompiled_records_refuse_an_index_out_of_bounds(index):
    with pytest.raises(IndexError):
        checked_view(new_table(State, 1))[0].uses[index]


def test_the_cache_key_covers_steps_in_other_folders():
    assert "depotwise.solvers.search.kernel.rng" in compiled_from(explore.py_func)


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [(legs, "EARTH_RADIUS_KM", 6378.0), (ruin, "PARAMS", replace(PARAMS, mean_removed=99))],
)
def test_the_cache_key_covers_constants_from_other_files(monkeypatch, module, name, value):
    before = compiled_from(anneal.anneal.py_func)
    monkeypatch.setattr(module, name, value)
    assert compiled_from(anneal.anneal.py_func) != before


def test_a_cached_kernel_gives_the_same_plan_without_loading_the_compiler():
    script = (
        "import sys, depotwise; "
        "print(depotwise.solve(depotwise.example('ardakan'), effort='quick').cost.total); "
        "print('numba.np.arraymath' in sys.modules)"
    )
    here = depotwise.solve(depotwise.example("ardakan"), effort="quick").cost.total
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.split() == [str(here), "False"], run.stderr
