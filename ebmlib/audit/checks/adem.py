"""Adem (1963): our value for each claim, in the unit that the paper prints."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import Any, Literal

import numpy as np

from ebmlib import seasons, sphere
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected, load
from ebmlib.audit.rules import Spread
from ebmlib.papers import adem, lorenz
from ebmlib.papers.adem import SEASONS, Case, Parameters, Solution, elimination
from ebmlib.papers.adem.model import Slip

Hemisphere = Literal["north", "south"]

LAST_LATITUDE = 60  # the highest for which the paper prints a result
FIRST_THREE = ("I", "II", "III")
CGS_DIFFUSIVITY = 1e-4  # m² s⁻¹


@cache
def observed(hemisphere: Hemisphere) -> adem.Climate:
    return adem.climate(hemisphere, **{key: load(name) for key, name in adem.DATA_SETS.items()})


def _case(p: Parameters, period: str, curve: str = "III") -> Case:
    return adem.case(curve, period, observed("north"), p)


@lru_cache(maxsize=512)
def _run(p: Parameters, period: str, curve: str = "III", **options: Any) -> Solution:
    return adem.solve(_case(p, period, curve), **options)


@cache
def _weights() -> Array:
    weights = sphere.area_weights(observed("north").latitude, south=0, north=LAST_LATITUDE)
    return weights / weights.sum()


def _mean(values: Array | list[Array]) -> Array:
    return np.asarray(values) @ _weights()


def _rms(values: Array | list[Array]) -> float:
    """Over the zone, and over the list if it is one."""
    return float(np.sqrt(_mean(np.square(values)).mean()))


def _in_zone(values: list[Array]) -> Array:
    return np.array(values)[:, _weights() > 0]


def _miss(solution: Solution, period: str, hemisphere: Hemisphere = "north") -> Array:
    return solution.air_temperature - adem.period_mean(observed(hemisphere).air_temperature, period)


def _errors(p: Parameters, curve: str = "III") -> list[Array]:
    return [_miss(_run(p, season, curve), season) for season in SEASONS]


def _southern_errors(p: Parameters) -> list[Array]:
    south = observed("south")
    return [_miss(adem.solve(adem.case("II", s, south, p)), s, "south") for s in SEASONS]


def _change(p: Parameters, period: str, curve: str = "III", **options: Any) -> Array:
    """The air's temperature less that of curve III."""
    return _run(p, period, curve, **options).air_temperature - _run(p, period).air_temperature


# The algebra


def storage_identity(_: Parameters) -> Corrected:
    """The right side of (5) over its left, for a steady warming of 1 K a month."""
    months = np.arange(3.0)
    n = months.size
    departure = months.mean() - (months[0] + months[:-1].sum()) / n
    return Corrected(*(factor * departure / n for factor in (n**2 / n - 1, n**2 / (n - 1))))


def storage_sign(p: Parameters) -> Corrected:
    """What radiation, the surface and the eddies give the air in (11), over C dT/dt, in winter."""
    case = _case(p, "winter")

    def ratio(slip: Slip | None) -> Array:
        s = adem.solve(case, slip=slip)
        warming = case.rate * (s.air_temperature - case.initial_air)
        gain = s.air_excess + case.surface_flux + s.eddy_heating
        return gain / (p.air_heat_capacity * warming)

    return Corrected(ratio("c9"), ratio(None))


def first_factor(p: Parameters) -> Corrected:
    r, sunlight = adem.radiation_constants(p), _case(p, "winter").insolation

    def residual(slip: Slip | None) -> float:
        s = _run(p, "winter", slip=slip)
        gains = np.dot(r.c[3:], [s.air_excess, s.surface_excess, s.cloud_excess])
        return _rms(
            r.c8 * (s.air_temperature - p.air_reference) - r.c[0] - r.c[1] * sunlight - gains
        )

    return Corrected(residual("D1k"), residual(None))


def initial_factor(p: Parameters) -> Corrected:
    flux = _case(p, "winter").surface_flux

    def residual(slip: Slip | None) -> float:
        s = _run(p, "winter", "VI", slip=slip)
        return _rms(s.air_storage - s.air_excess - flux)

    return Corrected(residual("F"), residual(None))


def cofactors(p: Parameters) -> float:
    """The printed D₂ₖ to D₅ₖ, less those from a numerical inverse."""
    r, d_w = adem.radiation_constants(p), _case(p, "winter").rate * p.ocean_depth
    d_w *= p.water_heat_capacity / 2
    rows = np.array([r.c, r.b, r.d])
    matrix = rows[:, 3:] * [1, d_w, 1] - np.diag([0, 1, 0])
    direct = np.linalg.solve(matrix, rows[:, [1, 4, 4, 0]] * [-1, -1, 1, -1]).T
    return np.abs(elimination.coefficients(r, p.expansion, d_w, r.c8)[1:] - direct).max()


def closed_form(p: Parameters) -> float:
    """(20) as printed, over the exact solution, for the forcing cos 2φ and c₉′ = c₇′K c₆′²."""
    phi, c6 = np.linspace(0, np.pi / 2, 2001), 3.0
    c7k = -p.air_heat_capacity * p.eddy_diffusivity / p.earth_radius**2
    forcing = np.cos(2 * phi)
    rising, falling = (
        np.exp(-m * phi[-1]) * np.trapezoid(forcing * np.exp(m * phi), phi) for m in (c6, -c6)
    )
    # The integrals start at the equator, so K₁ = K₂, and the slope at the pole fixes them.
    factor = -1 / (2 * c6 * c7k)
    slope = factor * -c6 * (rising + falling)
    at_equator = -slope / (c6 * np.sinh(c6 * np.pi / 2))
    return at_equator * -c7k * (4 + c6**2)


def local_solution(p: Parameters) -> float:
    faint = adem.solve(_case(replace(p, eddy_diffusivity=1e-3), "winter"), spherical=True)
    return _rms(faint.air_temperature - _run(p, "winter", "VI").air_temperature)


# The seasons


@lru_cache(maxsize=4)
def _coolings(p: Parameters) -> Array:
    """Curve III less V for ``p`` and each variant, shape (variant, season, belt)."""
    every = [p, *adem.variants(p).values()]
    return np.array([[-_change(each, season, "V") for season in SEASONS] for each in every])


def _cooling_at(belts: Iterable[Array], latitude: Any) -> Array:
    return np.array([np.interp(latitude, observed("north").latitude, each) for each in belts])


def cooling(season: str, latitude: float, p: Parameters) -> Spread:
    found = _cooling_at(_coolings(p)[:, SEASONS.index(season)], latitude)
    return Spread(found[0], found.min(), found.max())


@lru_cache(maxsize=8)
def best_diffusivity(p: Parameters, *, spherical: bool = False, rain: bool = False) -> float:
    """A fit: the K that best gives the shape of the air's temperature in all four seasons."""
    from scipy.optimize import minimize_scalar  # slow to import

    cases = [_case(p, season) for season in SEASONS]
    if rain:
        cases = [replace(c, imported_heat=_rain(s)) for c, s in zip(cases, SEASONS, strict=True)]

    def misfit(exponent: float) -> float:
        trial = replace(p, eddy_diffusivity=10**exponent)
        solved = (adem.solve(replace(c, parameters=trial), spherical=spherical) for c in cases)
        errors = list(map(_miss, solved, SEASONS))
        return _rms([error - _mean(error) for error in errors])

    return 10 ** minimize_scalar(misfit, bounds=(4, 9), options={"xatol": 1e-4}).x


@cache
def _rain(season: str) -> Array:
    """The latent heat that is released here but was taken up elsewhere."""
    first = 3 * SEASONS.index(season)
    water = seasons.mean(load("water-budget"), [first or 12, first + 1, first + 2])
    gain = lorenz.Parameters().latent_heat * (water.precipitation - water.evaporation)
    return gain.interp(latitude=observed("north").latitude).values


def conclusions_diffusivity(p: Parameters) -> Corrected:
    return Corrected(*(best_diffusivity(p) / (k * CGS_DIFFUSIVITY) for k in (5e5, 5e10)))


def transition_seasons(p: Parameters) -> float:
    winter, spring, summer, autumn = map(_rms, _errors(p))
    return max(spring, autumn) / min(winter, summer)


def _each(p: Parameters, field: str, curves: Iterable[str] = ("III",)) -> list[Array]:
    return [getattr(_run(p, season, curve), field) for curve in curves for season in SEASONS]


def surface_excess_start(p: Parameters) -> float:
    net = _sea_radiation()
    first, second = (_rms(np.array(_each(p, "surface_excess", [c])) - net) for c in ("I", "II"))
    return first / second


@cache
def _sea_radiation() -> Array:
    sea = load("ocean-heat-budget")
    latitude = observed("north").latitude.clip(max=LAST_LATITUDE)
    months = (sea.sunlight - sea.longwave).interp(latitude=latitude).roll(month=1).values
    return np.array([adem.period_mean(months, season) for season in SEASONS])


def _response(p: Parameters, initial: str) -> float:
    """The air's warming when one initial temperature is 1 K higher everywhere."""
    case = _case(p, "winter")
    warmer = adem.solve(replace(case, **{initial: getattr(case, initial) + 1}))
    return float(_mean(warmer.air_temperature - _run(p, "winter").air_temperature))


def southern_land(_: Parameters) -> float:
    ocean = load("ocean-fraction").fraction
    return 100 * (1 - float(sphere.area_mean(ocean, ocean.latitude, north=0)))


# The year


def annual_spread(p: Parameters) -> list[float]:
    curves = [_run(p, "year", curve) for curve in ("I", "III", "VII")]
    fields = [s.air_temperature for s in curves], [s.surface_temperature for s in curves]
    return [_rms(np.ptp(field, axis=0)) for field in fields]


def annual_labels(p: Parameters) -> Corrected:
    return Corrected(*(_rms(_run(p, "closed-year", c).surface_excess) for c in ("VI", "V")))


def annual_troposphere(p: Parameters) -> Array:
    year = _run(p, "closed-year")
    return _in_zone([year.air_excess + year.cloud_excess])


CHECKS: dict[str, Check] = {
    "storage-identity": storage_identity,
    "storage-sign": storage_sign,
    "first-factor": first_factor,
    "cofactors": cofactors,
    "initial-factor": initial_factor,
    "closed-form": closed_form,
    "local-solution": local_solution,
    **{
        f"cooling-{season}-{latitude}": partial(cooling, season, latitude)
        for season in SEASONS
        for latitude in (20, 40, 60)
    },
    "cooling-poleward": lambda p: np.diff(_cooling_at(_coolings(p)[0], [20, 40, 60])),
    "diffusivity": lambda p: best_diffusivity(p) / CGS_DIFFUSIVITY,
    "conclusions-diffusivity": conclusions_diffusivity,
    "transport-needed": lambda p: _rms(_errors(p, "VI")) / _rms(_errors(p, "I")),
    "latent-diffusivity": lambda p: best_diffusivity(p) / best_diffusivity(p, rain=True),
    "tangent-diffusivity": lambda p: best_diffusivity(p) / best_diffusivity(p, spherical=True),
    "tangent-temperature": lambda p: [_rms(_change(p, s, spherical=True)) for s in SEASONS],
    "north-fit": lambda p: list(map(_rms, _errors(p))),
    "north-fit-deep": lambda p: list(map(_rms, _errors(p, "I") + _errors(p, "II"))),
    "transition-seasons": transition_seasons,
    "cold-summer": lambda p: [_mean(_errors(p, curve)[2]) for curve in FIRST_THREE],
    "warm-winter": lambda p: [_mean(_errors(p, curve)[0]) for curve in FIRST_THREE],
    "south-fit": lambda p: list(map(_rms, _southern_errors(p))),
    "south-better": lambda p: _rms(_southern_errors(p)) / _rms(_errors(p, "II")),
    "southern-land": southern_land,
    "air-deficit": lambda p: _in_zone(_each(p, "air_excess", FIRST_THREE)),
    "cloud-deficit": lambda p: _in_zone(_each(p, "cloud_excess", FIRST_THREE)),
    "whole-surface-start": lambda p: _rms(_errors(p, "II")) / _rms(_errors(p, "I")),
    "surface-excess-start": surface_excess_start,
    "autumn-storage": lambda p: _mean(_change(p, "autumn", air_storage=False)),
    "other-storage": lambda p: [_mean(_change(p, s, air_storage=False)) for s in SEASONS[:3]],
    "air-storage": lambda p: _rms(_each(p, "air_storage")) / _rms(_each(p, "air_excess")),
    "initial-air": lambda p: _response(p, "initial_air") / _response(p, "initial_surface"),
    "initial-ocean": lambda p: _response(p, "initial_surface"),
    "ocean-storage": lambda p: _rms([_change(p, season, "VII") for season in SEASONS]),
    "annual-coincide": annual_spread,
    "annual-storage": lambda p: _rms(_run(p, "year").ocean_storage) / _rms(_each(p, "air_storage")),
    "annual-fit": lambda p: _rms(_miss(_run(p, "closed-year"), "year")),
    "annual-labels": annual_labels,
    "annual-surface": lambda p: _in_zone([_run(p, "closed-year").surface_excess]),
    "annual-troposphere": annual_troposphere,
}
