"""Chapters I, III and IV: the observed circulation, the old estimates, and cells against eddies."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike
from scipy.integrate import quad

from ebmlib import seasons, units
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, load
from ebmlib.audit.checks.lorenz.balance import (
    ENERGY_UNIT,
    WINTER,
    observed_energy,
    observed_momentum,
)
from ebmlib.audit.rules import Spread
from ebmlib.papers import lorenz
from ebmlib.papers.lorenz import Parameters
from ebmlib.papers.lorenz.averages import cosine, northward_slope, zonal

COLD_HALF, WARM_HALF = (10, 11, 12, 1, 2, 3), (4, 5, 6, 7, 8, 9)
DEPTH = 8e3  # m, assumed for the estimates that need a depth of air
MOLECULAR_VISCOSITY = 1.5e-5  # m² s⁻¹
CGS_EXCHANGE = 0.1  # 1 g cm⁻¹ s⁻¹, in kg m⁻¹ s⁻¹


def climate(months: Iterable[int] = range(1, 13)) -> xr.Dataset:
    return seasons.mean(load("atmosphere"), list(months))


def coriolis(p: Parameters, latitude: float) -> float:
    return 2 * p.rotation_rate * np.sin(np.radians(latitude))


@lru_cache(maxsize=2)
def shares(p: Parameters) -> xr.Dataset:
    """The cells' annual transports, and the eddies' as what is left of the requirements."""
    air = load("atmosphere")
    dry_energy = p.specific_heat * air.temperature + p.gravity * air.geopotential_height
    relative = air.eastward_wind * p.earth_radius * cosine(air.eastward_wind)
    heat, momentum = (
        seasons.mean(lorenz.cell_transport(x, air.northward_wind, p))
        for x in (dry_energy, relative)
    )
    terms = {"cell_heat": heat, "eddy_heat": observed_energy(p).dry.at(air.latitude) - heat}
    terms["cell_momentum"] = momentum
    terms["eddy_momentum"] = observed_momentum(p).at(air.latitude) - momentum
    return xr.Dataset(terms)


def eddy_momentum_by_level(p: Parameters) -> xr.DataArray:
    """The residual, spread in height as he describes Fig. 41."""
    pressure = load("atmosphere").pressure
    shape = pressure.copy(data=np.exp(-(((pressure - 200e2) / 150e2) ** 2) / 2))
    return shares(p).eddy_momentum * shape / shape.integrate("pressure")


def deflection(p: Parameters) -> float:
    """The wind gained in a short step poleward, keeping angular momentum or keeping speed."""
    start, end = lorenz.omega_momentum([30, 30.01], p)
    arms = p.earth_radius * np.cos(np.radians([30, 30.01]))
    return (start - end) / arms[1] / (start / arms[0] - end / arms[1])


def _spin_up(p: Parameters, viscosity: float) -> float:
    return DEPTH / np.sqrt(viscosity * coriolis(p, 45) / 2)


def _jet(months: Iterable[int]) -> float:
    return float(
        climate(months).eastward_wind.sel(latitude=slice(0, 90), pressure=slice(1e4, None)).max()
    )


def subgeostrophic(p: Parameters) -> float:
    level = climate(WINTER).sel(pressure=200e2)
    slope = northward_slope(level.geopotential_height, p).sel(latitude=30)
    return float(-p.gravity * slope / coriolis(p, 30) - level.eastward_wind.sel(latitude=30))


def southern_maxima(_: Parameters) -> list[int]:
    section = {"pressure": 200e2, "latitude": slice(-75, -10)}
    winds = (climate(m).eastward_wind.sel(section) for m in (WARM_HALF, [7]))
    return [int((np.diff(np.sign(np.diff(wind))) < 0).sum()) for wind in winds]


def _cells(p: Parameters, months: Iterable[int] = range(1, 13)) -> xr.DataArray:
    return lorenz.stream_function(climate(months).northward_wind, p)


def ferrel_over_hadley(p: Parameters) -> float:
    psi = _cells(p, WINTER)
    return float(-psi.sel(latitude=slice(30, 65)).min() / psi.sel(latitude=slice(0, 30)).max())


def cell_boundary(p: Parameters) -> float:
    psi = _cells(p).sel(pressure=700e2, latitude=slice(-6, 12))
    return float(np.interp(0, psi, psi.latitude))


def uniform_momentum(p: Parameters) -> Array:
    """p(30°)/p(60°) at 250 K, in geostrophic and in gradient balance.

    The angular momentum is the mean of that of air at rest.
    """
    momentum = 2 / 3 * p.rotation_rate * p.earth_radius**2

    def push(phi: float, curvature: bool) -> float:
        arm = p.earth_radius * np.cos(phi)
        wind = momentum / arm - p.rotation_rate * arm
        return np.tan(phi) * wind * (2 * p.rotation_rate * arm + curvature * wind)

    work = [quad(push, np.pi / 6, np.pi / 3, args=(curvature,))[0] for curvature in (False, True)]
    return np.exp(np.array(work) / (p.gas_constant * 250))


def viscous_drift(p: Parameters) -> Spread:
    """The current whose Coriolis force balances the stress beneath it, in cm s⁻¹."""

    def drift(shear: float = 3e-3, depth: float = 300e2) -> Array:
        stress = np.array([10, 100]) * CGS_EXCHANGE * shear
        return 100 * stress * p.gravity / (coriolis(p, 45) * depth)

    ends = [drift(shear=1e-3), drift(shear=4e-3), drift(depth=200e2), drift(depth=500e2)]
    return Spread(drift(), np.min(ends, axis=0), np.max(ends, axis=0))


def defant(p: Parameters) -> Spread:
    """For the density of air at sea level, and down to that at 500 mb and 250 K."""
    per_density = np.radians(15) * p.earth_radius * 3 / CGS_EXCHANGE
    at_sea_level = p.air_density * per_density
    return Spread(at_sea_level, 500e2 / (p.gas_constant * 250) * per_density, at_sea_level)


def defant_fit(p: Parameters) -> float:
    temperature = seasons.mean(load("surface-air-temperature").temperature).sel(
        latitude=slice(30, 90)
    )
    wall = 2 * np.pi * p.earth_radius * cosine(temperature) * DEPTH
    per_unit = -p.specific_heat * wall * northward_slope(temperature, p)
    needed = observed_energy(p).total.at(temperature.latitude)
    return float((per_unit * needed).sum() / (per_unit**2).sum()) / CGS_EXCHANGE


def jeffreys(p: Parameters) -> float:
    """A uniform stress poleward of 45°, over what its Ekman drift carries across that circle."""
    wind = float(climate().eastward_wind.sel(latitude=45, pressure=slice(900e2, None)).mean())
    torque = p.earth_radius * quad(lambda phi: np.cos(phi) ** 2, np.pi / 4, np.pi / 2)[0]
    return torque / (wind * np.cos(np.pi / 4) ** 2 / coriolis(p, 45))


def douglas(p: Parameters) -> float:
    arm = p.earth_radius * np.cos(np.pi / 6)
    return 1e8 * CGS_EXCHANGE * coriolis(p, 30) * arm * 2 * np.pi * arm * DEPTH / 20e18


def decompositions(_: Parameters) -> Array:
    """(92), (93) and (94) less the whole, on a synthetic series made from the real instant."""
    instant = load("one-instant").sel(pressure=[250e2, 850e2])
    series = xr.concat([instant.roll(longitude=3 * i) * (1 + i / 50) for i in range(4)], "time")
    x, v = series.temperature, series.northward_wind
    parts, whole = lorenz.split_transport(x, v), zonal(x * v).mean("time")
    in_time = zonal((x - x.mean("time")) * (v - v.mean("time"))).mean("time")
    in_longitude = zonal((x - zonal(x)) * (v - zonal(v))).mean("time")
    sums = [
        sum(parts.values()),
        parts.standing_cell + parts.standing_eddy + in_time,
        parts.standing_cell + parts.transient_cell + in_longitude,
    ]
    return np.array([abs(total - whole).max() for total in sums])


def potential_energy_transport(p: Parameters) -> float:
    """The two sides of (96), for one cell in isothermal air."""
    pressure = np.geomspace(1, 1e5, 4001)
    axes = {"pressure": pressure, "latitude": [10.0, 20.0]}
    wind = xr.DataArray(np.outer(np.cos(np.pi * pressure / 1e5), [1, 1]), axes)
    geopotential = -p.gas_constant * 250 * np.log(wind.pressure / 1e5) + 0 * wind
    right = (p.gas_constant * 250 * lorenz.stream_function(wind, p) / wind.pressure).integrate(
        "pressure"
    )
    return float((lorenz.cell_transport(geopotential, wind, p) / right)[0])


def _at(field: xr.DataArray, latitude: ArrayLike) -> Array:
    return np.interp(np.asarray(latitude), field.latitude, field)


def cell_share(p: Parameters) -> Array:
    latitude = np.arange(30, 56)
    return 100 * _at(shares(p).cell_momentum, latitude) / observed_momentum(p).at(latitude)


def eddy_momentum_peaks(p: Parameters) -> list[float]:
    eddy = shares(p).eddy_momentum
    return [-float(eddy.idxmin()), float(eddy.idxmax())]


def lifting_cells(p: Parameters) -> float:
    """The mass flow that lifts a given angular momentum, from 30° to 60° over from 0° to 30°."""
    rising, sinking = lorenz.omega_momentum([[7.5, 37.5], [22.5, 52.5]], p)
    tropical, temperate = rising - sinking
    return tropical / temperate


def inferred_cells(p: Parameters) -> Array:
    psi = lorenz.inferred_stream_function(eddy_momentum_by_level(p), climate().eastward_wind, p)
    return _at(psi.sel(pressure=700e2), [-45, -21, 21, 45]) * [1, -1, 1, -1] / 1e9


CHECKS: dict[str, Check] = {
    "hadley-deflection": deflection,
    "spin-up-molecular": lambda p: _spin_up(p, MOLECULAR_VISCOSITY) / units.YEAR,
    "spin-up-turbulent": lambda p: _spin_up(p, 1e5 * MOLECULAR_VISCOSITY) / units.DAY,
    "jet-buch": lambda _: _jet(COLD_HALF),
    "jet-crutcher": lambda _: _jet(WINTER),
    "jet-heastie": lambda _: _jet([1]),
    "jet-mintz": lambda _: _jet(WINTER),
    "light-wind-bias": lambda _: [_jet(COLD_HALF) - 23, _jet(WINTER) - 34],
    "subgeostrophic": subgeostrophic,
    "southern-double-jet": southern_maxima,
    "ferrel-weaker": ferrel_over_hadley,
    "uniform-momentum": uniform_momentum,
    "viscous-drift": viscous_drift,
    "defant": defant,
    "defant-fit": defant_fit,
    "jeffreys": jeffreys,
    "douglas": douglas,
    "decompositions": decompositions,
    "cell-share": cell_share,
    "eddy-momentum-peak": eddy_momentum_peaks,
    "potential-energy-transport": potential_energy_transport,
    "cell-boundary": cell_boundary,
    "cell-30n": lambda p: _at(shares(p).cell_heat, 30) / ENERGY_UNIT,
    "eddy-30n": lambda p: _at(shares(p).eddy_heat, 30) / ENERGY_UNIT,
    "budget-30n": lambda _: [np.sum([8, -2, 1]), np.sum([12, 3, 1])],
    "lifting-cells": lifting_cells,
    "subtropical-descent": lambda p: (
        _at(lorenz.vertical_motion(_cells(p), p).sel(pressure=500e2), range(20, 41)) * 864
    ),
    "inferred-cells": inferred_cells,
}
