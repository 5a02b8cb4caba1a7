"""Simulated books in the form that the smooth kernels take."""

import numpy as np

from ratehouse_udfs.smooth.observations import Frequencies
from ratehouse_udfs.smooth.tariff import Plan
from ratehouse_udfs.smooth.terms import Axis


def axis(name, codes, is_number=False, **rules):
    size = codes.max() + 1
    return Axis(name, np.arange(size).astype(str), codes, size * is_number, **rules)


def counted(random, rates, exposure=1.0):
    cells, exposure = np.arange(len(rates)), np.broadcast_to(exposure, len(rates))
    return Frequencies(cells, cells % 5, exposure, random.poisson(rates * exposure).astype(float))


def tables(tariff):
    return {":".join(term.names): table for term, table in tariff.tables.items()}


def weak_book(seed, pair):
    random = np.random.default_rng(seed)
    age, use, zone, noise = (random.integers(size, size=8000) for size in (20, 3, 6, 5))
    rates = 0.25 * np.exp(-0.04 * age + 0.2 * use + 0.1 * zone + pair * (age < 6) * (use == 1))
    data = counted(random, rates)
    return Plan([axis("age", age, True), axis("use", use), axis("zone", zone), axis("noise", noise)], data.volume), data
