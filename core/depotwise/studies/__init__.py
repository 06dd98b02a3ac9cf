"""Questions that are answered by several solves."""
