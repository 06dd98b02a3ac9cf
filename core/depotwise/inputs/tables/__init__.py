"""A grid to columns and rows."""
