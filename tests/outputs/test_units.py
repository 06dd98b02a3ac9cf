import io
import json
import re
import zipfile
from dataclasses import replace
from decimal import Decimal
from html import escape, unescape

import numpy as np
import pytest

from depotwise.model.units import Units
from depotwise.outputs import shops, wording
from depotwise.outputs.geojson import plan_geojson
from depotwise.outputs.report import report_html
from depotwise.outputs.stop_lists import drivers_html
from depotwise.outputs.summary import summary_text
from depotwise.outputs.workbook import workbook_bytes
from tests.builders import ardakan
from tests.outputs.samples import results
from tests.outputs.test_workbook import sheets

EURO = Units("€", "kg", "year")


def made_in(units):
    return results(replace(ardakan(), units=units))


def exports(made):
    book = str(sheets(made)["Summary"])
    return [summary_text(made), report_html(made), book, drivers_html(made.plan), plan_geojson(made.plan)]


def value_of(text):
    scale = {"m": 10**6, "bn": 10**9}.get(text.rpartition(" ")[2], 1)
    return Decimal(re.sub(r"[^-\d.]", "", text)) * scale


@pytest.mark.parametrize(
    ("value", "currency", "in_table", "in_headline"),
    [
        (1_238_456.7, "€", "€1,238,457", "€1.24 m"),
        (89_954.1, "€", "€89,954", "€89,954"),
        (-12.4, "£", "-£12.40", "-£12.40"),
        (-0.001, "R$", "R$0", "R$0"),
        (25_460_000_000, "COP", "COP 25,460,000,000", "COP 25.5 bn"),
        (1_238_456.7, "", "1,238,456.7", "1,238,456.7"),
    ],
)
def test_digits(value, currency, in_table, in_headline):
    assert wording.money(value, Units(currency)) == in_table
    assert wording.brief_money(value, Units(currency)) == in_headline


def test_compared_figures_keep_their_order_and_their_difference():
    rng = np.random.default_rng(1)
    for _ in range(3000):
        first = 10 ** rng.uniform(0, 11)
        second = first + 10 ** rng.uniform(-1.9, np.log10(first))
        dear, cheap, gap = map(value_of, wording.compared(second, first, EURO))
        assert dear - cheap == gap > 0 and abs(float(gap) - (second - first)) <= 1
        dear, cheap = (
            value_of(wording.brief_money(a, EURO, [b])) for a, b in [(second, first), (first, second)]
        )
        assert dear > cheap and float(dear - cheap) == pytest.approx(second - first, rel=0.101, abs=1)


@pytest.mark.parametrize(
    ("units", "rounds", "label"),
    [
        (EURO, 250, " a year"),
        (EURO, 1, ""),
        (Units(period="week", one_round=True), 1, " a week"),
        (Units(period="day"), 1, " a day"),
        (Units(period="4 weeks"), 20, " per 4 weeks"),
        (Units(period="round"), 250, ""),
        (Units("€"), 250, ""),
    ],
)
def test_a_total_is_for_the_period_only_when_that_is_true(units, rounds, label):
    plan = made_in(units).plan
    assert wording.per_period(replace(plan, settings=replace(plan.settings, rounds=rounds))) == label


def test_one_round_against_a_yearly_rent_is_warned_of_until_it_is_chosen():
    for text in exports(made_in(EURO))[:3]:
        assert "against a single delivery round" in text and not re.search(r"saves \S+ a year", text)
    for text in exports(made_in(replace(EURO, one_round=True)))[:3]:
        assert "against a single delivery round" not in text and re.search(r"saves €[\d,]+ a year", text)


def test_units_stay_text_on_pages():
    made = made_in(Units("<b>{{1}}", "<i>&", "</script>", one_round=True))
    for page in (report_html(made), drivers_html(made.plan)):
        assert escape("<i>&") in page and "<i>&" not in page and "<b>{{1}}" not in page
    assert "per &lt;/script&gt;" in report_html(made)
    assert json.loads(plan_geojson(made.plan))["units"]["load"] == "<i>&"


def test_the_workbook_keeps_its_numbers_and_columns_and_puts_units_in_formats():
    made = made_in(Units('0";[Red]', "m%"))
    plain, labelled = sheets(results()), sheets(made)
    for name in ("DCs", "Routes", "Stops", "Sweep", "Cost to serve"):
        assert labelled[name] == plain[name]
    styles = zipfile.ZipFile(io.BytesIO(workbook_bytes(made))).read("xl/styles.xml").decode()
    formats = set(map(unescape, re.findall('formatCode="(.*?)"', styles)))
    assert formats >= {'"0"\\"";[Red] "#,##0', 'General" m%"'}


def test_every_export_says_when_a_plan_was_still_improving():
    made = results()
    assert not any("still improving" in text for text in exports(made))
    early = replace(made, plan=replace(made.plan, provisional=True))
    assert all("still improving" in text for text in exports(early))


def test_the_cost_to_serve_is_worked_out_once(monkeypatch):
    calls, real = [], shops.cost_to_serve
    monkeypatch.setattr(shops, "cost_to_serve", lambda plan: calls.append(plan) or real(plan))
    exports(results())
    assert len(calls) == 1
