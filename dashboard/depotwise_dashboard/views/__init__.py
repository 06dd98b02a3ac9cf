"""One file a view, each with `render(workspace)`."""

# Each is imported when first shown, so that the first screen does not wait for the charting library.
VIEWS = {
    "Plan": "views.plan",
    "Compare": "views.compare",
    "Risk": "views.risk",
    "Explore": "views.explore",
    "Paper's method": "views.phases",
    "Data": "data",
}
