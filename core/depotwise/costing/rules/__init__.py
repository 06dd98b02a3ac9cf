"""A file for each rule. Its `violations(plan)` says, in a planner's words, where costed routes break it."""

from depotwise.costing.rules import (
    closed,
    count,
    credibility,
    depot_count,
    max_km,
    max_vehicles,
    shift_hours,
    visits,
    windows,
)

RULES = (visits, credibility, max_km, windows, shift_hours, closed, depot_count, count, max_vehicles)
