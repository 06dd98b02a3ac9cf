"""What can be said of a column. `records.py` and `schema.py` say it, once for each."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields, replace
from functools import cache
from typing import Any, Literal

from depotwise.errors import InputError

# Squares and cubes of larger figures lose all meaning, and no real table holds one.
MAX_NUMBER = 1e15
GOODS, MONEY, SPACE = "the demand's unit", "money", "m³, pallets or another unit"

# Amounts, limits and counts are 0 or more. A limit may be infinite, and a count is whole.
# A time is held as minutes after midnight, and may pass 24 hours.
Kind = Literal["text", "coordinate", "amount", "limit", "count", "time", "flag", "choice"]


@dataclass(frozen=True)
class Column:
    """Words are phrases between commas, in which case, accents and punctuation do not count."""

    kind: Kind
    help: str
    words: str  # Headers that name it. Its own name always does.
    hints: str = ""  # Headers that count only where nothing better is found.
    last_resort: str = ""  # Headers that count only where there is not even a hint.
    beside: str = ""  # Words that may stand beside those without changing their meaning.
    loose: bool = False  # Its words count among unknown words too.
    unit: str = ""
    default: Any = ...  # What an empty cell stands for. Without one, the column is required.
    warn_if_empty: bool = False  # The default is an assumption, which the planner is told of.
    positive: bool = False  # 0 is refused.
    choices: Mapping[str, str] = field(default_factory=dict)  # The words for each value of a choice.
    always_shown: bool = False  # Other optional columns stay out of sight until they are used.
    dispensable: bool = False  # Where it cannot be read, the plan is made without it, with a warning.
    timing: bool = False  # Using it gives the problem a clock.
    title: str = ""  # For screens, where the name would not do.
    name: str = ""

    @property
    def label(self) -> str:
        return self.title or self.name.replace("_", " ").capitalize()

    @property
    def required(self) -> bool:
        return self.default is ...

    @property
    def shown(self) -> bool:
        return self.always_shown or self.required

    @property
    def numeric(self) -> bool:
        return self.kind in ("amount", "limit", "count", "time")

    def used_by(self, records: Sequence[Any]) -> bool:
        return any(getattr(record, self.name) != self.default for record in records)

    def allows(self, value: Any) -> bool:
        if not self.numeric:
            return not self.choices or value in self.choices
        if value == self.default:
            return True
        large_enough = value > 0 if self.positive else value >= 0
        small_enough = self.kind == "limit" or value <= MAX_NUMBER
        return large_enough and small_enough and (self.kind != "count" or value % 1 == 0)

    @property
    def expected(self) -> str:
        """The values that it allows, in words."""
        if self.choices:
            return " or ".join(", ".join(self.choices).rsplit(", ", 1))
        number = "a whole number" if self.kind == "count" else "a number"
        least = "above 0" if self.positive else "of 0 or more"
        return f"{number} {least}{', or nothing for no limit' if self.default == math.inf else ''}"


def column(kind: Kind, help: str, words: str, **details: Any) -> Any:
    """Declares a record's field and its column in one."""
    declared = Column(kind, help, words, **details)
    return field(default=details.get("default", MISSING), metadata={"column": declared})


@cache
def columns_of(record: type) -> tuple[Column, ...]:
    return tuple(replace(each.metadata["column"], name=each.name) for each in fields(record))


def extra_figures(records: Sequence[Any]) -> list[Column]:
    """The numeric columns that stay out of sight until they are used, and that these records use."""
    hidden = (each for each in columns_of(records[0].__class__) if each.numeric and not each.shown)
    return [each for each in hidden if each.used_by(records)]


def check_values(record: Any) -> None:
    for each in columns_of(record.__class__):
        if not each.allows(value := getattr(record, each.name)):
            owner = f"{type(record).__name__} {record.id}"
            raise InputError(f"{owner} has the {each.label.lower()} {value}. Use {each.expected}.")
