"""This checkout beside another one, each on a core: plans, iterations a second and the first compile.

python -m benchmarks.releases OTHER_CHECKOUT [--rounds 3] [--this CHECKOUT]
"""

import argparse
import tempfile
from pathlib import Path
from statistics import mean, median

from benchmarks.other_checkout import HERE, Checkout

CASES: dict[str, tuple[dict[str, float], dict[str, float | str]]] = {
    "30 fuzzy": ({"retailers": 30, "depots": 5}, {}),
    "200 crisp": ({"retailers": 200, "depots": 10, "fuzzy": False}, {}),
    "200 fuzzy": ({"retailers": 200, "depots": 10}, {}),
    "200 at Cr* 0.3": ({"retailers": 200, "depots": 10}, {"cr_vehicle": 0.3}),
    "100, three types": ({"retailers": 100, "depots": 10, "vehicle_types": 3}, {}),
    "100, per-vehicle": (
        {"retailers": 100, "depots": 8, "vehicle_types": 2},
        {"vehicle_cost": "per-vehicle"},
    ),
    "300, long routes": ({"retailers": 300, "depots": 6, "stops_per_route": 60}, {}),
    "2,000, quick": ({"retailers": 2000, "depots": 20}, {"effort": "quick"}),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path)
    parser.add_argument("--rounds", type=int, default=3, help="seeds for each case")
    parser.add_argument("--this", type=Path, default=HERE, help="in place of this checkout")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as empty_cache:
        checkouts = [
            Checkout(each, NUMBA_CACHE_DIR=empty_cache) for each in (arguments.this, arguments.other)
        ]
        print(
            "First compile: {:.1f} CPU seconds against {:.1f}.\n".format(
                *map(Checkout.wait_until_ready, checkouts)
            )
        )
    print("| Case | Same totals | Mean total, against the other | Iterations a CPU second, of the other |")
    print("|---|---:|---:|---:|")
    for name, (shape, choices) in CASES.items():
        pairs = []
        for seed in range(arguments.rounds):
            asked = [each.ask("random_problem", shape, seed=seed, threads=1, **choices) for each in checkouts]
            pairs.append([each.answer() for each in asked])
        totals, rates = ([ours[part] / theirs[part] for ours, theirs in pairs] for part in (0, 1))
        same = sum(abs(share - 1) < 1e-9 for share in totals)
        print(
            f"| {name} | {same} of {len(pairs)} | {mean(totals) - 1:+.3%} | {median(rates):.0%} |", flush=True
        )
    for each in checkouts:
        each.close()


if __name__ == "__main__":
    main()
