"""What the figures are counted in. Units are labels: they change no plan and no cost."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Units:
    """Each is the planner's own text, such as "€", "kg" and "year", or empty where it is not known."""

    currency: str = ""
    load: str = ""
    period: str = ""
