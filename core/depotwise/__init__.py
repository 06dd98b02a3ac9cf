"""Choose distribution centres and routes together when demand is only roughly known.

>>> import depotwise
>>> result = depotwise.solve(depotwise.example("ardakan"), cr_vehicle=0.6)
>>> result.depots
('DC1',)
"""

from depotwise.api.loading import example, load
from depotwise.api.result import Result
from depotwise.api.solving import solve, sweep
from depotwise.errors import DepotwiseError, InfeasibleError

__all__ = ["DepotwiseError", "InfeasibleError", "Result", "example", "load", "solve", "sweep"]
