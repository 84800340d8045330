"""Her stratosphere, heated and stirred by sunlit dust (Chapter I).

Each grain is a black sphere of ``radius`` in m. Counts are in grains per m³.
"""

import numpy as np
from numpy.typing import ArrayLike

from ebmlib._arrays import Array, finite, non_negative, positive
from ebmlib.papers.rakipova.parameters import PAPER, Parameters

__all__ = ["cloud_updraught", "count_for_ascent", "daytime_warming", "grain_heating"]


def grain_heating(radius: ArrayLike, parameters: Parameters = PAPER) -> Array:
    """Q, the sunlight that one grain intercepts, in W."""
    return np.pi * positive("radius", radius) ** 2 * parameters.solar_constant


def count_for_ascent(
    mass_flux: ArrayLike, radius: ArrayLike, parameters: Parameters = PAPER, *, warming: float = 0.0
) -> Array:
    """The dust that lets air rise at ``mass_flux`` (kg m⁻² s⁻¹) without cooling.

    That is her first scheme. In her second, the air also warms by ``warming`` in K m⁻¹, and its
    pressure need not be that of its surroundings.
    """
    work = parameters.gravity + parameters.gas_constant * finite("warming", warming)
    return non_negative("mass_flux", mass_flux) * work / grain_heating(radius, parameters)


def cloud_updraught(
    count: ArrayLike, radius: ArrayLike, density: ArrayLike, parameters: Parameters = PAPER
) -> Array:
    """The speed in m s⁻¹ at which ascent through isothermal air uses up the dust's heat, (39)."""
    heating = non_negative("count", count) * grain_heating(radius, parameters)
    return heating / (positive("density", density) * parameters.gravity)


def daytime_warming(
    count: ArrayLike,
    radius: ArrayLike,
    temperature: ArrayLike,
    pressure: ArrayLike,
    parameters: Parameters = PAPER,
    *,
    duration: float = 43200.0,
) -> Array:
    """The rise in K of still air, from ``temperature`` and at ``pressure`` in Pa."""
    p = parameters
    heat = non_negative("count", count) * grain_heating(radius, p) * positive("duration", duration)
    growth = heat * p.gas_constant / (p.specific_heat * positive("pressure", pressure))
    return positive("temperature", temperature) * np.expm1(growth)
