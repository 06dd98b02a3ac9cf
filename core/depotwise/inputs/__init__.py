"""From bytes to tables to a problem."""
