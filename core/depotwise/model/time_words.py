"""Header words about time, in the languages of `words.py`."""

SECONDS = """sec, secs, second, seconds, seg, segundos, secondes, sek, sekunden, ثانیه, secondi, sn, saniye,
    detik, сек, секунд, секунды, секундах, ثانية, ثواني, 秒"""
MINUTES = """min, mins, minute, minutes, minutos, minuten, دقیقه, minuti, dk, dakika, menit, мин, минут,
    минуты, минутах, دقيقة, دقائق, 分钟, 分鐘, 分"""
HOURS = """h, hr, hrs, hour, hours, horas, heures, std, stunden, ساعت, ore, saat, jam, ч, час, часов, часы,
    часах, ساعة, ساعات, 小时, 小時"""
TIME = """time, tiempo, tempo, temps, zeit, زمان, süre, süresi, waktu, время, وقت, زمن, 时间, 時間"""
DURATION = "duration, duración, duração, durée, dauer, مدت, durata, durasi, lama, длительность, مدة, 时长"
_MEAN = "avg, average, mean, medio, media, promedio, moyen, moyenne, ortalama, rata, средняя, среднее, 平均"
BESIDE_DURATION = f"{SECONDS}, {MINUTES}, {HOURS}, {TIME}, {DURATION}, {_MEAN}, hh, mm, ss"

WINDOW = """window, windows, time window, delivery window, tw, slot, time slot, opening hours, opening times,
    delivery hours, receiving hours, business hours, operating hours, ventana, ventana horaria, franja,
    franja horaria, horario, janela, horário de funcionamento, créneau, créneau horaire, plage horaire,
    fenêtre, horaires, horaires d'ouverture, heures d'ouverture, zeitfenster, lieferfenster,
    lieferzeitfenster, öffnungszeiten, annahmezeiten, پنجره زمانی, بازه زمانی, ساعت کاری, ساعات کاری,
    finestra, finestra oraria, fascia oraria, orario, orari di apertura, zaman penceresi, saat aralığı,
    zaman aralığı, çalışma saatleri, jendela waktu, jam operasional, окно, временное окно, часы работы,
    время работы, интервал доставки, نافذة, النافذة الزمنية, ساعات العمل, 时间窗, 时间窗口, 营业时间,
    收货时间, 配送时段"""
BESIDE_TIME = f"""{WINDOW}, {TIME}, {SECONDS}, {MINUTES}, {HOURS}, hh, mm, hhmm, at, 1, after, since,
    midnight, arrival, service, dock, hora, heure, uhr, uhrzeit, ora, saati, entrega, recepción, atención,
    recebimento, livraison, lieferung, anlieferung, تحویل, consegna, teslimat, pengiriman, приёмки, التسليم,
    deliver, available, lieferzeit, anlieferzeit, um, доставки, 送达, 配送"""
OPENS = """opens, open, opening time, opening hour, earliest, ready time, not before, apertura, abre,
    abertura, ouverture, ouvre, öffnet, öffnung, öffnungszeit, frühestens, früheste, بازگشایی, زودترین,
    apre, açılış, en erken, buka, открытие, открытия, الفتح, الافتتاح, 开门, 最早"""
CLOSES = """closes, close, closing, latest, due time, deadline, not after, cierre, cierra, hora límite,
    fechamento, fecho, encerramento, fermeture, schließt, schließung, schließzeit, ladenschluss,
    spätestens, späteste, بسته شدن, تعطیلی, دیرترین, chiusura, chiude, kapanış, en geç, tutup, закрытие,
    закрытия, الإغلاق, 关门, 最晚"""
FROM = """from, start, begin, opening, ready, early, open from, desde, inicio, inicial, début, von, ab,
    beginn, از, شروع, dalle, inizio, başlangıç, başlangıcı, mulai, dari, с, начало, начало окна, من, بداية,
    开始, after"""
UNTIL = """to, until, till, end, due, late, open until, open to, hasta, fin, final, até, fim, bis, ende, تا,
    پایان, alle, fine, bitiş, bitişi, selesai, sampai, до, конец, конец окна, окончание, إلى, نهاية, 结束,
    before, by, cut off, due date"""

SERVICE = """service min, service mins, service minutes, service time, service duration, stop time,
    stop duration, stop minutes, time per stop, minutes per stop, min per stop, minutes a stop, time at stop,
    time on site, drop time, visit duration, delivery duration, dwell, unloading, unload, tiempo de servicio,
    tiempo de atención, tiempo de parada, descarga, tempo de serviço, tempo de atendimento, temps de service,
    durée de service, temps d'arrêt, déchargement, servicezeit, servicedauer, entladezeit, abladezeit,
    standzeit, stoppzeit, زمان سرویس, زمان خدمت, تخلیه, tempo di servizio, tempo di sosta, scarico,
    servis süresi, hizmet süresi, boşaltma, waktu layanan, waktu pelayanan, bongkar, время обслуживания,
    разгрузка, разгрузки, وقت الخدمة, مدة الخدمة, التفريغ, 服务时间, 服务时长, 卸货,
    time at customer, time at store, handling time, drop duration, durée de livraison, entladedauer"""
LOADING = """load min, load mins, load minutes, load time, loading, reload, reloading, turnaround,
    tiempo de carga, minutos de carga, cargue, tempo de carga, carregamento, chargement, ladezeit,
    beladezeit, beladung, ladedauer, بارگیری, tempo di carico, yükleme, waktu muat, pemuatan, погрузка,
    погрузки, время загрузки, التحميل, 装货, 装车, 装载时间, dock time, service time"""
SHIFT = "shift, turno, jornada, schicht, شیفت, vardiya, sif, смена, смены, وردية, الوردية, 班次"
SHIFT_LENGTH = """shift hours, shift length, shift duration, shift time, shift limit, max shift, max hours,
    maximum hours, max duration, max time, max route time, route duration, working hours, work hours,
    working time, working day, workday, driver hours, duty hours, hours per day, jornada, horas de trabajo,
    horas de turno, duración del turno, horas de trabalho, duração do turno, heures de travail,
    temps de travail, durée de travail, amplitude, schichtdauer, schichtlänge, arbeitszeit, einsatzzeit,
    ساعت کاری, ساعات کاری, مدت شیفت, طول شیفت, ore di lavoro, durata turno, ore turno, vardiya süresi,
    çalışma süresi, çalışma saati, jam kerja, длительность смены, продолжительность смены, рабочее время,
    часы работы, ساعات العمل, مدة الوردية, 工作时间, 工作时长, 班次时长"""
SPEED = """speed kmh, speed, kmh, kph, mph, velocity, velocidad, velocidade, vitesse, geschwindigkeit,
    durchschnittsgeschwindigkeit, سرعت, velocità, hız, hızı, kecepatan, скорость, السرعة, سرعة, 速度, 车速,
    时速"""
BESIDE_SPEED = f"{_MEAN}, {HOURS}, {SPEED}, km, mi, miles, driving, travel, میانگین, متوسط, км, كم, 公里, sa"
PER_HOUR = """cost per hour, per hour, per hr, per h, an hour, hourly, cost hour, cost hr, cost h, hour cost,
    eur h, eur hr, eur hour, usd h, usd hr, usd hour, gbp h, gbp hr, gbp hour, por hora, costo hora,
    coste hora, custo hora, par heure, coût horaire, taux horaire, pro stunde, je stunde, stundensatz,
    stundenlohn, stundenkosten, هر ساعت, هزینه ساعتی, costo orario, all'ora, saatlik, saat başına, per jam,
    за час, стоимость часа, руб ч, لكل ساعة, تكلفة الساعة, 每小时, 小时成本"""
DRIVING_TIME = f"""{MINUTES}, travel time, drive time, driving time, tiempo de viaje, tempo de viagem,
    temps de trajet, fahrzeit, fahrtzeit, fahrdauer, زمان سفر, tempo di percorrenza, seyahat süresi,
    waktu tempuh, время в пути, زمن الرحلة, 行驶时间"""
