"""Reading flags to a reader's options, and its choices back to flags."""

from collections.abc import Sequence
from dataclasses import replace

from depotwise.errors import InputError
from depotwise.inputs.findings import Choice
from depotwise.inputs.options import READABLE, Locate, ReadOptions

_WITHOUT_TABLE = ("geocode", "spread", "day")


def flag_for(table: str, choice: Choice) -> str:
    """The flag that gives this answer for this table, ready to paste."""
    flag = f"--{choice.option.replace('_', '-')}"
    if not choice.value:
        return flag
    text = (
        choice.value if table == "retailers" or choice.option in _WITHOUT_TABLE else f"{table}:{choice.value}"
    )
    plain = all(letter.isalnum() or letter in "_-=:." for letter in text)
    return f"{flag} {text}" if plain else f'{flag} "{text}"'


def options_from_flags(
    *,
    spread: float | None = None,
    demand_each: float | None = None,
    day: str | None = None,
    depot_row: str | None = None,
    skip_bad_rows: bool = False,
    locate: Locate | None = None,
    main: str = "retailers",
    **given: Sequence[str],
) -> dict[str, ReadOptions]:
    """Options for every table. A value may start with its table, as in `depots:capacity=AREA`.

    Without one, a column, a sheet, repeats and a swap are meant for the `main` table, and the rest for all.
    """
    options = dict.fromkeys(READABLE, ReadOptions(spread=spread, skip_bad_rows=skip_bad_rows, locate=locate))
    options["retailers"] = replace(
        options["retailers"], demand_each=demand_each, day=day, depot_row=depot_row
    )
    for option, values in given.items():
        for text in sorted(values, key=lambda each: _table_of(each) is not None):
            table = _table_of(text)
            value = text.partition(":")[2] if table else text
            if option == "column" and "=" not in value:
                raise InputError(f"--column {value} names no header. Write FIELD=HEADER, such as demand=KG.")
            for_one = table or option in ("column", "sheet", "repeats") or value == "swap"
            for kind in [table or main] if for_one else READABLE:
                options[kind] = options[kind].answered(option, value)
    return options


def _table_of(text: str) -> str | None:
    table, colon, _ = text.partition(":")
    return table if colon and table in READABLE else None
