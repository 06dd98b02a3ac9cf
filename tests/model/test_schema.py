import math
from dataclasses import dataclass, replace

import pytest

from depotwise.assets import asset_path
from depotwise.errors import InputError
from depotwise.inputs import assembly
from depotwise.inputs.canonical import reading_of
from depotwise.inputs.findings import BadRows
from depotwise.inputs.load import load_case
from depotwise.inputs.tables.headers import field_of
from depotwise.model.column import MONEY, column, columns_of
from depotwise.model.records import Depot
from depotwise.model.schema import TABLES
from tests.inputs.files import HEADER, ROWS, delimited, read, upload
from tests.model.column_table import PAGE, page_as_it_should_be

STORED = [(kind, each) for kind in ("retailers", "depots", "vehicles") for each in TABLES[kind].stored]
SHOPS = upload(delimited([HEADER, *ROWS]))


def template(kind):
    return asset_path("templates", f"{kind}.csv")


def test_the_docs_list_the_columns():
    assert PAGE.read_text(encoding="utf-8") == page_as_it_should_be(), (
        "Run python -m tests.model.column_table"
    )


@pytest.mark.parametrize("kind", ["retailers", "depots", "vehicles", "current"])
def test_a_template_has_every_usual_column_and_no_unknown_one(kind):
    header = set(template(kind).read_text().splitlines()[0].split(","))
    assert {each.name for each in TABLES[kind].plain if each.shown} <= header <= set(TABLES[kind].columns)


@pytest.mark.parametrize("kind", TABLES)
def test_no_column_takes_the_words_of_another(kind):
    for name, each in TABLES[kind].columns.items():
        assert {field_of(phrase, kind)[0] for phrase in [name, *each.words.split(",")]} == {name}


@pytest.mark.parametrize(("kind", "each"), STORED, ids=[f"{kind}.{each.name}" for kind, each in STORED])
def test_every_column_counts_in_the_fingerprint(kind, each):
    problem = load_case(*map(template, ("retailers", "depots", "vehicles"))).problem
    first, *rest = getattr(problem, kind)
    old = getattr(first, each.name)
    if each.kind in ("text", "flag", "choice"):
        new = next(
            value for value in each.choices or (not old if each.kind == "flag" else "Z",) if value != old
        )
    else:
        new = 7 if old in (None, math.inf) else old + 1
    changed = replace(problem, **{kind: (replace(first, **{each.name: new}), *rest)})
    assert changed.fingerprint != problem.fingerprint


@dataclass(frozen=True)
class WiderDepot(Depot):
    toll: float | None = column("amount", "A price.", "cost per crossing", unit=MONEY, default=None)
    doors: float = column("count", "A limit.", "gates", default=math.inf)


@pytest.fixture
def wider_depots(monkeypatch):
    monkeypatch.setitem(TABLES, "depots", replace(TABLES["depots"], stored=columns_of(WiderDepot)))
    monkeypatch.setattr(assembly, "Depot", WiderDepot)
    field_of.cache_clear()
    yield
    field_of.cache_clear()


def test_a_declared_column_is_read_checked_and_written(wider_depots):
    sites = "id,lat,lon,Cost,Cost per crossing,Gates\nN,32.3,54.1,9,2.5,\nS,32.4,54.1,8,,3"
    problem = load_case(SHOPS, upload(sites)).problem
    assert [(each.fixed_cost, each.toll, each.doors) for each in problem.depots] == [
        (9, 2.5, math.inf),
        (8, None, 3),
    ]
    written = reading_of(problem, "depots")
    assert load_case(SHOPS, upload(written.to_csv())).problem.fingerprint == problem.fingerprint
    assert load_case(SHOPS, written.frame).problem.depots == problem.depots
    with pytest.raises(BadRows, match="row 3, column Gates: is 3.5. Enter a whole number"):
        read(f"{sites}.5", "depots")
    with pytest.raises(InputError, match="Depot N has the toll -1"):
        replace(problem.depots[0], toll=-1)


def test_an_unused_column_stays_out_of_sight(wider_depots):
    sites = "id,lat,lon\nN,32.3,54.1"
    usual = ["id", "lat", "lon", "capacity", "fixed_cost", "current", "status"]
    problem = load_case(SHOPS, upload(sites)).problem
    assert list(read(sites, "depots").values) == list(reading_of(problem, "depots").values) == usual
    assert list(reading_of(problem, "depots", {"doors"}).values) == [*usual, "doors"]
