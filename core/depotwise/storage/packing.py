"""How the large values of a scenario are written: its tables, arrays and files."""

import base64
import hashlib
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

from depotwise.storage.plans import json_text

Binary = bytes | memoryview


class Packed(NamedTuple):
    """`value` goes into the document. `digest` is equal for equal content."""

    digest: str
    value: Any


class Packer:
    """Puts each value into the document itself, and encodes it once for as long as its owner is the same."""

    def __init__(self) -> None:
        # The owner is held, so that no other object can take its id.
        self.packed: dict[int, tuple[object, Packed]] = {}

    def pack(self, owner: object, make: Callable[[], Any]) -> Packed:
        """`make` gives the owner as bytes or as plain JSON."""
        if id(owner) not in self.packed:
            self.packed[id(owner)] = owner, self._new(owner, make)
        return self.packed[id(owner)][1]

    def _new(self, owner: object, make: Callable[[], Any]) -> Packed:
        content = make()
        data = content if isinstance(content, Binary) else json_bytes(content)
        digest = digest_of(data)
        return Packed(digest, self._value(content, data, digest))

    def _value(self, content: Any, data: Binary, digest: str) -> Any:
        return base64.b64encode(zlib.compress(data, 1)).decode() if content is data else content


def json_bytes(content: Any) -> bytes:
    return json_text(content).encode("utf-8", "replace")


def digest_of(data: Binary) -> str:
    return hashlib.sha256(data).hexdigest()


def unpack(value: object, most: int, what: str) -> bytes:
    """The bytes that were packed, of which there may be `most`."""
    if isinstance(value, bytes):
        return value
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(value, validate=True), most + 1)  # type: ignore[arg-type]
    except (zlib.error, ValueError, TypeError) as error:
        raise ValueError(f"its {what} are garbled") from error
    if len(data) > most or not unpacker.eof:
        raise ValueError(f"its {what} are garbled")
    return data
