"""Whatever is listed here is promised for good. Add to it with care, and never take anything away."""

import inspect
from pathlib import Path

import pytest
from typer.main import get_command

import depotwise
from depotwise.api.solving import Choices
from depotwise.cli import app

READING = """--column --sheet --encoding --decimal --coordinate-order --spread --skip-bad-rows --geocode
    --demand --demand-each --repeats --day --depot-row --times"""
SOLVING = f"""{READING} --example --scenario --depots --vehicles --current --matrix --roads --detour
    --open --close --cr-vehicle --cr-depot --vehicle-cost --rounds --min-depots --max-depots
    --together --carrier-cost --split-large
    --speed-kmh --service-min --shift-hours --currency --load-unit --period
    --method --effort --seconds --seed --threads --workbook --save-scenario"""
FLAGS = {
    "dashboard": "--port --no-browser",
    "solve": f"{SOLVING} --what-if --json --map --tiles --geojson --stops --replay --driver-sheets",
    "sweep": f"{SOLVING} --cluster --csv",
    "read": f"{READING} --table",
    "example": "",
}
SIGNATURES = {
    "load": "(retailers, depots=None, vehicles=None, *, demand=None, current=None, matrix=None, roads=None, "
    "detour=1.0, options=None, speed_kmh=None, service_min=None, shift_hours=None, "
    "currency=None, load_unit=None, period=None)",
    "example": "(name='ardakan')",
    "solve": "(case, *, cr_vehicle=0.6, cr_depot=1.0, **settings)",
    "sweep": "(case, *, cr_vehicle=None, cr_depot=1.0, executor=None, **settings)",
}
SETTINGS = """vehicle_cost rounds min_depots max_depots method effort seconds seed threads
    together carrier_cost split_large currency load_unit period"""
RESULT = """cost today depots routes run_out_chance notes stops replay summary save
    shifts carrier fleet carrier_or_driving"""


def test_the_public_names_stay():
    assert set(depotwise.__all__) == {*SIGNATURES, "Result", "DepotwiseError", "InfeasibleError"}
    assert {name for name in vars(depotwise.Result) if not name.startswith("_")} == set(RESULT.split())
    assert set(Choices.__annotations__) == set(SETTINGS.split())


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_signatures_stay(name):
    parameters = inspect.signature(getattr(depotwise, name)).parameters.values()
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    assert str(bare) == SIGNATURES[name]


def test_the_commands_and_flags_stay():
    found = {
        name: {flag for parameter in command.params for flag in parameter.opts if flag.startswith("-")}
        for name, command in get_command(app).commands.items()
    }
    assert found == {name: set(flags.split()) for name, flags in FLAGS.items()}


def test_everything_public_is_documented():
    docs = Path(__file__).parents[1] / "docs"
    cli, api = ((docs / page).read_text(encoding="utf-8") for page in ("cli.md", "api.md"))
    assert [flag for flag in " ".join(FLAGS.values()).split() if f"`{flag}" not in cli] == []
    assert [
        name for name in [*depotwise.__all__, *f"{SETTINGS} {RESULT}".split()] if f"`{name}" not in api
    ] == []
