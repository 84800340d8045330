"""From Legendre harmonics to temperatures, fluxes and transports by latitude."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from ebmlib import sphere
from ebmlib._arrays import Array, finite, positive, sine_of, within
from ebmlib.papers.rakipova.parameters import DEGREES, PAPER, Parameters


@dataclass(frozen=True, eq=False)
class Emission:
    """The field E = σT⁴, as harmonics at a set of heights."""

    #: Rising from the ground, in m.
    height: Array
    #: E₀, E₂ and E₄ in W m⁻², with shape (3, height).
    harmonics: Array
    #: The constants, for σ.
    parameters: Parameters = PAPER

    def at(self, height: ArrayLike) -> Array:
        """The harmonics at any heights, by linear interpolation."""
        z = within("height", height, self.height[0], self.height[-1])
        return np.array([np.interp(z, self.height, row) for row in self.harmonics])

    def temperature(self, latitude: ArrayLike, height: ArrayLike) -> Array:
        """In K, with shape (latitude, height). It is NaN wherever the series for E is negative."""
        emission = by_latitude(self.at(height), latitude)
        emission[emission <= 0] = np.nan
        return (emission / self.parameters.stefan_boltzmann) ** 0.25


def by_latitude(harmonics: ArrayLike, latitude: ArrayLike) -> Array:
    """Sum the harmonics 0, 2 and 4 on the first axis, as in (22). The shape is (latitude, ...)."""
    return sphere.legendre_series(_all_degrees(harmonics), latitude)


def transport(heating: ArrayLike, latitude: ArrayLike, parameters: Parameters = PAPER) -> Array:
    """Z, the northward transport in W, from the harmonics of the column's heating by mixing."""
    from_equator = legendre.legval(sine_of(latitude), legendre.legint(_all_degrees(heating)))
    return np.asarray(-2 * np.pi * parameters.earth_radius**2 * from_equator, float)


def tropopause(height: ArrayLike, temperature: ArrayLike, *, lapse_rate: float = 2e-3) -> Array:
    """The lowest height above 5 km at which the cooling slows to ``lapse_rate``, in K m⁻¹.

    This is our rule, since she gives none. ``temperature`` has shape (latitude, height). The result
    is in m, and is NaN where the air never cools so slowly.
    """
    z, t = finite("height", height), np.atleast_2d(positive("temperature", temperature))
    if z.shape != t.shape[1:] or z.size < 2 or (np.diff(z) <= 0).any():
        raise ValueError("height must rise, with one value for each column of temperature")
    calm = (-np.diff(t) / np.diff(z) <= finite("lapse_rate", lapse_rate)) & (z[:-1] >= 5e3)
    return np.where(calm.any(axis=1), z[calm.argmax(axis=1)], np.nan)


def _all_degrees(harmonics: ArrayLike) -> Array:
    even = finite("harmonics", harmonics)
    if even.shape[:1] != DEGREES.shape:
        raise ValueError(f"harmonics must have 3 values on the first axis, not shape {even.shape}")
    series = np.zeros((DEGREES[-1] + 1, *even.shape[1:]))
    series[DEGREES] = even
    return series
