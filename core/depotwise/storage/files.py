"""Files are written whole or not at all."""

import os
import secrets
import shutil
from functools import partial
from pathlib import Path

from depotwise.errors import InputError


def check_writable(path: str | Path) -> None:
    """Refuse a path that cannot be written, so that no long solve is spent on it first."""
    try:
        obstacle = _obstacle(Path(path))
    except (OSError, ValueError) as error:
        raise _failed(path, error) from error
    if obstacle:
        raise InputError(f"Cannot write {path}: {obstacle}")


def write_whole(path: str | Path, data: str | bytes) -> None:
    """Write beside the file and then swap, so that a failure leaves the old file as it was."""
    check_writable(path)
    content = data.encode("utf-8", "replace") if isinstance(data, str) else data
    try:
        if _is_stream(Path(path)):
            Path(path).write_bytes(content)
        else:
            swap_in(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise _failed(path, error) from error


def _is_stream(path: Path) -> bool:
    """A pipe or a device such as /dev/stdout must be written to, never replaced."""
    return path.exists() and not path.is_file()


def _obstacle(path: Path) -> str:
    if path.is_dir():
        return "it is a folder. Give the name of a file."
    if _is_stream(path):
        return ""
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        return f"there is no folder {path.parent}. Create it, or choose another."
    if not os.access(target.parent, os.W_OK) or (target.exists() and not os.access(target, os.W_OK)):
        return "it is read-only. Choose another place."
    return ""


def swap_in(target: Path, content: bytes | memoryview, *, private: bool = False) -> None:
    """Only the user can read a `private` file."""
    draft = target.with_name(f".depotwise-{secrets.token_hex(8)}.part")
    try:
        with open(draft, "xb", opener=partial(os.open, mode=0o600 if private else 0o666)) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists() and not private:
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _failed(path: str | Path, error: Exception) -> InputError:
    cause = getattr(error, "strerror", None) or error
    return InputError(
        f"Cannot write {path}: {cause}. Nothing was changed. "
        "Close the file if another program has it open, or choose another place."
    )
