"""Measured roads on disk. A cache that cannot be read or written only costs time."""

import hashlib
import inspect
import os
import uuid
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from depotwise.model.fuzzy import Floats
from depotwise.model.network import Network
from depotwise.model.streets import Streets

KEPT_FILES = 8


def cache_path(extract_digest: str, sites: Floats, timed: bool) -> Path:
    # The code is part of the key, so a change to the rules of the road never meets a stale matrix.
    geometry = [Path(inspect.getfile(each)) for each in (Network, Streets)]
    code = b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")) + geometry))
    key = hashlib.sha256(code + extract_digest.encode() + sites.tobytes() + bytes([timed])).hexdigest()
    return Path(os.environ.get("DEPOTWISE_CACHE") or user_cache_path("depotwise")) / f"roads-{key[:32]}.npz"


def load(path: Path) -> Streets | None:
    try:
        with path.open("rb") as file, np.load(file) as stored:
            return Streets.from_arrays(stored)
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return None


def store(path: Path, streets: Streets) -> None:
    draft = path.with_name(f"roads-{uuid.uuid4().hex}.npz")
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        np.savez(draft, allow_pickle=False, **streets.to_arrays())
        draft.replace(path)
        by_age = sorted(path.parent.glob(f"roads-{'[0-9a-f]' * 32}.npz"), key=os.path.getmtime)
        for old in by_age[:-KEPT_FILES]:
            old.unlink()
