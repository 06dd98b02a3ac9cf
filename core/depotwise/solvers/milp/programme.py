"""A mixed-integer programme, collected row by row and handed to HiGHS."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import highspy
import numpy as np

Terms = Iterable[tuple[int, float]]  # (variable, coefficient)


@dataclass
class Programme:
    """Minimises the cost of variables that are all 0 or more."""

    costs: list[float] = field(default_factory=list)
    ceilings: list[float] = field(default_factory=list)
    rows: list[tuple[dict[int, float], float, float]] = field(default_factory=list)

    def variable(self, cost: float = 0.0, *, most: float = 1) -> int:
        """A whole number from 0 to `most`, or any fraction if that is infinite."""
        self.costs.append(cost)
        self.ceilings.append(most)
        return len(self.costs) - 1

    def require(self, *groups: Terms, least: float = -math.inf, most: float = math.inf) -> None:
        """least <= the sum of all terms <= most."""
        row: dict[int, float] = {}
        for group in groups:
            for variable, coefficient in group:
                row[variable] = row.get(variable, 0.0) + coefficient
        self.rows.append((row, least, most))

    def update(self, highs: highspy.Highs, cost_unit: float) -> None:
        """Give HiGHS the variables, as fractions, and the rows that it does not have yet."""
        if not highs.getNumCol():
            count = len(self.costs)
            highs.addVars(count, np.zeros(count), np.array(self.ceilings, dtype=float))
            highs.changeColsCost(count, np.arange(count), np.array(self.costs) / cost_unit)
        for row, least, most in self.rows[highs.getNumRow() :]:
            highs.addRow(
                least, most, len(row), np.array(list(row), dtype=np.int32), np.array([*row.values()])
            )

    def make_whole(self, highs: highspy.Highs) -> None:
        whole = np.flatnonzero(np.isfinite(self.ceilings))
        kinds = np.full(len(whole), highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        highs.changeColsIntegrality(len(whole), whole, kinds)


def each(variables: Iterable[int], coefficient: float = 1.0) -> Terms:
    return [(variable, coefficient) for variable in variables]
