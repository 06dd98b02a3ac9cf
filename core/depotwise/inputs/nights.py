"""Windows on the clock of a working day that passes midnight."""

import math
from dataclasses import replace

from depotwise.errors import name_some
from depotwise.model.clock import DAY, clock_text
from depotwise.model.problem import Problem, Retailer

# A DC that opens from this hour and never closes works at night.
_EVENING = 17 * 60
_MORNING = 6 * 60


def on_the_depots_day(problem: Problem) -> tuple[Problem, list[str]]:
    """Moves a window by a day where only that lets it meet a DC's hours. Gives notes too."""
    hours = {(each.opens, each.closes) for each in problem.usable_depots}
    nights = {
        (opens, min(closes, opens + DAY))
        for opens, closes in hours
        if DAY < closes < math.inf or (closes == math.inf and opens >= _EVENING)
    }

    def meets(opens: float, closes: float, days: set[tuple[float, float]]) -> bool:
        return any(opens < end and start < closes for start, end in days)

    def moved(each: Retailer) -> Retailer:
        if meets(each.opens, each.closes, hours):
            return each
        if each.closes <= DAY and meets(each.opens + DAY, each.closes + DAY, nights):
            return replace(each, opens=each.opens and each.opens + DAY, closes=each.closes + DAY)
        if each.opens < DAY < each.closes < math.inf and meets(0, each.closes - DAY, hours):
            return replace(each, opens=0.0, closes=each.closes - DAY)
        return each

    retailers = tuple(map(moved, problem.retailers))
    if changed := [new for old, new in zip(problem.retailers, retailers, strict=True) if new is not old]:
        first = changed[0]
        note = (
            f"The windows of {name_some([each.id for each in changed])} were put on the day that the DCs "
            f"work: {first.id} closes at {clock_text(first.closes)}."
        )
        return replace(problem, retailers=retailers), [note]
    early = [each.id for each in retailers if each.closes <= _MORNING]
    if (
        early
        and hours == {(0, math.inf)}
        and any(_EVENING <= each.opens < DAY < each.closes < math.inf for each in retailers)
    ):
        return problem, [
            f"{name_some(early)} must be served in the small hours of the day, and others in the night after "
            "it. To make that one night, say when the DCs open in the evening."
        ]
    return problem, []
