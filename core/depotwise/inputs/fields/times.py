"""Times of day as people write them, in minutes after midnight."""

import re

from depotwise.inputs.files.grid import Cell, text_of

_CLOCK = re.compile(r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))?")


def parse_time(cell: Cell) -> float | None:
    found = _CLOCK.fullmatch(text_of(cell))
    return 60 * int(found[1]) + int(found[2]) + float(found[3] or 0) / 60 if found else None
