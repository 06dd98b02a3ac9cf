"""Which columns a question may offer for a field. Whoever follows a hint must not get nonsense."""

import re

from depotwise.inputs.fields.coordinates import parse_angle
from depotwise.inputs.files.grid import latin_digits, text_of
from depotwise.inputs.tables.headers import names_identifier
from depotwise.inputs.tables.layout import Table

# A leading zero or plus, groups of digits as in a phone number or a date, a time, or too many digits.
_CODE = re.compile(r"0\d[\d ]*|\+\d[\d ()-]{6,}|[\d ()]+[-/:][\d ()/:-]+|\(\d+\) ?\d[\d ]*|\d{8,}")


def could_hold(table: Table, column: int, field: str) -> bool:
    if table.schema.columns[field].kind == "text":
        return True
    if not table.is_numeric(column) or names_identifier(table.headers[column]):
        return False
    cells = table.sample(column)
    if field in ("lat", "lon"):
        degrees = [angle.degrees for cell in cells if (angle := parse_angle(cell))]
        return 2 * sum(abs(each) <= 360 and each % 1 != 0 for each in degrees) > len(cells)
    return not _look_like_codes([latin_digits(text_of(cell)) for cell in cells])


def _look_like_codes(texts: list[str]) -> bool:
    if 2 * sum(bool(_CODE.fullmatch(text)) for text in texts) > len(texts):
        return True
    if len(texts) < 3 or not all(text.isdecimal() and len(text) < 20 for text in texts):
        return False
    numbers = list(map(int, texts))
    counts_rows = len(numbers) > 3 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    # Postcodes are long, equally long, and seldom round.
    equally_long = len(set(map(len, texts))) == 1 and len(texts[0]) >= 5
    return counts_rows or (equally_long and not all(number % 10 == 0 for number in numbers))
