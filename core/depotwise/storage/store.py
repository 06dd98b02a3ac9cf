"""Saved work on this machine: a folder for each workspace, which only the user can read.

A save first writes the parts that are new, and then swaps in `about.json`, which names them. Whenever it
is cut off, the earlier save is still whole.
"""

import math
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Annotated, Any

import msgspec

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.storage.contents import Scenario
from depotwise.storage.documents import from_document, to_document
from depotwise.storage.files import swap_in
from depotwise.storage.folder import data_folder
from depotwise.storage.migrations import FORMAT, migrate
from depotwise.storage.packing import json_bytes
from depotwise.storage.parts import PartWriter, read_document

_ID = re.compile(r"[0-9a-f]{16}")
_ABOUT = "about.json"
_UNLISTED_SECONDS = 30 * 24 * 3600
_DAMAGE = (ValueError, OverflowError, RecursionError, msgspec.MsgspecError)


class About(msgspec.Struct, frozen=True):
    """`name` is the planner's own, and `title` that of the data. `saved` is in seconds since 1970.

    `edition` changes with every change by the planner. An example that was only looked at is not `listed`.
    """

    title: str
    edition: str
    saved: Annotated[float, msgspec.Meta(ge=0, le=3e10)]
    retailers: int
    listed: bool = True
    name: str = ""
    document: str = ""
    format: int = FORMAT


class SupersededError(Exception):
    """Someone else has changed or deleted the work since it was read."""


def new_id() -> str:
    return secrets.token_hex(8)


class Store:
    def __init__(self, root: Path | None = None) -> None:
        self.root = root or data_folder() / "work"

    def prepare(self) -> None:
        """Raises `OSError` if nothing can be saved here."""
        self.root.mkdir(0o700, parents=True, exist_ok=True)
        if not os.access(self.root, os.W_OK):
            raise PermissionError("it is read-only")

    def listing(self) -> dict[str, About | None]:
        """By id, with None for work that cannot be read."""
        found: dict[str, About | None] = {}
        with suppress(OSError):
            for work_id in filter(
                _ID.fullmatch, (path.parent.name for path in self.root.glob(f"*/{_ABOUT}"))
            ):
                found[work_id] = self._about_if_sound(work_id)
        return found

    def is_at(self, work_id: str, editions: Collection[str]) -> bool:
        """Whether the work is still one of these editions."""
        about = self._about_if_sound(work_id)
        return about is not None and about.edition in editions

    def open(self, work_id: str) -> tuple[About, Scenario]:
        folder = self._folder(work_id)
        with ExitStack() as stack, self._explained():
            with suppress(OSError):  # A read-only folder can still be read.
                stack.enter_context(_locked(folder))
            about = self._about(work_id)
            return about, _scenario(read_document(folder, about.document))

    def save(
        self, work_id: str, about: About, scenario: Scenario, parts: PartWriter, over: Collection[str] | None
    ) -> None:
        """`over` has the editions that may be replaced, or is None for new work."""
        folder = self._folder(work_id)
        if over is None:
            self.prepare()
            self._remove_old_unlisted()
            folder.mkdir(0o700, exist_ok=True)
        elif not folder.is_dir():
            raise SupersededError
        with _locked(folder):
            if over is not None:
                if (held := self._about_if_sound(work_id)) is None or held.edition not in over:
                    raise SupersededError
                about = msgspec.structs.replace(about, name=held.name, listed=about.listed or held.listed)
            parts.begin(folder)
            document = parts.write_document(to_document(scenario, parts, figures=True))
            self._write_about(folder, about, document=document, format=FORMAT)
            parts.remove_unused(document)

    def rename(self, work_id: str, name: str) -> None:
        folder = self._folder(work_id)
        with self._explained("renamed"), _locked(folder):
            self._write_about(folder, self._about(work_id), name=name, listed=True)

    def delete(self, work_id: str) -> None:
        folder = self._folder(work_id)
        with self._explained("deleted"), suppress(FileNotFoundError):
            with _locked(folder):
                (folder / _ABOUT).unlink(missing_ok=True)
            shutil.rmtree(folder)

    def _folder(self, work_id: str) -> Path:
        """The only way from an id to a path."""
        if not _ID.fullmatch(work_id):
            raise self._unknown()
        return self.root / work_id

    def _about(self, work_id: str) -> About:
        try:
            row = msgspec.json.decode((self._folder(work_id) / _ABOUT).read_bytes(), type=dict)
        except (FileNotFoundError, NotADirectoryError):
            raise self._unknown() from None
        if isinstance(row.get("format"), int) and row["format"] > FORMAT:
            raise _RefusedError("That work was saved by a newer Depotwise. Update Depotwise to open it.")
        return msgspec.convert(row, About)

    def _about_if_sound(self, work_id: str) -> About | None:
        with suppress(OSError, InputError, *_DAMAGE):
            return self._about(work_id)
        return None

    def _write_about(self, folder: Path, about: About, **changes: Any) -> None:
        swap_in(folder / _ABOUT, json_bytes(msgspec.structs.asdict(about) | changes), private=True)

    def _remove_old_unlisted(self) -> None:
        for work_id, about in self.listing().items():
            if about and not about.listed and about.saved < time.time() - _UNLISTED_SECONDS:
                with suppress(InputError):
                    self.delete(work_id)

    def _unknown(self) -> InputError:
        return _RefusedError(
            "There is no saved work with this address on this machine. Look under Recent work."
        )

    @contextmanager
    def _explained(self, verb: str = "opened") -> Iterator[None]:
        try:
            yield
        except _RefusedError:
            raise
        except OSError as error:
            cause = error.strerror or error
            raise InputError(f"That work cannot be {verb}: {cause}. Check the folder {self.root}.") from error
        except _DAMAGE as error:
            raise InputError(
                f"That work is damaged and cannot be {verb}: {str(error).rstrip('.')}. "
                f"Its files in {self.root} stay as they are."
            ) from error


class _RefusedError(InputError):
    """Says all there is to say, unlike an `InputError` from inside a damaged document."""


def _scenario(document: Any) -> Scenario:
    migrate(document)
    with suppress(msgspec.ValidationError):
        scenario = from_document(document, figures=True)
        if (plan := scenario.plan) is None:
            return scenario
        if math.isclose(evaluate(plan.problem, plan.routes, plan.settings).cost.total, plan.cost.total):
            return scenario
    # Another release has costed these plans, and in another way.
    return from_document(document)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Against other threads and other servers. The system lets go of it if this process dies."""
    descriptor = os.open(folder / "lock", os.O_RDWR | os.O_CREAT, 0o600)
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)
