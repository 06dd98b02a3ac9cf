"""What a plan costs and how risky it is."""
