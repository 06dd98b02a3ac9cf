"""Results go to standard output, all else to standard error. Users' text is never read as a command."""

import errno
import os
import re
import sys
from collections.abc import Iterable

from depotwise.cli.answers import flag_for
from depotwise.errors import InputError
from depotwise.inputs.findings import with_remedy

# Control characters in a cell could recolour or overwrite what the terminal shows.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    return _CONTROLS.sub(lambda control: f"\\x{ord(control[0]):02x}", text)


def say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def say_finding(label: str, finding: object) -> None:
    say(f"{label}: {with_remedy(finding, flag_for)}")


def say_findings(notes: Iterable[str], warnings: Iterable[str] = ()) -> None:
    for label, texts in (("Note", notes), ("Warning", warnings)):
        for text in texts:
            say_finding(label, text)


def show(text: str) -> None:
    """Print a result for people, in the terminal's own encoding."""
    _write((printable(text).rstrip("\n") + "\n").encode(sys.stdout.encoding, "backslashreplace"))


def emit(data: str) -> None:
    """Print a result for programs: exact, and UTF-8 whatever the locale."""
    data = data.removeprefix("\ufeff")
    if sys.stdout.isatty():
        show(data.replace("\r\n", "\n"))
    else:
        _write((data if data.endswith("\n") else data + "\n").encode())


def _write(data: bytes) -> None:
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try the unwritten rest again at exit, and fail aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno != errno.EPIPE:  # A reader such as `head` has merely seen enough.
            raise InputError(f"The output cannot be written: {error.strerror}. Send it elsewhere.") from None
