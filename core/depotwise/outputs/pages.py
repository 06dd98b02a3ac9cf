"""The templates of the HTML exports. They escape every text, and word figures as all exports do."""

from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from depotwise.assets import asset_path
from depotwise.model.clock import clock_text
from depotwise.outputs import rows, times, wording

_FILTERS = (
    *(wording.quantity, wording.triangle, wording.percent, wording.chance, wording.distance),
    *(wording.counted, wording.run_out_risk, wording.bound_sentence),
    *(clock_text, times.span, times.window, rows.figure_columns),
)


@cache
def page_template(name: str) -> Template:
    environment = Environment(
        loader=FileSystemLoader(asset_path("styles", "report")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update({each.__name__: each for each in _FILTERS})
    return environment.get_template(name)
