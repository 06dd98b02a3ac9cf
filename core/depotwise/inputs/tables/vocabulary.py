"""Words in headers and rows that name no column."""

from depotwise.inputs.fields.words import ALL_UNITS, CURRENCIES

FILLERS = f"""of, the, s, in, as, per, de, del, la, el, do, da, du, d, l, en, em, por, par, pro, der,
    des, total, daily, day, día, diaria, jour, tag, روزانه, value, estimated, expected, fuzzy, gps,
    wgs84, deg, degrees, decimal, dd, dms, {CURRENCIES}, {ALL_UNITS}"""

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
