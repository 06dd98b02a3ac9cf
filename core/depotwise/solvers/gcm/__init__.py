"""The greedy clustering method of Zare Mehrjerdi and Nadizadeh (2016), section 4.

`clustering`, `ranking`, `allocation` and `routing` are its four phases, and `repeats` runs them.
"""

from depotwise.solvers.gcm.repeats import Attempt, best_attempt, find_routes

__all__ = ["Attempt", "best_attempt", "find_routes"]
