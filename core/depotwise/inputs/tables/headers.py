"""Which field a header names, and how surely."""

import re
from enum import IntEnum
from functools import lru_cache

from depotwise.inputs.fields.lengths import KILOMETRES, MILES
from depotwise.inputs.fields.words import (
    OTHER_CURRENCIES,
    Words,
    mentions,
    phrases,
    remainders,
    word_set,
    words_of,
)
from depotwise.inputs.files.grid import latin_digits
from depotwise.inputs.tables import vocabulary
from depotwise.model.column import Column
from depotwise.model.schema import TABLES, TRIANGLE
from depotwise.model.words import AMOUNT, DEMAND, ID, MEASURES

_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}([-/.]\d{1,4})?( [\d:]+)?")
_CURRENCY_SIGN = re.compile("[$£¥₠-₿]")
_BRACKETS = re.compile(r"[(\[（【][^()\[\]]*[)\]）】]")


class Sureness(IntEnum):
    LAST_RESORT = 1
    HINT = 2
    LOOSE = 3
    USUAL = 4
    CANONICAL = 5


@lru_cache(maxsize=4096)
def field_of(header: str, kind: str) -> tuple[str, Sureness] | None:
    header = header[:200]
    found = _best_field(header, kind)
    if found and found[1] > Sureness.LOOSE:
        return found
    plainer = _despite_units(header, kind)
    return plainer if plainer and (not found or plainer[1] >= found[1]) else found


def _despite_units(header: str, kind: str) -> tuple[str, Sureness] | None:
    """The field that a header names beside a less usual currency or unit. A plainer header outranks it."""
    usual = " ".join(_usual_units(words_of(_CURRENCY_SIGN.sub(" usd ", header))))
    if (found := _best_field(usual, kind)) and found[1] != Sureness.LOOSE:
        if not TABLES[kind].columns[found[0]].unit:
            return None
        return found[0], Sureness.LOOSE if found[1] > Sureness.LOOSE else Sureness.LAST_RESORT
    # What stands in brackets beside a column's own words is a unit, even if we do not know it.
    bracketed = " ".join(_BRACKETS.findall(header))
    if not bracketed or mentions(bracketed, f"{vocabulary.UNRELATED}, {vocabulary.OTHER_RATES}"):
        return None
    words = _usual_units(words_of(_BRACKETS.sub(" ", header)))
    found = _best_field(" ".join(words), kind)
    if not found or found[1] < Sureness.USUAL or not TABLES[kind].columns[found[0]].unit:
        return None
    # "Min (°C)" is no demand.
    vague = found[0] in (*TRIANGLE, "x", "y") and len(words) == 1
    return None if vague else (found[0], Sureness.LOOSE)


def _usual_units(words: Words) -> Words:
    text = f" {' '.join(words)} "
    for listed, usual in ((f"{MILES}, {KILOMETRES}", "km"), (OTHER_CURRENCIES, "usd")):
        for phrase in sorted(phrases(listed), key=len, reverse=True):
            text = text.replace(f" {' '.join(phrase)} ", f" {usual} ")
    return tuple(text.split())


def _best_field(header: str, kind: str) -> tuple[str, Sureness] | None:
    if not (words := words_of(header)) or len(words) > 12:
        return None
    schema = TABLES[kind]
    matches = {name: _match(words, column, schema.subject_words) for name, column in schema.columns.items()}
    if words[0] in word_set(vocabulary.NUMBER_OF) and remainders(words, MEASURES):
        matches.pop("id", None)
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
    counted = words[1:] if words[0] in word_set(vocabulary.NUMBER_OF) else words
    harmless |= word_set(column.last_resort, vocabulary.BESIDE_GOODS)
    if any(harmless.issuperset(rest) for rest in remainders(counted, column.last_resort)):
        return Sureness.LAST_RESORT, 0
    return None


def names_identifier(header: str) -> bool:
    """True for the header of an id, a postcode or a phone number."""
    words = words_of(_BRACKETS.sub(" ", header[:200]))
    numbered = words[-1:] in phrases(ID)
    of_order = bool(words) and words[0] in word_set(ID) and words[-1] in word_set(vocabulary.ORDER)
    return numbered or of_order or mentions(header, vocabulary.IDENTIFIERS)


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
