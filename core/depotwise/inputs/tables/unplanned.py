"""Rules that planners keep in their tables, and that a plan does not follow.

Only a column that no field has taken is looked up here. Strike a rule once it is planned for.
"""

from typing import NamedTuple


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
        "time windows",
        "a stop may be reached at any hour",
        ("retailers", "depots"),
        """window, windows, tw, time slot, opens, closes, opening hours, opening time, closing time,
        open time, close time, earliest, ready time, due time, deadline, ventana, horario, janela, créneau,
        horaires, zeitfenster, lieferfenster, öffnungszeiten, finestra, fascia oraria, orario,
        zaman penceresi, saat aralığı, jam buka, jam tutup, окно, часы работы, نافذة, 时间窗, 营业时间""",
        rf"{_TIME}( ?(-|–|~|to) ?{_TIME})?",
    ),
    Rule(
        "service time",
        "stops and loading take no time",
        ("retailers", "depots", "vehicles"),
        """service time, service min, service mins, service minutes, service duration, stop time, dwell,
        unloading, unload time, loading time, load min, tiempo de servicio, tiempo de descarga,
        tempo de serviço, tempo de atendimento, tempo de descarga, temps de service, déchargement,
        servicezeit, entladezeit, standzeit, tempo di servizio, tempo di scarico, servis süresi,
        waktu layanan, waktu bongkar, время обслуживания, разгрузки, وقت الخدمة, 服务时间, 卸货时间""",
    ),
    Rule(
        "shifts",
        "a route may take any time, and hours cost nothing",
        ("vehicles",),
        """shift, shifts, hour, hours, duration, max time, start time, end time, speed, turno, jornada, hora,
        horas, velocidad, velocidade, heure, heures, vitesse, schicht, schichtdauer, arbeitszeit, stunden,
        ore, vardiya, jam kerja, смена, смены, وردية, 班次, 工作时间""",
        rf"{_TIME}( ?(-|–|~|to) ?{_TIME})?",
    ),
    Rule(
        "volume",
        "loads are checked in the demand's unit alone",
        ("retailers", "vehicles"),
        "volume, vol, cube, cubic, m3, cbm, volumen, cubagem, hacim, объём, м3, حجم, الحجم, 体积, 容积",
    ),
)
