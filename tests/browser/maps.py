"""Reading a drawn map. `frame` is a page or a frame, and `selector` picks one of its maps."""

_SHARED = "document.querySelector(selector).depotwise"


def _ask(frame, selector, expression, argument=None):
    frame.wait_for_selector(f"{selector} .dw-legend", state="attached")
    script = f"([selector, argument]) => {{ const {{map, scene}} = {_SHARED}; return {expression}; }}"
    return frame.evaluate(script, [selector, argument])


def scene_of(frame, selector=".dw-map"):
    """The retailers' labels, the open sites' ids, and each route's stops by label."""
    return _ask(
        frame,
        selector,
        """{
            retailers: scene.points.label,
            open: scene.sites.filter((site) => site.kind === "open").map((site) => site.id),
            routes: scene.routes.map((route) => route.stops.map((stop) => scene.points.label[stop])),
        }""",
    )


def view_of(frame, selector=".dw-map"):
    return _ask(frame, selector, "{...map.getCenter(), zoom: map.getZoom()}")


def retailer_spot(frame, index, selector=".dw-map"):
    """Where a retailer is drawn, in pixels from the map's corner."""
    position = "map.unproject([...scene.points.world.slice(2 * argument, 2 * argument + 2)], 0)"
    return _ask(frame, selector, f"{{...map.latLngToContainerPoint({position})}}", index)


def hover_at(frame, spot, selector=".dw-map"):
    """Point at a spot, and give the text of the card that appears."""
    frame.locator(selector).hover(position=spot)
    return frame.locator(f"{selector} .dw-card").inner_text()


def hover_retailer(frame, index, selector=".dw-map"):
    return hover_at(frame, retailer_spot(frame, index, selector), selector)
