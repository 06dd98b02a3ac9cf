"""The command line. Heavy libraries are imported inside the commands that need them."""

import sys

import typer

from depotwise.cli.dashboard import NoBrowser, Port, dashboard
from depotwise.errors import DepotwiseError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
app.command()(dashboard)


@app.callback(invoke_without_command=True)
def _without_command(context: typer.Context, port: Port = None, no_browser: NoBrowser = False) -> None:
    """Choose distribution centres and routes together when demand is only roughly known."""
    if context.invoked_subcommand is None:
        dashboard(port, no_browser)


def main() -> None:
    try:
        app(prog_name="depotwise")
    except DepotwiseError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
