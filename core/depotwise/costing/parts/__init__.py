"""A file for each field of `Cost`. Its `cost(plan)` is that part over all `rounds`."""
