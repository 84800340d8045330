"""Score a surface temperature against the papers' models and the bundled climatology."""

import calendar
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import xarray as xr

from ebmlib import observations, readers, seasons, sphere
from ebmlib._arrays import Array
from ebmlib.papers import adem, hess_frank, hoffert, rakipova
from ebmlib.readers.messages import Paths

if TYPE_CHECKING:
    from matplotlib.figure import Figure

NAMES = {
    "hess-frank": "Hess and Frank",
    "rakipova": "Rakipova, converged",
    "adem": "Adem, closed year",
    "hoffert": "Hoffert et al.",
    "climatology": "Reanalysis, 1979–2014",
}


class Score(NamedTuple):
    """A model less the file, weighted by area, in K."""

    #: The root mean square.
    rms: float
    #: The mean.
    bias: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """A zonal-mean temperature, beside the models for the same period."""

    #: The name of what was read.
    variable: str
    #: ``"annual mean"``, or the months that were averaged.
    period: str
    #: Degrees north.
    latitude: Array
    #: The file's, in K.
    temperature: Array
    #: Each model's, in K. Only those that have seasons are here if the file lacks a whole year.
    models: Mapping[str, Array]
    #: What was inferred.
    notes: tuple[str, ...]

    @property
    def global_mean(self) -> float:
        """The file's, in K."""
        return float(sphere.area_mean(self.temperature, self.latitude))

    @property
    def scores(self) -> dict[str, Score]:
        """The score of each model."""
        weights = sphere.area_weights(self.latitude)
        misses = {name: model - self.temperature for name, model in self.models.items()}
        return {
            name: Score(float(np.sqrt(weights @ m**2)), float(weights @ m))
            for name, m in misses.items()
        }

    def plot(self) -> "Figure":
        """The temperatures, and each model's difference from the file."""
        from ebmlib.analysis import plots  # Matplotlib is slow to import

        return plots.comparison(self)


def compare(
    source: Paths | xr.DataArray, variable: str | None = None, *, units: str | None = None
) -> Comparison:
    """Score a file, or a field in K on ``latitude`` and perhaps ``month``.

    The annual mean is used if there is a whole year, and otherwise the mean of the months that
    there are. The other arguments are those of :func:`ebmlib.readers.temperature`.
    """
    field = (
        source
        if isinstance(source, xr.DataArray)
        else readers.temperature(source, variable, units=units)
    )
    if set(field.dims) - {"month"} != {"latitude"} or not (field > 100).all():
        raise ValueError("source must be in K, on latitude and perhaps month, with no gaps")
    notes = field.attrs.get("notes", ())
    if field.attrs.get("period") == "undated":
        notes += ("It has no dates, so it was taken to be an annual mean.",)
    months = sorted(field.month.values.tolist()) if "month" in field.dims else list(range(1, 13))
    mean = seasons.mean(field, months) if "month" in field.dims else field
    latitude = field.latitude.to_numpy()

    monthly = seasons.monthly_means(lambda day: hess_frank.temperature(latitude, day))
    seasonal = xr.DataArray(monthly, {"latitude": latitude, "month": range(1, 13)})
    models = {"hess-frank": seasons.mean(seasonal, months).to_numpy()}
    if len(months) == 12:
        models |= _annual_models(latitude)
    observed = seasons.mean(observations.load("surface-air-temperature").temperature, months)
    models["climatology"] = np.interp(latitude, observed.latitude, observed)
    period = (
        "annual mean" if len(months) == 12 else ", ".join(calendar.month_name[m] for m in months)
    )
    return Comparison(
        str(field.name or "temperature"), period, latitude, mean.to_numpy(), models, notes
    )


def _annual_models(latitude: Array) -> dict[str, Array]:
    halves = (
        rakipova.solve(rakipova.Theory(h)).emission for h in (rakipova.SUMMER, rakipova.WINTER)
    )
    present = next(s for s in hoffert.equilibria() if s.stable and 45 < s.ice_line < 90)
    return {
        "rakipova": np.mean([emission.temperature(latitude, 0) for emission in halves], axis=0),
        "adem": _adem(latitude),
        "hoffert": present.temperature(latitude),
    }


def _adem(latitude: Array) -> Array:
    """His year with no storage, which takes no temperature from the observations."""
    data = {key: observations.load(name) for key, name in adem.DATA_SETS.items()}
    cases = (
        adem.case("II", "closed-year", adem.climate("south", **data)),
        adem.case("III", "closed-year", adem.climate("north", **data)),
    )
    south, north = (adem.solve(case).surface_temperature for case in cases)
    belts = cases[0].latitude
    return np.interp(latitude, np.append(-belts[::-1], belts), np.append(south[::-1], north))
