"""`depotwise read`."""

from typing import Annotated, Literal

from typer import Argument, Option

from depotwise.cli.flags import DemandFile, ReaderFlags
from depotwise.cli.groups import with_flag_groups
from depotwise.cli.terminal import emit, say_findings
from depotwise.errors import InputError

Table = Literal["retailers", "depots", "vehicles", "current", "matrix"]


@with_flag_groups
def read(
    *,
    file: Annotated[str, Argument(metavar="FILE", help="A CSV, TSV, XLSX, XLS, ODS, GeoJSON or KML file.")],
    table: Annotated[Table, Option(help="What the file holds.")] = "retailers",
    demand: DemandFile = None,
    reader: ReaderFlags,
) -> None:
    """Print a table as it was understood, in canonical columns, and every assumption made."""
    from depotwise.cli.loading import reading
    from depotwise.inputs.load import read_retailers
    from depotwise.inputs.reader import read_table

    if demand is not None and table != "retailers":
        raise InputError(f"--demand goes with the retailers, and not with --table {table}. Leave it out.")
    with reading(reader, main=table) as options:
        if table == "retailers":
            understood = read_retailers(file, demand, options)
        else:
            understood = read_table(file, table, options[table])
    say_findings(understood.notes, understood.warnings)
    emit(understood.to_csv())
