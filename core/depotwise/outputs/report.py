"""The report: one HTML file with both maps, the costs and a stop list for each route. It needs no network."""

from functools import partial
from itertools import islice
from typing import Any

from depotwise.costing import to_serve
from depotwise.model.case import INVENTED
from depotwise.model.column import extra_figures
from depotwise.model.plan import Plan
from depotwise.outputs import fleet, rows, shops, times, wording
from depotwise.outputs.bundle import Results
from depotwise.outputs.maps.cost_scene import cost_shades
from depotwise.outputs.maps.plan_scene import plan_scene
from depotwise.outputs.maps.resources import map_script
from depotwise.outputs.maps.scene import Scene, encode
from depotwise.outputs.maps.tiles import tile_source
from depotwise.outputs.pages import page_template
from depotwise.outputs.stop_lists import stop_lists
from depotwise.outputs.sweep_rows import sweep_rows
from depotwise.outputs.timeline import timeline, timeline_script
from depotwise.studies.delays import average, delays_in, punctuality_sentence
from depotwise.studies.today import saving


def report_html(results: Results, *, tiles: str | None = None) -> str:
    plan, today = results.plan, results.today
    scenes = _scenes(results, tiles)
    return page_template("report.html").render(
        invented=INVENTED in results.notes,
        plan=plan,
        today=today,
        today_plan=results.today_plan,
        saved=saving(today, plan),
        verdict=wording.saving_sentence(plan, today),
        firmness=wording.firmness_sentence(plan, today),
        run_outs=wording.run_out_figures(plan, results.today_plan),
        punctuality=punctuality_sentence(plan, results.today_plan),
        delays=delays_in(plan.problem),
        average=average,
        network=_network_sentence(plan, results.today_plan),
        split=wording.saving_split_texts(plan, today),
        costs=rows.cost_texts(plan, results.today_plan),
        depots=list(rows.depot_rows(plan)),
        depot_extras=extra_figures(plan.problem.depots),
        routes=stop_lists(plan),
        colours=[route["colour"] for route in scenes["proposed"]["routes"]],
        warnings=results.leading_warnings,
        wording=wording,
        units=plan.problem.units,
        as_texts=rows.as_texts,
        shifts=_shifts(results),
        carrier=_carrier(plan),
        dearest=list(islice(shops.to_serve_rows(plan), shops.DEAREST)),
        sharing_rule=to_serve.RULE,
        shades=encode(cost_shades(plan)),
        sweep=list(sweep_rows(results.sweep)) if results.sweep else [],
        sweep_money=wording.money_like(
            [each.cost.total for each in results.sweep.plans] if results.sweep else [], plan.problem.units
        ),
        sweep_cells=results.sweep.cells if results.sweep else (),
        assumptions=wording.assumptions(plan),
        notes=results.all_notes,
        unit=wording.distance_unit(plan.problem),
        map_script=map_script(),
        scenes=encode(_without_repeats(scenes)),
    )


def _shifts(results: Results) -> dict[str, Any] | None:
    plan, today = results.plan, results.today_plan
    if not times.has_shifts(plan):
        return None
    timelines = {
        name: bars
        for name, each in (("proposed", plan), ("today", today))
        if each and (bars := timeline(each))
    }
    return {
        "title": fleet.title(plan),
        "card": fleet.card(plan, today),
        "sentence": fleet.sentence(plan, today),
        "rows": list(fleet.fleet_rows(plan, today)),
        "caveat": fleet.caveat(plan, results.today),
        "midnight": times.midnight_note(plan),
        "timelines": list(timelines),
        "bars": encode(timelines),
        "script": timeline_script(),
    }


def _carrier(plan: Plan) -> dict[str, Any] | None:
    if not plan.carrier:
        return None
    listed = list(shops.carrier_rows(plan, shops.MOST_CARRIER_ROWS))
    return {"sentence": shops.carrier_sentence(plan), "rows": listed, "note": shops.carrier_note(plan)}


def _scenes(results: Results, tiles: str | None) -> dict[str, Scene]:
    plans = {"proposed": results.plan, "today": results.today_plan}
    source = tile_source(tiles)
    problem = results.plan.problem
    return {name: {**plan_scene(problem, plan), "tiles": source} for name, plan in plans.items() if plan}


def _without_repeats(scenes: dict[str, Scene]) -> dict[str, Scene]:
    """Today's scene holds only what differs, so that streets and names are in the file once."""
    if "today" not in scenes:
        return scenes
    proposed, today = scenes["proposed"], _changes(scenes["today"], scenes["proposed"])
    today["points"] = _changes(scenes["today"]["points"], proposed["points"])
    return {"proposed": proposed, "today": today}


def _changes(changed: dict[str, Any], base: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in changed.items() if value != base[key]}


def _network_sentence(plan: Plan, today: Plan | None) -> str:
    names = partial(wording.site_names, most=8)
    after = plan.depot_ids
    if today is None:
        if not plan.routes:
            return f"It drives no route{f', and pays for {names(plan, after)}' * bool(after)}."
        driven = shops.count_shops(plan.problem, {stop for route in plan.routes for stop in route.stops})
        return f"It serves {wording.counted(driven, 'retailer')} from {names(plan, after)}."
    before = today.depot_ids
    changes = {
        "opens": names(plan, [each for each in after if each not in before]),
        "keeps": names(plan, [each for each in after if each in before]),
        "gives up": names(today, [each for each in before if each not in after]),
    }
    return " ".join(f"It {verb} {which}." for verb, which in changes.items() if which)
