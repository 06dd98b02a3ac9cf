"""Whole arrays of distances at once, read as `numbers.py` reads one."""

import math

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from depotwise.inputs.fields.durations import SECONDS_IN, parse_seconds
from depotwise.inputs.fields.numbers import parse_number
from depotwise.inputs.fields.words import is_blank
from depotwise.inputs.files.grid import clean
from depotwise.model.column import MAX_NUMBER
from depotwise.model.fuzzy import Floats

UNREAD = -1.0

# By the decimal mark. While that is unknown, three decimals could also be a thousand.
_PLAIN = {
    ".": r"^[0-9]{1,14}(\.[0-9]+)?([eE][-+]?0?[0-9])?$",
    ",": r"^[0-9]{1,14}(,[0-9]+)?([eE][-+]?0?[0-9])?$",
    "": r"^[0-9]{1,14}([.,]([0-9]{1,2}|[0-9]{4,}))?$",
}


def read_figures(texts: pa.Array, mark: str, unit: str) -> Floats:
    """NaN for a cell that gives none, and `UNREAD` for one that needs a closer look.

    With a unit of time, a cell such as 0:15 is read too.
    """
    texts = pc.ascii_trim_whitespace(texts)
    plain = pc.match_substring_regex(texts, _PLAIN[mark])
    digits = pc.if_else(plain, texts, "0")
    figures = np.array(
        pc.cast(digits if mark == "." else pc.replace_substring(digits, ",", "."), pa.float64())
    )
    if plain.false_count:
        others = pc.dictionary_encode(texts.filter(pc.invert(plain)))
        values = np.array([_figure(clean(text), mark, unit) for text in others.dictionary.to_pylist()])
        figures[~plain.to_numpy(zero_copy_only=False)] = values[others.indices.to_numpy()]
    figures[figures > MAX_NUMBER / 2] = UNREAD
    return figures


def _figure(text: str, mark: str, unit: str) -> float:
    if unit in SECONDS_IN and (seconds := parse_seconds(text)) is not None:
        return seconds / SECONDS_IN[unit]
    if (number := parse_number(text)) is None:
        return math.nan if is_blank(text, math.nan) else UNREAD
    if (number.ambiguous and not mark) or number.unit not in ("", unit) or number.under(mark) < 0:
        return UNREAD
    return number.under(mark) + 0.0
