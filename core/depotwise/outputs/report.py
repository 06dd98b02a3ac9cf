"""The report: one HTML file with both maps, the costs and a stop list for each route. It needs no network."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from depotwise.assets import asset_path
from depotwise.errors import name_some
from depotwise.model.plan import Plan
from depotwise.outputs import rows, wording
from depotwise.outputs.bundle import Results
from depotwise.outputs.maps.plan_scene import plan_scene
from depotwise.outputs.maps.resources import map_script
from depotwise.outputs.maps.scene import Scene, encode
from depotwise.outputs.maps.tiles import tile_source
from depotwise.outputs.sweep_rows import sweep_rows
from depotwise.studies.delays import average, delays_in, punctuality_sentence
from depotwise.studies.today import saving


def report_html(results: Results, *, tiles: str | None = None) -> str:
    plan, today = results.plan, results.today
    scenes = _scenes(results, tiles)
    return _template().render(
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
        split=wording.saving_split(plan, today),
        costs=list(rows.cost_rows(plan, results.today_plan)),
        depots=list(rows.depot_rows(plan)),
        routes=_stop_lists(plan, scenes["proposed"]),
        sweep=list(sweep_rows(results.sweep)) if results.sweep else [],
        sweep_cells=results.sweep.cells if results.sweep else (),
        assumptions=wording.assumptions(plan),
        notes=results.all_notes,
        unit=wording.distance_unit(plan.problem),
        map_script=map_script(),
        scenes=encode(_without_repeats(scenes)),
    )


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(asset_path("styles", "report")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    figures = (wording.amount, wording.quantity, wording.triangle, wording.percent, wording.chance)
    for figure in (*figures, wording.distance, wording.counted, wording.run_out_risk, wording.bound_sentence):
        environment.filters[figure.__name__] = figure
    return environment.get_template("report.html")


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
    def names(of: Plan, ids: Sequence[str]) -> str:
        return name_some([of.site(each).label for each in ids])

    after = plan.depot_ids
    if today is None:
        retailers = wording.counted(len(plan.problem.retailers), "retailer")
        return f"It serves {retailers} from {names(plan, after)}."
    before = today.depot_ids
    changes = {
        "opens": names(plan, [each for each in after if each not in before]),
        "keeps": names(plan, [each for each in after if each in before]),
        "gives up": names(today, [each for each in before if each not in after]),
    }
    return " ".join(f"It {verb} {which}." for verb, which in changes.items() if which)


def _stop_lists(plan: Plan, scene: Scene) -> list[dict[str, Any]]:
    problem, lists = plan.problem, []
    for route, drawn in zip(plan.routes, scene["routes"], strict=True):
        *legs, way_home = rows.leg_lengths(problem, route)
        retailers = [problem.retailers[index] for index in drawn["stops"]]
        lists.append(
            {
                "route": route,
                "colour": drawn["colour"],
                "flags": drawn["flags"],
                "depot": problem.depots[drawn["site"]].label,
                "capacity": plan.vehicle_of(route).capacity,
                "stops": list(zip(retailers, legs, strict=True)),
                "way_home": way_home,
            }
        )
    return lists
