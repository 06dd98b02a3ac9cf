"""Header words that several columns share.

They are in English, Spanish, Portuguese, French, German and Persian, and then in Italian, Turkish,
Indonesian, Russian, Arabic and Chinese.
"""

RETAILER = """retailer, retailers, customer, customers, cust, client, clients, store, stores, shop,
    shops, outlet, outlets, account, cliente, clientes, tienda, tiendas, minorista, minoristas, loja,
    lojas, varejista, varejistas, magasin, magasins, détaillant, détaillants, kunde, kunden, filiale,
    filialen, händler, مشتری, مشتریان, فروشگاه, فروشگاه ها, خرده فروش, خرده فروشی, خرده فروشان, مغازه,
    clienti, negozio, negozi, punto vendita, müşteri, müşteriler, mağaza, mağazalar, bayi, pelanggan, toko,
    gerai, клиент, клиента, клиенты, магазин, магазина, магазины, عميل, العميل, العملاء, متجر, المتجر,
    المتاجر, 客户, 客戶, 门店, 門店, 店铺, 商店, 网点"""
DEPOT = """depot, depots, dc, dcs, site, sites, warehouse, warehouses, hub, hubs, facility, facilities,
    distribution centre, distribution center, distribution centres, distribution centers, depósito,
    depósitos, almacén, almacenes, bodega, bodegas, cd, cedi, armazém, armazéns, entrepôt, entrepôts,
    lager, standort, standorte, انبار, انبارها, دپو, مرکز توزیع, مراکز توزیع, depositi, magazzino,
    magazzini, depo, depolar, gudang, склад, склада, склады, مستودع, المستودع, المستودعات, مخزن, المخزن,
    仓库, 倉庫, 配送中心"""
VEHICLE = """vehicle, vehicles, truck, trucks, van, lorry, fleet, vehículo, vehículos, camión,
    camiones, flota, veículo, veículos, caminhão, frota, véhicule, véhicules, flotte, fahrzeug,
    fahrzeuge, lkw, fuhrpark, خودرو, خودروها, وسیله نقلیه, کامیون, ناوگان, veicolo, veicoli, flotta,
    araç, araçlar, kamyon, kendaraan, truk, armada, автомобиль, автомобиля, машина, машины, автопарк,
    مركبة, المركبة, المركبات, شاحنة, الشاحنة, 车辆, 車輛, 货车"""
ROUTE = "route, routes, tour, tours, trip, ruta, rutas, rota, rotas, tournée, tournées, touren, مسیر, مسیرها"

ID = """id, identifier, code, no, nr, num, number, ref, key, n, código, cod, número, identificador,
    identifiant, nummer, kundennummer, kundennr, kennung, شناسه, کد, شماره, codice, kod, kodu, kode, nomor,
    код, номер, رقم, رمز, الرقم, الرمز, 编号, 編號, 编码, 代码, 序号"""
DESTINATION = "destination, destino, destinatario, destinazione, consignee, ship to, recipient, tujuan"
NAME = """name, label, nombre, nome, nom, kundenname, bezeichnung, razón social, نام, اسم, ragione sociale,
    adı, isim, unvan, nama, название, наименование, имя, الاسم, 名称, 名稱, 店名"""
POINT = """coordinates, coordinate, coordination, coords, coord, location, position, point, geometry,
    geom, wkt, gps, coordenadas, ubicación, localização, coordonnées, koordinaten, مختصات, موقعیت,
    koordinat, koordinatlar, konum, координаты, الإحداثيات, إحداثيات, 坐标, 座標"""
PAIR = """lat lon, lat lng, lat long, latitude longitude, lon lat, lng lat, long lat,
    longitude latitude, latitud longitud, x y, y x"""
BESIDE_PLACE = f"{POINT}, geo, geographic, geografische, km, m"
DEMAND = """demand, demands, demanda, demande, procura, bedarf, nachfrage, tagesbedarf, besoin, تقاضا, تقاضای,
    domanda, fabbisogno, talep, talebi, permintaan, kebutuhan, спрос, потребность, الطلب, 需求, 需求量"""
AMOUNT = """quantity, qty, volume, weight, load, amount, order, orders, sales, kg, kilos, tonnes,
    tons, pallets, units, cases, boxes, cantidad, peso, volumen, pedido, ventas, quantidade, quantité,
    poids, commande, menge, gewicht, liefermenge, bestellmenge, مقدار, وزن, سفارش, میزان"""
# What goods are measured or counted in.
MEASURES = """weight, kg, tonnes, tons, pallet, pallets, boxes, cases, cartons, crates, parcels, packages,
    pieces, units, items, peso, palets, paletes, cajas, caixas, bultos, qtd, qtde, poids, palettes, colis,
    gewicht, paletten, kisten, pakete, quantità, colli, bancali, pezzi, miktar, miktarı, ağırlık, ağırlığı,
    adet, koli, palet, jumlah, berat, kuantitas, muatan, количество, кол во, вес, масса, объём, паллет,
    паллеты, коробок, кг, كمية, الكمية, وزن, الوزن, 数量, 數量, 重量, 货量, 件数, 箱数, 托盘数, 订货量,
    配送量, 送货量"""
MAX = """max, maximum, máximo, máxima, maximal, maximale, maximaler, حداکثر, بیشینه, massimo, massima,
    maksimum, maks, maksimal, макс, максимум, максимальный, الأقصى, أقصى, 最大, 最高"""
COST = """cost, costs, costo, coste, custo, coût, kosten, هزینه, maliyet, maliyeti, biaya, стоимость, затраты,
    تكلفة, التكلفة, 成本, 费用"""
FIXED = """fixed cost, fixed costs, fixed, costo fijo, coste fijo, custo fixo, coût fixe, fixkosten,
    feste kosten, هزینه ثابت, costo fisso, costi fissi, sabit maliyet, biaya tetap, постоянные затраты,
    фиксированная стоимость, التكلفة الثابتة, تكلفة ثابتة, 固定成本, 固定费用"""
CAPACITY = """capacity, cap, capac, capacidad, capacidade, capacité, kapazität, ظرفیت, capacità, kapasite,
    kapasitesi, kapasitas, вместимость, ёмкость, سعة, السعة, 容量"""
CURRENT = (
    "current, is current, today, existing, in use, actual, atual, actuel, aktuell, bestehend, فعلی, کنونی"
)
VOLUME = """volume, vol, cube, cubic, m3, cbm, ft3, cuft, ldm, volumen, cubicaje, cubagem, cubage,
    ladevolumen, laderaum, lademeter, حجم, hacim, hacmi, kubikasi, объём, м3, الحجم, 体积, 體積, 容积,
    立方米"""
