"""The errors meant for users. Their text is plain, never markup, and ends with a remedy."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class ChangeSetting:
    """`name` is a field of `Settings`. A number as `value` is an estimate, for the planner to replace."""

    label: str
    name: str
    value: bool | float | str


@dataclass(frozen=True)
class IgnoreColumns:
    label: str
    table: str
    columns: tuple[str, ...]


Remedy = ChangeSetting | IgnoreColumns


class DepotwiseError(Exception):
    """Something the user can mend. Front ends show the text and no traceback.

    Each words the `remedies` in its own way: as flags, arguments or buttons.
    """

    def __init__(self, text: str = "", remedies: Sequence[Remedy] = ()) -> None:
        super().__init__(text)
        self.remedies = tuple(remedies)


class InputError(DepotwiseError, ValueError):
    """A file, table or setting cannot be used as it is."""


class InfeasibleError(DepotwiseError):
    """It is certain that no plan meets the thresholds and rules."""


class NoPlanFoundError(DepotwiseError):
    """A plan may exist, but the method found none within its budget."""


def spelled_out(remedies: Sequence[Remedy], spell: Callable[[Remedy], str]) -> str:
    """A line for each remedy, to follow an error's text. `spell` gives what to type."""
    lines = []
    for remedy in remedies:
        estimate = isinstance(remedy, ChangeSetting) and isinstance(remedy.value, float)
        lines.append(f"\n{remedy.label} with {spell(remedy)}{' (an estimate: give your own)' * estimate}.")
    return "".join(lines)


def name_some(names: Sequence[object], most: int = 8) -> str:
    """List names for a message without letting thousands of them bury the remedy."""
    shown = ", ".join(map(str, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
