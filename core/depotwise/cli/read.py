"""`depotwise read`."""

from typing import Annotated, Literal

from typer import Argument, Option

from depotwise.cli.flags import ReaderFlags
from depotwise.cli.groups import with_flag_groups
from depotwise.cli.terminal import emit, say_findings

Table = Literal["retailers", "depots", "vehicles", "current", "matrix"]


@with_flag_groups
def read(
    *,
    file: Annotated[str, Argument(metavar="FILE", help="A CSV, TSV, XLSX, XLS or ODS file.")],
    table: Annotated[Table, Option(help="What the file holds.")] = "retailers",
    reader: ReaderFlags,
) -> None:
    """Print a table as it was understood, in canonical columns, and every assumption made."""
    from depotwise.cli.loading import reading
    from depotwise.inputs.reader import read_table

    with reading(reader, main=table) as options:
        understood = read_table(file, table, options[table])
    say_findings(understood.notes, understood.warnings)
    emit(understood.to_csv())
