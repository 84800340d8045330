"""His averages, on labelled fields. None of them loads a field that is lazy.

A value that is missing, as under a mountain, has no mass.
"""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from ebmlib import sphere
from ebmlib.papers.lorenz.parameters import Parameters

AXES = ("latitude", "pressure", "longitude")


def checked(name: str, field: xr.DataArray, axes: Iterable[str] = AXES) -> xr.DataArray:
    """The field with pressure rising, if it is labelled as we need."""
    axes = list(axes)
    if not isinstance(field, xr.DataArray) or not set(axes) <= set(field.dims):
        listed = f"{', '.join(axes[:-1])} and {axes[-1]}"
        raise ValueError(f"{name} must be a DataArray on {listed}")
    if field.pressure.size < 2 or field.pressure.max() < 2000:
        raise ValueError("pressure must be two or more levels, in Pa")
    return field if field.indexes["pressure"].is_monotonic_increasing else field.sortby("pressure")


def variables(fields: xr.Dataset, needed: Iterable[str]) -> dict[str, xr.DataArray]:
    """Every map in ``fields``, which must include those that are ``needed``."""
    for name in needed:
        if not isinstance(fields, xr.Dataset) or name not in fields:
            raise ValueError(f"fields must be a Dataset with the variable {name!r}")
    maps = [str(name) for name in fields if set(AXES) <= set(fields[name].dims)]
    return {name: checked(name, fields[name]) for name in [*needed, *maps]}


def zonal(field: xr.DataArray) -> xr.DataArray:
    """[X], the mean round a latitude circle."""
    return field.mean("longitude") if "longitude" in field.dims else field


def star(field: xr.DataArray) -> xr.DataArray:
    """X*, the departure from it."""
    return field - zonal(field)


class Atmosphere:
    """Means over the air that a field stands for."""

    def __init__(
        self, field: xr.DataArray, p: Parameters, south: float = -90, north: float = 90
    ) -> None:
        weights = sphere.area_weights(field.latitude, south=south, north=north)
        self._area = field.latitude.copy(data=weights / weights.sum()) * zonal(field.notnull())
        self._gravity = p.gravity

    def level_mean(self, field: xr.DataArray) -> xr.DataArray:
        """X̃, the mean over an isobaric surface."""
        return (self._area * zonal(field)).sum("latitude") / self._area.sum("latitude")

    def total(self, field: xr.DataArray) -> xr.DataArray:
        """{X}, per square metre of the Earth."""
        return (self._area * zonal(field)).sum("latitude").integrate("pressure") / self._gravity


def northward_slope(field: xr.DataArray, p: Parameters) -> xr.DataArray:
    return field.differentiate("latitude") * np.degrees(1) / p.earth_radius


def cosine(field: xr.DataArray) -> xr.DataArray:
    return np.cos(np.radians(field.latitude))


def inverse_cosine(field: xr.DataArray) -> xr.DataArray:
    """It is zero at a pole, where every term that it multiplies vanishes."""
    return (1 / cosine(field)).where(abs(field.latitude) < 90, 0)
