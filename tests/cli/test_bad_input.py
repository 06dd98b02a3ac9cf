from pathlib import Path

import pytest

from depotwise.studies import sweep, today

EXAMPLE = "solve --example ardakan"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve", "exactly one of"),
        ("solve retailers.csv --example ardakan", "exactly one of"),
        ("solve missing.csv", "no file missing.csv"),
        ("solve --example atlantis", "ardakan"),
        ("solve --scenario retailers.csv", "retailers.csv"),
        ("solve --scenario missing.json", "missing.json cannot be read"),
        ("solve --example paper-30 --depots depots.csv", "--depots goes with"),
        ("solve retailers.csv --matrix m.csv --roads r.pbf", "Leave one out"),
        ("solve retailers.csv --roads depots.csv", "not an OpenStreetMap file"),
        (f"{EXAMPLE} --cr-vehicle 1.5", "from 0 to 1"),
        (f"{EXAMPLE} --cr-depot nan", "from 0 to 1"),
        (f"{EXAMPLE} --spread 20", "none is given"),
        (f"{EXAMPLE} --rounds 0", "above 0"),
        (f"{EXAMPLE} --seconds inf", "above 0"),
        (f"{EXAMPLE} --threads 0", "1 or more"),
        (f"{EXAMPLE} --detour 0.5", "1 or more"),
        (f"{EXAMPLE} --method magic", "magic"),
        (f"{EXAMPLE} --seconds 1 --effort quick", "Leave one out"),
        (f"{EXAMPLE} --close DC9", "no DC with the id DC9"),
        (f"{EXAMPLE} --open DC1 --close DC1", "both --open and --close"),
        (f"{EXAMPLE} --json nowhere/plan.json", "no folder nowhere"),
        (f"{EXAMPLE} --map .", "it is a folder"),
        (f"{EXAMPLE} --json - --stops -", "both write to -"),
        (f"{EXAMPLE} --json a --geojson ./a", "both write to ./a"),
        (f"{EXAMPLE} --workbook -", "cannot be printed"),
        (f"{EXAMPLE} --map m.html --tiles nonsense", "nonsense"),
        ("solve retailers.csv --stops ./retailers.csv", "would overwrite the input"),
        ("sweep --example ardakan --cr-vehicle 0.5;0.6", "List numbers"),
        ("sweep --example ardakan --cr-depot 0.5,60", "List numbers"),
        ("sweep --example ardakan --csv nowhere/s.csv", "no folder nowhere"),
        ("read vehicles.csv", "vehicles.csv"),
    ],
)
def test_bad_input_exits_2_before_any_solve(depotwise, monkeypatch, line, message):
    monkeypatch.delattr(today, "propose")
    monkeypatch.delattr(sweep, "run_sweep")
    run = depotwise(line)
    assert (run.code, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize("command", ["solve --json old.txt", "sweep --csv old.txt"])
def test_infeasible_input_exits_2_and_leaves_an_old_export_alone(depotwise, command):
    Path("bike.csv").write_text("id,capacity\nbike,1\n")
    Path("old.txt").write_text("kept")
    run = depotwise(f"{command} --example ardakan --vehicles bike.csv")
    assert (run.code, run.out) == (2, "")
    assert "too big for every vehicle" in run.err
    assert Path("old.txt").read_text() == "kept"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_under_one_export_does_not_cost_the_others(depotwise):
    run = depotwise(f"{EXAMPLE} --effort quick --json /dev/full --stops stops.csv")
    assert run.code == 2
    assert "Cannot write /dev/full" in run.err
    assert "DC1" in Path("stops.csv").read_text()
