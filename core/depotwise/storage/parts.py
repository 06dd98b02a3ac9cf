"""The large values of saved work, each in a file named for its content, so that it is written only once."""

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from depotwise.storage.files import swap_in
from depotwise.storage.packing import Binary, Packed, Packer, digest_of, json_bytes

_DIGEST = re.compile(r"[0-9a-f]{64}")
_FEWEST_BYTES_APART = 4096
_JSON, _BYTES = "$json", "$bytes"


class PartWriter(Packer):
    """Lasts from one save to the next, so that an unchanged value is not even encoded again."""

    def __init__(self) -> None:
        super().__init__()
        self._earlier: dict[int, tuple[object, Packed]] = {}
        self._folder = Path()
        self._present: set[str] = set()

    def begin(self, folder: Path) -> None:
        self._earlier, self.packed = self.packed, {}
        self._folder, self._present = folder, {path.name for path in folder.iterdir()}

    def write_document(self, document: dict[str, Any]) -> str:
        data = json_bytes(document)
        self._earlier = {}
        return self._write(data, digest_of(data))

    def remove_unused(self, document: str) -> None:
        """Also what a save that was cut off has left behind."""
        for name in self._present - {document, *(packed.digest for _, packed in self.packed.values())}:
            if _DIGEST.fullmatch(name) or name.endswith(".part"):
                (self._folder / name).unlink(missing_ok=True)

    def _new(self, owner: object, make: Callable[[], Any]) -> Packed:
        if id(owner) in self._earlier:
            packed = self._earlier[id(owner)][1]
            if not _is_reference(packed.value) or packed.digest in self._present:
                return packed
        return super()._new(owner, make)

    def _value(self, content: Any, data: Binary, digest: str) -> Any:
        if len(data) < _FEWEST_BYTES_APART:
            return super()._value(content, data, digest)
        return {_BYTES if content is data else _JSON: self._write(data, digest)}

    def _write(self, data: Binary, digest: str) -> str:
        if digest not in self._present:
            swap_in(self._folder / digest, data, private=True)
            self._present.add(digest)
        return digest


def read_document(folder: Path, digest: str) -> Any:
    """With every part in its place. One that is not what its name says is a `ValueError`."""
    read: dict[tuple[str, str], Any] = {}

    def resolved(value: dict[str, Any]) -> Any:
        if not _is_reference(value):
            return value
        [(kind, name)] = value.items()
        if (kind, name) not in read:
            data = _part(folder, name)
            read[kind, name] = data if kind == _BYTES else json.loads(data)
        return read[kind, name]

    return json.loads(_part(folder, digest), object_hook=resolved)


def _is_reference(value: Any) -> bool:
    if not isinstance(value, dict) or len(value) != 1:
        return False
    return isinstance(value.get(_JSON) or value.get(_BYTES), str)


def _part(folder: Path, digest: str) -> bytes:
    if not (_DIGEST.fullmatch(digest) and (folder / digest).is_file()):
        raise ValueError("one of its files is missing")
    if digest_of(data := (folder / digest).read_bytes()) != digest:
        raise ValueError("one of its files has changed or is cut short")
    return data
