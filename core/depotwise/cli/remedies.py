"""The remedies that come with an error, as flags to paste."""

from collections.abc import Iterator
from contextlib import contextmanager

from depotwise.cli.answers import flag_for
from depotwise.cli.flags import InputFlags
from depotwise.errors import ChangeSetting, DepotwiseError, Remedy, spelled_out
from depotwise.inputs.findings import Choice


@contextmanager
def remedies_as_flags(inputs: InputFlags) -> Iterator[None]:
    try:
        yield
    except DepotwiseError as error:
        if offered := [remedy for remedy in error.remedies if _applies(remedy, inputs)]:
            error.args = (f"{error}{spelled_out(offered, _flags)}",)
        raise


def _applies(remedy: Remedy, inputs: InputFlags) -> bool:
    """A column can be ignored only in a file that is read, and not where a flag of its name fills it."""
    if isinstance(remedy, ChangeSetting):
        return True
    read = inputs.retailers is not None or remedy.table in inputs.tables
    return read and all(getattr(inputs, name, None) is None for name in remedy.columns)


def _flags(remedy: Remedy) -> str:
    if isinstance(remedy, ChangeSetting):
        value = f"{remedy.value:.10g}" if isinstance(remedy.value, float) else remedy.value
        return f"--{remedy.name.replace('_', '-')}" + ("" if value is True else f" {value}")
    return " ".join(flag_for(remedy.table, Choice("", "column", f"{name}=")) for name in remedy.columns)
