"""What the figures are counted in. Units are labels: they change no plan and no cost."""

from dataclasses import dataclass

from depotwise.errors import InputError

LONGEST_UNIT = 12
# The delivery rounds to suggest for each period that usually has several.
USUAL_ROUNDS = {"year": 250, "half-year": 125, "quarter": 63, "month": 21, "fortnight": 10, "week": 5}
_SINGLE_ROUND_PERIODS = ("day", "night")
_EXAMPLES = {"currency": "€ or CHF", "load": "kg or pallets", "period": "year or month"}


@dataclass(frozen=True)
class Units:
    """Each is the planner's own text, such as "€", "kg" and "year", or empty where it is not known.

    `period` is the one that the DCs' costs cover. `one_round` is the planner's word that it has a single
    delivery round, where `rounds` of 1 would otherwise be taken for an oversight.
    """

    currency: str = ""
    load: str = ""
    period: str = ""
    one_round: bool = False

    def __post_init__(self) -> None:
        for name, example in _EXAMPLES.items():
            text = getattr(self, name)
            tidy = " ".join(text.split()) if isinstance(text, str) else None
            if tidy is None or len(tidy) > LONGEST_UNIT or not tidy.replace("\u200c", "").isprintable():
                what = "load unit" if name == "load" else name
                raise InputError(
                    f"The {what} is {text!r:.40}. Use at most {LONGEST_UNIT} characters, such as {example}."
                )
            object.__setattr__(self, name, tidy)

    def spans_period(self, rounds: float) -> bool:
        """Whether a total over this many rounds is the cost of the whole period."""
        if self.period == "round":
            return rounds == 1
        return bool(self.period) and (rounds != 1 or self.one_round or self.period in _SINGLE_ROUND_PERIODS)
