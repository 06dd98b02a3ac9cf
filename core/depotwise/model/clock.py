"""Times of day, which are held as minutes after midnight."""

DAY = 24 * 60
# Minutes by which a time limit may be passed, so that rounding makes nobody late.
TIME_SLACK = 5e-7


def clock_text(minutes: float) -> str:
    """As `8:05`, to the nearest minute. The hour may pass 24."""
    return "{}:{:02}".format(*divmod(round(minutes), 60))


def exact_clock_text(minutes: float) -> str:
    """The same for a table that is read again, so with any seconds."""
    whole, seconds = divmod(round(60 * minutes, 6), 60)
    return clock_text(whole) + (f":{seconds:09.6f}".rstrip("0").rstrip(".") if seconds else "")
