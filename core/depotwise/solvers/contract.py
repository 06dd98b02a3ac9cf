"""What passes between a solver and its caller."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from depotwise.model.plan import Route

COMPILING = (
    "Compiling the solver. This happens once, in under a minute, "
    "and once more for times, volumes, carriers or days in step"
)


@dataclass(frozen=True)
class Progress:
    """`fraction` runs from 0 to 1; `best_cost` is None until a plan is found."""

    stage: str
    fraction: float
    best_cost: float | None = None


@dataclass
class Monitor:
    """Hears a solve's progress, on the thread that called it, and can stop it from any thread."""

    on_progress: Callable[[Progress], None] = lambda progress: None
    stop: threading.Event = field(default_factory=threading.Event)


@dataclass(frozen=True)
class Solution:
    """A solver's routes, not yet costed. `proven` means that no plan is cheaper before failures.

    `runner_up` is the cheapest feasible plan with other DCs that the search tried, and `noise` is how far
    apart two of its totals can be by luck.
    """

    routes: tuple[Route, ...]
    bound: float | None = None
    proven: bool = False
    iterations: int = 0
    notes: tuple[str, ...] = ()
    runner_up: tuple[Route, ...] = ()
    noise: float = 0.0
