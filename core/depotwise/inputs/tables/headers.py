"""Which field a header names, and how surely."""

import re
from enum import IntEnum
from functools import lru_cache

from depotwise.inputs.fields.words import Words, mentions, remainders, word_set, words_of
from depotwise.inputs.files.grid import latin_digits
from depotwise.inputs.tables import vocabulary
from depotwise.model.column import Column
from depotwise.model.schema import TABLES
from depotwise.model.words import AMOUNT, DEMAND

_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}([-/.]\d{1,4})?( [\d:]+)?")


class Sureness(IntEnum):
    HINT = 1
    LOOSE = 2
    USUAL = 3
    CANONICAL = 4


@lru_cache(maxsize=4096)
def field_of(header: str, kind: str) -> tuple[str, Sureness] | None:
    if not (words := words_of(header[:200])) or len(words) > 12:
        return None
    schema = TABLES[kind]
    matches = {name: _match(words, column, schema.subject_words) for name, column in schema.columns.items()}
    if not (found := {name: match for name, match in matches.items() if match}):
        return None
    best = max(found, key=found.__getitem__)
    if best == "demand" and mentions(header, schema.columns["likely"].hints):
        return "likely", Sureness.HINT
    return best, found[best][0]


def _match(words: Words, column: Column, subject: str) -> tuple[Sureness, int] | None:
    """How surely, and by how many words, so that "cost per km" outranks "cost"."""
    if "_".join(words) == column.name:
        return Sureness.CANONICAL, len(words)
    harmless = word_set(vocabulary.FILLERS, subject, column.beside)
    rests = remainders(words, column.words)
    if sizes := [len(words) - len(rest) for rest in rests if harmless.issuperset(rest)]:
        return Sureness.USUAL, max(sizes)
    if column.loose and any(not remainders(rest, vocabulary.UNRELATED) for rest in rests):
        return Sureness.LOOSE, 0
    if any(harmless.issuperset(rest) for rest in remainders(words, column.hints)):
        return Sureness.HINT, 0
    return None


def is_period(header: str) -> bool:
    """True for the header of one day, week or month of a history."""
    if _DATE.fullmatch(latin_digits(header)):
        return True
    words = [part for word in words_of(header) for part in re.findall(r"\d+|\D+", word)]
    letters = {word for word in words if not word.isdigit()}
    calendar = word_set(vocabulary.CALENDAR)
    allowed = calendar | word_set(vocabulary.PERIODS, vocabulary.FILLERS, DEMAND, AMOUNT)
    if "total" in letters or not letters <= allowed:
        return False
    numbered = any(word.isdigit() for word in words)
    return bool(letters & calendar) or (
        numbered and (not letters or bool(letters & word_set(vocabulary.PERIODS)))
    )
