"""The command line. Heavy libraries are imported inside the commands that need them."""

import atexit
import gc
import sys
from typing import Annotated

import typer

from depotwise.cli import dashboard, example, read, solve, sweep
from depotwise.cli.terminal import say_finding, show
from depotwise.errors import DepotwiseError

BAD_INPUT = 2

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (dashboard.dashboard, solve.solve, sweep.sweep, read.read, example.example):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _without_command(
    context: typer.Context,
    port: dashboard.Port = None,
    no_browser: dashboard.NoBrowser = False,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Choose distribution centres and routes together when demand is only roughly known."""
    if version:
        from importlib import metadata

        show(f"Depotwise {metadata.version('depotwise')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        dashboard.dashboard(port, no_browser)
    elif port or no_browser:
        # The same flags may stand before or after the word `dashboard`.
        context.default_map = {"dashboard": {"port": port, "no_browser": no_browser}}


def main(arguments: list[str] | None = None) -> None:
    atexit.register(gc.freeze)  # Spares the exit a last sweep through Numba's many objects.
    try:
        app(arguments, prog_name="depotwise")
    except DepotwiseError as error:
        say_finding("Error", error)
        sys.exit(BAD_INPUT)
