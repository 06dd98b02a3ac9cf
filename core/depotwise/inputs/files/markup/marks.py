"""A sheet's marks, whatever the kind of workbook."""

import re
from dataclasses import dataclass, field

from depotwise.inputs.files.grid import MAX_CELLS, Grid, Merge, Padded

Place = tuple[int, int]  # A row number and a column index.

_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|([-/ ()])|(0)|\[[^\]]*\]|(.)')


@dataclass
class Marks:
    """`formats` has the number formats that pad with zeros, and `texts` what stands in place of a value."""

    merges: list[Merge] = field(default_factory=list)
    uncalculated: dict[Place, str] = field(default_factory=dict)
    formats: dict[Place, str] = field(default_factory=dict)
    texts: dict[Place, str] = field(default_factory=dict)

    def apply(self, grid: Grid) -> None:
        grid.merges += self.merges
        replaced = dict.fromkeys(self.uncalculated, "") | self.texts
        # The parser leaves out empty cells at the edges.
        width = max([*map(len, grid.rows[:1]), *(column + 1 for _, column in replaced)], default=0)
        height = max((row for row, _ in replaced), default=0)
        if width * height > MAX_CELLS:
            raise ValueError("A marked cell lies too far out.")
        grid.rows += [[] for _ in range(len(grid.rows), height)]
        for cells in grid.rows:
            cells += [""] * (width - len(cells))
        grid.uncalculated = self.uncalculated
        for (row, column), text in replaced.items():
            grid.rows[row - 1][column] = text
        for (row, column), number_format in self.formats.items():
            value = grid.rows[row - 1][column] if row <= len(grid.rows) and column < width else ""
            if isinstance(value, float) and value >= 0 and value.is_integer():
                grid.rows[row - 1][column] = padded = Padded(value)
                padded.text = shown_as(int(value), number_format)


def pads(number_format: str) -> bool:
    """True for formats such as 000, "C-"0000 and 00000-000."""
    parts = _FORMAT_PART.findall(number_format.split(";")[0])
    return sum(bool(zero) for *_, zero, _ in parts) > 1 and not any(other for *_, other in parts)


def shown_as(number: int, number_format: str) -> str:
    parts = _FORMAT_PART.findall(number_format.split(";")[0])
    places = sum(bool(zero) for *_, zero, _ in parts)
    digits = str(number).zfill(places)
    # Digits beyond the format's go in its first place.
    extra = len(digits) - places + 1
    filling = iter([digits[:extra], *digits[extra:]])
    return "".join(next(filling) if zero else "".join(literal) for *literal, zero, _ in parts).strip()
