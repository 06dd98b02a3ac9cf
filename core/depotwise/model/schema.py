"""The five tables and all their columns. Those that a problem stores are declared in `records.py`."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

from depotwise.model import time_words, words
from depotwise.model.column import GOODS, Column, columns_of
from depotwise.model.records import Depot, Retailer, Vehicle

TRIANGLE = ("low", "likely", "high")
WINDOW = ("opens", "closes")
# Ways of giving the same thing, of which a file uses one. A history is a span of columns.
PLACE_FORMS = (("lat", "lon"), ("point",), ("x", "y"))
DEMAND_FORMS = (("demand",), TRIANGLE, ("history",))
PLACE = tuple(name for form in PLACE_FORMS for name in form)


@dataclass(frozen=True)
class Schema:
    stored: tuple[Column, ...]  # In the order of the canonical table.
    sheet_words: str
    subject_words: str = words.ID  # May stand in any of its headers, as in "customer latitude".
    others: tuple[Column, ...] = ()  # Read to make the stored ones, or today's routes.

    @cached_property
    def columns(self) -> dict[str, Column]:
        """By name. Of two that fit a header equally well, the earlier one takes it."""
        by_name = {each.name: each for each in (*self.stored, *self.others)}
        first = ("id", "name", "lat", "lon", "x", "y", "point", "address")
        return {name: by_name[name] for name in (*first, *by_name) if name in by_name}

    @property
    def plain(self) -> list[Column]:
        """The stored columns that are read by their kind alone."""
        return [each for each in self.stored if each.name not in ("id", *PLACE, *TRIANGLE)]

    @property
    def quantities(self) -> list[str]:
        return [name for name, each in self.columns.items() if each.numeric and each.unit]


_degrees = partial(Column, "coordinate", unit="degrees", beside=words.BESIDE_PLACE, loose=True)
_ON_THE_GLOBE = (
    _degrees(
        "North of the equator.",
        """lat, latitude, latitud, breitengrad, breite, عرض جغرافیایی, عرض, широта, latitudine, enlem,
        lintang, garis lintang, خط العرض, دائرة العرض, 纬度, 緯度""",
        name="lat",
        title="Latitude",
    ),
    _degrees(
        "East of Greenwich.",
        """lon, lng, long, longitude, longitud, längengrad, länge, طول جغرافیایی, طول, долгота, longitudine,
        boylam, bujur, garis bujur, خط الطول, 经度, 經度""",
        name="lon",
        title="Longitude",
    ),
    Column(
        "coordinate",
        "Both coordinates in one cell.",
        f"{words.PAIR}, {words.POINT}, 经纬度",
        beside=f"{words.BESIDE_PLACE}, {words.PAIR}",
        name="point",
        title="Coordinate pair",
    ),
    Column(
        "text",
        "Can be looked up for a row with no coordinates.",
        """address, full address, street address, dirección, endereço, morada, adresse, anschrift, آدرس,
        نشانی, indirizzo, adres, adresi, alamat, адрес, العنوان, عنوان, 地址""",
        hints="street, calle, rua, rue, straße, خیابان",
        name="address",
        default="",
    ),
)
_WINDOW = Column(
    "time",
    "Both times in one cell, such as 8:00-12:00.",
    time_words.WINDOW,
    hints="hours, delivery time, working hours",
    beside=f"{time_words.BESIDE_TIME}, {time_words.OPENS}",
    default=None,
    dispensable=True,
    name="window",
)
_DEMAND = Column(
    "amount",
    "One figure, or all three in one cell.",
    words.DEMAND,
    hints=words.AMOUNT,
    last_resort=words.MEASURES,
    beside=f"{words.DEMAND}, {words.AMOUNT}",
    loose=True,
    unit=GOODS,
    name="demand",
)
_DATE = Column(
    "text",
    "The day, where each row is one delivery.",
    """date, day, delivery date, order date, week, fecha, data, datum, lieferdatum, تاریخ, روز, tarih,
    tanggal, дата, التاريخ, 日期""",
    name="date",
    title="Delivery date",
    default="",
)

_of_route = partial(Column, beside=f"{words.ID}, current, today, type")
_ROUTE = _of_route("text", "The route that serves the retailer today.", words.ROUTE, name="route")
_DEPOT = _of_route("text", "Where that route starts.", words.DEPOT, name="depot", default="")
_VEHICLE = _of_route("text", "The type that drives that route.", words.VEHICLE, name="vehicle", default="")
_RETAILER = Column("text", "Its id or name.", words.RETAILER, f"{words.ID}, {words.NAME}", name="retailer")
_STOP = _of_route(
    "amount",
    "Its place in the driving order.",
    """stop, stop order, sequence, seq, stop sequence, visit order, parada, secuencia, sequência,
    arrêt, stopp, reihenfolge, توقف, ترتیب""",
    hints="order, position, orden, ordem, ordre",
    name="stop",
    title="Stop number",
    default=None,
)
_SHIFT = _of_route(
    "text",
    "Routes with the same one are one vehicle's day, in the order of the rows.",
    time_words.SHIFT,
    name="shift",
    default="",
)
# Among the retailers they are optional, and "order" is rather a demand.
ROUTE_COLUMNS = (replace(_ROUTE, default=""), _DEPOT, _VEHICLE, replace(_STOP, hints=""), _SHIFT)

_end = partial(Column, "text", "The id of a retailer or a depot.")
_FROM = """from, origin, source, start, origen, desde, origem, de, origine, départ, von, از, مبدا, partenza,
    nereden, dari, asal, откуда, من, 起点"""
_TO = """to, destination, dest, target, end, destino, hasta, para, à, vers, nach, ziel, به, مقصد,
    destinazione, arrivo, nereye, ke, tujuan, куда, إلى, 终点"""
_KM = Column(
    "amount",
    "The distance in that direction.",
    """km, distance, dist, distancia, entfernung, distanz, فاصله, مسافت, distanza, mesafe, jarak, расстояние,
    المسافة, 距离""",
    hints="kilometres, kilometers, metres, meters, miles, length",
    beside="km, m, metres, meters, mi, miles, road, driving",
    loose=True,
    unit="km",
    name="km",
    title="Distance",
)
_MINUTES = Column(
    "amount",
    "The driving time in that direction. It replaces the vehicles' speeds.",
    time_words.DRIVING_TIME,
    hints=f"{time_words.TIME}, {time_words.DURATION}, {time_words.SECONDS}, hours",
    beside=f"{time_words.BESIDE_DURATION}, travel, drive, driving",
    unit="minutes",
    default=None,
    dispensable=True,
    name="minutes",
)

TABLES = {
    "retailers": Schema(
        columns_of(Retailer),
        f"{words.RETAILER}, demand, demanda, demande, bedarf, تقاضا",
        words.RETAILER,
        (*_ON_THE_GLOBE, _WINDOW, _DEMAND, _DATE, *ROUTE_COLUMNS),
    ),
    "depots": Schema(columns_of(Depot), f"{words.DEPOT}, candidates", words.DEPOT, (*_ON_THE_GLOBE, _WINDOW)),
    "vehicles": Schema(columns_of(Vehicle), words.VEHICLE, words.VEHICLE),
    "current": Schema(
        (_ROUTE, _DEPOT, _VEHICLE, _RETAILER, _STOP, _SHIFT), f"{words.ROUTE}, current, today, stops"
    ),
    "matrix": Schema(
        (_end(_FROM, name="from", title="Origin"), _end(_TO, name="to", title="Destination"), _KM, _MINUTES),
        "matrix, distances, distance, matriz, distancias, matrice, entfernungen, فاصله, فواصل, ماتریس",
    ),
}
KINDS = tuple(TABLES)
