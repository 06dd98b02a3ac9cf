"""Money and loads in the planner's units. Where a unit is not known, the figure is a bare number."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise

from depotwise.model.plan import Plan
from depotwise.model.units import USUAL_ROUNDS, Units

_CENTS_BELOW = 1000
# Closer than this, two costs could round to the same whole amount.
_CLOSE = 2
_SCALES = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"))
# How far the difference of two rounded figures may be from the true one.
_TOLERANCE = 0.1


def amount(value: float) -> str:
    """A cost with no currency. Small ones keep their cents."""
    return _fixed(value, 2 if 0.005 <= abs(value) < 1 else 1)


def money(value: float, units: Units, beside: Iterable[float] = ()) -> str:
    """Whole, or with cents where it is small or they tell it from the figures `beside` it."""
    return money_like([value, *beside], units)(value)


def money_like(compared: Iterable[float], units: Units) -> Callable[[float], str]:
    """One way of writing all the costs of a table, with the digits that its `compared` figures need."""
    if not units.currency:
        return amount
    digits = decimals(compared)
    return lambda value: _with_currency(_fixed(value, digits), units)


def decimals(compared: Iterable[float]) -> int:
    values = sorted(compared)
    if all(abs(each - round(each)) < 0.005 for each in values):
        return 0
    close = any(0.005 <= above - below < _CLOSE for below, above in pairwise(values))
    return 2 if close or max(map(abs, values)) < _CENTS_BELOW else 0


def brief_money(value: float, units: Units, beside: Iterable[float] = ()) -> str:
    """For a headline, as in "€1.24 m", with as many digits as tell it from the figures `beside` it."""
    values = [value, *beside]
    least = min(map(abs, values))
    for scale, name in _SCALES if units.currency else ():
        if least >= scale:
            usual = 2 if least < 10 * scale else 1 if least < 100 * scale else 0
            for digits in range(usual, 4):
                if _true_to([round(each / scale, digits) * scale for each in values], values):
                    return _with_currency(f"{_fixed(value / scale, digits)} {name}", units)
    return money(value, units, values)


def compared(first: float, second: float, units: Units, totals: Sequence[float] = ()) -> tuple[str, str, str]:
    """Two costs, and the first less the second. With a currency, the three add up as they are shown.

    Parts of `totals` get the digits that those need.
    """
    totals = totals or (first, second)
    if units.currency:
        first, second = (round(each, decimals(totals)) for each in (first, second))
    text = money_like(totals, units)
    return text(first), text(second), text(first - second)


def brief_difference(first: float, second: float, units: Units) -> str:
    """The first less the second, for a headline."""
    gap = first - second
    return brief_money(gap, units) if abs(gap) >= _SCALES[-1][0] else compared(first, second, units)[2]


def price(value: float, units: Units) -> str:
    """For one unit of goods, so that a part of a cent can matter."""
    digits = 2 if value >= 0.1 or value <= 0 else min(1 - math.floor(math.log10(value)), 8)
    return _with_currency(_fixed(value, digits), units)


def per_period(plan: Plan) -> str:
    """What follows a total, such as " a year". Empty unless the total is that of the whole period."""
    units = plan.problem.units
    return each_period(units) if units.spans_period(plan.settings.rounds) else ""


def each_period(units: Units) -> str:
    """What follows a DC's own cost, which is for the period whatever the rounds."""
    usual = units.period in (*USUAL_ROUNDS, "day", "night", "round", "season")
    return f" {'a' if usual else 'per'} {units.period}" if units.period else ""


def quantity(value: float) -> str:
    """A demand, load or limit, with no idle zeros."""
    if math.isinf(value):
        return "no limit"
    return f"{value:.3g}" if abs(value) < 1 else f"{value:,.2f}".rstrip("0").rstrip(".")


def load(value: float, units: Units) -> str:
    return quantity(value) if math.isinf(value) else f"{quantity(value)} {units.load}".strip()


def triangle(values: Iterable[float], units: Units | None = None) -> str:
    return f"{' / '.join(map(quantity, values))} {units.load if units else ''}".strip()


def titled(title: str, unit: str) -> str:
    """The heading of a column or an axis whose figures are bare."""
    return f"{title} ({unit})" if unit else title


def _fixed(value: float, digits: int) -> str:
    return f"{round(value, digits) + 0.0:,.{digits}f}"


def _true_to(shown: list[float], values: list[float]) -> bool:
    """Whether the rounded figures differ by about as much as the true ones."""
    return all(
        abs((shown[one] - shown[other]) - gap) <= max(_TOLERANCE * abs(gap), 0.005)
        for one, other in combinations(range(len(values)), 2)
        for gap in [values[one] - values[other]]
    )


def currency_prefix(units: Units) -> str:
    """A sign touches its figure, and a code or a word stands apart: €12, CHF 12."""
    sign = re.fullmatch(r"[A-Za-z]{0,2}[^\w\s.,+-]", units.currency)
    return units.currency if sign or not units.currency else f"{units.currency} "


def _with_currency(digits: str, units: Units) -> str:
    return f"{'-' * digits.startswith('-')}{currency_prefix(units)}{digits.removeprefix('-')}"
