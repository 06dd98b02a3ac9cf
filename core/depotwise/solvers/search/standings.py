"""The best plan and the effort of every set of depots that was tried, and how sure their order is."""

from dataclasses import dataclass, field

from depotwise.solvers.search.encoded import Encoded
from depotwise.solvers.search.params import PARAMS
from depotwise.solvers.search.tours import Tours

_MOST_PLANS = 64


@dataclass
class _Standing:
    effort: int = 0  # iterations that ended with this set
    course: list[tuple[int, float]] = field(default_factory=list)  # effort and cost, at each improvement


class Standings:
    def __init__(self, encoded: Encoded) -> None:
        self._encoded = encoded
        self._sets: dict[bytes, _Standing] = {}
        self._plans: dict[bytes, Tours] = {}
        self.most_effort = 0

    def note(self, tours: Tours, effort: int) -> None:
        name = self._name(tours)
        standing = self._sets.setdefault(name, _Standing())
        standing.effort += effort
        self.most_effort = max(self.most_effort, standing.effort)
        if tours.excess == 0 and (not standing.course or tours.cost < standing.course[-1][1]):
            standing.course.append((standing.effort, tours.cost))
            self._plans[name] = tours
            if len(self._plans) > _MOST_PLANS:
                del self._plans[max(self._plans, key=lambda name: self._plans[name].cost)]

    def note_as_equal(self, rival: Tours, plan: Tours) -> None:
        """A rival that was made from the plan has had the plan's effort."""
        had = self._sets.get(self._name(rival), _Standing()).effort
        self.note(rival, max(self._sets[self._name(plan)].effort - had, 0))

    def runner_up(self, chosen: Tours) -> Tours | None:
        """The cheapest feasible plan with other depots."""
        others = [plan for name, plan in self._plans.items() if name != self._name(chosen)]
        return min(others, key=lambda plan: plan.cost, default=None)

    def noise(self, chosen: Tours, spent: int) -> float:
        """How far apart two totals can be by luck.

        That is what the search leaves to chance at this effort, and what the chosen depots gained after they
        had had as much effort as the runner-up.
        """
        size = self._encoded.size
        luck = PARAMS.noise_steps * self._encoded.step_cost * size * (size / max(spent, size)) ** 0.5
        rival, course = self.runner_up(chosen), self._sets[self._name(chosen)].course
        if rival is None or not course:
            return luck
        equal = self._sets[self._name(rival)].effort
        then = min((cost for effort, cost in course if effort <= equal), default=course[0][1])
        return luck + then - course[-1][1]

    def _name(self, tours: Tours) -> bytes:
        return self._encoded.open_in(tours).tobytes()
