"""The currency, the period and the unit of goods that a header names."""

import re
from typing import NamedTuple

from depotwise.inputs.fields.words import (
    CURRENCIES,
    OTHER_CURRENCIES,
    is_one_of,
    mentions,
    unit_of,
    words_of,
)

# The labels to show, and the ISO codes that each may stand for.
_SIGNS = {
    "€": "EUR", "£": "GBP EGP", "₹": "INR", "₽": "RUB", "₺": "TRY", "₩": "KRW", "₪": "ILS", "₫": "VND",
    "₱": "PHP", "₦": "NGN", "₴": "UAH", "﷼": "IRR SAR", "¥": "JPY CNY",
    "$": "USD CAD AUD NZD SGD HKD TWD MXN COP ARS CLP UYU DOP BRL",
    "R$": "BRL", "A$": "AUD", "C$": "CAD", "S$": "SGD", "NZ$": "NZD", "HK$": "HKD", "US$": "USD",
    "kr": "SEK NOK DKK ISK", "Rs": "INR PKR LKR NPR", "zł": "PLN", "Kč": "CZK", "Rp": "IDR", "RM": "MYR",
    "lei": "RON", "KSh": "KES", "FCFA": "XAF XOF",
}  # fmt: skip
_NAMES = {
    "€": "eur, euro, euros",
    "£": "gbp, pound, pounds, sterling",
    "$": "dollar, dollars, dólares, pesos",
    "US$": "usd",
    "R$": "reais",
    "₹": "inr",
    "₽": "руб, рублей",
    "₺": "tl",
    "₩": "원",
    "₴": "грн",
    "¥": "yen, yuan, rmb, 元, 円",
    "﷼": "ریال",
    "Rs": "rupees",
    "Rp": "rupiah",
}
_SIGN = re.compile(r"(?<![A-Za-z])(?:US|NZ|HK|[RACS])\$|[$€£¥₹₽₺₩₪₫₱₦₴﷼]")
_NO_CURRENCY = "kgs, r, us"

PERIODS = {
    "half-year": "half year, half yearly, semester, semestre, semestral, halbjahr",
    "year": """year, yearly, yr, annual, annually, annum, p a, año, anual, ano, an, année, annuel, annuelle,
        jahr, jährlich, jährliche, jahresmiete, jahreskosten, سال, سالانه, سالیانه, anno, annuo, annuale, yıl,
        yıllık, tahun, tahunan, год, годовая, سنة, سنوي, السنوي, 年""",
    "quarter": "quarter, quarterly, qtr, trimestre, trimestral, trimestriel, quartal, квартал",
    "month": """month, monthly, mo, mth, pcm, mes, mensual, mensal, mois, mensuel, mensuelle, monat,
        monatlich, monatliche, monatsmiete, mtl, ماه, ماهانه, ماهیانه, mese, mensile, aylık, bulan, bulanan,
        месяц, мес, شهر, شهري, الشهري, 月""",
    "week": """week, weekly, wk, semana, semanal, semaine, hebdomadaire, woche, wöchentlich, wochenmiete,
        هفته, هفتگی, settimana, settimanale, haftalık, minggu, неделю, أسبوعي, 周""",
    "day": """day, daily, día, diario, diaria, jour, journalier, tag, täglich, tagesmiete, روز, روزانه,
        giorno, giornaliero, günlük, hari, harian, день, يومي, 日""",
}
# As in "5-year lease" and "per 4 weeks", but not "2025" or "year 1".
_SEVERAL = re.compile(r"(?<![\d.,])(?:[2-9]|[1-9]\d)[ -]?[^\W\d]|\b(?:bi|semi|two|three|five|ten)\b", re.I)
_PACKAGES = {"boxes": "box, boxes, cajas, caixas", "cases": "cases", "cartons": "cartons, کارتن"}
_PACKAGES |= {"crates": "crates", "parcels": "parcels", "pieces": "pcs, pieces, stück, pezzi"}


class Label(NamedTuple):
    """A unit as it is shown. Two agree if they have a meaning in common, as $ and COP do."""

    text: str
    meanings: frozenset[str]

    @classmethod
    def of(cls, text: str) -> "Label":
        return cls(text, frozenset([text]))


def currencies_in(text: str) -> list[Label]:
    found = _SIGN.findall(text.replace("￥", "¥"))
    for word in re.findall(r"[元円]|[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z]{3})", " ", text)):
        if sign := next((sign for sign, names in _NAMES.items() if is_one_of(word, names)), ""):
            found.append(sign)
        elif is_one_of(word, CURRENCIES) or _is_rare_currency(word, text):
            code = word.upper() if len(word) == 3 else word
            found.append(next((sign for sign in _SIGNS if sign.casefold() == word.casefold()), code))
    return [currency_label(each) for each in found]


def currency_label(sign: str) -> Label:
    return Label(
        sign.removeprefix("US") if sign == "US$" else sign, frozenset(_SIGNS.get(sign, sign).split())
    )


def _is_rare_currency(word: str, text: str) -> bool:
    """Many are also words, so they count only in capitals, in brackets or at the end."""
    placed = word.isupper() or bool(re.search(rf"[(\[]{word}|{word}\W*$|{word} ?/", text))
    return placed and is_one_of(word, OTHER_CURRENCIES) and not is_one_of(word, _NO_CURRENCY)


def period_in(text: str) -> str:
    """Empty unless it names exactly one of `PERIODS`."""
    # The French "an" is a year only after "par" or a slash.
    text = re.sub(r"(?i)(?<!/)(?<!/ )(?<!par )\ban\b", " ", text)
    found = [period for period, names in PERIODS.items() if mentions(text, names)]
    if found[:1] == ["half-year"]:
        return found[0]
    return found[0] if len(found) == 1 and not _SEVERAL.search(text) else ""


def period_named(text: str) -> str:
    """The usual name for a typed period, such as "Yearly" or "pro Jahr". Any other stays as it is."""
    words = words_of(text)
    bare = " ".join(words[1:] if words[:1] in [("a",), ("per",), ("pro",), ("par",), ("por",)] else words)
    return next((period for period, names in PERIODS.items() if is_one_of(bare, names)), text)


def goods_label(header: str, unit: str = "") -> Label | None:
    """`unit` is the one that the column was read in. Boxes count as units, but keep their name."""
    if not (unit := unit or unit_of(header) or ""):
        return None
    packages = (name for name, names in _PACKAGES.items() if unit == "units" and mentions(header, names))
    return Label(next(packages, unit), frozenset([unit]))
