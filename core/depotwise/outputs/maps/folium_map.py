"""A scene as a Folium map: an empty frame, and one layer that holds all the data."""

import base64
from collections.abc import Sequence
from functools import cache
from typing import Any

import folium
from branca.element import Element
from folium.template import Template

from depotwise.outputs.maps.resources import map_script
from depotwise.outputs.maps.scene import Scene, encode

_BASEMAP = "globalThis.depotwiseBasemap"


class _Verbatim(Element):
    """Text that goes into the page as it is. Branca would compile megabytes of it as a template."""

    _template = Template("{{ this.text }}")

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text


class SceneLayer(folium.FeatureGroup):
    """While `basemap_apart`, it takes its basemap from the frame's `basemap_script`."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        'var {{ this.get_name() }} = Depotwise.layer({...Depotwise.decode("{{ this.payload }}"), '
        "basemap: {{ this.basemap_code }}}, {{ this.options|tojson }})"
        ".addTo({{ this._parent.get_name() }});"
        "{% endmacro %}"
    )

    def __init__(self, scene: Scene) -> None:
        super().__init__(control=False)
        self.geographic: bool = scene["geographic"]
        self.basemap: dict[str, Any] | None = scene["basemap"]
        self.basemap_apart = False
        self.payload = encode({**scene, "basemap": None})

    @property
    def basemap_code(self) -> str:
        if self.basemap is None:
            return "null"
        return _BASEMAP if self.basemap_apart else _decoding(self.basemap)

    @property
    def basemap_script(self) -> str:
        return f"{_BASEMAP} = {_decoding(self.basemap)};"

    def render(self, **kwargs: Any) -> Any:
        module: Any = self._template.module
        figure: Any = self.get_root()
        figure.script.add_child(_Verbatim(module.script(self, kwargs)), name=self.get_name())


def _decoding(data: object) -> str:
    return f'Depotwise.decode("{encode(data)}")'


def data_url(script: str) -> str:
    return f"data:text/javascript;charset=utf-8;base64,{base64.b64encode(script.encode()).decode()}"


def scene_map(scene: Scene) -> folium.Map:
    frame = empty_frame(scene["geographic"], [_script_url()])
    SceneLayer(scene).add_to(frame)
    return frame


def empty_frame(geographic: bool, script_urls: Sequence[str], **options: Any) -> folium.Map:
    """While its options stay the same, streamlit-folium keeps its page and swaps the layer alone."""
    crs = "EPSG3857" if geographic else "Simple"
    frame = folium.Map(tiles=None, crs=crs, zoom_control=False, track_resize=False, **options)
    frame.default_js = [(f"depotwise{number}", url) for number, url in enumerate(script_urls)]
    frame.default_css, frame.glyphicons_css = [], ""
    return frame


@cache
def _script_url() -> str:
    return data_url(map_script())
