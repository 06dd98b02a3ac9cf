"""How firm is a plan's choice of DCs? Each study solves variants of the plan's problem.

A variant can stumble on a plan that is cheaper than the headline and meets its rules. That plan becomes
the study's `best`, which every extra cost is measured from and which the caller should adopt.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from depotwise.errors import InfeasibleError, NoPlanFoundError
from depotwise.model.plan import Plan
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.split import joined_problem, scaled, split_problem
from depotwise.solvers.contract import Monitor
from depotwise.studies.pool import NoPlan, NoPlanKind, PlanPool
from depotwise.studies.today import part_of
from depotwise.studies.what_if_sites import with_only, with_status

SWING = 0.2
_MOST_SITES_OPENED = 8
_COUNTS_EACH_SIDE = 4

Variant = tuple[str, Problem, Settings]


@dataclass(frozen=True)
class Finding:
    """One variant's plan, or `reason` and `kind` for why it has none. `extra` is None if nothing compares."""

    label: str
    plan: Plan | None
    reason: str = ""
    extra: float | None = None
    extra_share: float | None = None
    kind: NoPlanKind | None = None


@dataclass(frozen=True)
class Study:
    """`complete` is False if it was stopped. A variant that was cut short is left out."""

    best: Plan
    findings: tuple[Finding, ...]
    complete: bool = True


def extra_cost(plan: Plan, base: Plan) -> tuple[float, float]:
    """What the plan costs more than the base, as an amount and as a share of the base."""
    extra = plan.cost.total - base.cost.total
    return extra, extra / base.cost.total if base.cost.total else 0.0


def runner_ups(plan: Plan, monitor: Monitor | None = None, known: Iterable[Plan] = ()) -> Study:
    """Other sets of DCs, cheapest first, from closing each chosen DC, adding one, and opening others.

    Any other set lacks a chosen DC or holds them all and more, so the second best is among these. The
    search's runner-up and today's DCs are solved too, and `known` plans count where they meet the rules.
    """
    monitor = monitor or Monitor()
    solved = _solve_all([*_neighbours(plan), *_named_rivals(plan)], plan, monitor)
    solved += [Finding("", each) for each in known]
    best = _best(plan, solved)
    choices = {best.depot_ids: best}
    pool = PlanPool([plan, *(finding.plan for finding in solved)])
    for each in pool.allowed(plan.problem, plan.settings):
        choices.setdefault(each.depot_ids, each)
    findings = (_against(Finding(", ".join(ids), each), best) for ids, each in list(choices.items())[1:])
    return Study(best, tuple(findings), not monitor.stop.is_set())


def cost_by_depot_count(plan: Plan, monitor: Monitor | None = None) -> Study:
    """The best plan with exactly so many DCs, for each number near the plan's. Labels are the numbers."""
    monitor = monitor or Monitor()
    chosen, sites = len(plan.depots), len(plan.problem.usable_depots)
    counts = range(max(1, chosen - _COUNTS_EACH_SIDE), min(sites, chosen + _COUNTS_EACH_SIDE) + 1)
    variants = [(str(n), plan.problem, replace(plan.settings, min_depots=n, max_depots=n)) for n in counts]
    solved = _solve_all(variants, plan, monitor)
    best = _best(plan, solved)
    return Study(best, tuple(_against(each, best) for each in solved), not monitor.stop.is_set())


def sensitivity(plan: Plan, monitor: Monitor | None = None) -> Study:
    """The best plan when demand or the cost per km moves by 20% either way.

    `extra` is what keeping the headline's DCs would then cost more: 0 where the choice holds, and None,
    with a reason, where those DCs could not cope.
    """
    monitor = monitor or Monitor()
    # With another demand, a large retailer may need another number of visits.
    whole = joined_problem(plan.problem) if plan.settings.split_large else plan.problem
    variants = [
        (f"{what} {sign}{SWING:.0%}", split_problem(scale(whole, factor), plan.settings), plan.settings)
        for what, scale in (("Demand", _scale_demand), ("Cost per km", _scale_cost_per_km))
        for sign, factor in (("−", 1 - SWING), ("+", 1 + SWING))
    ]
    solved = _solve_all(variants, plan, part_of(monitor, 0.0, 0.7))
    best = _best(plan, solved)
    findings = (_cost_of_staying(each, best, part_of(monitor, 0.7, 1.0)) for each in solved)
    return Study(best, tuple(filter(None, findings)), not monitor.stop.is_set())


def _cost_of_staying(finding: Finding, best: Plan, monitor: Monitor) -> Finding | None:
    free = finding.plan
    if free is None:
        return finding
    if free.depot_ids == best.depot_ids:
        return _against(finding, free)
    variant = (finding.label, with_only(free.problem, best.depot_ids), free.settings)
    if not (solved := _solve_all([variant], best, monitor)):
        return None
    if (stay := solved[0].plan) is None:
        return replace(finding, reason=solved[0].reason, kind=solved[0].kind)
    if stay.cost.total <= free.cost.total:
        return _against(solved[0], stay)
    return replace(_against(solved[0], free), plan=free)


def _neighbours(plan: Plan) -> list[Variant]:
    problem, settings, chosen = plan.problem, plan.settings, plan.depot_ids
    free = [depot.id for depot in problem.depots if depot.status == "candidate"]
    others = _nearest_first(problem, [name for name in free if name not in chosen], chosen)
    variants = [
        (f"Without {name}", with_status(problem, name, "closed"), settings) for name in free if name in chosen
    ]
    if others and len(chosen) != settings.max_depots:
        kept = problem
        for name in chosen:
            kept = with_status(kept, name, "open")
        variants.append(("One more DC", kept, replace(settings, min_depots=len(chosen) + 1)))
    opened = others[:_MOST_SITES_OPENED]
    return variants + [(f"With {name}", with_status(problem, name, "open"), settings) for name in opened]


def _named_rivals(plan: Plan) -> list[Variant]:
    today = tuple(depot.id for depot in plan.problem.usable_depots if depot.current)
    rivals = dict.fromkeys([plan.firmness.depots if plan.firmness else (), today])
    return [
        (", ".join(ids), with_only(plan.problem, ids), plan.settings)
        for ids in rivals
        if ids and ids != plan.depot_ids
    ]


def _nearest_first(problem: Problem, sites: list[str], chosen: Sequence[str]) -> list[str]:
    """A site near a chosen DC is the likeliest to stand in for it."""
    nodes = [problem.depot_node(name) for name in chosen]
    return sorted(sites, key=lambda name: float(np.min(problem.km(problem.depot_node(name), nodes))))


def _solve_all(variants: Sequence[Variant], headline: Plan, monitor: Monitor) -> list[Finding]:
    findings = []
    for index, (label, problem, settings) in enumerate(variants):
        if monitor.stop.is_set():
            break
        stage = f"Variant {index + 1} of {len(variants)}"
        part = part_of(monitor, index / len(variants), (index + 1) / len(variants), stage, costs=False)
        try:
            finding = Finding(label, PlanPool([headline]).solve(problem, settings, part))
        except (InfeasibleError, NoPlanFoundError) as error:
            finding = Finding(label, None, str(error), kind=NoPlan.of(error).kind)
        if not monitor.stop.is_set():
            findings.append(finding)
    return findings


def _best(headline: Plan, findings: Sequence[Finding]) -> Plan:
    pool = PlanPool(finding.plan for finding in findings)
    cheaper = pool.cheapest(headline.problem, headline.settings, below=headline.cost.total)
    if cheaper and headline.settings.method == "search":
        return pool.improve(headline)
    return cheaper or headline


def _against(finding: Finding, base: Plan) -> Finding:
    if finding.plan is None:
        return finding
    extra, share = extra_cost(finding.plan, base)
    return replace(finding, extra=extra, extra_share=share)


def _scale_demand(problem: Problem, factor: float) -> Problem:
    return replace(problem, retailers=tuple(scaled(each, factor) for each in problem.retailers))


def _scale_cost_per_km(problem: Problem, factor: float) -> Problem:
    fleet = (replace(vehicle, cost_per_km=vehicle.cost_per_km * factor) for vehicle in problem.vehicles)
    return replace(problem, vehicles=tuple(fleet))
