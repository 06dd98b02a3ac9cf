"""The figures in Zare Mehrjerdi and Nadizadeh (2016), for printing beside ours. No solver sees them."""

from depotwise.model.plan import Cost


def _cost(planned: float, failures: float, depots: float, vehicles: float) -> Cost:
    return Cost(depots, vehicles, planned, failures)


# Cr* from 0.1 to 1, by the number of retailers: Tables 2 and 3.
SWEEPS = {
    30: [
        _cost(630.1, 234.0, 150, 30),
        _cost(656.0, 212.6, 150, 30),
        _cost(696.5, 187.7, 150, 40),
        _cost(706.5, 159.2, 200, 40),
        _cost(771.9, 109.1, 200, 50),
        _cost(759.0, 64.9, 150, 50),
        _cost(823.4, 14.9, 150, 60),
        _cost(884.3, 3.0, 150, 70),
        _cost(898.4, 0.0, 150, 80),
        _cost(918.3, 0.0, 150, 80),
    ],
    100: [
        _cost(944.1, 355.4, 50, 50),
        _cost(958.9, 344.0, 50, 50),
        _cost(1000.5, 337.8, 50, 60),
        _cost(1015.9, 326.6, 50, 60),
        _cost(1100.2, 244.0, 50, 70),
        _cost(1160.0, 65.9, 50, 80),
        _cost(1219.3, 15.5, 50, 90),
        _cost(1252.1, 0.4, 50, 100),
        _cost(1319.9, 0.0, 50, 110),
        _cost(1397.5, 0.0, 50, 110),
    ],
}

# Table 7.
ARDAKAN = {
    "Published: current status": _cost(16926.1, 4403.3, 84000, 2500),
    "Published: the paper's method": _cost(13429.1, 2860.9, 84000, 2500),
}
