"""Words as people write them. A list of them is phrases between commas."""

import math
import re
import unicodedata
from functools import cache

from depotwise.inputs.files.grid import Cell, latin_digits, text_of
from depotwise.model.column import Column

Words = tuple[str, ...]

# Units of demand and capacity, by the unit that they stand for.
UNITS = {
    "kg": "kg, kgs, kilo, kilos, kilogram, kilograms, کیلو, کیلوگرم, кг, كجم, كغ, 公斤, 千克",
    "t": "t, ton, tons, tonne, tonnes, tonnen, tonelada, toneladas, تن, tonnellate, т, тонн, طن, 吨",
    "lb": "lb, lbs, pounds",
    "litres": "l, litre, litres, liter, liters, litros, لیتر",
    "m³": "m3, cbm, м3, 立方米",
    "pallets": "pallet, pallets, palets, palettes, paletten, پالت, palet, paletes, bancali, паллет",
    "units": """unit, units, pcs, pieces, box, boxes, cases, cartons, unidades, cajas, caixas, stück, عدد,
        کارتن, crates, parcels, colli, pezzi, adet, koli, шт, 件, 箱""",
}
ALL_UNITS = ", ".join(UNITS.values())
CURRENCIES = """usd, eur, euro, euros, gbp, chf, cop, brl, mxn, ars, clp, pen, cad, aud, inr, rub, byn,
    pln, sek, nok, dkk, czk, irr, aed, zar, kr, zł, rs, руб, ریال, تومان"""
# The rest of ISO 4217, and names. Some are also words, so they count for less in a header.
OTHER_CURRENCIES = """afn, amd, ang, aoa, awg, azn, bam, bbd, bdt, bgn, bhd, bif, bmd, bnd, bob, bsd, btn,
    bwp, bzd, cdf, cny, crc, cup, cve, djf, dop, dzd, egp, ern, etb, fjd, gel, ghs, gmd, gnf, gtq, gyd, hkd,
    hnl, htg, huf, idr, ils, iqd, isk, jmd, jod, jpy, kes, kgs, khr, kmf, kpw, krw, kwd, kyd, kzt, lak, lbp,
    lkr, lrd, lsl, lyd, mad, mdl, mga, mkd, mmk, mnt, mop, mru, mur, mvr, mwk, myr, mzn, nad, ngn, nio, npr,
    nzd, omr, pab, pgk, php, pkr, pyg, qar, ron, rsd, rwf, sar, sbd, scr, sdg, sgd, sle, sos, srd, ssp, stn,
    syp, szl, thb, tjs, tmt, tnd, try, ttd, twd, tzs, uah, ugx, uyu, uzs, ves, vnd, vuv, wst, xaf, xcd, xof,
    xpf, yer, zmw, zwg, dollar, dollars, dólares, pesos, reais, rupees, rupiah, yen, yuan, won, lira, baht,
    naira, rand, rmb, rp, rm, tl, ksh, fcfa, kč, lei, us, r, рублей, грн, тенге, درهم, دينار, جنيه, 元, 円,
    원"""
BLANKS = ("", "-", "–", "—")
TICKS = ("*", "✓", "✔")
YES = "yes, y, true, 1, x, current, sí, sim, oui, ja, wahr, vrai, verdadero, verdadeiro, بله, بلی, да"
NO = "no, n, false, 0, não, non, nein, falsch, faux, falso, خیر, نه, нет"
NO_LIMIT = """none, no limit, unlimited, inf, infinity, na, n a, null, nan, ilimitado, illimité,
    unbegrenzt, نامحدود"""
_LOOKALIKES = str.maketrans("يىكةı", "ییکهi", "ـ")
# Chinese has no spaces, so each of its characters counts as a word.
_WORD = re.compile(r"[\u4e00-\u9fff]|[^\W_\u4e00-\u9fff]+")
_LONGEST_PHRASE = 5


def words_of(text: str) -> Words:
    """Lower-case words without accents, also from camelCase and snake_case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", latin_digits(text)).replace("#", " no ").replace("º", " ")
    plain = "".join(each for each in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(each))
    return tuple(_WORD.findall(plain.casefold().translate(_LOOKALIKES)))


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
        for end in range(start + 1, min(start + _LONGEST_PHRASE, len(words)) + 1)
        if "".join(words[start:end]) in known
    ]


def unit_of(text: str) -> str | None:
    """The unit of demand or capacity that a header names."""
    # The French l' is no litre.
    words = words_of(re.sub(r"(?i)\bl['’]", "", text))
    return next((unit for unit, names in UNITS.items() if remainders(words, names)), None)


def is_blank(cell: Cell, empty: float) -> bool:
    """`empty` is what an empty cell stands for. Where that is no number, words for "none" count too."""
    if cell in BLANKS:
        return True
    return not math.isfinite(empty) and (
        cell in ("∞", math.inf) or (not text_of(cell).startswith("#") and is_one_of(text_of(cell), NO_LIMIT))
    )


def meaning_of(text: str, column: Column) -> str | bool | None:
    """The value of a flag or a choice that the text stands for, or None."""
    if column.kind != "flag":
        return next((value for value, listed in column.choices.items() if is_one_of(text, listed)), None)
    if text in TICKS or is_one_of(text, YES):
        return True
    return False if is_one_of(text, NO) else None
