"""The share of days in step that a history shows.

With a share t of days in step, the variance of a day's total is (1 - t) times that of retailers who vary
independently, plus t times that of retailers who all take the same rank among their own orders.
"""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from depotwise.model.history import History

FEWEST_DAYS = 5
_MOST_RANKS = 256
_STEPS = 20  # A year of days is good to about one of them.


def estimate_together(history: History) -> float | None:
    """None if the days are too few, or no two retailers vary on the same day."""
    if len(history.orders) < FEWEST_DAYS:
        return None
    amounts: dict[str, list[float]] = defaultdict(list)
    for orders in history.orders.values():
        for name, amount in orders.items():
            amounts[name].append(amount)
    index, ranks = {name: row for row, name in enumerate(amounts)}, min(len(history.orders), _MOST_RANKS)
    means, places = np.array([np.mean(own) for own in amounts.values()]), (np.arange(ranks) + 0.5) / ranks
    ranked = np.array([np.sort(own)[(places * len(own)).astype(int)] for own in amounts.values()])
    ranked = ranked.reshape(len(amounts), ranks) - means[:, None]
    variances = (ranked**2).mean(axis=1)
    # Each day counts the retailers that it has, so a rota of who orders when is not taken for a peak.
    seen = in_step = size = 0.0
    for orders in history.orders.values():
        rows = [index[name] for name in orders]
        deviations = np.array(list(orders.values())) - means[rows]
        seen += deviations.sum() ** 2 - (deviations**2).sum()
        in_step += (ranked[rows].sum(axis=0) ** 2).mean() - variances[rows].sum()
        size += variances[rows].sum() + 1e-9 * means[rows].sum() ** 2
    return float(np.clip(seen / in_step, 0, 1)) if in_step > 1e-9 * size else None


@lru_cache(maxsize=4)
def suggest_together(history: History | None) -> float | None:
    estimate = estimate_together(history) if history else None
    return None if estimate is None else round(estimate * _STEPS) / _STEPS


def together_note(history: History) -> str:
    """Empty where the history cannot tell."""
    if (share := suggest_together(history)) is None:
        return ""
    totals = f"The totals of your {len(history.orders):,} days spread as if"
    if not share:
        return f"{totals} retailers vary independently, which suggests leaving together at 0."
    return (
        f"{totals} all retailers are high or low together on {share:.0%} of days. "
        f"To plan for that, set together to {share:g}."
    )
