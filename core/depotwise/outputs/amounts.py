"""Money and loads in the planner's units. Where a unit is not known, the figure is a bare number."""

import math
from collections.abc import Iterable
from itertools import combinations

from depotwise.model.plan import Plan
from depotwise.model.units import Units

_CENTS_BELOW = 100
_SCALES = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"))
# How far the difference of two rounded figures may be from the true one.
_TOLERANCE = 0.1


def amount(value: float) -> str:
    """A cost with no currency. Small ones keep their cents."""
    return _fixed(value, 2 if 0.005 <= abs(value) < 1 else 1)


def money(value: float, units: Units, beside: Iterable[float] = ()) -> str:
    """Whole, or with cents where it is small or they tell it from the figures `beside` it."""
    return (
        _with_currency(_fixed(value, _decimals([value, *beside])), units) if units.currency else amount(value)
    )


def brief_money(value: float, units: Units, beside: Iterable[float] = ()) -> str:
    """For a headline, as in "€1.24 m", with as many digits as tell it from the figures `beside` it."""
    values = [value, *beside]
    for scale, name in _SCALES if units.currency else ():
        if min(map(abs, values)) >= 0.9995 * scale:
            usual = 2 if min(map(abs, values)) < 100 * scale else 0
            for decimals in range(usual, 4):
                if _true_to([round(each / scale, decimals) * scale for each in values], values):
                    return _with_currency(f"{_fixed(value / scale, decimals)} {name}", units)
    return money(value, units, values)


def compared(first: float, second: float, units: Units) -> tuple[str, str, str]:
    """Two costs, and the first less the second. With a currency, the three add up as they are shown."""
    if not units.currency:
        return amount(first), amount(second), amount(first - second)
    decimals = _decimals([first, second])
    first, second = round(first, decimals), round(second, decimals)
    one, other, gap = (
        _with_currency(_fixed(each, decimals), units) for each in (first, second, first - second)
    )
    return one, other, gap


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
    if not units.spans_period(plan.settings.rounds):
        return ""
    usual = units.period.isalpha() and units.period[0] not in "aeiou" and units.period != "hour"
    return f" {'a' if usual else 'per'} {units.period}"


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


def _fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0.0:,.{decimals}f}"


def _decimals(values: list[float]) -> int:
    if all(abs(each - round(each)) < 0.005 for each in values):
        return 0
    return 0 if max(map(abs, values)) >= _CENTS_BELOW and _true_to(list(map(round, values)), values) else 2


def _true_to(shown: list[float], values: list[float]) -> bool:
    """Whether the rounded figures differ by about as much as the true ones."""
    return all(
        abs((shown[one] - shown[other]) - gap) <= max(_TOLERANCE * abs(gap), 0.005)
        for one, other in combinations(range(len(values)), 2)
        for gap in [values[one] - values[other]]
    )


def _with_currency(digits: str, units: Units) -> str:
    """A sign touches its figure, and a code or a word stands apart: -€12, CHF 12."""
    sign, currency = "-" * digits.startswith("-"), units.currency
    gap = " " * (currency[-1:].isalnum() or currency.endswith("."))
    return f"{sign}{currency}{gap}{digits.removeprefix('-')}"
