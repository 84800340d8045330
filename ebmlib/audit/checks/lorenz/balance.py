"""Chapter IV: the balance requirements."""

from functools import cache

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ebmlib import seasons, sphere, transport, units
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected, load
from ebmlib.papers import lorenz
from ebmlib.papers.lorenz import Band, Parameters
from ebmlib.papers.lorenz.parameters import STANDARD_PRESSURE

WATER_UNIT = 1e8  # 10¹¹ g s⁻¹
MOMENTUM_UNIT = 1e18  # 10²⁵ g cm² s⁻²
ENERGY_UNIT = 1e14  # W
WINTER = (12, 1, 2)


def _peaks(latitude: Array, northward: Array) -> Array:
    """The latitudes of the greatest poleward transport in the south and in the north."""
    south, north = latitude < 0, latitude > 0
    return np.array(
        [latitude[south][northward[south].argmin()], latitude[north][northward[north].argmax()]]
    )


def _peak_latitudes(band: Band) -> Array:
    return _peaks(band.latitude, band.transport)


def _zone_means(field: xr.DataArray, *zones: tuple[float, float]) -> Array:
    return np.array([sphere.area_mean(field, field.latitude, south=s, north=n) for s, n in zones])


# The equations


def water_limit(p: Parameters) -> Corrected:
    """(87) over the closed form of (85) at 30°N, for the source sin φ."""
    sphere_factor = 2 * np.pi * p.earth_radius**2
    exact = -sphere_factor * np.cos(np.pi / 6) ** 2 / 2
    phi = np.linspace(np.pi / 6, np.pi, 2001)
    as_printed = -sphere_factor * np.trapezoid(np.cos(phi) * np.sin(phi), phi)
    latitude = np.arange(-89.75, 90, 0.5)
    ours = transport.required(np.sin(np.radians(latitude)), latitude, radius=p.earth_radius)
    return Corrected(as_printed / exact, ours.at(30) / exact)


def momentum_factor(p: Parameters) -> Corrected:
    """The first term of (88) over what (84) gives for X = r u cos φ, at 30°."""
    r, cosine = p.earth_radius, np.cos(np.pi / 6)
    from_84 = 2 * np.pi * r * cosine * (r * cosine)
    return Corrected(*(2 * np.pi * r**2 * cosine**power / from_84 for power in (1, 2)))


def energy_source(p: Parameters) -> Corrected:
    """The column's source in (90) over that in (85), for 10 km of air at 250 K, heated evenly."""
    height = np.linspace(0, 1e4, 1001)
    pressure = STANDARD_PRESSURE * np.exp(-p.gravity * height / (p.gas_constant * 250))
    from_85 = np.ptp(pressure) / p.gravity
    density = pressure / (p.gas_constant * 250)
    return Corrected(height[-1] / from_85, np.trapezoid(density, height) / from_85)


# Water


@cache
def _water(p: Parameters) -> Band:
    budget = load("water-budget")
    return lorenz.water_transport(budget.evaporation, budget.precipitation, p)


def _net_evaporation(*zones: tuple[float, float]) -> Array:
    budget = seasons.mean(load("water-budget"))
    return _zone_means(budget.evaporation - budget.precipitation, *zones) * units.YEAR / 10


def _drift(p: Parameters, southward_flow: ArrayLike) -> Array:
    """The uniform north wind at 40°S that moves this many kg s⁻¹, in cm s⁻¹."""
    circle = 2 * np.pi * p.earth_radius * np.cos(np.radians(40))
    return 100 * np.asarray(southward_flow) / (circle * STANDARD_PRESSURE / p.gravity)


# Angular momentum


def _torque(p: Parameters) -> xr.DataArray:
    return lorenz.frictional_torque(load("ocean-wind-stress").pseudostress, p)


@cache
def observed_momentum(p: Parameters) -> Band:
    return lorenz.momentum_transport(_torque(p), p)


def _by_mass_flow(p: Parameters, latitude: ArrayLike) -> Array:
    return _water(p).at(latitude) * lorenz.omega_momentum(latitude, p) / MOMENTUM_UNIT


@cache
def _monthly_by_cell(p: Parameters) -> xr.DataArray:
    air = load("atmosphere")
    return lorenz.cell_omega_momentum(air.geopotential_height, air.northward_wind, p)


def _by_cell(p: Parameters, latitude: ArrayLike, months: tuple[int, ...] = ()) -> Array:
    mean = seasons.mean(_monthly_by_cell(p), months or range(1, 13))
    return np.interp(np.asarray(latitude), mean.latitude, mean) / MOMENTUM_UNIT


def mass_flow_peaks(p: Parameters) -> Array:
    """The greatest turning point of the poleward transport in each hemisphere."""
    latitude = _water(p).latitude
    flow = _by_mass_flow(p, latitude)
    turns = 1 + np.flatnonzero(np.diff(np.sign(np.diff(flow))))
    return _peaks(latitude[turns], flow[turns])


def omega_share(p: Parameters) -> Array:
    peaks = _peak_latitudes(observed_momentum(p))
    required = observed_momentum(p).at(peaks) / MOMENTUM_UNIT
    return 100 * np.abs((_by_cell(p, peaks) + _by_mass_flow(p, peaks)) / required)


def priestley_factor(p: Parameters) -> float:
    factor = observed_momentum(p).ways["scale the westerlies"].factor
    assert factor is not None
    return factor


# Energy


@cache
def observed_energy(p: Parameters) -> lorenz.EnergyTransports:
    water = load("water-budget")
    return lorenz.energy_transports(
        absorbed=load("absorbed-sunlight").absorbed,
        outgoing=load("outgoing-radiation").longwave,
        sea_surface=load("ocean-heat-budget"),
        evaporation=water.evaporation,
        precipitation=water.precipitation,
        parameters=p,
    )


def _albedo(*zones: tuple[float, float]) -> Array:
    sunlight = load("absorbed-sunlight")
    absorbed = _zone_means(sunlight.absorbed, *zones)
    return 100 * (1 - absorbed / _zone_means(sunlight.incoming, *zones))


def _outgoing() -> xr.DataArray:
    return seasons.mean(load("outgoing-radiation").longwave)


def outgoing_contrast(_: Parameters) -> float:
    """Tropics over polar caps, in outgoing radiation, divided by the same in surface σT⁴."""
    zones = (-30, 30), (-90, -60), (60, 90)
    emission = seasons.mean(load("surface-air-temperature").temperature ** 4)
    ratios = [_zone_means(field, *zones) for field in (_outgoing(), emission)]
    aloft, surface = (tropics / np.mean(caps) for tropics, *caps in ratios)
    return aloft / surface


def poleward(p: Parameters) -> Array:
    latitude = np.concatenate([np.arange(-85, -4), np.arange(5, 86)])
    return observed_energy(p).total.at(latitude) * np.sign(latitude) / ENERGY_UNIT


def ocean_peaks(p: Parameters) -> list[int]:
    ocean = observed_energy(p).ocean
    flow = ocean.transport * np.sign(ocean.latitude)
    is_peak = (flow[1:-1] > flow[:-2]) & (flow[1:-1] >= flow[2:]) & (flow[1:-1] > 0)
    found = ocean.latitude[1:-1][is_peak]
    return [int((found < 0).sum()), int((found > 0).sum())]


def opposite_slopes(p: Parameters) -> float:
    energy, tropics = observed_energy(p), np.arange(-23, 24)
    return np.corrcoef(np.diff(energy.dry.at(tropics)), np.diff(energy.latent.at(tropics)))[0, 1]


CHECKS: dict[str, Check] = {
    "dry-subtropics": lambda _: _net_evaporation((-35, -15), (15, 35)),
    "wet-elsewhere": lambda _: _net_evaporation((-90, -40), (-10, 10), (40, 90)),
    "water-across-equator": lambda p: _water(p).at(0) / WATER_UNIT,
    "water-limit": water_limit,
    "drift": lambda p: _drift(p, 1.7 * MOMENTUM_UNIT / lorenz.omega_momentum(-40, p)),
    "drift-today": lambda p: _drift(p, -_water(p).at(-40)),
    "trades-gain": lambda p: _zone_means(_torque(p), (-30, 0), (0, 30)) / 1e5,
    "westerlies-lose": lambda p: _zone_means(_torque(p), (-60, -30), (30, 60)) / 1e5,
    "momentum-factor": momentum_factor,
    "priestley-factor": priestley_factor,
    "momentum-subtropics": lambda p: np.abs(_peak_latitudes(observed_momentum(p))),
    "momentum-north": lambda p: observed_momentum(p).transport.max() / MOMENTUM_UNIT,
    "momentum-south": lambda p: -observed_momentum(p).transport.min() / MOMENTUM_UNIT,
    "winter-cell": lambda p: _by_cell(p, 12, WINTER),
    "mass-flow-12n": lambda p: -_by_mass_flow(p, 12),
    "mass-flow-35n": lambda p: _by_mass_flow(p, 35),
    "mass-flow-40s": lambda p: -_by_mass_flow(p, -40),
    "mass-flow-peaks": mass_flow_peaks,
    "cell-cancelled": lambda p: -_by_mass_flow(p, 12) / _by_cell(p, 12),
    "omega-share": omega_share,
    "outgoing-contrast": outgoing_contrast,
    "poleward": poleward,
    "watt-in-calories": lambda _: 1 / units.LANGLEY_PER_MINUTE,
    "watt-in-kilolangleys": lambda _: units.YEAR / (1e3 * units.LANGLEY),
    "tropical-albedo": lambda _: _albedo((-30, 30)),
    "polar-albedo": lambda _: _albedo((-90, -66.5), (66.5, 90)),
    "total-peaks": lambda p: np.abs(_peak_latitudes(observed_energy(p).total)),
    "outgoing-minimum": lambda _: _outgoing().sel(latitude=slice(-20, 20)).idxmin().item(),
    "pressure-work": lambda p: p.gas_constant / (p.specific_heat - p.gas_constant),
    "energy-source": energy_source,
    "atmosphere-peaks": lambda p: np.abs(_peak_latitudes(observed_energy(p).atmosphere)),
    "ocean-peaks": ocean_peaks,
    "opposite-slopes": opposite_slopes,
    "dry-30n": lambda p: observed_energy(p).dry.at(30) / ENERGY_UNIT,
    "dry-30n-overestimated": lambda p: observed_energy(p).dry.at(30) / ENERGY_UNIT,
}
