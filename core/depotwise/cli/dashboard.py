"""`depotwise dashboard`."""

from typing import Annotated

from typer import Option

Port = Annotated[
    int | None,
    Option(min=1, max=65535, metavar="N", help="Port on 127.0.0.1. Default: the first free one from 8501."),
]
NoBrowser = Annotated[bool, Option("--no-browser", help="Do not open a browser window.")]


def dashboard(port: Port = None, no_browser: NoBrowser = False) -> None:
    """Open the dashboard. This is also what plain `depotwise` does."""
    from depotwise_dashboard.launch import launch

    launch(port, browser=not no_browser)
