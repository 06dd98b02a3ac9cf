"""Each remedy that comes with "no plan" gives a plan when it is typed as offered."""

import json
import re
import shlex
from pathlib import Path

import pytest

import depotwise as api

SHOPS = "id,x,y,low,likely,high,opens,closes,volume\nNear,10,0,10,20,30,,,1\n"
SOLVE = "solve shops.csv --depots dcs.csv --vehicles vans.csv --effort quick"
CASES = {
    "shift": (
        "Far,200,0,10,20,30,,,1",
        "reach Far and return within a shift. A shift of 10 hours would do.",
        2,
    ),
    "window": (
        "Early,80,0,10,20,30,6:00,7:30,1",
        "Early closes at 7:30, and no vehicle is there before 8:00",
        3,
    ),
    "weight": ("Big,5,5,100,200,270,,,1", "too big for every vehicle (the largest holds 100): Big.", 1),
    "volume": ("Bulky,5,5,10,20,30,,,18", "(none holds both their demand and their volume): Bulky.", 2),
}


def write_tables(row):
    Path("shops.csv").write_text(f"{SHOPS}{row}\n")
    Path("dcs.csv").write_text("id,x,y,fixed_cost,opens\nDC,0,0,100,6:00\n")
    Path("vans.csv").write_text(
        "id,capacity,fixed_cost,speed_kmh,shift_hours,max_volume\nvan,100,20,40,8,10\n"
    )


@pytest.mark.parametrize("name", CASES)
def test_each_flag_offered_gives_a_plan(depotwise, name):
    row, words, offers = CASES[name]
    write_tables(row)
    run = depotwise(SOLVE)
    assert run.code == 2 and words in run.err
    flags = re.findall(r" with (--.*?)(?: \(.*)?\.$", run.err.partition("Error:")[2], re.MULTILINE)
    assert len(flags) == offers
    for flag in flags:
        assert depotwise(SOLVE, *shlex.split(flag)).code == 0, flag


def test_a_sweep_and_python_offer_the_same_in_their_own_words(depotwise):
    write_tables(CASES["shift"][0])
    assert "--carrier-cost 420" in depotwise(SOLVE.replace("solve", "sweep"), "--cr-vehicle", "0.5").err
    with pytest.raises(api.InfeasibleError) as error:
        api.solve(api.load("shops.csv", "dcs.csv", "vans.csv"))
    assert "carrier_cost=420" in str(error.value) and "--" not in str(error.value)
    options = json.loads(re.search(r"options=(.*)\)", str(error.value))[1])
    assert (
        len(api.solve(api.load("shops.csv", "dcs.csv", "vans.csv", options=options), effort="quick").routes)
        == 1
    )


def test_a_value_from_a_flag_is_not_offered_as_a_column_to_ignore(depotwise):
    write_tables(CASES["shift"][0])
    Path("vans.csv").write_text("id,capacity\nvan,100\n")
    error = depotwise(SOLVE, "--shift-hours", 8).err.partition("Error:")[2]
    assert "--carrier-cost" in error and "--column" not in error


def test_with_no_vehicle_to_send_a_carrier_takes_everything_from_an_open_dc(depotwise):
    write_tables("Other,1,1,1,2,3,,,1")
    Path("vans.csv").write_text("id,capacity,max_km\nvan,100,1\n")
    assert "Force a DC open" in depotwise(SOLVE, "--carrier-cost", 7).err
    plan = json.loads(depotwise(SOLVE, "--carrier-cost", 7, "--open", "DC", "--json", "-").out)
    assert (plan["routes"], plan["carrier"], plan["cost"]["total"]) == ([], ["Near", "Other"], 114)
