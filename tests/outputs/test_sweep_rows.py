from dataclasses import replace

import pytest

from depotwise.cli.sweep_text import sweep_text
from depotwise.costing.evaluate import evaluate
from depotwise.outputs.tables import sweep_csv, sweep_table
from depotwise.studies.sweep import Cell, Sweep
from tests.studies.timed_sweep import SETTINGS, timed_scenario

RELEASED = (
    "cr_vehicle,cr_depot,depots,vehicles,planned,failures,total,run_out_chance,routes,open_depots,reason"
)
NEW = "hours,carrier,shifts,by_carrier,late_stops_a_day,overtime_minutes_a_day"


@pytest.fixture(scope="module")
def sweep():
    return Sweep((Cell(0.0, 1.0, None, "None found.", "not-found"), *timed_scenario().sweep.cells[3:]))


def test_new_columns_follow_the_released_ones(sweep):
    weeks = "calm_total,calm_run_out_chance,peak_total,peak_run_out_chance"
    assert sweep_csv(sweep).splitlines()[0] == f"{RELEASED},handling,{NEW},{weeks}"
    daily = sweep_csv(timed_scenario().sweep.merged(Sweep((Cell(0.05, 1.0, _overloaded(sweep.plans[0])),))))
    assert daily.startswith(f"{RELEASED},handling,run_outs_a_day,{NEW},")


def _overloaded(plan):
    route = replace(plan.routes[0].bare(), stops=tuple(plan.problem.retailer_index))
    return evaluate(plan.problem, [route], plan.settings)


def test_the_figures_add_up_and_lie_between_calm_and_peak_weeks(sweep):
    table = sweep_table(sweep).dropna()
    parts = ["depots", "handling", "vehicles", "planned", "hours", "failures", "carrier"]
    assert len(table) == 7 and table[parts].sum(axis=1).tolist() == pytest.approx(table["total"].tolist())
    for figure in ("total", "run_out_chance"):
        mixed = 0.7 * table[f"calm_{figure}"] + 0.3 * table[f"peak_{figure}"]
        assert table[figure].tolist() == pytest.approx(mixed.tolist())
    assert table["late_stops_a_day"].iloc[0] > table["late_stops_a_day"].iloc[-1] == 0


def test_the_terminal_says_what_caution_buys_in_punctuality(sweep):
    text = sweep_text(sweep, replace(SETTINGS, cr_vehicle=1.0))
    assert "Late stops a day fall from" in text and "Peak week" in text and "none found" in text
