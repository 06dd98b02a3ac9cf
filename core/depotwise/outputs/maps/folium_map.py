"""A scene as a Folium map: an empty frame, and one layer that holds all the data."""

import base64
from functools import cache
from typing import Any

import folium
from branca.element import Element
from folium.template import Template

from depotwise.outputs.maps.resources import map_script
from depotwise.outputs.maps.scene import Scene, encode


class _Verbatim(Element):
    """Text that goes into the page as it is. Branca would compile megabytes of it as a template."""

    _template = Template("{{ this.text }}")

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text


class SceneLayer(folium.FeatureGroup):
    _template = Template(
        "{% macro script(this, kwargs) %}"
        'var {{ this.get_name() }} = Depotwise.layer("{{ this.payload }}", {{ this.options|tojson }})'
        ".addTo({{ this._parent.get_name() }});"
        "{% endmacro %}"
    )

    def __init__(self, scene: Scene) -> None:
        super().__init__(control=False)
        self.geographic: bool = scene["geographic"]
        self.payload = encode(scene)

    def render(self, **kwargs: Any) -> Any:
        module: Any = self._template.module
        figure: Any = self.get_root()
        figure.script.add_child(_Verbatim(module.script(self, kwargs)), name=self.get_name())


def scene_map(scene: Scene) -> folium.Map:
    frame = empty_frame(scene["geographic"])
    SceneLayer(scene).add_to(frame)
    return frame


def empty_frame(geographic: bool) -> folium.Map:
    """The same for all scenes, so that streamlit-folium keeps its page and swaps the layer alone."""
    crs = "EPSG3857" if geographic else "Simple"
    frame = folium.Map(tiles=None, crs=crs, zoom_control=False, track_resize=False)
    frame.default_js, frame.default_css = [("depotwise", _script_url())], []
    frame.glyphicons_css = ""
    return frame


@cache
def _script_url() -> str:
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(map_script().encode()).decode()}"
