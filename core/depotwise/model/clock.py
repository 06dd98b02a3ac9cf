"""Times of day, which are held as minutes after midnight."""

# Minutes by which a time limit may be passed, so that rounding makes nobody late.
TIME_SLACK = 5e-7


def clock_text(minutes: float) -> str:
    """As `8:05`, to the nearest minute. The hour may pass 24."""
    return "{}:{:02}".format(*divmod(round(minutes), 60))
