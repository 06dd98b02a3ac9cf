"""Units of length."""

from functools import lru_cache

from depotwise.inputs.fields.words import mentions

KILOMETRES = "km, kms, kilometre, kilometres, kilometer, kilometers, км, كم, کیلومتر, 公里, 千米"
MILES = """mi, mile, miles, milla, millas, milha, milhas, meile, meilen, miglio, miglia, миля, милю, мили,
    миль, милях, ميل, أميال, 英里"""
METRES = "m, metre, metres, meters, metros, mètres, meter, metri, м, метры, метрах, متر, 米"
KM_IN = {"km": 1.0, "miles": 1.609344, "metres": 0.001}


@lru_cache(maxsize=256)
def length_unit(text: str) -> str:
    """The key of `KM_IN` that a header or a title names. It is km unless it says otherwise."""
    units = (("km", KILOMETRES), ("miles", MILES), ("metres", METRES))
    return next((unit for unit, names in units if mentions(text[:200], names)), "km")
