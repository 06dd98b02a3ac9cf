"""The script of a map, read from installed files so that no map needs a CDN."""

import json
import re
from functools import cache
from pathlib import Path

from xstatic.pkg import leaflet

from depotwise.assets import asset_path


@cache
def map_script() -> str:
    """Leaflet, and our scripts in one scope, of which only `Depotwise` shows."""
    library = re.sub(r"//# sourceMappingURL=\S+", "", _read(Path(leaflet.BASE_DIR, "leaflet.js")))
    ours = "\n".join(map(_read, sorted(asset_path("styles", "map").glob("*.js"))))
    # A linked style sheet may arrive after the first painting, which takes its colours from it.
    style = f'element("style", "", document.head, {json.dumps(_style())});'
    return f'{library}\n;(() => {{\n"use strict";\n{ours}\n{style}\n}})();\n'


def _style() -> str:
    # Leaflet's images belong to markers and controls that these maps do not use.
    library = re.sub(r"url\(images/[^)]*\)", "none", _read(Path(leaflet.BASE_DIR, "leaflet.css")))
    return library + _read(asset_path("styles", "map", "map.css"))


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
