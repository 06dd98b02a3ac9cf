"""Plans and scenarios on disk."""
