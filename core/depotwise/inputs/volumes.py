"""Warnings where the retailers' volumes and the vehicles' do not go together."""

from depotwise.errors import name_some
from depotwise.inputs.findings import Choice, Note
from depotwise.inputs.tables.measures import is_volume
from depotwise.inputs.tables.reading import Reading


def volume_warnings(retailers: Reading, vehicles: Reading) -> list[Note]:
    limits = vehicles.values.get("max_volume", ())
    unlimited = [
        name for name, most in zip(vehicles.values["id"], limits, strict=False) if most == float("inf")
    ]
    needed, limited = any(retailers.values.get("volume", ())), len(unlimited) < len(limits)
    if needed and not limited:
        text = (
            f"{retailers.name} has volumes, but no vehicle has a max volume, so loads are checked by the "
            "demand alone. Give the vehicles one."
        )
        return [Note(text, "retailers", (), *_as_first(retailers, "volume", "demand", vehicles, "capacity"))]
    if limited and not needed:
        text = (
            f"{vehicles.name} has a max volume, but no retailer has a volume, so loads are checked against "
            "the capacity alone. Give the retailers one."
        )
        choices = _as_first(vehicles, "max_volume", "capacity", retailers, "demand")
        return [Note(text, "vehicles", (), *choices)]
    if not needed:
        return []
    texts = [f"{name_some(unlimited)} has no max volume, and so holds any. Enter one."] * bool(unlimited)
    units = vehicles.shape.volume_unit, retailers.shape.volume_unit
    if all(units) and len(set(units)) > 1:
        texts.append("the max volume is in {} and the volume in {}. Give both in one unit.".format(*units))
    return [Note(f"{vehicles.name}: {text}", "vehicles") for text in texts]


def _as_first(reading: Reading, second: str, first: str, other: Reading, others_first: str) -> list[Choice]:
    """Where the other table's only measure is a volume, this table's volume is what goes with it."""
    fits = second in reading.mapping and is_volume(other.mapping.get(others_first, ""))
    return [Choice(f"Make it the {first}", "column", f"{first}={reading.mapping[second]}")] if fits else []
