"""Where the example, templates and styles lie."""

from importlib.resources import files
from pathlib import Path


def asset_path(*parts: str) -> Path:
    """The path of a file under `assets/`, in a checkout or in an installed wheel."""
    # An editable install holds a copy of the assets that goes stale, so the checkout comes first.
    checkout = Path(__file__).resolve().parents[2]
    if (checkout / "core" / "depotwise").is_dir():
        return checkout.joinpath("assets", *parts)
    return Path(str(files("depotwise_assets").joinpath("ardakan"))).parent.joinpath(*parts)
