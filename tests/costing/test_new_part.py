"""A copy of the package gains a cost part by one field and one file, and every export must list it."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import depotwise
from depotwise.assets import asset_path

FIELD = '    tolls: float = _part("Bridge tolls", optional=True)\n'
PART = 'def cost(plan):\n    return 7.0 * sum(route.depot == "DC1" for route in plan.routes)\n'
EXPORTS = """
import io, json, zipfile
from depotwise.cli.sweep_text import sweep_text
from depotwise.outputs.bundle import Results
from depotwise.outputs.report import report_html
from depotwise.outputs.summary import summary_text
from depotwise.outputs.tables import sweep_csv
from depotwise.outputs.workbook import workbook_bytes
from depotwise.storage.plans import plan_to_json
from depotwise.studies.caution import paper_columns
from depotwise.outputs.rows import cost_rows
from depotwise.studies.sweep import Cell, Sweep
from depotwise_dashboard.views.compare_charts import Marks, cost_parts
from tests.outputs.samples import results

def texts(made):
    book = zipfile.ZipFile(io.BytesIO(workbook_bytes(made)))
    return {
        "json": plan_to_json(made.plan),
        "csv": sweep_csv(made.sweep),
        "summary": summary_text(made),
        "report": report_html(made),
        "workbook": book.read("xl/sharedStrings.xml").decode(),
        "sweep": sweep_text(made.sweep, made.plan.settings),
        "chart": cost_parts(made.sweep, Marks(0.6, None)).to_json(),
        "paper's table": str(paper_columns(made.plan)),
        "difference": str(list(cost_rows(made.plan, made.today_plan or made.plan))),
    }

free = results().today.plan
print(json.dumps([texts(results()), texts(Results(free, sweep=Sweep((Cell(0.6, 1.0, free),))))]))
"""


def test_a_new_part_shows_wherever_it_is_paid_and_nowhere_else(tmp_path):
    package = tmp_path / "core" / "depotwise"
    shutil.copytree(Path(depotwise.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(asset_path("ardakan").parent, tmp_path / "assets")
    model, before = package / "model" / "plan.py", "    vehicles: float = _part("
    model.write_text(model.read_text("utf-8").replace(before, FIELD + before), "utf-8")
    (package / "costing" / "parts" / "tolls.py").write_text(PART)
    script = f"import sys; sys.path.insert(0, {str(package.parent)!r})" + EXPORTS
    run = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], capture_output=True)
    assert run.returncode == 0, run.stderr.decode()

    paid, free = json.loads(run.stdout)
    assert [name for name, text in paid.items() if "tolls" not in text.lower()] == []
    assert [name for name, text in free.items() if "tolls" in text.lower()] == ["json"]
    cost = json.loads(paid["json"])["cost"]
    assert (cost["tolls"], cost.pop("total")) == (14, pytest.approx(sum(cost.values())))
    assert paid["csv"].splitlines()[0] == free["csv"].splitlines()[0] + ",tolls"
    assert free["csv"].startswith(
        "cr_vehicle,cr_depot,depots,vehicles,planned,failures,total,run_out_chance,routes,open_depots,reason"
    )
