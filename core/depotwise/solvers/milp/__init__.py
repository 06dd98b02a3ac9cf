"""The paper's chance-constrained programme in its crisp equivalent, solved by HiGHS."""

from depotwise.solvers.milp.solve import find_routes

__all__ = ["find_routes"]
