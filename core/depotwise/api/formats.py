"""The files that results can be saved as. Each writer's libraries load only when it is used."""

from depotwise.outputs.bundle import Results

SUFFIXES = {".json": "json", ".html": "map", ".xlsx": "workbook", ".geojson": "geojson", ".csv": "stops"}


def render(name: str, results: Results, tiles: str | None = None) -> str | bytes:
    match name:
        case "json":
            from depotwise.storage.plans import plan_to_json

            return plan_to_json(results.plan)
        case "map":
            from depotwise.outputs.report import report_html

            return report_html(results, tiles=tiles)
        case "workbook":
            from depotwise.outputs.workbook import workbook_bytes

            return workbook_bytes(results)
        case "geojson":
            from depotwise.outputs.geojson import plan_geojson

            return plan_geojson(results.plan)
        case "stops":
            from depotwise.outputs.tables import stops_csv

            return stops_csv(results.plan)
    raise KeyError(name)
