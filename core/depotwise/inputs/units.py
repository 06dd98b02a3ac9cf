"""A problem's units: those that its tables agree on, and those that the planner names."""

from collections.abc import Mapping
from dataclasses import replace

from depotwise.errors import name_some
from depotwise.inputs.fields.labels import currency_label, period_named
from depotwise.inputs.findings import Note
from depotwise.inputs.tables.reading import Reading, Stated
from depotwise.model.case import Case
from depotwise.model.units import Units

_FIGURES = {"currency": ("costs", "currency"), "load": ("demands and capacities", "unit")}


def units_of(readings: Mapping[str, Reading], before: Units | None = None) -> tuple[Units, list[Note]]:
    """Where the tables disagree there is no unit, and a warning. `before` holds where they say nothing."""
    units, warnings = before or Units(), []
    for what in ("currency", "load", "period"):
        stated = [
            (kind, each) for kind, table in readings.items() for each in table.stated if each.what == what
        ]
        speaking = {kind for kind, _ in stated}
        if what == "currency" and units.currency and stated and not speaking >= {"depots", "vehicles"}:
            stated.insert(0, ("", Stated(what, currency_label(units.currency), "the other tables")))
        if not stated:
            continue
        labels = [each.label for _, each in stated]
        if frozenset.intersection(*(label.meanings for label in labels)):
            text = min(labels, key=lambda label: len(label.meanings)).text
        else:
            text = ""
            # With a unit on the demand, each table that differs from it has a warning of its own.
            if what == "currency" or not readings["retailers"].unit:
                warnings.append(Note(_disagreement(what, [each for _, each in stated]), stated[-1][0]))
        units = _changed(units, {what: text})
    return units, warnings


def _disagreement(what: str, stated: list[Stated]) -> str:
    figures, unit = _FIGURES[what]
    where = {each.label: f"{each.label.text} in {each.where}" for each in reversed(stated)}
    return (
        f"The {figures} are not in one {unit}: {name_some(sorted(where.values()))}. Nothing was converted, "
        f"so give them all in one {unit}."
    )


def named_units(
    units: Units, currency: str | None = None, load: str | None = None, period: str | None = None
) -> Units:
    """None keeps a unit, and an empty text takes it away."""
    named = {"currency": currency, "load": load, "period": period}
    if isinstance(period, str):
        named["period"] = period_named(period)
    return _changed(units, {what: text for what, text in named.items() if text is not None})


def _changed(units: Units, texts: dict[str, str]) -> Units:
    # What was said of one period's rounds does not hold for another's.
    one_round = units.one_round and texts.get("period", units.period) == units.period
    return replace(units, **texts, one_round=one_round)


def with_units(
    case: Case,
    currency: str | None = None,
    load_unit: str | None = None,
    period: str | None = None,
    rounds: float | None = None,
) -> Case:
    """The case with what the planner said of it. `rounds` is given only to tell a chosen 1 from a default."""
    units = named_units(case.problem.units, currency, load_unit, period)
    if (case.rounds if rounds is None else rounds) == 1:
        units = replace(units, one_round=True)
    return case if units == case.problem.units else replace(case, problem=replace(case.problem, units=units))
