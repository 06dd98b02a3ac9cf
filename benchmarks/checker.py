"""An outside script that re-costs a plan from its inputs. The evaluator checks every plan anyway."""

import json
import runpy
from pathlib import Path

from depotwise.model.plan import Plan
from depotwise.storage.plans import plan_to_json


def tables_in(folder: Path) -> list[Path]:
    return [folder / f"{name}.csv" for name in ("retailers", "depots", "vehicles")]


def check(checker: Path | None, plan: Plan, instance: Path) -> None:
    """Exit if the script finds a fault. `instance` is a benchmark file, or a folder of tables."""
    if checker is None:
        return
    script = runpy.run_path(str(checker))
    if instance.is_dir():
        problem = script["read_tables"](*tables_in(instance))
    else:
        problem = script["read_benchmark"](str(instance))
    if faults := script["check"](json.loads(plan_to_json(plan)), *problem)[1]:
        raise SystemExit(f"{instance.name}: {'; '.join(faults)}")
