"""Header words that several columns share, in English, Spanish, Portuguese, French, German and Persian."""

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

ID = """id, identifier, code, no, nr, num, number, ref, key, n, código, cod, número, identificador,
    identifiant, nummer, kundennummer, kundennr, kennung, شناسه, کد, شماره"""
NAME = "name, label, nombre, nome, nom, kundenname, bezeichnung, razón social, نام, اسم"
POINT = """coordinates, coordinate, coordination, coords, coord, location, position, point, geometry,
    geom, wkt, gps, coordenadas, ubicación, localização, coordonnées, koordinaten, مختصات, موقعیت"""
PAIR = """lat lon, lat lng, lat long, latitude longitude, lon lat, lng lat, long lat,
    longitude latitude, latitud longitud, x y, y x"""
BESIDE_PLACE = f"{POINT}, geo, geographic, geografische, km, m"
DEMAND = "demand, demands, demanda, demande, procura, bedarf, nachfrage, tagesbedarf, besoin, تقاضا, تقاضای"
AMOUNT = """quantity, qty, volume, weight, load, amount, order, orders, sales, kg, kilos, tonnes,
    tons, pallets, units, cases, boxes, cantidad, peso, volumen, pedido, ventas, quantidade, quantité,
    poids, commande, menge, gewicht, liefermenge, bestellmenge, مقدار, وزن, سفارش, میزان"""
MAX = "max, maximum, máximo, máxima, maximal, maximale, maximaler, حداکثر, بیشینه"
COST = "cost, costs, costo, coste, custo, coût, kosten, هزینه"
FIXED = """fixed cost, fixed costs, fixed, costo fijo, coste fijo, custo fixo, coût fixe, fixkosten,
    feste kosten, هزینه ثابت"""
CAPACITY = "capacity, cap, capacidad, capacidade, capacité, kapazität, ظرفیت"
CURRENT = (
    "current, is current, today, existing, in use, actual, atual, actuel, aktuell, bestehend, فعلی, کنونی"
)
