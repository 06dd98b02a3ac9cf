"""The errors meant for users. Their text is plain, never markup, and ends with a remedy."""

from collections.abc import Sequence


class DepotwiseError(Exception):
    """Something the user can mend. Front ends show the text and no traceback."""


class InputError(DepotwiseError, ValueError):
    """A file, table or setting cannot be used as it is."""


class InfeasibleError(DepotwiseError):
    """It is certain that no plan meets the thresholds and rules."""


class NoPlanFoundError(DepotwiseError):
    """A plan may exist, but the method found none within its budget."""


def name_some(names: Sequence[object], most: int = 8) -> str:
    """List names for a message without letting thousands of them bury the remedy."""
    shown = ", ".join(map(str, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
