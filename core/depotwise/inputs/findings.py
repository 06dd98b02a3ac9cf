"""What a reader has to tell: questions, bad rows and warnings, as text and in parts for the dashboard."""

from collections.abc import Sequence
from dataclasses import dataclass

from depotwise.errors import InputError, name_some
from depotwise.inputs.options import flag

_MOST_LISTED = 50


@dataclass(frozen=True)
class Choice:
    """An answer, for `ReadOptions.answered(option, value)`."""

    label: str
    option: str
    value: str


class Question(InputError):
    """The file can be read in more than one way. `asked` is the text without the flags."""

    def __init__(self, kind: str, asked: str, choices: Sequence[Choice] = (), how: str = "") -> None:
        self.kind, self.asked, self.choices, self.how = kind, asked, tuple(choices), how
        flags = " or ".join(flag(kind, choice.option, choice.value) for choice in self.choices[:8])
        super().__init__(f"{asked} Answer with {how or flags}.")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Question, (self.kind, self.asked, self.choices, self.how)


@dataclass(frozen=True)
class Fault:
    """`row` counts as a spreadsheet does. `column` is a header, or "" for the whole row."""

    row: int
    column: str
    message: str

    def __str__(self) -> str:
        return f"row {self.row}{', column ' + self.column if self.column else ''}: {self.message}"


class BadRows(InputError):
    """Every row that cannot be used. `offer` is an answer that may mend them all."""

    def __init__(self, kind: str, name: str, faults: Sequence[Fault], offer: Choice | None = None) -> None:
        self.kind, self.name, self.offer = kind, name, offer
        self.faults = tuple(sorted(faults, key=lambda fault: fault.row))
        self.rows = sorted({fault.row for fault in faults})
        lines = [f"{name} has {count(len(self.rows), 'bad row')}:"]
        lines += [f"  {fault}" for fault in self.faults[:_MOST_LISTED]]
        if rest := sorted({fault.row for fault in self.faults[_MOST_LISTED:]}):
            lines.append(f"  and more in {rows_text(rest, most=200)}.")
        if offer:
            lines.append(f"{offer.label} with {flag(kind, offer.option, offer.value)}.")
        super().__init__("\n".join([*lines, "Mend the file, or leave bad rows out with --skip-bad-rows."]))

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return BadRows, (self.kind, self.name, self.faults, self.offer)


@dataclass(frozen=True)
class Doubt:
    """A warning about one table, with the rows to blame and an answer that may settle it."""

    kind: str
    text: str
    rows: tuple[int, ...] = ()
    offer: Choice | None = None
    swapped: bool = False

    def __str__(self) -> str:
        if self.offer is None:
            return self.text
        return f"{self.text} {self.offer.label} with {flag(self.kind, self.offer.option, self.offer.value)}."


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def rows_text(rows: Sequence[int], most: int = 30) -> str:
    """Such as "rows 2-9, 14"."""
    runs: list[list[int]] = []
    for row in sorted(set(rows)):
        if runs and row == runs[-1][-1] + 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    parts = [part for run in runs for part in ([f"{run[0]}-{run[-1]}"] if len(run) > 3 else map(str, run))]
    return ("row " if len(set(rows)) == 1 else "rows ") + name_some(parts, most)


def quoted(text: object, most: int = 60) -> str:
    shown = " ".join(str(text).split())
    return f'"{shown}"' if len(shown) <= most else f'"{shown[:most]}..."'
