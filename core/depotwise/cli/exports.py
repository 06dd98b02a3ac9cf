"""Where results go: checked before solving, written afterwards."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from depotwise.api.formats import render
from depotwise.cli.terminal import emit, say
from depotwise.errors import InputError
from depotwise.storage.files import check_writable, write_whole
from depotwise.storage.scenarios import Scenario

STDOUT = "-"


class Exports:
    """`targets` maps the name of an output flag to its file, or to None if it was not given."""

    def __init__(self, targets: Mapping[str, str | None], tiles: str | None = None) -> None:
        self._targets = {flag: os.path.expanduser(to) for flag, to in targets.items() if to is not None}  # noqa: PTH111
        self._tiles = tiles

    @property
    def uses_stdout(self) -> bool:
        return any(target in (STDOUT, "/dev/stdout") for target in self._targets.values())

    def check(self, inputs: Iterable[str], scenario: str | None) -> None:
        """Refuse what would fail or destroy something. Only a scenario may be saved over itself."""
        if self._targets.get("workbook") == STDOUT:
            raise InputError("A workbook cannot be printed. Give --workbook a file, such as plan.xlsx.")
        claimed: dict[str, str] = {}
        for flag, target in self._targets.items():
            if target != STDOUT:
                check_writable(target)
            place = target if target == STDOUT else os.path.realpath(target)
            if place != os.devnull and claimed.setdefault(place, flag) != flag:
                raise InputError(
                    f"--{claimed[place]} and --{flag} both write to {target}. Give each its own file."
                )
            protected = [name for name in inputs if (flag, name) != ("save-scenario", scenario)]
            if any(_same_file(target, name) for name in protected):
                raise InputError(f"--{flag} would overwrite the input {target}. Choose another name.")
        if self._tiles is not None and "map" in self._targets:
            from depotwise.outputs.maps.tiles import tile_source

            if remark := (tile_source(self._tiles) or {}).get("remark"):
                say(f"Note: {remark}")

    def write(self, scenario: Scenario) -> None:
        """One file that fails does not cost the others."""
        failures = []
        for flag, target in self._targets.items():
            try:
                content = render(flag, scenario, self._tiles)
                if target == STDOUT and isinstance(content, str):
                    emit(content)
                else:
                    write_whole(target, content)
                    say(f"Wrote {target}")
            except InputError as error:
                failures.append(str(error))
        if failures:
            raise InputError("\n".join(failures))


def _same_file(one: str, other: str) -> bool:
    try:
        return Path(one).is_file() and Path(one).samefile(Path(other).expanduser())
    except (OSError, RuntimeError):
        return False
