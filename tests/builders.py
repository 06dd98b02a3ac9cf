"""Problems for tests, built without the file readers."""

import csv
import os
from pathlib import Path

import numpy as np

from depotwise.assets import asset_path
from depotwise.model.problem import Depot, Problem, Retailer, Vehicle

FIXTURES = Path(__file__).parent / "fixtures"
# Reference material that lies beside a checkout, if at all. Tests that need it skip without it.
SHARED = Path(os.environ.get("DEPOTWISE_SHARED", Path(__file__).parents[2] / "shared"))


def csv_rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def ardakan():
    def table(name, kind, *columns):
        return tuple(
            kind(
                row["id"],
                *(float(row[column]) for column in columns),
                **({"current": row["current"] == "yes"} if "current" in row else {}),
            )
            for row in csv_rows(asset_path("ardakan", f"{name}.csv"))
        )

    return Problem(
        table("retailers", Retailer, "lon", "lat", "low", "likely", "high"),
        table("depots", Depot, "lon", "lat", "capacity", "fixed_cost"),
        table("vehicles", Vehicle, "capacity", "fixed_cost", "cost_per_km"),
    )


def small_problem(seed, retailers=6, depots=3, vehicles=2):
    """Planar, with tight depots and a mixed fleet."""
    rng = np.random.default_rng(seed)
    demands = np.sort(rng.integers(0, 60, (retailers, 3)), axis=1).astype(float)
    total = demands[:, 2].sum()

    def draw(low, high):
        return float(rng.uniform(low, high))

    return Problem(
        tuple(
            Retailer(f"R{i + 1}", draw(0, 100), draw(0, 100), *demands[i].tolist()) for i in range(retailers)
        ),
        tuple(
            Depot(f"DC{i + 1}", draw(0, 100), draw(0, 100), draw(1.3, 2.8) * total / depots, draw(10, 150))
            for i in range(depots)
        ),
        tuple(
            Vehicle(f"V{i + 1}", draw(60, 80) + 45 * i, draw(5, 30) + 20 * i, draw(0.8, 1.2) + 0.2 * i)
            for i in range(vehicles)
        ),
        geographic=False,
    )
