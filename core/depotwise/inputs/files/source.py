"""Where a table comes from."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, TypeAlias, TypeGuard

from depotwise.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

MAX_FILE_MB = 50
# A matrix in a text file is read in pieces. It has room for 5,000 retailers and all their sites.
MAX_MATRIX_MB = 2000
MAX_MATRIX_POINTS = 5500


@dataclass(frozen=True)
class Upload:
    """A file that is already in memory."""

    name: str
    data: bytes = field(repr=False)


Source: TypeAlias = "str | Path | DataFrame | Upload"


def is_file(source: object) -> TypeGuard[str | Path | Upload]:
    return isinstance(source, str | Path | Upload)


def fetch(source: str | Path | Upload, kind: str = "") -> Upload:
    """The file's name and bytes. No more than the limit is ever read from a disk."""
    if not isinstance(source, Upload):
        with opened(source) as file:
            source, kind = Upload(Path(source).name, file.read(MAX_FILE_MB * 2**20 + 1)), ""
    check_file_size(source, len(source.data), kind)
    return source


def check_file_size(source: str | Path | Upload, size: int, kind: str = "") -> None:
    name = source.name if isinstance(source, Upload) else Path(source).name
    if kind == "matrix" and size > MAX_MATRIX_MB * 2**20:
        raise InputError(f"{name} is too large. {matrix_limit()}")
    if kind != "matrix" and size > MAX_FILE_MB * 2**20:
        raise InputError(
            f"{name} is larger than {MAX_FILE_MB} MB. Save only the rows and columns that the plan needs. "
            "A distance matrix may be larger if it is saved as CSV."
        )


def matrix_limit() -> str:
    return (
        f"A matrix may have {MAX_MATRIX_POINTS:,} points and {MAX_MATRIX_MB:,} MB, and is smallest as a "
        "square table. Keep only the plan's retailers and sites, or use a detour factor."
    )


@contextmanager
def opened(source: str | Path | Upload) -> Iterator[BinaryIO]:
    if isinstance(source, Upload):
        yield io.BytesIO(source.data)
        return
    try:
        file = Path(source).expanduser().open("rb")  # noqa: SIM115
    except FileNotFoundError:
        raise InputError(f"There is no file {source}. Check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise _unreadable(source, error) from None
    try:
        with file:
            yield file
    except OSError as error:
        raise _unreadable(source, error) from None


def _unreadable(path: str | Path, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return InputError(f"{path} cannot be opened ({reason}). Name a file that you can read.")
