"""The evaluator, the checks before a solve and each method, against brute force under the planner's rules."""

import math
import random
import re
from collections import Counter
from dataclasses import replace

import pytest

from depotwise.costing.evaluate import evaluate
from depotwise.errors import ChangeSetting, InfeasibleError, InputError
from depotwise.model.feasibility import check_feasible
from depotwise.model.plan import Route
from depotwise.model.trial_plan import has_plan
from depotwise.solvers.contract import Monitor
from depotwise.solvers.milp import tours
from depotwise.solvers.milp.solve import solve_programme
from depotwise.solvers.solve import solve_problem
from depotwise.studies.today import propose
from tests.brute_force import Fleet, optimal_total
from tests.solvers.planner_cases import MIXES, RULES, planner_case
from tests.solvers.rule_cases import with_depots, with_vehicles


def test_the_evaluator_s_timetable_is_the_shortest_day_that_keeps_every_window():
    seen = Counter()
    for seed in range(150):
        draw = random.Random(seed)
        rules = f"windows, depot hours, wages, per-shift, {draw.choice(['minutes', 'speeds'])}"
        problem, settings = planner_case(rules, seed, 4)
        order = sorted(range(4), key=lambda stop: problem.retailers[stop].opens)[: draw.randint(2, 4)]
        cut = draw.randint(1, len(order))
        trips = [trip for trip in (order[:cut], order[cut:]) if trip]
        routes = [Route("DC1", "V2", tuple(f"R{stop + 1}" for stop in trip), shift=1) for trip in trips]
        plan, fleet = evaluate(problem, routes, settings), Fleet(problem, settings, 0, 1)
        day = fleet.shortest_day(trips)
        assert any(each.rule in ("window", "depot_hours") for each in plan.violations) == (day is None)
        seen["late" if day is None else "delayed" if day[1] > fleet.depot.opens else "at once"] += 1
        if day:
            (shift,) = plan.shifts
            assert (60 * shift.hours, shift.start) == pytest.approx(day)
            starts = [start for route in plan.routes for start in route.times.starts]
            assert starts == pytest.approx(fleet.drive(trips, day[1])[0])
    assert len(seen) == 3 and min(seen.values()) > 5


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("rules", MIXES)
def test_the_search_reaches_the_optimum(rules, seed):
    problem, settings = planner_case(rules, seed)
    assert solve_problem(problem, settings).cost.total == pytest.approx(
        optimal_total(problem, settings), 2e-4
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_carrier_price_never_makes_a_plan_dearer(seed):
    problem, settings = planner_case("windows, wages, per-shift, volume", seed)
    offers = [replace(settings, carrier_cost=price) for price in (None, 400, 100, 20)]
    totals = [solve_problem(problem, each).cost.total for each in offers]
    assert totals == pytest.approx(sorted(totals, reverse=True)) and totals[-1] < totals[0]


def tight_case(seed):
    draw = random.Random(seed)
    rules = [rule for rule in RULES if draw.random() < 0.6]
    problem, settings = planner_case(", ".join(rules), seed, 4, min_depots=draw.choice([1, 1, 2]))
    fleet = [
        replace(each, shift_hours=each.shift_hours * draw.uniform(0.3, 1), max_volume=each.max_volume * 0.7)
        for each in problem.vehicles
    ]
    problem = replace(problem, vehicles=tuple(fleet[: draw.randint(1, 2)]))
    if "depot hours" in rules:
        problem = with_depots(problem, opens=draw.uniform(400, 560), closes=draw.uniform(750, 950))
    return problem, settings


def scarce_case(seed):
    """One type, of which there is too little by hours or by volume about half of the time."""
    draw = random.Random(seed)
    rules, count = draw.choice([("per-shift, shift length, minutes", 1), ("volume, carriers", 2)])
    problem, settings = planner_case(rules, seed, 4, cr_vehicle=0.6)
    return with_vehicles(replace(problem, vehicles=problem.vehicles[:1]), count=count, capacity=55), settings


def test_no_verdict_and_no_advice_is_false():
    seen = Counter()

    def possible(problem, settings):
        return optimal_total(problem, settings, failures=False) < math.inf

    for seed in range(220):
        problem, settings = tight_case(seed) if seed < 120 else scarce_case(seed)
        truth = possible(problem, settings)
        seen[verdict := has_plan(problem, settings)] += 1
        assert verdict in (None, truth), seed
        try:
            check_feasible(problem, settings)
            continue
        except InfeasibleError as error:
            message, remedies = str(error), error.remedies
        assert not truth, seed
        seen.update(re.findall("too big|window|DC closes|within a shift|too few shifts|by volume", message))
        if found := re.search(r"A shift of ([\d.]+) hours would do\.", message):
            seen["would do"] += 1
            fleet = [
                replace(each, shift_hours=max(each.shift_hours, float(found[1]))) for each in problem.vehicles
            ]
            assert possible(replace(problem, vehicles=tuple(fleet)), settings), seed
            assert not possible(with_vehicles(problem, shift_hours=float(found[1]) - 0.11), settings), seed
        for offer in (each for each in remedies if getattr(each, "name", "") == "carrier_cost"):
            seen["carrier"] += 1
            assert possible(problem, replace(settings, carrier_cost=offer.value)), seed
    assert len(seen) == 11, seen


@pytest.mark.parametrize("most_tours", [tours.MOST_TOURS, 0], ids=["tours", "arcs"])
@pytest.mark.parametrize("seed", range(3))
def test_the_exact_method_is_exact_with_volume_and_carriers(seed, most_tours, monkeypatch):
    monkeypatch.setattr(tours, "MOST_TOURS", most_tours)
    problem, settings = planner_case("volume, carriers, together, speeds", seed, method="milp")
    solution = solve_programme(problem, settings, Monitor())
    plan, least = (
        evaluate(problem, solution.routes, settings),
        optimal_total(problem, settings, failures=False),
    )
    assert plan.feasible and solution.proven
    assert (plan.cost.before_failures, solution.bound) == pytest.approx((least, least))


@pytest.mark.parametrize("seed", range(3))
def test_the_paper_s_method_keeps_volumes_and_says_that_it_uses_no_carrier(seed):
    rules = "volume, carriers, together, wages"
    plan = solve_problem(*planner_case(rules, seed, 12, method="gcm", cr_vehicle=0.3, cr_depot=0.3))
    assert plan.feasible and plan.cost.hours and not plan.carrier
    assert any("none to a carrier" in note for note in plan.notes)


@pytest.mark.parametrize(
    ("method", "rules", "named"),
    [
        *(
            (method, *pair)
            for method in ("gcm", "milp")
            for pair in [
                ("windows", "delivery windows"),
                ("depot hours", "DCs' hours"),
                ("shift length", "shift_hours"),
                ("per-shift", "per-shift"),
            ]
        ),
        ("milp", "wages, speeds", "cost_per_hour"),
    ],
)
def test_a_rule_that_a_method_cannot_keep_is_refused_before_any_work(method, rules, named):
    problem, settings = planner_case(rules, 0, method=method)
    heard = []
    with pytest.raises(InputError, match=named) as refusal:
        propose(with_depots(problem, current=True), settings, monitor=Monitor(heard.append))
    assert not heard
    assert refusal.value.remedies == (ChangeSetting("Use the search", "method", "search"),)
