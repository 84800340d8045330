"""Chapter I: the classical columns, the dust, and the tables that she quotes."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.polynomial import legendre
from numpy.typing import ArrayLike
from scipy.special import expn

from ebmlib import units
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected
from ebmlib.audit.checks.rakipova.common import FLUX, HALF_YEAR_SUM, HALVES, both_ways, tables
from ebmlib.audit.rules import Cells, Spread
from ebmlib.papers import rakipova
from ebmlib.papers.rakipova import Parameters, columns, dust
from ebmlib.papers.rakipova.replay import Tables

ALBEDOS = (0.35, 0.43)  # the least and greatest estimates that she quotes
PATHS = (10.0, 40.0)  # kg m⁻²
EMDEN_SUNLIGHT = np.array([0.363, 0.315, 0.182]) * FLUX
GRAIN = 1e-8  # m
PER_CM3 = 1e6


def _spread(value: ArrayLike, others: list[ArrayLike]) -> Spread:
    every = np.array([value, *others])
    return Spread(value, every.min(axis=0), every.max(axis=0))


def _over_albedo(result: Callable[[Parameters], ArrayLike]) -> Check:
    return lambda p: _spread(result(p), [result(replace(p, albedo=a)) for a in ALBEDOS])


def _ends(bands: tuple[tuple[float, float], ...]) -> Check:
    def ends(p: Parameters, path: float = 20.0) -> Array:
        column = columns.radiative_equilibrium(bands, path, p)
        return np.array([column.ground, column.temperature[0]])

    def check(p: Parameters) -> Spread:
        usual = ends(p)
        # A column in equilibrium is linear in its sunlight.
        others = [usual * ((1 - a) / (1 - p.albedo)) ** 0.25 for a in ALBEDOS]
        return _spread(usual, [*others, *(ends(p, path) for path in PATHS)])

    return check


def mugge(p: Parameters) -> tuple[float, float]:
    ours = columns.top_temperature(EMDEN_SUNLIGHT, p)
    sigma = p.stefan_boltzmann * np.mean((ours / [223, 216, 188]) ** 4)
    return columns.mugge(EMDEN_SUNLIGHT[0], replace(p, stefan_boltzmann=sigma))


def goody_sums(_: Parameters, t: Tables) -> Cells:
    return Cells(10 * t[1].ozone + t[1].carbon_dioxide + t[1].water, t[1].total)


def stratosphere_twice(_: Parameters, t: Tables) -> Cells:
    repeated = t[34].xs("observed", level="kind").query("height >= 10").loc[:, 10:70]
    return Cells(t[2].query("height in (10, 16)"), repeated)


def _pressure_differences(table: pd.DataFrame) -> Cells:
    ours = [
        table.centre_end - table.centre_start,
        table.edge_end - table.edge_start,
        table.edge_start - table.centre_start,
        table.edge_end - table.centre_end,
    ]
    return Cells(np.transpose(ours), table.loc[:, "centre_change":])


def _lift(p: Parameters) -> float:
    """Her L, in K: the heat of 1 km of ascent with 1 K of warming, over R."""
    heat = dust.count_for_ascent(1, GRAIN, p, warming=1e-3) * dust.grain_heating(GRAIN, p)
    return float(heat * 1e3 / p.gas_constant)


def dust_at_base(p: Parameters) -> Array:
    mean = dust.count_for_ascent(1e-3, GRAIN, p, warming=1e-3)
    return mean * 0.1 / -np.expm1(-0.1) / PER_CM3  # the dust thins by e in 10 km


def _dust_density() -> float:
    return 1e3 * 3 * 4 / 3 * np.pi * (100 * GRAIN) ** 3


def kibel_depth(_: Parameters) -> float:
    height = np.linspace(0, 80e5, 8001)  # cm
    temperature = np.interp(height, [0, 11e5], [280, 220])
    return float(np.trapezoid(7.25 * 6.2e-6 * 280 / temperature * 10 ** (-height / 8e5), height))


def _kibel_formula(column: columns.Kibel) -> Array:
    factor = (column.ratio**2 - 1) / (column.ratio**2 - column.solar_ratio**2) * column.sunlight / 2
    return np.append(factor / FLUX, column.coefficients / factor)


def kibel_profile(p: Parameters) -> Cells:
    height = tables()["kibel"].index * 1e3
    ours = columns.Kibel().temperature(height, p) - units.ZERO_CELSIUS
    return Cells(ours, tables()["kibel"].calculated)


def grey_fluxes(p: Parameters) -> Array:
    t = tables()
    sounding = t[34].xs("observed", level="kind")[40].groupby("height").mean()
    density = t[9].xs("density", level="quantity")[40].mean() / 1e3
    return (
        np.array(columns.grey_fluxes(sounding.index * 1e3, sounding, density, p))
        * 2
        / HALF_YEAR_SUM
    )


def diffuse_shares(_: Parameters) -> Array:
    """(116), applied to each term of her transmission for a parallel beam, over E₅ in (130)."""
    node, weight = legendre.leggauss(64)
    cosine = (node + 1) / 2
    ratios = []
    for share, q in ((0.471, 0.54), (0.529, 6.94)):
        diffuse = share * (weight * cosine) @ np.exp(-q * np.sqrt(0.1 / cosine))
        ratios.append(diffuse / expn(5, q * np.sqrt(0.1)))
    return np.array(ratios)


def surface_budget(_: Parameters) -> Cells:
    table = tables()[5]
    return Cells(-table[["LF", "P", "U"]].sum(axis=1), table.R)


CHECKS: dict[str, Check] = {
    "bare-earth": _over_albedo(lambda p: (columns.mean_sunlight(p) / p.stefan_boltzmann) ** 0.25),
    "emden-top": _over_albedo(
        lambda p: columns.top_temperature(columns.mean_sunlight(p), p) - units.ZERO_CELSIUS
    ),
    "emden-ratio": lambda _: columns.SOLAR_ABSORPTION / columns.GREY[0][1],
    "emden-latitudes": lambda p: columns.top_temperature(EMDEN_SUNLIGHT, p),
    "mugge": mugge,
    "window": _ends(columns.WINDOW),
    "two-bands": _ends(columns.TWO_BANDS),
    "table-1": both_ways(goody_sums),
    "table-2": both_ways(stratosphere_twice),
    "plass-strong": lambda _: [np.sum([310, 60, 780]), np.sum([800, 190, 60, 100])],
    "dust-count": lambda p: dust.count_for_ascent(9.2e-2 * 0.01, 1e-6, p) / PER_CM3,
    "dust-lift": _lift,
    "dust-base": dust_at_base,
    "dust-pressure-30km": lambda p: 10 * np.exp(-_lift(p) / 233),
    "dust-pressure-75km": lambda p: 6.4e-2 * np.exp(-_lift(p) / 275),
    "dust-cloud": lambda p: dust.cloud_updraught(1e4 * PER_CM3, GRAIN, 1.5e-2, p) / 500**2 / 100,
    "dust-density": lambda _: _dust_density(),
    "dust-mass": lambda _: _dust_density() * 3.7e25 / 1e6,
    "meteoric-mass": lambda _: 6 * 3e9 * units.YEAR / units.DAY,
    "dust-warming": lambda p: dust.daytime_warming(
        np.array([1e4, 1e2]) * PER_CM3, GRAIN, [230, 275], [1000, 6.4], p
    ),
    "table-3": lambda _: _pressure_differences(tables()[3]),
    "table-4": both_ways(lambda _, t: _pressure_differences(t[4])),
    "kibel-depth": kibel_depth,
    "kibel-formula": lambda _: Corrected(
        _kibel_formula(columns.Kibel(solar_ratio=1)), _kibel_formula(columns.Kibel())
    ),
    "kibel-profile": kibel_profile,
    "kibel-omaha": lambda _: (tables()["kibel"].calculated - tables()["kibel"].observed).abs(),
    "surface-emission": lambda p: 0.9 * p.stefan_boltzmann * 286**4 / FLUX,
    "mean-outgoing": lambda p: columns.mean_sunlight(replace(p, albedo=0.35)) / FLUX,
    "grey-fluxes": grey_fluxes,
    "shekhter": diffuse_shares,
    "kastrov": lambda p: 1 - rakipova.solar_transmission(10, "kastrov", p),
    "table-5": surface_budget,
    "albedo": lambda p: 100 - 400 * np.mean([h.sunlight[0] for h in HALVES]) / p.solar_constant,
}
