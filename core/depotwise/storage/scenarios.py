"""The scenario file: inputs, settings and plans, which reopen as they were without solving."""

import json
from dataclasses import replace
from typing import Any

import msgspec

from depotwise.errors import InputError
from depotwise.storage.contents import Scenario as Scenario
from depotwise.storage.documents import MOST_PACKED_BYTES, from_document, to_document
from depotwise.storage.migrations import FORMAT, migrate
from depotwise.storage.packing import Packer
from depotwise.storage.plans import json_text

# Every plan of a file is costed on opening.
_MOST_VISITED_STOPS = 20_000


def scenario_to_json(scenario: Scenario) -> str:
    """A file is to be passed on, so it leaves out very large uploads and the earlier of many large plans."""
    if work := scenario.workspace:
        too_large = work.inputs and sum(len(file.data) for file in work.inputs.files) > MOST_PACKED_BYTES
        most = max(_MOST_VISITED_STOPS // len(scenario.case.problem.retailers), 1)
        work = replace(work, inputs=None if too_large else work.inputs, visits=work.visits[-most:])
    return json_text(to_document(replace(scenario, workspace=work), Packer()))


def scenario_from_json(data: str | bytes, name: str) -> Scenario:
    """Open a scenario, or raise `InputError` about the file `name`."""
    document = _parse(data, name)
    try:
        migrate(document)
        return from_document(document)
    except (ValueError, OverflowError, msgspec.MsgspecError) as error:
        raise InputError(
            f"{name} is damaged: {str(error).rstrip('.')}. Open an earlier copy, or save it again. "
            "If a newer Depotwise saved it, update this one."
        ) from error


def _parse(data: str | bytes, name: str) -> dict[str, Any]:
    """Refuses a file of another kind or of a newer format."""
    remedy = "Choose a scenario file that Depotwise saved."
    if not data.strip():
        raise InputError(f"{name} is empty. {remedy}")
    try:
        # An editor may have saved it with a byte order mark, or as UTF-16.
        text = data if isinstance(data, str) else data.decode(json.detect_encoding(data))
        document = msgspec.json.decode(text.removeprefix("\ufeff"))
    except (ValueError, RecursionError, msgspec.DecodeError) as error:
        raise InputError(f"{name} is not a scenario file, or it is damaged or cut short. {remedy}") from error
    if not isinstance(document, dict) or type(document.get("format")) is not int or document["format"] < 1:
        raise InputError(f"{name} is not a scenario file: it has no format number. {remedy}")
    if (kind := document.get("kind", "plan")) != "scenario":
        raise InputError(f"{name} is not a scenario file{', but a plan file' * (kind == 'plan')}. {remedy}")
    if document["format"] > FORMAT:
        raise InputError(
            f"{name} was saved by a newer Depotwise: it has format {document['format']}, and this version "
            f"reads up to format {FORMAT}. Update Depotwise to open it."
        )
    return document
