"""Whoever reads only the top of an export still learns that the data is in doubt."""

import pytest

from depotwise.api.formats import results_of
from depotwise.api.result import Result
from depotwise.model.case import Case
from depotwise.outputs.report import report_html
from depotwise.storage.scenarios import Scenario
from tests.outputs.samples import results
from tests.outputs.test_workbook import sheets


def warned(count):
    plan, warnings = results().plan, tuple(f"Row {row} is <far> off." for row in range(count))
    return Scenario(Case(plan.problem, notes=("In crates.",), warnings=warnings), plan.settings, plan)


@pytest.mark.parametrize(("count", "on_top"), [(0, 0), (1, 1), (3, 3), (5, 3)])
def test_the_report_gives_each_warning_once_and_the_first_above_its_figures(count, on_top):
    top, rest = report_html(results_of(warned(count))).split('<dl class="figures">')
    assert (top.count("is &lt;far&gt; off."), rest.count("is &lt;far&gt; off.")) == (on_top, count - on_top)
    assert ("Before you rely" in top) == bool(count)
    assert ("2 more warnings: see Assumptions." in top) == (count == 5)
    assert "In crates." in rest and "In crates." not in top


def test_the_workbook_leads_with_them_and_python_has_them_all():
    scenario = warned(4)
    book = sheets(results_of(scenario))
    summary, assumed = ([row[0] for row in book[name]] for name in ("Summary", "Assumptions"))
    assert {"Row 2 is <far> off.", "1 more warning: see Assumptions."} <= set(summary)
    assert "Row 3 is <far> off." in assumed
    assert Result(scenario).notes[:5] == ("In crates.", *scenario.case.warnings)
