"""Expected refills along a route, without sampling.

With S_j the load through stop j and Q the capacity, the expected number of refills up to that stop is
N(S_j) = sum over l >= 1 of P(S_j > l Q). S_j is a convolution of triangles, which is a product of their
characteristic functions, and its distribution function is the Fourier series with those coefficients.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from depotwise.model.fuzzy import SLACK, Floats, moments

Complexes = NDArray[np.complex128]

_WINDOW_SIGMAS = 8
# The share of a period left empty at each end, where a jump in the density would make the series ring.
_MARGIN = 0.1
# Once a load spreads over this many vehicle loads, the last one is half full on average.
MANY_LOADS = 500
_SAWTOOTH_TERMS = 768


def expected_refills(demands: Floats, capacity: float) -> tuple[Floats, float]:
    """N(S_j) for each stop of a route, and the chance that the route runs out at all."""
    if demands[:, 2].sum() <= capacity * (1 + SLACK):
        return np.zeros(len(demands)), 0.0
    mean, variance, _ = (np.cumsum(moment) for moment in moments(demands))
    reach = _WINDOW_SIGMAS * np.sqrt(variance)
    least = np.maximum(np.cumsum(demands[:, 0]), mean - reach)
    most = np.maximum(np.minimum(np.cumsum(demands[:, 2]), mean + reach), least)
    certain, possible = whole_refills(least, capacity), whole_refills(most, capacity)

    refills, chance = certain.copy(), float(certain[-1] > 0)
    in_doubt = np.flatnonzero(possible > certain)
    while len(in_doubt):
        # One series serves all loads of about the same spread; narrower ones get a finer one.
        widest = float((most - least)[in_doubt].max())
        served = (most - least)[in_doubt] >= widest / 2
        frequencies = _frequencies(widest, _terms_needed(variance[: in_doubt[served][0] + 1]))
        last = in_doubt[served][-1]
        spectra = np.cumprod(_spectra(demands[: last + 1], frequencies), axis=0)
        for stop in in_doubt[served]:
            count = int(min(possible[stop] - certain[stop], MANY_LOADS))
            levels = capacity * (certain[stop] + 1 + np.arange(count))
            above = _survival(spectra[stop], frequencies, least[stop] - mean[stop], levels - mean[stop])
            refills[stop] = certain[stop] + above.sum() if count < MANY_LOADS else mean[stop] / capacity - 0.5
            if stop == len(demands) - 1 and certain[stop] == 0:
                chance = float(above[0])
        in_doubt = in_doubt[~served]
    return np.maximum.accumulate(refills), chance


def _terms_needed(running_variance: Floats) -> int:
    """A sum of many like triangles is smooth and needs few terms; one triangle has corners."""
    like_triangles = running_variance[-1] / (running_variance[1:] - running_variance[:-1]).max(
        initial=running_variance[0]
    )
    return 40 if like_triangles >= 2.5 else 160 if like_triangles >= 1.2 else 768


def _frequencies(spread: float, terms: int) -> Floats:
    return 2 * math.pi * (1 - 2 * _MARGIN) / spread * np.arange(1, terms + 1, dtype=np.float64)


def _spectra(demands: Floats, frequencies: Floats) -> Complexes:
    """The characteristic function of each demand about its mean: two ramps that meet at the likely value."""
    low, likely, high = demands.T[:, :, None]
    rise, fall = likely - low, high - likely
    rising_share = rise / np.where(high > low, high - low, 1.0)
    ramps = rising_share * _ramp(-rise * frequencies) + (1 - rising_share) * _ramp(fall * frequencies)
    return np.exp(1j * frequencies * (rise - fall) / 3) * ramps


def _ramp(angle: Floats) -> Complexes:
    """The characteristic function of the density 2(1 - x) on [0, 1]."""
    tiny = np.abs(angle) < 1e-2
    safe = np.where(tiny, 1.0, angle)
    values = (1 + 1j * safe - np.exp(1j * safe)) * (2 / safe**2)
    if tiny.any():
        small = angle[tiny]
        values[tiny] = 1 - small * small / 12 + 1j * small * (1 / 3 - small * small / 60)
    return values


def _survival(spectrum: Complexes, frequencies: Floats, least: float, levels: Floats) -> Floats:
    """P(S > level) for a load from `least` upward, whose spread the frequencies were made for."""
    start = least - _MARGIN * 2 * math.pi / frequencies[0]
    waves = np.exp(-1j * frequencies * start) - np.exp(-1j * frequencies * levels[:, None])
    series = 2 * ((spectrum * waves).imag / frequencies).sum(axis=1)
    below = (levels - start + series) * frequencies[0] / (2 * math.pi)
    return np.clip(1 - below, 0.0, 1.0)


def subset_refills(demands: Floats, capacities: Sequence[float]) -> Floats:
    """N(S) for each capacity and each subset of a few retailers, indexed by the subset's bits.

    The refills of a load x are x / Q - 1/2 plus a sawtooth, whose Fourier series needs the load's
    characteristic function only at multiples of 2 pi / Q. That is a product over two halves of the retailers.
    """
    members = (np.arange(2 ** len(demands))[:, None] >> np.arange(len(demands))) & 1
    means, terms = moments(demands)[0], np.arange(1.0, _SAWTOOTH_TERMS + 1, dtype=np.float64)
    low, high, mean = members @ demands[:, 0], members @ demands[:, 2], members @ means
    table = np.zeros((len(capacities), len(members)))
    for row, capacity in zip(table, capacities, strict=True):
        if high[-1] > capacity:
            frequencies = 2 * math.pi / capacity * terms
            spectra = _spectra(demands, frequencies) * np.exp(1j * frequencies * means[:, None])
            first, second = map(_of_all_subsets, np.array_split(spectra, 2))
            sawtooth = (second / (math.pi * terms) @ first.T).imag.ravel()
            row[:] = np.clip(
                mean / capacity - 0.5 + sawtooth, *(whole_refills(x, capacity) for x in (low, high))
            )
    return table


def _of_all_subsets(spectra: Complexes) -> Complexes:
    products = np.ones((1, spectra.shape[1]), complex)
    for spectrum in spectra:
        products = np.concatenate([products, products * spectrum])
    return products


def whole_refills(loads: Floats, capacity: float) -> Floats:
    """Arriving exactly empty is no failure."""
    return np.maximum(np.ceil(loads / (capacity * (1 + SLACK))) - 1, 0)
