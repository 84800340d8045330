"""Chapter II: the heat balance, Tables 36 to 45."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import xarray as xr

from ebmlib import units
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected
from ebmlib.audit.checks.rakipova.common import (
    FLUX,
    HALF_YEAR_SUM,
    HALVES,
    LATITUDE,
    both_ways,
    converged,
    joined,
    literal,
    stacked,
    tables,
)
from ebmlib.audit.rules import Cells
from ebmlib.papers import rakipova
from ebmlib.papers.rakipova import HalfYear, Parameters
from ebmlib.papers.rakipova.parameters import LEVELS
from ebmlib.papers.rakipova.replay import Tables

TRANSPORT = 1e15 * units.CALORIE / 60  # 10¹² kcal min⁻¹, in W
SURFACE, TOP = 0, -1
_Balance = Callable[[HalfYear], xr.Dataset]


def _printed(half: HalfYear) -> xr.Dataset:
    return rakipova.printed_balance(tables(), half)


def _profile(balance: xr.Dataset, level: int, terms: str) -> Array:
    """The sum of some terms by latitude, in kcal cm⁻² per half-year."""
    total = sum(balance[name].isel(x=level).to_numpy() for name in terms.split())
    return rakipova.by_latitude(total, LATITUDE) / HALF_YEAR_SUM


def _rows(number: int, quantity: str) -> pd.DataFrame:
    return tables()[number].xs(quantity, level="quantity").loc[["summer", "winter"]]


def _table(balance: _Balance, level: int, terms: str, table: pd.DataFrame, sign: int = 1) -> Cells:
    return Cells(stacked(lambda h: sign * _profile(balance(h), level, terms)), table)


def closure(_: Parameters, t: Tables) -> Cells:
    rows = pd.concat({f"n = {n}": t[36 + n // 2] for n in (0, 2, 4)}).fillna(0)
    return Cells(rows.R + rows.Phi - rows.LF + rows.Pi, rows.P)


def _longwave(degree: int) -> Check:
    def check(p: Parameters, t: Tables) -> Cells:
        def flux(half: HalfYear) -> Array:
            system = rakipova.printed_scheme(t, literal(half, p, t))
            own = t[29].loc[half.name]
            mean_vapour = system.longwave(rakipova.printed_state(t, half))[degree // 2] / FLUX
            return mean_vapour - own[f"zeta{degree}"] - own[f"omega{degree}"]

        return Cells(joined(flux), t[36 + degree // 2].longwave)

    return both_ways(check)


def converged_profiles(p: Parameters) -> Cells:
    def columns(half: HalfYear) -> Array:
        mean = converged(half, p).balance.sel(degree=0).interp(x=LEVELS)
        return np.c_[mean.longwave, mean.turbulence] / FLUX

    return Cells(stacked(columns), tables()[36][["longwave", "P"]])


def drops(half: HalfYear) -> list[float]:
    ends = [_profile(_printed(half), SURFACE, term)[[0, -1]] for term in ("longwave", "sunlight")]
    return [
        np.diff(sign * end).item() * HALF_YEAR_SUM / FLUX
        for sign, end in zip((1, -1), ends, strict=True)
    ]


def _global_year(balance: _Balance) -> Array:
    year = sum(balance(half).sel(degree=0).isel(x=[SURFACE, TOP]) for half in HALVES)
    assert isinstance(year, xr.Dataset)
    terms = [-year.longwave[TOP], year.sunlight[SURFACE], -year.longwave[SURFACE]]
    return np.array([*terms, year.turbulence[SURFACE]]) / HALF_YEAR_SUM


def annual_surface(_: Parameters) -> Cells:
    return Cells(tables()[41].groupby("quantity", sort=False).sum().loc[:, :50], tables()[42])


def sign_change(_: Parameters) -> Corrected:
    """The latitude at which the balance at the top changes sign, in winter less in summer."""
    summer, winter = (
        np.interp(0, -row[row.argmax() :], LATITUDE[row.argmax() :])
        for row in _rows(44, "R").to_numpy()
    )
    return Corrected(winter - summer, summer - winter)


def _peak_transport(balance: _Balance, p: Parameters) -> list[float]:
    heating = (balance(half).mixing.isel(x=TOP) for half in HALVES)
    return [rakipova.transport(column, LATITUDE, p).max() / TRANSPORT for column in heating]


def _solved(p: Parameters) -> _Balance:
    return lambda half: converged(half, p).balance


RADIATION = "sunlight longwave"

CHECKS: dict[str, Check] = {
    "table-36": _longwave(0),
    "table-37": _longwave(2),
    "table-36-converged": converged_profiles,
    "balance-closes": both_ways(closure),
    "surface-drops": lambda _: joined(drops),
    "table-39": lambda _: _global_year(_printed),
    "table-39-converged": lambda p: _global_year(_solved(p))[1:],
    "table-40": lambda _: _table(_printed, SURFACE, "longwave", tables()[40], -1),
    "table-41": lambda _: _table(_printed, SURFACE, RADIATION, _rows(41, "R")),
    "table-42": annual_surface,
    "table-43": lambda _: _table(_printed, TOP, "longwave", tables()[43], -1),
    "table-43-converged": lambda p: _table(_solved(p), TOP, "longwave", tables()[43], -1),
    "table-44": lambda _: _table(_printed, TOP, RADIATION, _rows(44, "R")),
    "table-44-year": lambda _: Cells(_rows(44, "S").sum(), tables()[44].loc["year", "S"]),
    "sign-change": sign_change,
    "table-45": lambda _: _table(_printed, TOP, "mixing", _rows(45, "Pi")),
    "table-45-converged": lambda p: _table(_solved(p), TOP, "mixing", _rows(45, "Pi")),
    "transport": lambda p: _peak_transport(_printed, p),
}
