"""Which field a header names, and how surely."""

import re
import unicodedata
from enum import IntEnum
from functools import cache, lru_cache

from depotwise.inputs.files.grid import latin_digits
from depotwise.inputs.tables import vocabulary

Words = tuple[str, ...]

_PERSIAN = str.maketrans("يىكة", "ییکه", "ـ")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}([-/.]\d{1,4})?( [\d:]+)?")


class Sureness(IntEnum):
    HINT = 1
    LOOSE = 2
    USUAL = 3
    CANONICAL = 4


def words_of(text: str) -> Words:
    """Lower-case words without accents, also from camelCase and snake_case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", latin_digits(text)).replace("#", " no ").replace("º", " ")
    plain = "".join(each for each in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(each))
    return tuple(re.findall(r"[^\W_]+", plain.casefold().translate(_PERSIAN)))


@cache
def phrases(listed: str) -> frozenset[Words]:
    return frozenset(words for phrase in listed.split(",") if (words := words_of(phrase)))


@cache
def word_set(*listed: str) -> frozenset[str]:
    return frozenset(word for each in listed for phrase in phrases(each) for word in phrase)


def is_one_of(text: str, listed: str) -> bool:
    return words_of(text) in phrases(listed)


def mentions(text: str, listed: str) -> bool:
    return bool(_remainders(words_of(text), listed))


@lru_cache(maxsize=4096)
def field_of(header: str, kind: str) -> tuple[str, Sureness] | None:
    if not (words := words_of(header[:200])) or len(words) > 12:
        return None
    matches = [
        (name, sureness) for name in vocabulary.FIELDS[kind] if (sureness := _match(words, kind, name))
    ]
    best = max(matches, key=lambda match: match[1], default=None)
    if (
        kind == "retailers"
        and best
        and best[0] == "demand"
        and mentions(header, vocabulary.FIELDS[kind]["likely"].hints)
    ):
        return "likely", Sureness.HINT
    return best


def _match(words: Words, kind: str, field: str) -> Sureness | None:
    if "_".join(words) == field:
        return Sureness.CANONICAL
    names = vocabulary.FIELDS[kind][field]
    harmless = word_set(vocabulary.FILLERS, vocabulary.SUBJECTS[kind], vocabulary.COMPANIONS.get(field, ""))
    rests = _remainders(words, names.usual)
    if any(harmless.issuperset(rest) for rest in rests):
        return Sureness.USUAL
    if names.loose and any(not _remainders(rest, vocabulary.UNRELATED) for rest in rests):
        return Sureness.LOOSE
    if any(harmless.issuperset(rest) for rest in _remainders(words, names.hints)):
        return Sureness.HINT
    return None


@cache
def _run_together(listed: str) -> frozenset[str]:
    return frozenset("".join(phrase) for phrase in phrases(listed))


def _remainders(words: Words, listed: str) -> list[Words]:
    """What is left of the words for each listed phrase among them, spelled apart or together."""
    known = _run_together(listed)
    return [
        words[:start] + words[end:]
        for start in range(len(words))
        for end in range(start + 1, min(start + 4, len(words)) + 1)
        if "".join(words[start:end]) in known
    ]


def is_period(header: str) -> bool:
    """True for the header of one day, week or month of a history."""
    if _DATE.fullmatch(latin_digits(header)):
        return True
    words = [part for word in words_of(header) for part in re.findall(r"\d+|\D+", word)]
    letters = {word for word in words if not word.isdigit()}
    calendar = word_set(vocabulary.CALENDAR)
    allowed = calendar | word_set(vocabulary.PERIODS, vocabulary.FILLERS, vocabulary.COMPANIONS["demand"])
    if "total" in letters or not letters <= allowed:
        return False
    numbered = any(word.isdigit() for word in words)
    return bool(letters & calendar) or (
        numbered and (not letters or bool(letters & word_set(vocabulary.PERIODS)))
    )


def unit_of(text: str) -> str | None:
    """The unit of demand or capacity that a header names."""
    return next((unit for unit, names in vocabulary.UNITS.items() if mentions(text, names)), None)
