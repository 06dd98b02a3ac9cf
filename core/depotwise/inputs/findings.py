"""What a reader has to tell: questions, bad rows, notes and warnings.

Their text suits any screen or report. A front end offers their `choices` as buttons, flags or options.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

from depotwise.errors import InputError, name_some

_MOST_LISTED = 50
MOST_CHOICES = 8


@dataclass(frozen=True)
class Choice:
    """An answer, for `ReadOptions.answered(option, value)`. A `placeholder` value only shows the form."""

    label: str
    option: str
    value: str = ""
    placeholder: bool = False


class Note(str):
    """An assumption or a warning, with its table and rows, and answers that may settle it."""

    table: str
    rows: tuple[int, ...]
    choices: tuple[Choice, ...]

    def __new__(cls, text: str, table: str = "", rows: Sequence[int] = (), *choices: Choice) -> Self:
        note = super().__new__(cls, text)
        note.table, note.rows, note.choices = table, tuple(rows), choices
        return note


class SwappedRows(Note):
    """The latitude and longitude of these rows look swapped."""


class TableError(InputError):
    """One table is to blame."""

    def __init__(self, table: str, text: str, choices: Sequence[Choice] = ()) -> None:
        super().__init__(text)
        self.table, self.choices = table, tuple(choices)

    def __reduce__(self) -> tuple[object, ...]:
        # Pickle would otherwise call __init__ with the text alone.
        return type(self).__new__, (type(self), *self.args), vars(self)


class Question(TableError):
    """The file can be read in more than one way."""


@dataclass(frozen=True)
class Fault:
    """`row` counts as a spreadsheet does. `column` is a header, or "" for the whole row."""

    row: int
    column: str
    message: str

    @property
    def text(self) -> str:
        return f"{self.column}: {self.message}" if self.column else self.message

    def __str__(self) -> str:
        return f"row {self.row}{', column ' + self.column if self.column else ''}: {self.message}"


class BadRows(TableError):
    """Every row that cannot be used. Each of the `choices` may mend many at once."""

    def __init__(
        self, table: str, name: str, faults: Sequence[Fault], choices: Sequence[Choice] = ()
    ) -> None:
        self.name = name
        self.faults = tuple(sorted(faults, key=lambda fault: fault.row))
        self.rows = sorted({fault.row for fault in faults})
        lines = [f"{name} has {count(len(self.rows), 'bad row')}:"]
        lines += [f"  {fault}" for fault in self.faults[:_MOST_LISTED]]
        if rest := sorted({fault.row for fault in self.faults[_MOST_LISTED:]}):
            lines.append(f"  and more in {rows_text(rest, most=200)}.")
        super().__init__(table, "\n".join(lines), choices)


def with_remedy(finding: object, spell: Callable[[str, Choice], str]) -> str:
    """A note or an error, and how to answer it. `spell` gives what to type for a table, or "" if nothing."""
    if not isinstance(finding, Note | TableError):
        return str(finding)
    choices = finding.choices[:MOST_CHOICES]
    if isinstance(finding, BadRows):
        choices += (Choice("Mend the file, or leave bad rows out", "skip_bad_rows"),)
    typed = {text: choice.label for choice in choices if (text := spell(finding.table, choice))}
    if isinstance(finding, Question):
        return f"{finding} Answer with {' or '.join(typed)}."
    remedies = [f"{label} with {text}." for text, label in typed.items()]
    return ("\n" if isinstance(finding, BadRows) else " ").join([str(finding), *remedies])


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
