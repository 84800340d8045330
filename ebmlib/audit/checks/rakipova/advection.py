"""Chapter III: the interpolation, the coefficients, and the station budgets."""

import numpy as np
import pandas as pd

from ebmlib import units
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected
from ebmlib.audit.checks.rakipova.common import FLUX, both_ways, tables
from ebmlib.audit.rules import Cells
from ebmlib.papers.rakipova import Parameters, advection
from ebmlib.papers.rakipova.replay import Tables

MILLIBAR, HEIGHT_STEP = 100.0, 100.0  # Pa, and her unit of length in m


def _interpolated(p: Parameters) -> pd.DataFrame:
    """The intermediate levels of Table 46, with our pressure beside hers."""
    table = tables()[46]
    between = table.dropna(subset="computed")
    ours = []
    for sounding, height in between.index:
        standard = table.loc[sounding].dropna(subset="temperature")
        above = standard.index.searchsorted(height)
        layer = standard.iloc[above - 1 : above + 1]
        bottom, top = layer.index * 1e3
        pressure = advection.interpolate_pressure(
            height * 1e3, (bottom, top), tuple(layer.observed), layer.temperature.iloc[0], p
        )
        ours.append(float(pressure))
    return between.assign(ours=ours)


def interpolation_error(p: Parameters) -> Array:
    table = _interpolated(p)
    return 100 * (table.ours / table.observed - 1).abs()


def _coefficient(term: int) -> Check:
    def in_her_units(p: Parameters) -> Cells:
        t = tables()
        at_10_km = t[2].xs(10, level="height")[50].mean()
        ours = advection.coefficients(t[47].shear * 1e-10 * 100 / 60, at_10_km, p, step=20)
        scale = [1, 1e3 * HEIGHT_STEP / 1e-4, HEIGHT_STEP / 1e-5][term]  # z is in km
        return Cells(ours[term] * scale * MILLIBAR / FLUX, t[47].iloc[:, term])

    return in_her_units


def storage(p: Parameters) -> Corrected:
    ours = advection.storage_coefficients(units.YEAR / 6, parameters=p)
    ours = ours * [1, HEIGHT_STEP] * MILLIBAR / FLUX
    return Corrected(ours, ours * 1e4)


def _sums(*numbers: int) -> Check:
    def check(_: Parameters, t: Tables) -> Cells:
        total, zonal, meridional = (
            pd.concat({n: _cells(t[n].xs(part, level="part")) for n in numbers})
            for part in ("total", "zonal", "meridional")
        )
        return Cells(zonal.to_numpy() + meridional.to_numpy(), total)

    return both_ways(check)


def _cells(table: pd.DataFrame) -> pd.Series:
    """One cell to a row, under a single label, so that unlike tables can be joined."""
    cells = table.stack()
    return cells.set_axis([" ".join(map(str, keys)) for keys in cells.index])


def _residual(number: int, aloft: pd.DataFrame | float) -> Cells:
    t = tables()
    term = {name: t[55].xs(name, level="term") for name in ("R", "Lr", "LF", "V")}
    ours = advection.residual(
        storage=t[50],
        advection=t[48] + aloft,
        radiation=term["R"],
        condensation=term["Lr"],
        evaporation=term["LF"],
        into_ground=term["V"],
    )
    return Cells(ours, t[number].where(term["V"].notna()))


def _above_10_km() -> pd.DataFrame:
    return tables()[53].xs("total", level="part")


def opposite_phase(_: Parameters) -> float:
    total = tables()[48] + _above_10_km()
    return np.corrcoef(total.to_numpy().ravel(), tables()[56].to_numpy().ravel())[0, 1]


CHECKS: dict[str, Check] = {
    "interpolation-error": interpolation_error,
    "table-46": lambda p: Cells((table := _interpolated(p)).ours, table.computed),
    "table-47-top": _coefficient(0),
    "table-47-height": _coefficient(1),
    "table-47-temperature": _coefficient(2),
    "two-methods": lambda _: tables()[48].corrwith(tables()[49], axis=1),
    "storage": storage,
    "table-50": lambda _: tables()[50].mean(axis=1),
    "tables-51-54": _sums(51, 52, 53, 54),
    "table-56": lambda _: _residual(56, _above_10_km()),
    "opposite-phase": opposite_phase,
    "table-58": lambda _: _residual(58, 0.0),
    "table-60": _sums(60),
    "table-61": _sums(61),
}
