"""The default method: depots, vehicle types and routes chosen together."""

from depotwise.solvers.search.driver import find_routes

__all__ = ["find_routes"]
