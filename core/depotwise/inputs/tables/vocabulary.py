"""Words in headers and rows that name no column."""

from depotwise.inputs.fields.words import ALL_UNITS, CURRENCIES

FILLERS = f"""of, the, s, in, as, per, de, del, la, el, do, da, du, d, l, en, em, por, par, pro, der,
    des, total, daily, day, día, diaria, jour, tag, روزانه, value, estimated, expected, fuzzy, gps,
    di, dos, das, toplam, günlük, harian, в, день, 日, 每日, 总,
    wgs84, deg, degrees, decimal, dd, dms, {CURRENCIES}, {ALL_UNITS}"""

# A header with one of these is about something else, whatever other words it has.
UNRELATED = """date, time, type, class, category, price, unit, per km, m2, sqm, term, share, percent,
    pct, rank, std, variable, handling, centre, center, fecha, precio, datum, preis"""
# In brackets, these make a header mean something else too.
OTHER_RATES = """hour, hr, h, min, minute, minutes, hora, heure, stunde, час, stop, drop, per kg, per ton,
    per tonne, per pallet, 100, 100km"""
# "Number of pallets" is an amount, and "pallet number" is not.
NUMBER_OF = "number, no, nr, num, n, número, nombre, nb, anzahl, count"
BESIDE_GOODS = """item, itens, goods, cargo, carga, delivery, delivered, ordered, required, shipped, entrega,
    merce, ordine, consegna, sipariş, teslimat, sayısı, barang, pesanan, kiriman, заказа, груза, товара,
    доставки, المطلوبة, الشحنة, 订单, 货物, 配送"""
# Figures that label a row, and measure nothing.
IDENTIFIERS = """id, code, ref, key, zip, zipcode, postcode, postal, pincode, plz, postleitzahl, cep, cp,
    código, codice, kod, kodu, kode, kodepos, phone, telephone, tel, mobile, fax, whatsapp, teléfono,
    telefone, telefon, telepon, telp, celular, cellulare, sku, ean, gln, cnpj, cpf, nit, siret, индекс,
    телефон, код, инн, کد, تلفن, هاتف, الهاتف, البريدي, جوال, 邮编, 编码, 编号, 电话, 手机, 郵便番号, 電話,
    우편번호, 전화번호"""
ORDER = "order, invoice, pedido, factura, commande, ordine, pesanan, заказа, الطلب"
MULTIPLES = """000, 000s, 1000, 1000s, k, thousand, thousands, million, millions, mio, tsd, mil, ribu, juta,
    тыс, млн, 万, 千元, 천원, 만원"""
LONG_PERIODS = """week, weekly, month, monthly, year, yearly, annual, annum, mes, mensual, año, anual, mois,
    monat, jahr, mese, anno, aylık, yıllık, bulan, tahun, месяц, год, 月, 年"""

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
    somme, totaux, summe, gesamt, gesamtsumme, insgesamt, جمع, جمع کل, مجموع, итого, всего, totale,
    toplam, genel toplam, المجموع, الإجمالي, 合计, 总计"""
