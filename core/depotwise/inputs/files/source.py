"""Where a table comes from."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, TypeGuard

from depotwise.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

MAX_FILE_MB = 50


@dataclass(frozen=True)
class Upload:
    """A file that is already in memory."""

    name: str
    data: bytes = field(repr=False)


Source: TypeAlias = "str | Path | DataFrame | Upload"


def is_file(source: object) -> TypeGuard[str | Path | Upload]:
    return isinstance(source, str | Path | Upload)


def fetch(source: str | Path | Upload) -> Upload:
    """The file's name and bytes. No more than the limit is ever read."""
    upload = source if isinstance(source, Upload) else _from_disk(Path(source))
    if len(upload.data) > MAX_FILE_MB * 2**20:
        raise InputError(
            f"{upload.name} is larger than {MAX_FILE_MB} MB. "
            "Save only the rows and columns that the plan needs."
        )
    return upload


def _from_disk(path: Path) -> Upload:
    try:
        with path.expanduser().open("rb") as file:
            return Upload(path.name, file.read(MAX_FILE_MB * 2**20 + 1))
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path} cannot be opened ({reason}). Name a file that you can read.") from None
