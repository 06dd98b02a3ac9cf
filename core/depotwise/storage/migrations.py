"""Brings an older scenario up to the present format, a step at a time.

A new field with a default needs no step. One that is renamed, dropped or given another meaning does.
A step works on plain JSON and keeps its own copy of any old text, so that later changes cannot break it.
"""

import re
from typing import Any

_FLAG_HINTS = re.compile(
    r" \(--spread 20 for ±20%\)| with --geocode URL"
    r"| (Swap latitude and longitude|Read x as \w+ and y as \w+) with --coordinate-order \S+\.$"
)


def _from_format_1(document: dict[str, Any]) -> None:
    _add_kinds(document)
    case = document["case"]
    # Format 1 told of assumed tables by a note's wording alone, and kept the command line's hints.
    case["assumed"] = any("Assumed:" in note for note in case.get("notes", ()))
    for name in ("notes", "warnings"):
        if isinstance(texts := case.get(name), list):
            case[name] = [_FLAG_HINTS.sub("", text) for text in texts]


def _add_kinds(document: dict[str, Any]) -> None:
    """Format 1 told why there is no plan by the wording of the reason alone."""
    kinds = {
        "No plan is possible": "impossible",
        "The sweep was stopped": "stopped",
        "No DC is marked as current": "unmarked",
    }
    for record in filter(None, [document.get("today"), *(document.get("sweep") or ())]):
        if reason := record.get("reason"):
            # Today's reason first names its DCs.
            cause = reason.split(") alone: ")[-1] if reason.startswith("With today's") else reason
            record["kind"] = next((kinds[start] for start in kinds if cause.startswith(start)), "not-found")


# The first step leads from format 1 to format 2, and so on.
_STEPS = (_from_format_1,)
FORMAT = len(_STEPS) + 1


def migrate(document: dict[str, Any]) -> None:
    for number, step in enumerate(_STEPS[document["format"] - 1 :], document["format"]):
        try:
            step(document)
        except (AttributeError, KeyError, TypeError) as error:
            raise ValueError(f"it is not laid out as format {number} is") from error
