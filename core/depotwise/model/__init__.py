"""What a problem and a plan are."""
