"""Where each row lies: by its coordinates or its address, and whether that is believable."""
