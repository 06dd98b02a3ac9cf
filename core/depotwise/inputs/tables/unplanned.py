"""Rules that planners keep in their tables, and that a plan does not follow.

Only a column that no field has taken is looked up here. Strike a rule once it is planned for.
"""

from typing import NamedTuple

from depotwise.model.time_words import LOADING, SERVICE


class Rule(NamedTuple):
    """A column states it if its header mentions one of `headers`, or its cells mostly match `cells`."""

    name: str
    consequence: str
    tables: tuple[str, ...]
    headers: str
    cells: str = ""


_TIME = r"\d{1,2}[:h]\d\d(:\d\d)?( ?[ap]m)?"

UNPLANNED = (
    Rule(
        "visit frequency",
        "every retailer gets its whole demand in every round",
        ("retailers",),
        """frequency, freq, visits, deliveries per, times per, delivery days, visit days, visit day,
        delivery day, frecuencia, visitas, frequência, periodicidad, fréquence, häufigkeit, frequenz,
        rhythmus, lieferrhythmus, liefertage, turnus, frequenza, sıklık, sıklığı, frekuensi, частота,
        периодичность, تكرار, التكرار, تناوب, 频率, 频次, 頻度, 빈도""",
        r"daily|(bi-?)?weekly|fortnightly|monthly|(once|twice) a \w+|semanal|quincenal|mensual|wöchentlich",
    ),
    Rule(
        "temperature classes",
        "any goods may share any vehicle",
        ("retailers", "depots", "vehicles"),
        """temperature, temp, refrigerated, refrigeration, reefer, chilled, frozen, cold chain, temperatura,
        refrigerado, congelado, température, frigorifique, temperatur, temperaturzone, temperaturklasse,
        kühlung, kühlware, tiefkühl, refrigerato, sıcaklık, soğuk, suhu, температура, температурный,
        рефрижератор, الحرارة, تبريد, دما, 温度, 温层, 温区, 冷藏, 冷冻, 冷链, 온도""",
        r"ambient|chilled|frozen|refrigerated|dry|seco|refrigerado|congelado|gekühlt|tiefkühl|trocken",
    ),
    Rule(
        "vehicle restrictions",
        "any vehicle may be sent to any retailer",
        ("retailers", "vehicles"),
        """restriction, restrictions, restricted, allowed, permitted, access, max vehicle, max truck,
        vehicle size, truck size, required vehicle, vehicle required, weight limit, height limit, max height,
        tail lift, liftgate, skills, hazmat, restricción, restricciones, permitido, permitidos, acceso,
        restrição, restrições, accès, hayon, zufahrt, einschränkung, beschränkung, fahrzeugbeschränkung,
        hebebühne, restrizioni, limitazioni, ztl, kısıt, kısıtı, kısıtlama, pembatasan, batasan, ограничение,
        ограничения, قيود, محدودیت, 限制, 限行, 限高""",
    ),
    Rule(
        "vehicle restrictions",
        "any vehicle may be sent to any retailer",
        ("retailers",),
        """vehicle type, truck type, tipo de vehículo, tipo de veículo, type de véhicule, fahrzeugtyp,
        tipo veicolo, araç tipi, jenis kendaraan, тип машины, نوع المركبة, 车型""",
    ),
    Rule(
        "a vehicle's own hours",
        "a shift may start whenever its DC is open",
        ("vehicles",),
        """start time, end time, shift start, shift end, available from, available until, hora inicio,
        hora fin, schichtbeginn, schichtende""",
        rf"{_TIME}( ?(-|–|~|to) ?{_TIME})?",
    ),
    Rule(
        "breaks and driving hours",
        "only the length of a shift is limited",
        ("vehicles",),
        """break, breaks, lunch, rest time, driving hours, driving time, descanso, almuerzo, pausa, pause,
        lenkzeit, mola, istirahat, перерыв, 休息""",
    ),
    Rule(
        "a vehicle's own loading time",
        "only the minutes of DCs and retailers count",
        ("vehicles",),
        f"{LOADING}, {SERVICE}",
    ),
)
