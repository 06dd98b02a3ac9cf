"""A matrix's driving times, held against its distances."""

import numpy as np

from depotwise.inputs.fields.durations import SECONDS_IN, time_unit
from depotwise.inputs.findings import Choice, Note, count
from depotwise.inputs.implausible import some_pairs
from depotwise.inputs.tables.reading import Reading
from depotwise.model.fuzzy import Floats
from depotwise.model.problem import Problem

# The mean speeds, in km/h, at which goods are driven.
_SLOWEST, _FASTEST = 3, 150
_SAMPLED_ROWS = 200


def checked_minutes(
    reading: Reading, minutes: Floats, km: Floats, ids: list[str], problem: Problem
) -> tuple[Floats | None, list[str]]:
    """`minutes` with its gaps filled, or None if it has nothing else, and warnings."""
    header, texts = reading.mapping.get("minutes", "minutes"), []
    if not (minutes > 0).any():
        return None, [f"{reading.name}: {header} gives no driving times, so it is left out."]
    if (kmh := _typical_kmh(minutes, km)) and not _SLOWEST <= kmh <= _FASTEST:
        # Routing services give a "duration" in seconds.
        units = {} if time_unit(header) else SECONDS_IN
        if unit := next((name for name in units if _SLOWEST <= kmh * 60 / units[name] <= _FASTEST), ""):
            minutes *= SECONDS_IN[unit]
            minutes /= 60
            texts.append(f"{header} was read as {unit}, since minutes would mean {kmh:,.3g} km/h.")
        elif problem.geographic:
            texts.append(f"{header} means a typical speed of {kmh:,.3g} km/h. Check its unit.")
    # No route drives from one depot to another.
    between_depots = minutes[len(problem.retailers) :, len(problem.retailers) :]
    np.nan_to_num(between_depots, copy=False)
    if (gaps := np.isnan(minutes)).any():
        pace = max(each.minutes_per_km for each in problem.vehicles)
        np.multiply(km, pace, out=minutes, where=gaps)
        texts.append(
            f"{header} is missing for {count(int(np.count_nonzero(gaps)), 'pair')}, which are driven at "
            f"{60 / pace:.4g} km/h: {some_pairs(gaps, ids)}."
        )
    ignoring = Choice(f"Ignore {header}", "column", "minutes=")
    return minutes, [Note(f"{reading.name}: {text}", "matrix", (), ignoring) for text in texts]


def _typical_kmh(minutes: Floats, km: Floats) -> float:
    rows = slice(None, None, max(1, len(km) // _SAMPLED_ROWS))
    driven = (minutes[rows] > 0) & (km[rows] > 0)
    return float(np.median(60 * km[rows][driven] / minutes[rows][driven])) if driven.any() else 0.0
