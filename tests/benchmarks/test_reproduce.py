import re
from pathlib import Path

import pytest

from benchmarks import reproduce_report as report
from benchmarks.reproduce_published import ARDAKAN, SWEEPS
from depotwise.model.plan import Cost

PRINTED_TOTALS = {
    30: [1044.1, 1048.6, 1074.2, 1105.7, 1131, 1023.9, 1048.3, 1107.3, 1128.4, 1148.3],
    100: [1399.5, 1402.9, 1448.3, 1452.5, 1464.2, 1355.9, 1374.8, 1402.4, 1479.9, 1557.5],
}


def run(*totals):
    return [Cost(0, 0, total, 0) for total in totals]


def test_the_published_parts_add_up_to_the_printed_totals():
    for retailers, totals in PRINTED_TOTALS.items():
        assert [cost.total for cost in SWEEPS[retailers]] == pytest.approx(totals, abs=0.11)
    assert [cost.total for cost in ARDAKAN.values()] == pytest.approx([107_829.4, 102_790])


def test_findings_own_up_to_a_single_dearer_cell_that_the_mean_hides():
    runs = {"gcm": [run(*[100] * 9, 50)] * 2, "search": [run(*[80] * 9, 40), run(*[80] * 9, 55)]}
    findings = report.findings({30: runs})
    for row in ("is dearer | 1 of 20", "method here | 1 |", "published | 0.6 |", "mean | 18.5%"):
        assert row in findings


def test_filling_the_page_changes_only_its_sections():
    page = (Path(__file__).parents[2] / "docs" / "paper.md").read_text(encoding="utf-8")
    sections = dict(re.findall(r"<!-- ([\w-]+) -->\n(.*?)\n<!-- /\1 -->", page, re.DOTALL))
    blanked = report.filled(page, dict.fromkeys(sections, "\\1"))
    assert len(sections) == 6 and blanked != page == report.filled(blanked, sections)
