"""Random numbers from a run's own generator (SplitMix64), so that threads cannot affect them."""

from typing import Any

import numpy as np

from depotwise.solvers.compiled import inlined
from depotwise.solvers.records import Array


@inlined
def uniform(rng: Array[Any]) -> float:
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inlined
def below(rng: Array[Any], limit: int) -> int:
    return int(uniform(rng) * limit)
