"""Words as people write them. A list of them is phrases between commas."""

import re
import unicodedata
from functools import cache

from depotwise.inputs.files.grid import latin_digits
from depotwise.model.column import Column

Words = tuple[str, ...]

# Units of demand and capacity, by the unit that they stand for.
UNITS = {
    "kg": "kg, kgs, kilo, kilos, kilogram, kilograms, کیلو, کیلوگرم",
    "t": "t, ton, tons, tonne, tonnes, tonnen, tonelada, toneladas, تن",
    "lb": "lb, lbs",
    "litres": "l, litre, litres, liter, liters, litros, لیتر",
    "m³": "m3, cbm",
    "pallets": "pallet, pallets, palets, palettes, paletten, پالت",
    "units": """unit, units, pcs, pieces, box, boxes, cases, cartons, unidades, cajas, caixas, stück, عدد,
        کارتن""",
}
ALL_UNITS = ", ".join(UNITS.values())
CURRENCIES = """usd, eur, euro, euros, gbp, chf, cop, brl, mxn, ars, clp, pen, cad, aud, inr, rub, byn,
    pln, sek, nok, dkk, czk, irr, aed, zar, kr, zł, rs, руб, ریال, تومان"""
TICKS = ("*", "✓", "✔")
YES = "yes, y, true, 1, x, current, sí, sim, oui, ja, wahr, vrai, verdadero, verdadeiro, بله, بلی, да"
NO = "no, n, false, 0, não, non, nein, falsch, faux, falso, خیر, نه, нет"
NO_LIMIT = """none, no limit, unlimited, inf, infinity, na, n a, null, nan, ilimitado, illimité,
    unbegrenzt, نامحدود"""
_PERSIAN = str.maketrans("يىكة", "ییکه", "ـ")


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
    return bool(remainders(words_of(text), listed))


@cache
def _run_together(listed: str) -> frozenset[str]:
    return frozenset("".join(phrase) for phrase in phrases(listed))


def remainders(words: Words, listed: str) -> list[Words]:
    """What is left of the words for each listed phrase among them, spelled apart or together."""
    known = _run_together(listed)
    return [
        words[:start] + words[end:]
        for start in range(len(words))
        for end in range(start + 1, min(start + 4, len(words)) + 1)
        if "".join(words[start:end]) in known
    ]


def unit_of(text: str) -> str | None:
    """The unit of demand or capacity that a header names."""
    return next((unit for unit, names in UNITS.items() if mentions(text, names)), None)


def meaning_of(text: str, column: Column) -> str | bool | None:
    """The value of a flag or a choice that the text stands for, or None."""
    if column.kind != "flag":
        return next((value for value, listed in column.choices.items() if is_one_of(text, listed)), None)
    if text in TICKS or is_one_of(text, YES):
        return True
    return False if is_one_of(text, NO) else None
