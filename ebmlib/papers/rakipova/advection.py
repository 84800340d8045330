"""Heat advection from charts of pressure. Equation numbers are those of Chapter III."""

from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from ebmlib._arrays import Array, finite, positive, within
from ebmlib.papers.rakipova.parameters import PAPER, Parameters

__all__ = ["coefficients", "interpolate_pressure", "residual", "storage_coefficients"]

_Terms = TypeVar("_Terms", float, Array, pd.DataFrame, pd.Series)


def interpolate_pressure(
    height: ArrayLike,
    levels: tuple[float, float],
    pressures: tuple[float, float],
    temperature: float,
    parameters: Parameters = PAPER,
) -> Array:
    """The pressure between two levels by (17), in the unit of ``pressures``.

    The layer is given whatever constant lapse rate takes it from the lower pressure to the upper.
    Heights are in m, and ``temperature`` is that of the lower level, in K.
    """
    (bottom, top), (below, above) = finite("levels", levels), positive("pressures", pressures)
    if top <= bottom or above >= below:
        raise ValueError("levels must rise, and pressures must fall")
    scale_height = parameters.gas_constant * positive("temperature", temperature)
    thickness = (top - bottom) * parameters.gravity / scale_height

    def log_ratio(share: ArrayLike, cooling: float) -> Array:
        """ln(p/p₀) at a share of the way up, if the layer cools by this share of T₀."""
        share = np.asarray(share)
        return thickness * (np.log1p(-cooling * share) / cooling if cooling else -share)

    def miss(cooling: float) -> float:
        return float(log_ratio(1.0, cooling) - np.log(above / below))

    if miss(-1) * miss(0.9) > 0:
        raise ValueError(
            "no lapse rate joins these pressures; are levels in m and temperature in K?"
        )
    share = (within("height", height, bottom, top) - bottom) / (top - bottom)
    return below * np.exp(log_ratio(share, brentq(miss, -1, 0.9)))


def coefficients(
    shear: ArrayLike,
    top_temperature: float,
    parameters: Parameters = PAPER,
    *,
    depth: float = 10e3,
    step: float = 20.0,
) -> Array:
    """The three linear terms of (15), for air whose angular velocity is ``shear`` times height.

    With Δp the eastward rise of pressure over ``step`` degrees of longitude, the column gains
    c₁Δp(top) + c₂∫zΔp dz + c₃∫TΔp dz in W m⁻². ``shear`` is in m⁻¹ s⁻¹.
    """
    p = parameters
    common = p.specific_heat * finite("shear", shear) / np.radians(positive("step", step))
    top = positive("depth", depth) * positive("top_temperature", top_temperature)
    return np.array([-top / p.gravity * common, -common / p.gas_constant, 2 / p.gravity * common])


def storage_coefficients(
    interval: float, lapse_rate: float = 6e-3, parameters: Parameters = PAPER
) -> Array:
    """The two terms of (16), for δp the change of pressure over ``interval`` in s.

    The column stores c₁[Tδp] + c₂∫δp dz in W m⁻², where the bracket is top less bottom.
    """
    p = parameters
    second = finite("lapse_rate", lapse_rate) / p.gravity + 1 / p.gas_constant
    return p.specific_heat * np.array([1 / p.gravity, second]) / positive("interval", interval)


def residual(
    *,
    storage: _Terms,
    advection: _Terms,
    radiation: _Terms,
    condensation: _Terms,
    evaporation: _Terms,
    into_ground: _Terms,
) -> _Terms:
    """Π of (23), the heating that closes a column's budget. All terms share any one unit."""
    return storage + into_ground - advection - radiation - condensation + evaporation
