"""Chapters VI to VIII: the dishpan, Phillips's experiment and baroclinic instability."""

from dataclasses import replace
from functools import cache, lru_cache

import numpy as np
import xarray as xr
from scipy.optimize import brentq

from ebmlib._arrays import Array
from ebmlib.audit.checks import Check
from ebmlib.audit.checks.lorenz.circulation import DEPTH, climate
from ebmlib.audit.rules import Spread
from ebmlib.papers.lorenz import Parameters, low_order, phillips

FRICTION = 0.05
WAVES = np.arange(1, 9)


def dishpan_day(p: Parameters) -> Array:
    at_one_radian_a_second = low_order.thermal_rossby_number(1, parameters=p)
    return 2 * np.pi * np.sqrt(np.array([0.3, 0.03]) / at_one_radian_a_second)


def taylor(p: Parameters) -> Spread:
    value, low, high = low_order.taylor_number(p.rotation_rate, DEPTH, [3, 10, 1])
    return Spread(value, low, high)


def rossby(p: Parameters) -> float:
    wind = climate().eastward_wind.sel(pressure=200e2, latitude=slice(0, 90))
    return float(wind.mean()) / (p.rotation_rate * p.earth_radius)


def _fastest_growth(heating: Array, friction: float) -> Array:
    return low_order.growth_rate(heating[:, None], friction, WAVES).max(axis=1)


def transitions(_: Parameters) -> int:
    growth = _fastest_growth(np.geomspace(1e-3, 30, 200), FRICTION)
    return int((np.diff(np.sign(growth)) != 0).sum())


def more_waves(_: Parameters) -> Array:
    waves = np.arange(0.5, 8, 0.05)
    growth = low_order.growth_rate(np.array([1.3, 0.6, 0.3, 0.2])[:, None], 0.02, waves)
    return np.diff(waves[growth.argmax(axis=1)])


@cache
def _stability_power() -> float:
    heating = np.array([0.02, 0.04])
    stability = low_order.settle(np.zeros(6, complex), heating, 0.2, duration=400)[5].real
    return np.diff(np.log(stability)).item() / np.log(2)


@cache
def _both_regimes() -> int:
    """How many heatings keep a wave that is already there, though a small one would die."""
    wavy = low_order.settle(low_order.hadley(0.5, 0.1), 0.5, FRICTION, duration=500)
    heating = np.arange(0.5, 1, 0.05)
    survives = np.abs(low_order.settle(wavy, heating, FRICTION)[2]) > 0.05
    return int((survives & (low_order.growth_rate(heating, FRICTION) < 0)).sum())


def leapfrog_limit(_: Parameters) -> float:
    """The longest stable step of (136) for advection, in periods of a four-interval wave."""
    slopes = np.sin(np.linspace(0, np.pi, 41))

    def growth(courant: float) -> float:
        return max(np.abs(np.roots([1, 2j * courant * s, -1])).max() for s in slopes) - 1 - 1e-6

    return brentq(growth, 0.1, 3, xtol=1e-4) / 4


@lru_cache(maxsize=2)
def _run(gravity: float, specific_heat: float, gas_constant: float) -> xr.Dataset:
    p = Parameters(gravity=gravity, specific_heat=specific_heat, gas_constant=gas_constant)
    history = phillips.run(parameters=p)
    winds = history[["surface_wind", "eastward_wind"]].mean("x")
    return phillips.budgets(history).assign(winds)


def _experiment(p: Parameters) -> xr.Dataset:
    return _run(p.gravity, p.specific_heat, p.gas_constant)


def _mature(p: Parameters) -> xr.Dataset:
    return _experiment(p).sel(day=slice(10, None)).mean("day")


def belts(p: Parameters) -> Array:
    wind = _mature(p).surface_wind
    peak = wind.argmax("y").item()
    return np.array([-wind[:peak].min(), wind[peak], -wind[peak:].min()])


def jet(p: Parameters) -> float:
    before, after = _experiment(p).isel(day=0), _mature(p)
    return float(after.eastward_wind.max() / before.eastward_wind.max())


def mirror(p: Parameters) -> float:
    """How far the tendency of a mirrored state is from the mirrored tendency."""
    model = phillips._Model(phillips.Channel(), p, 3, 8)
    field = 1e7 * np.random.default_rng(0).normal(size=(2, model.y.size, model.points))
    change, mirrored = (
        model.grid(model.tendency(model.spectrum(f))) for f in (field, -field[:, ::-1])
    )
    return np.abs(mirrored + change[:, ::-1]).max() / np.abs(change).max()


def _growth(p: Parameters, shear: float, channel: phillips.Channel) -> tuple[Array, Array]:
    waves = np.arange(1, 15, 0.05)
    return waves, phillips.growth_rate(waves / (p.earth_radius * np.cos(np.pi / 4)), shear, channel)


def preferred_wave(p: Parameters) -> float:
    channel = phillips.Channel()
    waves, growth = _growth(p, 1.1 * channel.beta / channel.coupling, channel)
    return waves[growth.argmax()]


def favoured(p: Parameters) -> Array:
    usual = phillips.Channel()
    cases = [(20, usual), (22, usual), (20, replace(usual, coupling=1.1 * usual.coupling))]
    first, *others = (_growth(p, *case)[1].max() for case in cases)
    return np.array(others) / first


CHECKS: dict[str, Check] = {
    "dishpan-day": dishpan_day,
    "taylor-number": taylor,
    "rossby-number": rossby,
    "slow-rotation": lambda _: _fastest_growth(np.geomspace(1e-3, 30, 200), 1.0).max(),
    "two-transitions": transitions,
    "more-waves": more_waves,
    "stability-squared": lambda _: _stability_power(),
    "intransitive": lambda _: _both_regimes(),
    "leapfrog": leapfrog_limit,
    "phillips-easterlies": lambda p: _experiment(p).surface_wind.isel(day=0),
    "phillips-onset": lambda p: _experiment(p).K_E.idxmin(),
    "phillips-belts": belts,
    "phillips-jet": jet,
    "phillips-cycle": lambda p: [_mature(p).G_Z, _mature(p).C_A, _mature(p).C_E, -_mature(p).C_K],
    "phillips-strength": lambda p: _mature(p).C_Z + _mature(p).C_E,
    "phillips-mirror": mirror,
    "preferred-wave": preferred_wave,
    "instability-favoured": favoured,
}
