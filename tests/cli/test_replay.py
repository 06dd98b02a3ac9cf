from pathlib import Path

from tests.builders import csv_rows

TABLES = {
    "shops.csv": "id,x,y,date,demand\nA,3,0,2025-03-03,4\nB,5,0,2025-03-03,4\nA,3,0,2025-03-04,5\n"
    "A,3,0,2025-03-05,5\nB,5,0,2025-03-05,9\nB,5,0,2025-03-06,4\n",
    "dcs.csv": "id,x,y,fixed_cost\nDC,0,0,100\n",
    "vans.csv": "id,capacity,fixed_cost,cost_per_km\nvan,12,0,1\n",
    "today.csv": "route,depot,vehicle,retailer\n1,DC,van,A\n2,DC,van,B\n",
}


def test_real_days_are_printed_written_and_kept_in_a_scenario(depotwise):
    for name, text in TABLES.items():
        Path(name).write_text(text, encoding="utf-8")
    inputs = "shops.csv --depots dcs.csv --vehicles vans.csv --current today.csv --effort quick"
    run = depotwise(f"solve {inputs} --replay days.csv --save-scenario saved.json --workbook plan.xlsx")
    assert run.code == 0 and "Your 4 real days" in run.out and "2025-03-06" in run.out
    days = csv_rows("days.csv")
    assert [day["today_cost"] for day in days] == ["116", "106", "116", "110"]
    # The proposal goes to B first, so that its one refill trip is from A.
    assert [day["proposed_cost"] for day in days] == ["110", "106", "116", "110"]
    assert [day["proposed_run_outs"] for day in days] == ["0", "0", "1", "0"]
    assert depotwise("solve --scenario saved.json --replay -").out == Path("days.csv").read_text("utf-8")


def test_without_a_history_a_replay_is_refused_before_solving(depotwise):
    run = depotwise("solve --example ardakan --replay days.csv")
    assert (run.code, run.out) == (2, "") and "did not come from a history" in run.err
