"""Slider positions next to the present one, solved while nothing else is asked for."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace

from depotwise.model.settings import Settings
from depotwise_dashboard.jobs import Job
from depotwise_dashboard.memory import trim

SLIDER_STEP = 0.05
_MOST_KEPT = 8


def next_positions(settings: Settings, before: Settings) -> list[Settings]:
    """One step of each threshold either way. The likeliest comes first: onward from `before`."""
    # A clock would run on while its solve pauses, and the other methods and efforts take too long.
    if settings.method != "search" or settings.seconds is not None or settings.effort == "thorough":
        return []
    steps = [(name, step) for name in ("cr_vehicle", "cr_depot") for step in (SLIDER_STEP, -SLIDER_STEP)]
    steps.sort(key=lambda each: (getattr(settings, each[0]) - getattr(before, each[0])) * each[1] <= 0)
    levels = ((name, round(getattr(settings, name) + step, 10)) for name, step in steps)
    return [replace(settings, **{name: level}) for name, level in levels if 0 <= level <= 1]


class Neighbours:
    """Each result stays in its job until its position is visited, so it never changes what is on screen."""

    def __init__(self) -> None:
        self.jobs: dict[Hashable, Job] = {}

    def solve(self, wanted: Mapping[Hashable, Callable[[], Job]]) -> None:
        """Start the jobs that are missing, and cancel those under way that are no longer wanted."""
        for position, job in list(self.jobs.items()):
            if position not in wanted and not job.wait(0):
                self.jobs.pop(position, job).cancel()
        for position in reversed(list(wanted)):
            started = self.jobs.pop(position, None)
            self.jobs[position] = started or wanted[position]()
        trim(self.jobs, _MOST_KEPT)

    def has_solved(self, position: Hashable) -> bool:
        job = self.jobs.get(position)
        return bool(job and job.wait(0))

    def take(self, position: Hashable, delay: float = 0.0) -> Job | None:
        """The job for a position that the planner has come to."""
        if job := self.jobs.pop(position, None):
            job.claim(delay)
        return job
