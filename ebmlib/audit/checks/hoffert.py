"""Hoffert et al. (1983): our value for each claim, in the unit that the paper prints."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ebmlib import seasons, sphere, units
from ebmlib._arrays import Array
from ebmlib._roots import bracketed
from ebmlib.audit.checks import Check, Corrected, load
from ebmlib.audit.checks.lorenz import observed_energy
from ebmlib.papers import hoffert, lorenz
from ebmlib.papers.hoffert import Equilibrium, Parameters, physics
from ebmlib.papers.hoffert.states import Closure

SURFACE_PRESSURE = 1.01e5  # Pa, from section 4
GRAVITY = 9.81  # m s⁻², likewise
CRETACEOUS_SUN = 1.09
CRETACEOUS_CONTRAST = np.array([20.0, 25.0])  # K
EQUATORIAL_BELT = 10.0  # degrees; the paper does not say how wide its equatorial zone is
NORTH = np.linspace(0, 90, 181)

_equilibria = cache(hoffert.equilibria)
_branch = cache(hoffert.branch)


def _warmest(p: Parameters, closure: Closure = "fixed", solar: float = 1.0) -> Equilibrium:
    states = _equilibria(solar, p, closure)
    if not states:
        raise ValueError(f"there is no steady state at solar={solar:g}")
    return states[-1]


def _contrast(state: Equilibrium) -> float:
    return float(state.temperature(0) - state.temperature(90))


def _mean(state: Equilibrium) -> float:
    return float(sphere.area_mean(state.temperature(NORTH), NORTH, south=0))


# Today's climate


def pole_condition(p: Parameters) -> float:
    """Our slope at the pole over that of (5b)."""
    state, step = _warmest(p), 1e-5
    pole, near = state.temperature(np.degrees(np.arcsin([1, 1 - step])))
    coalbedo = p.ice_coalbedo if state.ice_line < 90 else p.equator_coalbedo - p.coalbedo_drop
    absorbed = coalbedo * p.mean_sunlight * (p.equator_sunlight - p.sunlight_drop)
    return float((pole - near) / step * 2 * p.diffusivity / (absorbed - p.emission(pole)))


def quadratic_profile(p: Parameters) -> Array:
    state, latitude = _warmest(p), NORTH[1:]
    cooling = state.temperature(0) - state.temperature(latitude)
    return cooling / (_contrast(state) * np.sin(np.radians(latitude)) ** 2)


def _poleward(part: str, latitude: ArrayLike) -> Array:
    """An observed transport in W, averaged over the hemispheres as in their Fig. 1."""
    band = getattr(observed_energy(lorenz.Parameters()), part)
    return (band.at(latitude) - band.at(np.negative(latitude))) / 2


def _ocean_share(latitude: float) -> Array:
    return _poleward("ocean", latitude) / _poleward("total", latitude)


# The tropical sea surface


def saturation(p: Parameters) -> float:
    """(8), with its constant fixed by the triple point of water."""
    vapour = 611.657 * np.exp(p.latent_temperature * (1 / 273.16 - 1 / p.equator_temperature))
    return 0.622 * vapour / (SURFACE_PRESSURE - vapour)


def _latent(p: Parameters, cooling: float = 0.0) -> Array:
    return hoffert.evaporation(p.equator_temperature - cooling, p)


def _black_body(p: Parameters) -> float:
    return units.STEFAN_BOLTZMANN * p.equator_temperature**4


def _longwave(p: Parameters) -> float:
    return (0.94 - 0.92) * _black_body(p)


def equator_loss(p: Parameters) -> Array:
    on_ground, _ = physics.absorbed(0.0, p)
    return on_ground - p.emission(_warmest(p).temperature(0))


def ocean_loss(p: Parameters) -> Array:
    area = 2 * np.pi * p.earth_radius**2 * np.sin(np.radians(EQUATORIAL_BELT))
    return _poleward("ocean", EQUATORIAL_BELT) / area


@cache
def _sea(term: str) -> float:
    flux = seasons.mean(load("ocean-heat-budget")[term])
    belt = {"south": -EQUATORIAL_BELT, "north": EQUATORIAL_BELT}
    return float(sphere.area_mean(flux, flux.latitude, **belt))


def area_element(p: Parameters) -> Corrected:
    phi = np.radians(NORTH)
    area = np.trapezoid(np.pi * p.earth_radius**2 * np.cos(phi), phi)
    hemisphere = 2 * np.pi * p.earth_radius**2
    return Corrected(area / hemisphere, 2 * area / hemisphere)


# A changing sun


def _lowest_fold(p: Parameters) -> hoffert.Fold:
    folds = _branch(None, p).folds
    if not folds:
        raise ValueError("the branch has no fold")
    return min(folds, key=lambda fold: fold.solar)


@cache
def sensitivity_ratio(p: Parameters) -> float:
    tec, fixed = (hoffert.ice_line_sensitivity(1.0, p, closure) for closure in ("tec", "fixed"))
    return tec / fixed


def _warming(p: Parameters, closure: Closure) -> Array:
    """dT/d(Q/Q₀) at the equator and at the pole, today."""
    dim, bright = (_warmest(p, closure, sun).temperature([0, 90]) for sun in (0.9999, 1.0001))
    return (bright - dim) / 2e-4


def polar_amplification(p: Parameters) -> float:
    tec, fixed = _warming(p, "tec"), _warming(p, "fixed")
    return tec[1] / tec[0] - fixed[1] / fixed[0]


def _crossings(p: Parameters) -> Array:
    """The ice lines that both closures hold under the same sun, stable or not."""

    def gap(line: Array, _: Array) -> Array:
        return hoffert.branch(line, p, "tec").solar - hoffert.branch(line, p).solar

    tec, fixed = _branch(None, p, "tec"), _branch(None, p)
    line, gaps = fixed.ice_line, tec.solar - fixed.solar
    found = bracketed(gap, 0, (line[:-1], line[1:]), (gaps[:-1], gaps[1:]), tolerance=1e-9)
    return found[~np.isnan(found)]


def _exact_mean(state: Equilibrium) -> float:
    """The mean of the profile to round-off, by Gauss's rule on each side of the ice line."""
    nodes, weights = np.polynomial.legendre.leggauss(32)
    start, width = np.array([0, state.ice_edge]), np.array([state.ice_edge, 1 - state.ice_edge])
    x = start + np.outer(nodes + 1, width) / 2
    return float(weights @ state.temperature(np.degrees(np.arcsin(x))) @ width / 2)


def equal_ice_lines(p: Parameters) -> list[float]:
    def mean(line: float, solar: float, closure: Closure) -> float:
        states = _equilibria(solar, p, closure)
        return _exact_mean(min(states, key=lambda state: abs(state.ice_line - line)))

    shared = hoffert.branch(_crossings(p), p)
    pairs = zip(shared.ice_line, shared.solar, strict=True)
    return [mean(line, sun, "tec") - mean(line, sun, "fixed") for line, sun in pairs]


def _tec_sweep(p: Parameters) -> list[Equilibrium]:
    suns = np.linspace(*hoffert.tec_limits(p), 14)[1:-1]
    return [_warmest(p, "tec", sun) for sun in suns]


def flux_rises(p: Parameters) -> Array:
    tec = _branch(None, p, "tec")
    return np.diff(tec.peak_transport[tec.stable]) / units.PETAWATT


def steeper_flux(p: Parameters) -> float:
    def rise(closure: Closure) -> float:
        dim, bright = (_warmest(p, closure, sun).peak_transport()[1] for sun in (0.999, 1.001))
        return abs(bright - dim)

    return rise("tec") / rise("fixed")


def _cretaceous(p: Parameters) -> list[Equilibrium]:
    return [_warmest(p, closure, CRETACEOUS_SUN) for closure in ("tec", "fixed")]


def ice_free_means(p: Parameters) -> float:
    tec, fixed = _cretaceous(p)
    return _mean(tec) / _mean(fixed)


def cretaceous_contrast(p: Parameters) -> Array:
    tec, fixed = (np.abs(_contrast(state) - CRETACEOUS_CONTRAST) for state in _cretaceous(p))
    return tec / fixed


def intercepted(p: Parameters) -> Corrected:
    """The stated normalisation over the global integral of (2)."""
    disc = np.pi * p.earth_radius**2 * p.mean_sunlight
    total = 4 * disc * (p.equator_sunlight - p.sunlight_drop / 3)
    return Corrected(disc / total, 4 * disc / total)


# Surplus transport


def quadratic_peak(_: Parameters) -> Corrected:
    return Corrected(*(3 * 3**0.5 / 2 * (x - x**3) for x in (3**0.5, 3**-0.5)))


def _per_eddy_diffusivity(p: Parameters) -> float:
    return SURFACE_PRESSURE * 1000 / (GRAVITY * p.earth_radius**2)


def baroclinic(p: Parameters) -> Corrected:
    def diffusivity(length: float) -> Array:
        stability = np.sqrt(287.3 * 3.3e-3 / GRAVITY)
        eddy = np.array([0.4, 0.2]) * (287 / 1e-4) ** 2 * stability * 2 * 44 / (3 * length)
        return _per_eddy_diffusivity(p) * eddy

    return Corrected(diffusivity(287), diffusivity(p.earth_radius))


def _cretaceous_fraction(p: Parameters) -> Array:
    return CRETACEOUS_CONTRAST / _contrast(_warmest(p))


CHECKS: dict[str, Check] = {
    "mean-sunlight": lambda p: p.equator_sunlight - p.sunlight_drop / 3,
    "pole-condition": pole_condition,
    "ice-line": lambda p: _warmest(p).ice_edge,
    "equator-temperature": lambda p: _warmest(p).temperature(0),
    "pole-temperature": lambda p: _warmest(p).temperature(90),
    "peak-sine": lambda p: np.sin(np.radians(_warmest(p).peak_transport()[0])),
    "peak-latitude": lambda p: _warmest(p).peak_transport()[0],
    "twice-the-atmosphere": lambda p: (
        _warmest(p).peak_transport()[1] / _poleward("atmosphere", NORTH).max()
    ),
    "area-element": area_element,
    "saturation": saturation,
    "relative-humidity": lambda p: 0.015 / p.saturation_mixing_ratio,
    "latent-flux": _latent,
    "latent-fall": lambda p: 100 * (1 - _latent(p, 10) / _latent(p)),
    "sensible-flux": lambda _: _sea("sensible") / _sea("latent"),
    "equator-loss": equator_loss,
    "ocean-loss": ocean_loss,
    "longwave": lambda p: [_longwave(p), (0.02 + 0.02) * _black_body(p)],
    "longwave-observed": lambda _: _sea("longwave"),
    "total-loss": lambda p: _latent(p) + 40 + _longwave(p),
    "solar-heating": lambda _: _sea("sunlight"),
    "latent-dominates": lambda _: _sea("latent") / _sea("sunlight"),
    "coefficient": lambda p: p.equator_temperature**2 / p.latent_temperature,
    "slower-equator": lambda p: _warming(p, "tec")[0] / _warming(p, "fixed")[0],
    "lower-limit": lambda p: hoffert.tec_limits(p)[0],
    "upper-limit": lambda p: hoffert.tec_limits(p)[1],
    "multiple-states": lambda p: len(_equilibria(1.0, p, "fixed")),
    "fold-sun": lambda p: _lowest_fold(p).solar,
    "thaw-sun": lambda p: _branch(None, p).solar[0],
    "fold-ice-line": lambda p: np.sin(np.radians(_lowest_fold(p).ice_line)),
    "four-times": sensitivity_ratio,
    "sensitivity-ratio": sensitivity_ratio,
    "sensitivity-ratio-anchored": lambda p: sensitivity_ratio(hoffert.anchored(p)),
    "agree-today": lambda p: _warmest(p, "tec").ice_edge,
    "agree-today-anchored": lambda p: _warmest(hoffert.anchored(p), "tec").ice_edge,
    "equal-ice-lines": equal_ice_lines,
    "ice-free-means": ice_free_means,
    "tec-flattens": lambda p: np.diff([_contrast(state) for state in _tec_sweep(p)]),
    "fixed-steepens": lambda p: np.diff(
        [_contrast(_warmest(p, "fixed", sun)) for sun in (1.05, 1.10, 1.15)]
    ),
    "diffusivity-rises": lambda p: np.diff([state.diffusivity for state in _tec_sweep(p)]),
    "flux-rises": flux_rises,
    "steeper-flux": steeper_flux,
    "intercepted": intercepted,
    "cretaceous-mean": lambda p: [_mean(state) for state in _cretaceous(p)],
    "cretaceous-contrast": cretaceous_contrast,
    "quadratic-profile": quadratic_profile,
    "quadratic-peak": quadratic_peak,
    "peak-flux": lambda p: _warmest(p).peak_transport()[1] / units.PETAWATT,
    "quadratic-diffusivity": lambda p: 3**1.5 * 5.54e15 / (8 * np.pi * p.earth_radius**2 * 44),
    "ocean-half": lambda _: _ocean_share(35),
    "ocean-tropics": lambda _: _ocean_share(EQUATORIAL_BELT) / _ocean_share(35),
    "per-eddy-diffusivity": _per_eddy_diffusivity,
    "mean-temperature": lambda p: _mean(_warmest(p)),
    "contrast": lambda p: _contrast(_warmest(p)),
    "baroclinic": baroclinic,
    "half-contrast": _cretaceous_fraction,
    "eddy-flux-kept": lambda p: _cretaceous_fraction(p).mean() ** 2,
    "polar-amplification": polar_amplification,
}
