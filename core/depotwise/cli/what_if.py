"""`depotwise solve --what-if`: how firm the choice of DCs is."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import StrEnum
from typing import TYPE_CHECKING

from depotwise.errors import name_some
from depotwise.solvers.contract import Monitor

if TYPE_CHECKING:
    from depotwise.storage.scenarios import Scenario
    from depotwise.studies.what_if import Finding, Study


class WhatIf(StrEnum):
    RUNNER_UPS = "runner-ups"
    DC_COUNT = "dc-count"
    SENSITIVITY = "sensitivity"


# The title, the heading of the variant's label and that of its extra cost.
_HEADINGS = {
    WhatIf.RUNNER_UPS: ("Runner-up choices of DCs", "Rank", "Costs more"),
    WhatIf.DC_COUNT: ("Cost against the number of DCs", "Number", "Costs more"),
    WhatIf.SENSITIVITY: ("Does the choice of DCs hold?", "If", "Keeping the proposed DCs costs more"),
}


def run_studies(
    scenario: "Scenario", asked: Sequence[WhatIf], monitor: Monitor
) -> tuple["Scenario", dict[WhatIf, "Study"]]:
    """A study that finds a cheaper plan makes it the proposal, and the others are redone against it."""
    from depotwise.studies import what_if
    from depotwise.studies.pool import PlanPool
    from depotwise.studies.today import learn_from

    runs = {
        WhatIf.RUNNER_UPS: what_if.runner_ups,
        WhatIf.DC_COUNT: what_if.cost_by_depot_count,
        WhatIf.SENSITIVITY: what_if.sensitivity,
    }
    studies: dict[WhatIf, Study] = {}
    while scenario.plan and (left := [name for name in WhatIf if name in asked and name not in studies]):
        study = runs[left[0]](scenario.plan, monitor)
        if study.best.cost.total < scenario.plan.cost.total:
            today = scenario.today and learn_from(scenario.today, study.best, scenario.case.current_routes)
            scenario = replace(scenario, plan=study.best, today=today)
            studies.clear()
        studies[left[0]] = study
    if scenario.plan and (study_of_rivals := studies.get(WhatIf.RUNNER_UPS)):
        # The summary's next best must agree with the list below it.
        rivals = PlanPool(finding.plan for finding in study_of_rivals.findings)
        scenario = replace(scenario, plan=rivals.improve(scenario.plan))
    return scenario, studies


def study_text(name: WhatIf, study: "Study") -> str:
    from depotwise.outputs.summary import aligned
    from depotwise.outputs.wording import money_like, per_period

    title, label_heading, extra_heading = _HEADINGS[name]
    labels = [each.label for each in study.findings]
    if name is WhatIf.RUNNER_UPS:
        labels = [str(rank) for rank in range(2, len(labels) + 2)]
    best = study.best
    money = money_like(
        [plan.cost.total for plan in (best, *(each.plan for each in study.findings)) if plan],
        best.problem.units,
    )
    rows = [[label_heading, f"Total{per_period(best)}", extra_heading, "DCs"]]
    rows += [_row(label, each, money) for label, each in zip(labels, study.findings, strict=True)]
    lines = [title, *(aligned(rows, "<>><") if study.findings else ["No other plan was found."])]
    lines += [
        f"{label}: {each.reason}" for label, each in zip(labels, study.findings, strict=True) if each.reason
    ]
    return "\n".join(lines if study.complete else [*lines, "This study was stopped before its end."])


def _row(label: str, finding: "Finding", money: Callable[[float], str]) -> list[str]:
    if finding.plan is None:
        return [label, "no plan", "", ""]
    extra = "see below" if finding.extra is None else f"{money(finding.extra)} ({finding.extra_share:.1%})"
    return [label, money(finding.plan.cost.total), extra, name_some(finding.plan.depot_ids)]
