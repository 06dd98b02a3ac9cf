"""The default search against the exact optimum, on many random problems of 6 to 14 retailers.

python -m benchmarks.tiny [--cases 200] [--first 0]
"""

import argparse
import math

import numpy as np

from benchmarks.measuring import gap_percent
from benchmarks.subsets import optimal_total
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle
from depotwise.model.settings import Settings
from depotwise.solvers.solve import solve_problem

# Above the error of the grid that the optimum's refills are worked out on.
TOLERANCE_PERCENT = 0.01


def tiny_case(seed: int) -> tuple[Problem, Settings]:
    """Any Cr*, one to three vehicle types, both ways of paying; a third have retailers that share points."""
    rng = np.random.default_rng([14, seed])
    count, types = int(rng.integers(6, 15)), int(rng.integers(1, 4))
    points = rng.uniform(0, 60, (count, 2))
    if seed % 3 == 0:
        points = points[rng.integers(count // 2, size=count)]
    demands = np.sort(rng.integers(1, 45, (count, 3)), axis=1) + np.arange(3)
    rows = np.column_stack([points, demands]).tolist()
    room = demands[:, 2].sum() * rng.choice([0.45, 0.7, math.inf], 4)
    sites = np.column_stack([rng.uniform(0, 60, (4, 2)), room, rng.uniform(20, 300, 4)]).tolist()
    sizes = (rng.uniform(48, 110) * rng.uniform(1.5, 2.6) ** np.arange(types)).tolist()
    problem = Problem(
        tuple(Retailer(f"R{number}", *row) for number, row in enumerate(rows)),
        tuple(Depot(f"D{number}", *row) for number, row in enumerate(sites)),
        tuple(
            Vehicle(f"V{number}", size, size * rng.uniform(0.1, 0.8), (size / 60) ** rng.uniform(0.3, 0.6))
            for number, size in enumerate(sizes)
        ),
        geographic=False,
    )
    threshold = float(rng.choice([0, 0.1, 0.2, 0.3, 0.45, 0.6, 1]))
    return problem, Settings(cr_vehicle=threshold, vehicle_cost="per-vehicle" if seed % 2 else "per-trip")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first case")
    arguments = parser.parse_args()
    gaps = []
    for seed in range(arguments.first, arguments.first + arguments.cases):
        problem, settings = tiny_case(seed)
        gaps.append(
            gap_percent(solve_problem(problem, settings).cost.total, optimal_total(problem, settings))
        )
        if abs(gaps[-1]) > TOLERANCE_PERCENT:
            shape = (
                f"{len(problem.retailers)} retailers, {len(problem.vehicles)} types, {settings.vehicle_cost}"
            )
            print(f"Case {seed} ({shape}, Cr* {settings.cr_vehicle}): {gaps[-1]:+.3f}%", flush=True)
    missed = sum(gap > TOLERANCE_PERCENT for gap in gaps)
    print(f"{missed} of {len(gaps)} cases missed their optimum; the worst by {max(gaps):.3f}%.")


if __name__ == "__main__":
    main()
