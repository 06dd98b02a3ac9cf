"""What planners call each column, in English, Spanish, Portuguese, French, German and Persian.

Phrases are separated by commas. Case, accents and punctuation do not count.
"""

from typing import NamedTuple


class Names(NamedTuple):
    """`hints` count only where nothing better is found. `loose` names also count among unknown words."""

    usual: str
    hints: str = ""
    loose: bool = False


RETAILER = """retailer, retailers, customer, customers, cust, client, clients, store, stores, shop,
    shops, outlet, outlets, account, cliente, clientes, tienda, tiendas, minorista, minoristas, loja,
    lojas, varejista, varejistas, magasin, magasins, détaillant, détaillants, kunde, kunden, filiale,
    filialen, händler, مشتری, مشتریان, فروشگاه, فروشگاه ها, خرده فروش, خرده فروشی, خرده فروشان, مغازه"""
DEPOT = """depot, depots, dc, dcs, site, sites, warehouse, warehouses, hub, hubs, facility, facilities,
    distribution centre, distribution center, distribution centres, distribution centers, depósito,
    depósitos, almacén, almacenes, bodega, bodegas, cd, cedi, armazém, armazéns, entrepôt, entrepôts,
    lager, standort, standorte, انبار, انبارها, دپو, مرکز توزیع, مراکز توزیع"""
VEHICLE = """vehicle, vehicles, truck, trucks, van, lorry, fleet, vehículo, vehículos, camión,
    camiones, flota, veículo, veículos, caminhão, frota, véhicule, véhicules, flotte, fahrzeug,
    fahrzeuge, lkw, fuhrpark, خودرو, خودروها, وسیله نقلیه, کامیون, ناوگان"""
ROUTE = "route, routes, tour, tours, trip, ruta, rutas, rota, rotas, tournée, tournées, touren, مسیر, مسیرها"

SHEETS = {
    "retailers": f"{RETAILER}, demand, demanda, demande, bedarf, تقاضا",
    "depots": f"{DEPOT}, candidates",
    "vehicles": VEHICLE,
    "current": f"{ROUTE}, current, today, stops",
    "matrix": "matrix, distances, distance, matriz, distancias, matrice, entfernungen, فاصله, فواصل, ماتریس",
}

# Units of demand and capacity, by the unit that they stand for.
UNITS = {
    "kg": "kg, kgs, kilo, kilos, kilogram, kilograms, کیلو, کیلوگرم",
    "t": "t, ton, tons, tonne, tonnes, tonnen, tonelada, toneladas, تن",
    "lb": "lb, lbs",
    "litres": "l, litre, litres, liter, liters, litros, لیتر",
    "m³": "m3, cbm",
    "pallets": "pallet, pallets, palets, palettes, paletten, پالت",
    "units": """unit, units, pcs, pieces, box, boxes, cases, cartons, unidades, cajas, caixas, stück, عدد,
        کارتن""",
}
ALL_UNITS = ", ".join(UNITS.values())
CURRENCIES = """usd, eur, euro, euros, gbp, chf, cop, brl, mxn, ars, clp, pen, cad, aud, inr, rub, byn,
    pln, sek, nok, dkk, czk, irr, aed, zar, kr, zł, rs, руб, ریال, تومان"""
FILLERS = f"""of, the, s, in, as, per, de, del, la, el, do, da, du, d, l, en, em, por, par, pro, der,
    des, total, daily, day, día, diaria, jour, tag, روزانه, value, estimated, expected, fuzzy, gps,
    wgs84, deg, degrees, decimal, dd, dms, {CURRENCIES}, {ALL_UNITS}"""

_ID = """id, identifier, code, no, nr, num, number, ref, key, n, código, cod, número, identificador,
    identifiant, nummer, kundennummer, kundennr, kennung, شناسه, کد, شماره"""
_NAME = Names("name, label, nombre, nome, nom, kundenname, bezeichnung, razón social, نام, اسم")
_POINT = """coordinates, coordinate, coordination, coords, coord, location, position, point, geometry,
    geom, wkt, gps, coordenadas, ubicación, localização, coordonnées, koordinaten, مختصات, موقعیت"""
_PAIR = """lat lon, lat lng, lat long, latitude longitude, lon lat, lng lat, long lat,
    longitude latitude, latitud longitud, x y, y x"""
_DEMAND = """demand, demands, demanda, demande, procura, bedarf, nachfrage, tagesbedarf, besoin, تقاضا,
    تقاضای"""
_AMOUNT = """quantity, qty, volume, weight, load, amount, order, orders, sales, kg, kilos, tonnes,
    tons, pallets, units, cases, boxes, cantidad, peso, volumen, pedido, ventas, quantidade, quantité,
    poids, commande, menge, gewicht, liefermenge, bestellmenge, مقدار, وزن, سفارش, میزان"""
_MAX = "max, maximum, máximo, máxima, maximal, maximale, maximaler, حداکثر, بیشینه"
_COST = "cost, costs, costo, coste, custo, coût, kosten, هزینه"
_FIXED = """fixed cost, fixed costs, fixed, costo fijo, coste fijo, custo fixo, coût fixe, fixkosten,
    feste kosten, هزینه ثابت"""
_CAPACITY = "capacity, cap, capacidad, capacidade, capacité, kapazität, ظرفیت"
_CURRENT = Names(
    """current, is current, today, existing, in use, actual, atual, actuel, aktuell, bestehend, فعلی,
    کنونی"""
)
_PLACE = {
    "lat": Names("lat, latitude, latitud, breitengrad, breite, عرض جغرافیایی, عرض, широта", loose=True),
    "lon": Names(
        "lon, lng, long, longitude, longitud, längengrad, länge, طول جغرافیایی, طول, долгота", loose=True
    ),
    "x": Names("x, easting"),
    "y": Names("y, northing"),
    "point": Names(f"{_PAIR}, {_POINT}"),
    "address": Names(
        "address, full address, street address, dirección, endereço, morada, adresse, anschrift, آدرس, نشانی",
        "street, calle, rua, rue, straße, خیابان",
    ),
}
_STOP = Names(
    """stop, stop order, sequence, seq, stop sequence, visit order, parada, secuencia, sequência,
    arrêt, stopp, reihenfolge, توقف, ترتیب""",
    "order, position, orden, ordem, ordre",
)

FIELDS: dict[str, dict[str, Names]] = {
    "retailers": {
        "id": Names(_ID, f"{RETAILER}, ردیف"),
        "name": _NAME,
        **_PLACE,
        "low": Names(
            """low, lowest, lower, lo, min, minimum, d1, mínimo, mínima, bajo, baja, baixo, baixa,
            minimale, bas, basse, minimal, minimaler, niedrig, mindestbedarf, حداقل, کمینه, کمترین, کم"""
        ),
        "likely": Names(
            """likely, most likely, mode, modal, typical, usual, normal, mid, middle, medium, d2,
            probable, más probable, moda, provável, mais provável, plus probable, wahrscheinlich,
            wahrscheinlichster, wahrscheinlichste, am wahrscheinlichsten, typisch, محتمل, محتمل ترین,
            معمول""",
            """mean, average, avg, median, expected, medio, media, promedio, moyen, moyenne, mittel,
            mittelwert, میانگین, متوسط""",
        ),
        "high": Names(
            f"""high, highest, upper, hi, peak, d3, {_MAX}, alto, alta, haut, haute, hoch, höchstbedarf,
            maximalbedarf, بیشترین, زیاد"""
        ),
        "demand": Names(_DEMAND, _AMOUNT, loose=True),
        "date": Names(
            "date, day, delivery date, order date, week, fecha, data, datum, lieferdatum, تاریخ, روز"
        ),
        "route": Names(ROUTE),
        "stop": _STOP._replace(hints=""),
        "depot": Names(DEPOT),
        "vehicle": Names(VEHICLE),
    },
    "depots": {
        "id": Names(_ID, f"{DEPOT}, ردیف"),
        "name": _NAME,
        **_PLACE,
        "capacity": Names(f"{_CAPACITY}, throughput, lagerkapazität", loose=True),
        "fixed_cost": Names(
            f"""{_FIXED}, {_COST}, rent, lease, alquiler, arriendo, renta, aluguel, loyer, miete,
            jahresmiete, اجاره""",
            loose=True,
        ),
        "current": _CURRENT,
        "status": Names("status, estado, statut, situação, وضعیت"),
    },
    "vehicles": {
        "id": Names("id, type, model, tipo, typ, fahrzeugtyp, نوع", f"{_ID}, {_NAME.usual}, {VEHICLE}"),
        "cost_per_km": Names(
            """per km, por km, par km, pro km, je km, au km, cost km, costo km, custo km, coût km,
            kosten km, km cost, eur km, usd km, per kilometre, per kilometer, kilometerkosten,
            هر کیلومتر""",
            "variable cost",
        ),
        "max_km": Names(
            """max km, km max, maximum km, max distance, maximum distance, max route length, range,
            km máximo, distancia máxima, distance max, distance maximale, autonomía, autonomie,
            reichweite, حداکثر مسافت"""
        ),
        "capacity": Names(
            f"{_CAPACITY}, payload, max load, nutzlast, charge utile", "load, carga", loose=True
        ),
        "fixed_cost": Names(f"{_FIXED}, cost per trip, trip cost", _COST),
        "count": Names(
            """count, available, quantity, qty, number of vehicles, no of vehicles, number of trucks,
            fleet size, number available, cantidad, quantidade, quantité, anzahl, تعداد"""
        ),
        "current": _CURRENT,
    },
    "current": {
        "route": Names(ROUTE),
        "depot": Names(DEPOT),
        "vehicle": Names(VEHICLE),
        "retailer": Names(RETAILER, f"{_ID}, {_NAME.usual}"),
        "stop": _STOP,
    },
    "matrix": {
        "from": Names(
            "from, origin, source, start, origen, desde, origem, de, origine, départ, von, از, مبدا"
        ),
        "to": Names(
            "to, destination, dest, target, end, destino, hasta, para, à, vers, nach, ziel, به, مقصد"
        ),
        "km": Names(
            "km, distance, dist, distancia, entfernung, distanz, فاصله, مسافت",
            "kilometres, kilometers, metres, meters, miles, length",
            loose=True,
        ),
    },
}

# Words that may stand beside a field's name without changing what it means.
SUBJECTS = {"retailers": RETAILER, "depots": DEPOT, "vehicles": VEHICLE, "current": _ID, "matrix": _ID}
COMPANIONS = {
    **dict.fromkeys(("point", "lat", "lon", "x", "y"), f"{_POINT}, geo, geographic, geografische, km, m"),
    **dict.fromkeys(("low", "likely", "high", "demand"), f"{_DEMAND}, {_AMOUNT}"),
    **dict.fromkeys(("route", "stop", "depot", "vehicle"), f"{_ID}, current, today, type"),
    "id": _ID,
    "capacity": _MAX,
    "cost_per_km": f"{_COST}, rate, price, fuel, driving, running, operating, transport, variable",
    "max_km": "km, route, trip",
    "count": _MAX,
    "km": "km, m, metres, meters, mi, miles, road, driving",
}
COMPANIONS["point"] += f", {_PAIR}"
# A header with one of these is about something else, whatever other words it has.
UNRELATED = """date, time, type, class, category, price, unit, per km, m2, sqm, term, share, percent,
    pct, rank, std, variable, handling, centre, center, fecha, precio, datum, preis"""

DELIVERY_COUNT = "deliveries, entregas, livraisons, lieferungen"
PERIODS = """day, week, wk, w, month, period, d, día, semana, mes, jour, semaine, mois, tag, woche, kw,
    monat, روز, هفته, ماه"""
CALENDAR = """monday, tuesday, wednesday, thursday, friday, saturday, sunday, mon, tue, tues, wed, thu,
    thur, thurs, fri, sat, sun, lunes, martes, miércoles, jueves, viernes, sábado, domingo, segunda,
    terça, quarta, quinta, sexta, feira, lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche,
    montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag, mo, di, mi, do, fr, sa, so, شنبه,
    یکشنبه, دوشنبه, سه شنبه, چهارشنبه, پنجشنبه, پنج شنبه, جمعه, jan, feb, mar, apr, may, jun, jul, aug,
    sep, sept, oct, nov, dec, january, february, march, april, june, july, august, september, october,
    november, december"""
TOTALS = """total, totals, grand total, subtotal, sum, totales, suma, total general, soma, total geral,
    somme, totaux, summe, gesamt, gesamtsumme, insgesamt, جمع, جمع کل, مجموع, итого, всего"""
TICKS = ("*", "✓", "✔")
YES = "yes, y, true, 1, x, current, sí, sim, oui, ja, wahr, vrai, verdadero, verdadeiro, بله, بلی, да"
NO = "no, n, false, 0, não, non, nein, falsch, faux, falso, خیر, نه, нет"
NO_LIMIT = """none, no limit, unlimited, inf, infinity, na, n a, null, nan, ilimitado, illimité,
    unbegrenzt, نامحدود"""
STATUSES = {
    "candidate": "candidate, candidato, candidat, kandidat, نامزد, کاندید",
    "open": "open, abierto, aberto, ouvert, offen, باز",
    "closed": "closed, cerrado, fechado, fermé, geschlossen, بسته",
}
