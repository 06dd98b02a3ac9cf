"""Retailers, depots and vehicle types. Each field is a column of its table, and is declared only here.

A new field goes last and has a default, so that stored scenarios still open.
"""

import math
from dataclasses import dataclass
from functools import partial
from typing import Literal

from depotwise.errors import InputError
from depotwise.model import time_words, words
from depotwise.model.clock import clock_text
from depotwise.model.column import GOODS, MAX_NUMBER, MONEY, SPACE, check_values, column

DEFAULT_KMH = 40.0

DepotStatus = Literal["candidate", "open", "closed"]

_id = partial(column, "text", "Stays text: 007 is not 7, and NA is a name.", beside=words.ID)
_name = partial(column, "text", "Shown in place of the id.", words.NAME, default="")
_axis = partial(column, "coordinate", unit="km", beside=words.BESIDE_PLACE)
_x = partial(_axis, "Eastward, on a flat plane.", "x, easting", title="x (flat plane)")
_y = partial(_axis, "Northward, on a flat plane.", "y, northing", title="y (flat plane)")
_demand = partial(column, "amount", unit=GOODS, beside=f"{words.DEMAND}, {words.AMOUNT}")
_capacity = partial(column, "limit", unit=GOODS, beside=words.MAX, loose=True, always_shown=True)
_main_cost = partial(column, "amount", unit=MONEY, default=0.0, warn_if_empty=True, always_shown=True)
_current = partial(column, "flag", "In use today.", words.CURRENT, default=False, always_shown=True)
_dispensable = partial(column, dispensable=True)
_timing = partial(_dispensable, timing=True)
_minutes = partial(_timing, "amount", beside=time_words.BESIDE_DURATION, unit="minutes", default=0.0)
_time = partial(_timing, "time", beside=time_words.BESIDE_TIME)
_opens = partial(_time, words=time_words.OPENS, hints=time_words.FROM, default=0.0)
_closes = partial(_time, words=time_words.CLOSES, hints=time_words.UNTIL, default=math.inf)
_BESIDE_VOLUME = f"{words.VOLUME}, metres, meters, feet, cargo, load, carga, متر, مکعب"


@dataclass(frozen=True, slots=True)
class Retailer:
    """On the globe `x` is the longitude and `y` the latitude."""

    id: str = _id(words.ID, hints=f"{words.RETAILER}, ردیف", last_resort=words.DESTINATION)
    x: float = _x()
    y: float = _y()
    low: float = _demand(
        "The least demand of one delivery round.",
        """low, lowest, lower, lo, min, minimum, d1, mínimo, mínima, bajo, baja, baixo, baixa,
        minimale, bas, basse, minimal, minimaler, niedrig, mindestbedarf, حداقل, کمینه, کمترین, کم,
        minimo, minima, asgari, мин, минимум, минимальный, الأدنى, أدنى, 最小, 最低""",
        title="Low demand",
    )
    likely: float = _demand(
        "The most likely demand of one round.",
        """likely, most likely, mode, modal, typical, usual, normal, mid, middle, medium, d2,
        probable, más probable, moda, provável, mais provável, plus probable, wahrscheinlich,
        wahrscheinlichster, wahrscheinlichste, am wahrscheinlichsten, typisch, محتمل, محتمل ترین, معمول,
        probabile, più probabile, olası, en olası, paling mungkin, вероятный, наиболее вероятный, المرجح,
        الأرجح, 最可能""",
        hints="""mean, average, avg, median, expected, medio, media, promedio, moyen, moyenne, mittel,
        mittelwert, میانگین, متوسط, ortalama, rata rata, средний, المتوسط, 平均""",
        title="Likely demand",
    )
    high: float = _demand(
        "The greatest demand of one round.",
        f"""high, highest, upper, hi, peak, d3, {words.MAX}, alto, alta, haut, haute, hoch, höchstbedarf,
        maximalbedarf, بیشترین, زیاد""",
        title="High demand",
    )
    name: str = _name()
    service_min: float = _minutes(
        "How long a delivery takes there.",
        time_words.SERVICE,
        hints=f"service, servicio, {time_words.DURATION}",
        title="Minutes a stop",
    )
    opens: float = _opens("The earliest start of a delivery. An early vehicle waits.")
    closes: float = _closes("The latest start of a delivery.")
    volume: float = _dispensable(
        "amount",
        "A second measure of its likely demand.",
        words.VOLUME,
        beside=_BESIDE_VOLUME,
        unit=SPACE,
        default=0.0,
    )
    carrier_cost: float = _dispensable(
        "limit",
        "What an outside carrier asks for one round.",
        """carrier cost, carrier price, carrier rate, carrier fee, carrier charge, carrier quote,
        carrier tariff, courier cost, courier price, courier rate, courier fee, 3pl cost, 3pl price, 3pl rate,
        outsourcing cost, outsourcing price, outsource cost, subcontractor cost, haulier cost, haulier rate,
        costo transportista, coste transportista, precio transportista, tarifa transportista,
        custo transportadora, preço transportadora, frete terceirizado, coût transporteur, prix transporteur,
        tarif transporteur, speditionskosten, speditionspreis, kosten spedition, preis spedition,
        هزینه باربری, کرایه باربری, costo corriere, prezzo corriere, tariffa corriere, costo vettore,
        kargo ücreti, nakliyeci ücreti, biaya kurir, tarif kurir, biaya ekspedisi, стоимость перевозчика,
        тариф перевозчика, цена перевозчика, تكلفة الناقل, سعر الناقل, 承运商费用, 承运商价格, 外包费用,
        outsource price, third party cost, parcel cost, freight quote, external cost, costo tercero""",
        beside=f"{words.COST}, price, rate, precio, tarifa, preço, prix, outside, external, delivery, drop",
        unit=MONEY,
        default=math.inf,
    )

    def __post_init__(self) -> None:
        if not 0 <= self.low <= self.likely <= self.high <= MAX_NUMBER:
            raise InputError(
                f"Retailer {self.id} has the demand ({self.low}, {self.likely}, {self.high}). "
                f"Give numbers with 0 <= low <= likely <= high <= {MAX_NUMBER:g}."
            )
        check_values(self)
        _check_hours(self)

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True, slots=True)
class Depot:
    """A site for a distribution centre."""

    id: str = _id(words.ID, hints=f"{words.DEPOT}, ردیف")
    x: float = _x()
    y: float = _y()
    capacity: float = _capacity(
        "What it can supply in one round.", f"{words.CAPACITY}, throughput, lagerkapazität", default=math.inf
    )
    fixed_cost: float = _main_cost(
        "Its cost for the period that the rounds span, such as a yearly rent.",
        f"""{words.FIXED}, {words.COST}, rent, lease, alquiler, arriendo, renta, aluguel, loyer, miete,
        jahresmiete, monatsmiete, اجاره, affitto, kira, sewa, аренда, الإيجار, إيجار, 租金""",
        loose=True,
    )
    name: str = _name()
    current: bool = _current()
    status: DepotStatus = column(
        "choice",
        "An open site is always paid for, and a closed one is never used.",
        "status, estado, statut, situação, وضعیت",
        choices={
            "candidate": "candidate, candidato, candidat, kandidat, نامزد, کاندید",
            "open": "open, abierto, aberto, ouvert, offen, باز",
            "closed": "closed, cerrado, fechado, fermé, geschlossen, بسته",
        },
        default="candidate",
        always_shown=True,
    )
    cost_per_unit: float = column(
        "amount",
        "Handling, and freight from the plant. Paid in each round on the mean demand that it serves.",
        """per unit, per pallet, per kg, per kilo, per tonne, per ton, per t, per lb, per case, per box,
        per carton, per item, per litre, per liter, per m3, unit cost, cost unit, cost pallet, cost kg,
        variable cost, handling, inbound, throughput cost, por unidad, por palet, por kg, por tonelada,
        por caja, costo unitario, coste unitario, costo variable, manipulación, por unidade, por palete,
        custo unitário, custo variável, par unité, par palette, par kg, par tonne, coût unitaire,
        coût variable, manutention, pro stück, pro einheit, pro palette, pro kg, pro tonne, je stück,
        je einheit, je palette, je kg, stückkosten, variable kosten, umschlagkosten, هر واحد, هزینه متغیر""",
        beside=f"{words.COST}, rate, price, fee, charge, freight, transport, handling, inbound, variable",
        unit=f"{MONEY} for one of {GOODS}",
        default=0.0,
        warn_if_empty=True,
    )
    max_vehicles: float = column(
        "count",
        "How many vehicles it has room for. Paid per trip, it limits its trips.",
        """max vehicles, maximum vehicles, max trucks, max vans, max routes, max trips, vehicle limit,
        truck limit, máximo de vehículos, max vehículos, vehículos máximos, max camiones, máximo de veículos,
        max véhicules, véhicules max, max fahrzeuge, maximale fahrzeuge, حداکثر خودرو""",
        beside=f"{words.MAX}, number, count",
        default=math.inf,
    )
    load_min: float = _minutes(
        "How long loading takes, before each route.", time_words.LOADING, title="Loading minutes"
    )
    opens: float = _opens("The earliest start of a shift.")
    closes: float = _closes("The latest end of a shift.")

    def __post_init__(self) -> None:
        check_values(self)
        _check_hours(self)

    @property
    def label(self) -> str:
        return self.name or self.id


@dataclass(frozen=True, slots=True)
class Vehicle:
    """A vehicle type."""

    id: str = _id(
        "id, type, model, tipo, typ, fahrzeugtyp, نوع, tip, tipi, jenis, tipe, тип, النوع, 车型, 类型",
        hints=f"{words.ID}, {words.NAME}, {words.VEHICLE}",
    )
    capacity: float = _capacity(
        "What it carries on one trip.",
        f"""{words.CAPACITY}, payload, max load, nutzlast, charge utile, portata, daya angkut,
        грузоподъёмность, الحمولة, حمولة, 载重, 载重量, 載重""",
        hints="load, carga",
        last_resort="weight, kg, tonnes, pallets, peso, poids, gewicht, berat, вес",
        positive=True,
    )
    fixed_cost: float = _main_cost(
        "Its cost for one round, besides driving.",
        f"{words.FIXED}, cost per trip, trip cost",
        hints=words.COST,
    )
    cost_per_km: float = _main_cost(
        "Paid on planned routes and on refill trips.",
        """per km, por km, par km, pro km, je km, au km, cost km, costo km, custo km, coût km,
        kosten km, km cost, eur km, usd km, per kilometre, per kilometer, kilometerkosten, هر کیلومتر,
        al km, km başına, за км, لكل كم, 每公里, за km, 每 km""",
        hints="variable cost",
        beside=f"{words.COST}, rate, price, fuel, driving, running, operating, transport, variable",
        default=1.0,
    )
    count: float = column(
        "count",
        "How many you have. Paid per trip, it limits the trips.",
        """count, available, quantity, qty, number of vehicles, no of vehicles, number of trucks,
        fleet size, number available, cantidad, quantidade, quantité, anzahl, تعداد, quantità, adet, jumlah,
        количество, العدد, 数量""",
        beside=words.MAX,
        default=math.inf,
        always_shown=True,
    )
    max_km: float = column(
        "limit",
        "The longest planned route.",
        """max km, km max, maximum km, max distance, maximum distance, max route length, range, km máximo,
        distancia máxima, distance max, distance maximale, autonomía, autonomie, reichweite, حداکثر مسافت""",
        beside="km, route, trip",
        unit="km",
        default=math.inf,
        positive=True,
        always_shown=True,
    )
    current: bool = _current()
    speed_kmh: float | None = _timing(
        "amount",
        f"Its mean speed, where no matrix or roads give minutes. Without one it is {DEFAULT_KMH:g}.",
        time_words.SPEED,
        beside=time_words.BESIDE_SPEED,
        unit="km/h",
        default=None,
        positive=True,
        title="Speed",
    )
    shift_hours: float = _timing(
        "limit",
        "The longest working day, from the first loading to the last return.",
        time_words.SHIFT_LENGTH,
        hints=f"{time_words.SHIFT}, hours, horas, heures, stunden, ore",
        beside=f"{time_words.BESIDE_DURATION}, {words.MAX}, shift, driver, laboral",
        unit="hours",
        default=math.inf,
        positive=True,
    )
    cost_per_hour: float = _timing(
        "amount",
        "Paid on shifts and on refill trips.",
        time_words.PER_HOUR,
        beside=f"{words.COST}, rate, price, wage, pay, driver, labour, labor, conductor, motorista, ücret",
        unit=MONEY,
        default=0.0,
    )
    max_volume: float = _dispensable(
        "limit",
        "The volume that it holds on one trip.",
        f"max volume, volume capacity, pallet spaces, pallet places, stellplätze, {words.VOLUME}",
        beside=f"{_BESIDE_VOLUME}, {words.MAX}, utile, útil",
        unit=SPACE,
        default=math.inf,
        positive=True,
    )

    def __post_init__(self) -> None:
        check_values(self)

    @property
    def minutes_per_km(self) -> float:
        return 60 / (self.speed_kmh or DEFAULT_KMH)


def _check_hours(place: Retailer | Depot) -> None:
    if place.closes < place.opens:
        raise InputError(
            f"{type(place).__name__} {place.id} closes at {clock_text(place.closes)}, before it opens at "
            f"{clock_text(place.opens)}. Write a time after midnight with an hour past 24, such as 26:00."
        )
