"""A text file in pieces of whole lines, for one that is too large to decode at once."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from depotwise.inputs.files.decoding import decode_as
from depotwise.inputs.files.source import Upload, opened

PIECE_CHARACTERS = 2**22


class TextStream:
    """The encoding is judged on the start of the file. Reading on raises `UnicodeError` if that was wrong."""

    def __init__(self, source: str | Path | Upload, kind: str, encoding: str | None) -> None:
        self._source = source
        self.name = source.name if isinstance(source, Upload) else Path(source).name
        with opened(source) as file:
            _, self.notes, self.encoding = decode_as(Upload(self.name, _start_of(file)), kind, encoding)

    def pieces(self) -> Iterator[str]:
        """Every line of each ends in a plain line feed."""
        with opened(self._source) as file, io.TextIOWrapper(file, self.encoding, newline="") as text:
            while piece := text.read(PIECE_CHARACTERS):
                piece += text.readline()
                while piece.endswith("\r") and (more := text.readline()):
                    piece += more
                    if more.strip("\r\n"):
                        break
                if "\r" in piece:
                    piece = plain_line_ends(piece)
                piece = piece.rstrip("\0\x1a").replace("\ufeff", "")
                yield piece if piece.endswith("\n") else piece + "\n"


def plain_line_ends(text: str) -> str:
    text = re.sub(r"\r+\n", "\n", text) if "\r\r" in text else text.replace("\r\n", "\n")
    return text.replace("\r", "\n")


def _start_of(file: BinaryIO) -> bytes:
    """Up to a line's end, so that no character is cut."""
    data = file.read(2**20)
    end = max(data.rfind(b"\n"), data.rfind(b"\r"))
    if len(data) < 2**20 or end < 0:
        return data
    return data[: end - end % 4] if b"\0" in data else data[:end]
