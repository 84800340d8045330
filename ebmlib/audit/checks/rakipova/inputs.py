"""Chapter II: the inputs of the zonal theory, Tables 6 to 22."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ebmlib import insolation, seasons, sphere, units
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected
from ebmlib.audit.checks.rakipova.common import (
    CONDUCTIVITY,
    FLUX,
    HALF_YEAR_SUM,
    HALVES,
    LATITUDE,
    both_ways,
    joined,
    stacked,
    tables,
)
from ebmlib.audit.rules import Cells
from ebmlib.papers import rakipova
from ebmlib.papers.rakipova import HalfYear, Parameters, Theory
from ebmlib.papers.rakipova.parameters import DEGREES, LEVELS
from ebmlib.papers.rakipova.replay import Tables


def _harmonics(row: pd.Series, degrees: ArrayLike = DEGREES) -> Array:
    """Of a row by latitude, joined by straight lines and held from its last value to the pole."""
    series = sphere.legendre_coefficients(lambda lat: np.interp(abs(lat), row.index, row), 6)
    return series[np.asarray(degrees)]


def half_year_sunlight(p: Parameters) -> Cells:
    orbit = insolation.Orbit(eccentricity=0)
    day = orbit.equinox_day + (np.arange(360) + 0.5) * seasons.YEAR_DAYS / 360
    daily = insolation.daily_mean(LATITUDE, day, orbit=orbit, solar_constant=p.solar_constant)
    return Cells(daily.reshape(-1, 2, 180).mean(axis=2).T / FLUX, tables()[6])


def _absorbed() -> pd.DataFrame:
    sunlight, albedo = tables()[6], tables()[7]
    return sunlight * (
        1 - stacked(lambda h: np.interp(LATITUDE, albedo.columns, albedo.loc[h.name])) / 100
    )


def _solar_harmonics(season: str) -> Array:
    row = tables()[8].loc[season].combine_first(_absorbed().loc[season]).sort_index()
    return _harmonics(row, [0, 2, 4, 6])


def vapour_density(_: Parameters) -> Cells:
    t = tables()
    pressure, density = (t[9].xs(name, level="quantity") for name in ("pressure", "density"))
    kelvin = stacked(lambda h: np.interp(pressure.columns, t[10].columns, t[10].loc[h.name]))
    return Cells(1.06 * pressure * units.ZERO_CELSIUS / kelvin, density)


def humidity_slope(_: Parameters) -> float:
    table = tables()[11]
    rise = (table.columns.to_numpy(float) - 0.01) * 1e5
    fall = np.log10(table.to_numpy()[:, :1] / table.to_numpy())
    return (fall @ rise).mean() / (rise @ rise)


def _by_path(number: int, p: Parameters, fraction: Callable[[Array], Array]) -> Array:
    """The vapour path of each cell of Table 12 or 15."""
    x = tables()[number].loc["summer"].index.to_numpy()
    return stacked(lambda h: np.outer(fraction(x), h.vapour_density) / p.vapour_decay)


def solar_transmission(p: Parameters) -> Corrected:
    paths = _by_path(12, p, lambda x: x), _by_path(12, p, lambda x: 1 - x[::-1])
    as_labelled, reversed_labels = (
        Cells(rakipova.solar_transmission(path, parameters=p), tables()[12]) for path in paths
    )
    return Corrected(as_labelled, reversed_labels)


def _mean_sunlight(half: HalfYear, p: Parameters) -> Array:
    return Theory(half, p, vapour="mean").sunlight(LEVELS).T / FLUX


def sunlight_by_level(p: Parameters) -> Corrected:
    def positive_s4(half: HalfYear) -> HalfYear:
        return replace(half, sunlight=(*half.sunlight[:2], abs(half.sunlight[2])))

    table = tables()[14][["S0", "S2", "S4"]]
    return Corrected(
        Cells(stacked(lambda h: _mean_sunlight(positive_s4(h), p)), table),
        Cells(stacked(lambda h: _mean_sunlight(h, p)), table),
    )


def solar_correction(p: Parameters, t: Tables) -> Cells:
    ours = stacked(lambda h: Theory(h, p).sunlight(LEVELS).T / FLUX - _mean_sunlight(h, p))
    return Cells(ours, t[14][["xi0", "xi2", "xi4"]])


def condensation(p: Parameters) -> Cells:
    ours = stacked(lambda h: Theory(h, p).condensation(LEVELS[4:])[:1].T / FLUX * 100)
    return Cells(ours, tables()[19][[0]])


def evaporation(_: Parameters) -> Cells:
    table = tables()[20]
    ours = stacked(lambda h: rakipova.by_latitude(h.evaporation, table.columns.to_numpy(float)))
    return Cells(ours / HALF_YEAR_SUM, table)


def conductance(p: Parameters) -> Corrected:
    table = tables()[21]
    ours = joined(lambda h: Theory(h, p).conductance(LEVELS))
    cooling = table["T"] / table["T"].groupby("season").transform("first")
    return Corrected(Cells(ours / cooling**3, table.N), Cells(ours, table.N))


def fitted_conductivity(p: Parameters) -> Array:
    """λ″ from the slope of her fit, over the stated λ″, in each 500 m from 0.5 to 10 km."""
    x = np.exp(-p.vapour_decay * np.arange(500, 10001, 500))
    deep = replace(p, mixing_depth=max(p.mixing_depth, 10e3))
    fit = stacked(lambda h: np.diff(Theory(h, p, mixing="fit").mixing_integral(x)))
    return (fit / stacked(lambda h: np.diff(Theory(h, deep).mixing_integral(x)))).ravel()


CHECKS: dict[str, Check] = {
    "table-6": half_year_sunlight,
    "table-8": lambda _: Cells(_absorbed().loc[:, :70], tables()[8]),
    "summer-sunlight": lambda _: _solar_harmonics("summer"),
    "winter-sunlight": lambda _: _solar_harmonics("winter"),
    "table-9": vapour_density,
    "vapour-harmonics": lambda _: joined(
        lambda h: _harmonics(tables()[9].loc[h.name, "density"], [0, 2])
    ),
    "humidity-slope": humidity_slope,
    "vapour-decay": lambda p: p.gravity / (p.gas_constant * 245) / 100 + 0.32e-5,
    "table-12": solar_transmission,
    "table-14": sunlight_by_level,
    "table-14-vapour": both_ways(solar_correction),
    "table-15": lambda p: Cells(
        rakipova.longwave_transmission(_by_path(15, p, lambda x: 1 - x), "shekhter"), tables()[15]
    ),
    "vapour-path": lambda p: np.array([15.2, 11.4]) * 1e-4 / p.vapour_decay,
    "table-17": lambda _: Cells(
        stacked(lambda h: rakipova.longwave_transmission(h.vapour_path * (1 - LEVELS))),
        tables()[17],
    ),
    "precipitation": lambda _: (
        joined(lambda h: _harmonics(tables()[18].loc[h.name], [0])) * 1e4 / (units.YEAR / 120)
    ),
    "table-19": condensation,
    "table-20": evaporation,
    "eta": lambda p: [Theory(h, p)._eta * CONDUCTIVITY * 1e3 for h in HALVES],
    "table-21": conductance,
    "table-22": lambda p: Cells(
        stacked(lambda h: Theory(h, p).conductivity(LEVELS[[1, 5, 7]])) / CONDUCTIVITY / 1e3,
        tables()[22],
    ),
    "horizontal-conductivity": lambda p: (
        p.specific_heat * np.array([4.47e6, 5.16e6]) / CONDUCTIVITY / 1e8
    ),
    "mixing-fit": fitted_conductivity,
}
