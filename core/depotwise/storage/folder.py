"""Where this user's work and choices are kept."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    """It may not exist yet."""
    return Path(os.environ.get("DEPOTWISE_DATA") or user_data_path("depotwise", appauthor=False))
