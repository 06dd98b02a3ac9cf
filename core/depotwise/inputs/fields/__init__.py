"""A cell to a value."""
