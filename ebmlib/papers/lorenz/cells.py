"""What the mean meridional circulation carries: (82), (95) and the second term of (88)."""

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from ebmlib._arrays import Array, finite, latitudes
from ebmlib.papers.lorenz.averages import checked, inverse_cosine, northward_slope
from ebmlib.papers.lorenz.parameters import PAPER, Parameters


def stream_function(northward_wind: xr.DataArray, parameters: Parameters = PAPER) -> xr.DataArray:
    """Ψ of (82), the northward flow of mass above each level, in kg s⁻¹.

    ``northward_wind`` is a zonal mean in m s⁻¹, on ``latitude`` and ``pressure`` (Pa). Its
    vertical mean is removed, so Ψ is zero at the top level and the bottom one.
    """
    flow = _mass_flow(northward_wind, parameters)
    return flow.cumulative_integrate("pressure").transpose(*northward_wind.dims)


def vertical_motion(psi: xr.DataArray, parameters: Parameters = PAPER) -> xr.DataArray:
    """[ω] of (83) in Pa s⁻¹, from Ψ. It is positive downward, and is set to zero at a pole."""
    p, psi = parameters, checked("psi", psi, ("latitude", "pressure"))
    return -p.gravity * northward_slope(psi, p) * inverse_cosine(psi) / (2 * np.pi * p.earth_radius)


def cell_transport(
    quantity: xr.DataArray, northward_wind: xr.DataArray, parameters: Parameters = PAPER
) -> xr.DataArray:
    """The northward transport by the cells, (95), of a zonal-mean ``quantity`` per kilogram.

    The cells move no net mass, so adding a constant to ``quantity`` changes nothing.
    """
    finite("quantity", quantity)
    flow = _mass_flow(northward_wind, parameters)
    try:
        flow, quantity = xr.align(flow, quantity.sortby("pressure"), join="exact")
    except (KeyError, ValueError):
        raise ValueError("quantity must be on the same grid as northward_wind") from None
    return (flow * quantity).integrate("pressure")


def omega_momentum(latitude: ArrayLike, parameters: Parameters = PAPER) -> Array:
    """Ωa²cos²φ, the angular momentum of a kilogram at rest on the ground, in m² s⁻¹."""
    arm = parameters.earth_radius * np.cos(np.radians(latitudes(latitude)))
    return parameters.rotation_rate * arm**2


def cell_omega_momentum(
    height: xr.DataArray, northward_wind: xr.DataArray, parameters: Parameters = PAPER
) -> xr.DataArray:
    """The cells' northward transport of Ω-momentum, in N m, from zonal-mean ``height`` in m.

    It is not zero only because the upper branch is farther from the axis than the lower.
    """
    at_ground = height.latitude.copy(data=omega_momentum(height.latitude, parameters))
    aloft = at_ground * (1 + height / parameters.earth_radius) ** 2
    return cell_transport(aloft, northward_wind, parameters)


def _mass_flow(wind: xr.DataArray, p: Parameters) -> xr.DataArray:
    """∂Ψ/∂p, with no net flow through the column."""
    wind = checked("northward_wind", wind, ("latitude", "pressure"))
    finite("northward_wind", wind)
    wind = wind - wind.integrate("pressure") / np.ptp(wind.pressure.values)
    latitudes(wind.latitude)
    return 2 * np.pi * p.earth_radius * np.cos(np.radians(wind.latitude)) * wind / p.gravity
