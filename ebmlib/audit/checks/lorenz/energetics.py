"""Chapter V: available potential energy, its generation, and the energy cycle."""

from functools import lru_cache

import numpy as np
import xarray as xr
from scipy.optimize import minimize_scalar

from ebmlib import seasons, sphere
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected, load
from ebmlib.audit.checks.lorenz.balance import observed_energy
from ebmlib.audit.checks.lorenz.circulation import (
    COLD_HALF,
    climate,
    eddy_momentum_by_level,
    shares,
)
from ebmlib.papers import lorenz
from ebmlib.papers.lorenz import Parameters
from ebmlib.papers.lorenz.averages import Atmosphere, cosine, northward_slope, star, zonal

SUNLIGHT = 350.0  # W m⁻², his mean insolation
CONSTANT_VOLUME_HEAT = 709.0  # J kg⁻¹ K⁻¹, from the list of symbols
NORMAL_LAPSE = 2 / 3  # as a share of the adiabatic rate
TROPOSPHERE = {"pressure": slice(100e2, None)}


def _area(p: Parameters) -> float:
    return 4 * np.pi * p.earth_radius**2


def _temperature() -> xr.DataArray:
    return climate().temperature.sel(TROPOSPHERE)


def _per_kilogram(column: xr.DataArray, p: Parameters) -> xr.DataArray:
    return column * p.gravity / np.ptp(_temperature().pressure.values)


def _heating(p: Parameters) -> xr.DataArray:
    """The column heating that the required dry transport carries away, in W m⁻²."""
    latitude = _temperature().latitude
    edges = np.concatenate([[-90], (latitude.values[1:] + latitude.values[:-1]) / 2, [90]])
    export = np.diff(observed_energy(p).dry.at(edges))
    return latitude.copy(data=export / (_area(p) * sphere.area_weights(latitude)))


def _generation(p: Parameters) -> float:
    return float(lorenz.generation(_per_kilogram(_heating(p), p), _temperature(), p, south=0))


def _column_temperature() -> xr.DataArray:
    return _temperature().integrate("pressure") / np.ptp(_temperature().pressure.values)


def generation_by_latitude(p: Parameters) -> float:
    """(113) in the north, for Q and T that depend on latitude alone and his normal lapse rate."""
    q, t = _heating(p).to_numpy(), _column_temperature().to_numpy()
    weights = sphere.area_weights(_temperature().latitude, south=0)
    mean = np.average(t, weights=weights)
    return float(np.average(q * (t - mean), weights=weights) / (mean * (1 - NORMAL_LAPSE)))


def lettau(p: Parameters) -> float:
    q, t = (
        np.array([sphere.area_mean(f, f.latitude, south=s, north=s + 15) for s in range(0, 90, 15)])
        for f in (_heating(p), _column_temperature())
    )
    weights = np.diff(np.sin(np.radians(np.arange(0, 91, 15))))
    return weights @ (q * (1 - 1 / (t * (weights @ (1 / t)))))


def heat_source(_: Parameters) -> float:
    sunlight, outgoing = (
        load("absorbed-sunlight").absorbed,
        seasons.mean(load("outgoing-radiation").longwave),
    )
    net = sunlight - np.interp(sunlight.latitude, outgoing.latitude, outgoing)
    return SUNLIGHT / float(sphere.area_mean(net.clip(min=0), net.latitude))


def _synthetic(p: Parameters, contrast: float, lapse: float = NORMAL_LAPSE) -> xr.DataArray:
    """A constant lapse rate, as a share of the adiabatic, with a contrast in K at mid-depth."""
    axes = xr.Dataset(
        coords={"latitude": np.arange(-87.5, 90, 5), "pressure": np.linspace(2e4, 1e5, 81)}
    )
    mean = 288 * (axes.pressure / 1e5) ** (lapse * p.gas_constant / p.specific_heat)
    bump = np.sin(np.pi * (axes.pressure - 2e4) / 8e4) ** 2
    return (cosine(axes.latitude) ** 2 - 2 / 3) * contrast * bump + mean


def two_formulas(p: Parameters) -> float:
    weak = _synthetic(p, 3)
    return lorenz.available_energy(weak, p) / lorenz.available_energy(weak, p, exact=False)


def efficiency_identity(p: Parameters) -> float:
    """The change in (109) under a little heating, over (112)."""
    t = _synthetic(p, 6)
    warming = (t - _synthetic(p, 0)) / 100
    change = (lorenz.available_energy(t + warming, p) - lorenz.available_energy(t - warming, p)) / 2
    return change / float(
        Atmosphere(t, p).total(lorenz.efficiency_factor(t, p) * p.specific_heat * warming)
    )


def reference_pressure(p: Parameters) -> Corrected:
    """P/p where the isentropes are level, so that the air is already in its reference state."""
    factor = lorenz.efficiency_factor(_synthetic(p, 0), p).sel(pressure=6e4).mean()
    ratio = float(1 - factor) ** (p.specific_heat / p.gas_constant)
    return Corrected(ratio * _area(p) ** 2, ratio)


def lapse_factor(p: Parameters) -> float:
    t = _synthetic(p, 3)
    air = Atmosphere(t, p)
    variance = air.total((t - air.level_mean(t)) ** 2 / air.level_mean(t))
    return lorenz.available_energy(t, p, exact=False) / float(p.specific_heat * variance / 2)


def normal_lapse(p: Parameters) -> float:
    t, z = (
        sphere.area_mean(field.sel(pressure=[300e2, 850e2]), field.latitude)
        for field in (climate().temperature, climate().geopotential_height)
    )
    return (-np.diff(t) / np.diff(z)).item() * p.specific_heat / p.gravity


@lru_cache(maxsize=2)
def _efficiency(p: Parameters) -> xr.DataArray:
    winter = climate(COLD_HALF).temperature.sel(TROPOSPHERE)
    return lorenz.efficiency_factor(winter, p, south=0)


def _mean_efficiency(p: Parameters, top: float, bottom: float) -> float:
    layer = _efficiency(p).sel(pressure=slice(top, bottom))
    return float(sphere.area_mean(layer.integrate("pressure"), layer.latitude, south=0)) / (
        bottom - top
    )


def _best_engine(p: Parameters) -> tuple[float, float]:
    """The share of the radiative contrast at which (113) is greatest, and the efficiency then."""
    t = _synthetic(p, 0)
    sunlight = load("absorbed-sunlight").absorbed
    gain = t.latitude.copy(data=np.interp(t.latitude, sunlight.latitude, sunlight))
    gain = gain - sphere.area_mean(gain, gain.latitude)
    damping = 4 * float(sphere.area_mean(sunlight, sunlight.latitude)) / 255  # of a black body

    def loss(share: float) -> float:
        heating = (1 - share) * gain * p.gravity / np.ptp(t.pressure.values)
        return -float(lorenz.generation(heating, t + share * gain / damping, p))

    best = minimize_scalar(loss, bracket=(0.2, 0.9))
    return best.x, -100 * best.fun / SUNLIGHT


def eddy_prefactor(p: Parameters) -> Corrected:
    instant = load("one-instant").sel(TROPOSPHERE)
    cycle, whole = (
        lorenz.energy_cycle(instant, p),
        lorenz.available_energy(instant.temperature, p, exact=False),
    )
    return Corrected(*((cycle.A_Z + factor * cycle.A_E) / whole for factor in (4, 1)))


def _manufactured(p: Parameters) -> xr.Dataset:
    """Smooth, synthetic eddies on a zonal flow that has cells and no wind."""
    axes = xr.Dataset(
        coords={"latitude": np.arange(-89.75, 90, 0.5), "longitude": [0, 90, 180, 270]}
    )
    mean = _synthetic(p, 0).isel(latitude=0, pressure=slice(None, None, 20), drop=True)
    c, s = cosine(axes.latitude), np.sin(np.radians(axes.latitude))
    wave = np.cos(np.radians(axes.longitude)) * c**2 * xr.ones_like(mean)
    return xr.Dataset(
        {
            "temperature": mean + 30 * c**2 + 4 * s * wave,
            "eastward_wind": 12 * wave,
            "northward_wind": 7 * wave + s * c,
        }
    )


def _divergence(flux: xr.DataArray, p: Parameters) -> xr.DataArray:
    return northward_slope(flux * cosine(flux), p) / cosine(flux)


def curvature_sign(p: Parameters) -> Corrected:
    """The second line of (130), over the work of the eddies in the equation for [v]."""
    fields = _manufactured(p)
    u, v, air = fields.eastward_wind, fields.northward_wind, Atmosphere(fields.temperature, p)
    uu, vv = zonal(star(u) ** 2), zonal(star(v) ** 2)
    curvature = np.tan(np.radians(v.latitude)) / p.earth_radius
    work = air.total(zonal(v) * (_divergence(vv, p) + curvature * uu))
    ours = lorenz.energy_cycle(fields, p).C_K
    return Corrected((ours - 2 * air.total(curvature * (uu + vv) * zonal(v))) / work, ours / work)


def double_prime(p: Parameters) -> Corrected:
    """(131) in the north, over the loss of A_Z that the convergence of the heat flux causes."""
    fields = _manufactured(p)
    t, air = fields.temperature, Atmosphere(fields.temperature, p, south=0)
    flux = zonal(star(t) * star(fields.northward_wind))

    def loss(heat_flux: xr.DataArray) -> xr.DataArray:
        return lorenz.generation(p.specific_heat * _divergence(heat_flux, p), zonal(t), p, south=0)

    ours = lorenz.energy_cycle(fields, p, south=0).C_A
    # A uniform flux F does the work of heating that falls as F times the slope of temperature.
    uniform = (
        air.level_mean(flux)
        * northward_slope(zonal(t), p)
        * 3
        * p.specific_heat
        / air.level_mean(t)
    )
    return Corrected((ours + air.total(uniform)) / loss(flux), ours / loss(flux))


def heat_conversion(p: Parameters) -> float:
    """C_A of the residual eddy transport, spread evenly in pressure."""
    t, transport = _temperature(), shares(p).eddy_heat
    export = (
        transport.differentiate("latitude")
        * np.gradient(t.latitude)
        / (_area(p) * sphere.area_weights(t.latitude))
    )
    return float(lorenz.generation(_per_kilogram(export, p), t, p))


def momentum_conversion(p: Parameters) -> float:
    wind = climate().eastward_wind.sel(latitude=slice(-80, 80))
    spin = wind / (p.earth_radius * cosine(wind))
    work = eddy_momentum_by_level(p) * spin.differentiate("latitude")
    return -float(work.integrate(["latitude", "pressure"])) / _area(p)


def cell_conversion(p: Parameters) -> float:
    air = load("atmosphere").sel(TROPOSPHERE)
    omega = lorenz.vertical_motion(lorenz.stream_function(air.northward_wind, p), p)
    cycle = lorenz.energy_cycle(air.assign(omega=omega).expand_dims(longitude=[0.0]), p, south=0)
    return float(seasons.mean(cycle.C_Z))


def constants(p: Parameters) -> Array:
    heat = p.specific_heat
    return np.array(
        [
            (heat - CONSTANT_VOLUME_HEAT) / 100,
            heat / CONSTANT_VOLUME_HEAT,
            1e3 * p.gravity / heat,
            p.gas_constant / heat,
        ]
    )


CHECKS: dict[str, Check] = {
    "mean-sunlight": lambda p: 1.8e17 / _area(p),
    "five-and-two": lambda p: (
        7 * np.array([CONSTANT_VOLUME_HEAT, p.gas_constant]) / p.specific_heat
    ),
    "heat-source": heat_source,
    "sverdrup": lambda p: 1.3e15 / _area(p),
    "efficiencies": lambda _: np.array([2.55, 5, 7.1]) / SUNLIGHT,
    "lettau": lettau,
    "reference-pressure": reference_pressure,
    "two-formulas": two_formulas,
    "efficiency-identity": efficiency_identity,
    "efficiency-tropics": lambda p: (
        100 * _efficiency(p).sel(latitude=slice(0, 30), pressure=slice(850e2, None)).max()
    ),
    "efficiency-low": lambda p: 100 * _mean_efficiency(p, 850e2, 1000e2),
    "efficiency-tropopause": lambda p: 100 * _mean_efficiency(p, 150e2, 300e2),
    "generation": generation_by_latitude,
    "lapse-factor": lapse_factor,
    "normal-lapse": normal_lapse,
    "best-efficiency": lambda p: _best_engine(p)[1],
    "best-contrast": lambda p: _best_engine(p)[0],
    "eddy-prefactor": eddy_prefactor,
    "zonal-generation": _generation,
    "heat-conversion": heat_conversion,
    "momentum-conversion": momentum_conversion,
    "cell-conversion": cell_conversion,
    "curvature-sign": curvature_sign,
    "double-prime": double_prime,
    "kung-over-oort": lambda _: 7.1 / 2.3,
    "equivalent-speed": lambda p: np.sqrt(2 * 15e5 * p.gravity / 1e5),
    "constants": constants,
}
