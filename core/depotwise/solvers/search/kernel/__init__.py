"""Ruin and recreate under annealing, compiled. docs/search.md walks through it."""
