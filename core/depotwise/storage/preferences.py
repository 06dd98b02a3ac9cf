"""What this user has chosen for all their work, in one small file of the data folder."""

from pathlib import Path

import msgspec

from depotwise.errors import InputError
from depotwise.storage.files import write_whole
from depotwise.storage.folder import data_folder


class Preferences(msgspec.Struct, frozen=True):
    """`tile_servers` are those that the user has entered or agreed to on this machine."""

    no_tiles: bool = False
    tile_servers: tuple[str, ...] = ()


# What could not be written still holds until the program ends.
_unsaved: dict[Path, tuple[Preferences, str]] = {}


def read_preferences() -> tuple[Preferences, str]:
    """The preferences, and a notice if there is trouble with their file."""
    path = _path()
    if path in _unsaved:
        return _unsaved[path]
    try:
        return msgspec.json.decode(path.read_bytes(), type=Preferences), ""
    except (FileNotFoundError, NotADirectoryError):
        return Preferences(), ""
    except (OSError, ValueError, RecursionError, msgspec.DecodeError):
        # It may have held a no.
        notice = f"{path} cannot be read, so street tiles are off. Choose a map background to write it anew."
        return Preferences(no_tiles=True), notice


def write_preferences(preferences: Preferences) -> None:
    path = _path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, msgspec.json.encode(preferences))
    except (OSError, InputError):
        notice = f"Cannot write {path}, so your choice of map background lasts only until Depotwise stops."
        _unsaved[path] = preferences, notice
    else:
        _unsaved.pop(path, None)


def _path() -> Path:
    return data_folder() / "preferences.json"
