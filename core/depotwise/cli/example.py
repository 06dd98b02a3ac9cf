"""`depotwise example`."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument

from depotwise.cli.terminal import say
from depotwise.errors import InputError


def example(
    name: Annotated[Literal["chain"], Argument(metavar="NAME", help="The example: chain.")],
    file: Annotated[str, Argument(metavar="FILE", help="A new workbook, such as chain.xlsx.")],
) -> None:
    """Write an example as a planner's workbook, to upload or to fill with your own figures."""
    from depotwise.model.case import INVENTED
    from depotwise.storage.files import check_writable, write_whole
    from depotwise.studies.chain.workbook import DELIVERY_DAYS, chain_workbook

    path = Path(file).expanduser()
    if path.suffix.lower() != ".xlsx":
        raise InputError(
            f"{file} is no name for a workbook. Give one that ends in .xlsx, such as {name}.xlsx."
        )
    check_writable(path)
    if path.exists():
        raise InputError(f"{file} exists, and may hold your own changes. Delete it, or choose another name.")
    write_whole(path, chain_workbook())
    say(f"Wrote {file}. {INVENTED}")
    say(f"Upload it in the dashboard, or solve it with --rounds {DELIVERY_DAYS} --vehicle-cost per-shift.")
