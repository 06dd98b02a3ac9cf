"""The apostrophe that keeps a spreadsheet from running a user's text as a formula."""

import re

# Apostrophes that were there already count too, so that the guard can always be taken off again.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
