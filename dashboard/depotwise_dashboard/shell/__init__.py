"""What surrounds every view: the sidebar, the top bar, exports and progress."""
