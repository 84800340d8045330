"""Chapter II: the nine-point solution, Tables 23 to 35, and the converged one beside it."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ebmlib._arrays import Array
from ebmlib.audit.checks import Check
from ebmlib.audit.checks.rakipova.common import (
    FLUX,
    HALVES,
    LATITUDE,
    background,
    both_ways,
    converged,
    joined,
    literal,
    stacked,
    tables,
)
from ebmlib.audit.rules import Cells
from ebmlib.papers import rakipova
from ebmlib.papers.rakipova import Emission, HalfYear, Parameters, Scheme, Theory
from ebmlib.papers.rakipova.parameters import DEGREES, LEVELS
from ebmlib.papers.rakipova.replay import Tables

HEIGHT = np.array([0, 1, 2, 3, 4, 6, 8, 10, 16]) * 1e3


def _from_formulas(p: Parameters, part: Callable[[Scheme], Array]) -> Array:
    return stacked(lambda h: part(rakipova.scheme(background(h, p))))


def _hers(half: HalfYear, p: Parameters, t: Tables, *, is_background: bool) -> tuple[Scheme, Array]:
    theory = background(half, p) if is_background else literal(half, p, t)
    return (
        rakipova.printed_scheme(t, theory),
        rakipova.printed_state(t, half, background=is_background),
    )


def equations(p: Parameters, t: Tables) -> Cells:
    def columns(half: HalfYear) -> Array:
        own = {number: t[number].loc[half.name] for number in (21, 23, 24, 25)}
        diagonal = own[21].N.to_numpy() - own[24].to_numpy() - own[23]["sum"].to_numpy()
        diagonal[0] = 1 + own[25].a2.iloc[0]
        return np.c_[diagonal, rakipova.printed_scheme(t, background(half, p)).forcing[0] / FLUX]

    return Cells(stacked(columns), t["equations"])


def _satisfies(degrees: list[int], *, is_background: bool) -> Check:
    """Her solution's left-hand sides, against her free terms to the digit that she prints."""

    def check(p: Parameters, t: Tables) -> Cells:
        systems = [_hers(half, p, t, is_background=is_background) for half in HALVES]
        kept = np.isin(DEGREES, degrees)
        left = np.vstack([system.left_side(state)[kept] for system, state in systems])
        right = np.vstack([system.forcing[kept] for system, _ in systems])
        rows = pd.MultiIndex.from_product([[h.name for h in HALVES], [f"n = {n}" for n in degrees]])
        return Cells(left / FLUX, pd.DataFrame((right / FLUX).round(3), rows, LEVELS))

    return both_ways(check)


def _solved_background(p: Parameters, columns: list[int]) -> Array:
    systems = (rakipova.printed_scheme(tables(), background(half, p)) for half in HALVES)
    return np.array([system.solve()[0, columns] for system in systems]) / FLUX


def _closure(p: Parameters) -> Array:
    systems = (rakipova.printed_scheme(tables(), literal(half, p, tables())) for half in HALVES)
    return np.array([system.solve("closure")[:2, -2] for system in systems]).ravel() / FLUX


def _weighted_sum(p: Parameters, degree: int, *, is_background: bool) -> list[float]:
    """(51), by her quadrature."""
    pairs = (_hers(half, p, tables(), is_background=is_background) for half in HALVES)
    return [state[degree // 2, 1:] @ np.append(system.weights, 1) / FLUX for system, state in pairs]


def _integrated(p: Parameters, t: Tables, *, is_background: bool) -> Cells:
    table = pd.concat([t[27], t[33]]).sort_index() if is_background else t[31]
    height = table.columns.to_numpy(float) * 1e3
    pairs = (_hers(half, p, t, is_background=is_background) for half in HALVES)
    return Cells(np.vstack([s.emission(state).at(height) for s, state in pairs]) / FLUX, table)


def longwave_correction(p: Parameters) -> Cells:
    def extra_loss(half: HalfYear) -> Array:
        state = rakipova.printed_state(tables(), half, background=True)
        local, mean = (
            rakipova.scheme(Theory(half, p, vapour=vapour, longwave="shekhter")).longwave(state)
            for vapour in ("local", "mean")
        )
        return (mean - local).T / FLUX

    t = tables()[29]
    return Cells(
        stacked(extra_loss), pd.DataFrame({n: t[f"zeta{n}"] + t[f"omega{n}"] for n in DEGREES})
    )


def surface_layer(half: HalfYear, p: Parameters) -> list[float]:
    """The coefficients of C₀ in (26), at the top of the surface layer and at the ground."""
    theory = Theory(half, p)
    ground = -np.log(p.molecular_conductivity * 100 / FLUX) / theory._surface_log
    return [(ground - 1) * theory._resistance, ground * theory._resistance]


def two_parts(p: Parameters) -> Cells:
    total = tables()[32].groupby(["season", "height"]).sum()
    height = total.loc["summer"].index * 1e3
    latitude = total.columns.to_numpy(float)
    ours = stacked(
        lambda h: (
            rakipova.by_latitude(rakipova.printed_emission(tables(), h, p).at(height), latitude).T
        )
    )
    return Cells(ours / FLUX, total)


def _theory_rows() -> pd.DataFrame:
    return tables()[34].xs("theory", level="kind")


def _temperatures(emission: Callable[[HalfYear], Emission]) -> Cells:
    return Cells(stacked(lambda h: emission(h).temperature(LATITUDE, HEIGHT).T), _theory_rows())


def _contrast(emission: Callable[[HalfYear], Emission]) -> Array:
    return joined(lambda h: -np.diff(emission(h).temperature([0, 90], 16e3)))


def vapour_effect(p: Parameters) -> Array:
    local = _contrast(lambda h: converged(h, p).emission)
    return local - _contrast(lambda h: rakipova.solve(Theory(h, p, vapour="mean")).emission)


def misses(_: Parameters) -> Array:
    miss = (_theory_rows() - tables()[34].xs("observed", level="kind")).abs()
    miss.loc[("winter", 10), [10, 20, 30]] = np.nan
    return miss.stack().dropna()


def steepest_lapse(_: Parameters) -> Array:
    return stacked(lambda h: -np.diff(_theory_rows().loc[h.name].T) / np.diff(HEIGHT) * 100).max()


def tropopause_temperature(_: Parameters) -> Cells:
    table = tables()[35].xs(("temperature", "theory"), level=["quantity", "kind"])
    return Cells(_theory_rows().groupby("season").min().loc[:, 10:], table)


def tropopause_slope(p: Parameters) -> Array:
    height = np.arange(0, 25001, 100.0)
    fields = (converged(half, p).emission.temperature([10, 90], height) for half in HALVES)
    return np.array([-np.diff(rakipova.tropopause(height, field)) for field in fields]) / 1e3


CHECKS: dict[str, Check] = {
    "table-23": lambda p: Cells(
        _from_formulas(p, lambda s: s.kernel[0, 0]), tables()[23].drop(columns="sum")
    ),
    "table-24": lambda p: Cells(
        _from_formulas(p, lambda s: -s.kernel_integral[0, 0]), tables()[24]
    ),
    "table-25": both_ways(
        lambda p, t: Cells(
            _from_formulas(p, lambda s: np.c_[s.from_top[0, 0], s.from_surface[0, 0]]), t[25]
        )
    ),
    "equations": both_ways(equations),
    "continuity": lambda p: joined(
        lambda h: [
            1 / tables()[21].loc[h.name].N.iloc[0],
            p.surface_gradient / (Theory(h, p)._eta * LEVELS[0]) / FLUX,
        ]
    ),
    "table-26-ends": lambda p: _solved_background(p, [0, -1]).ravel(),
    "table-26": lambda p: Cells(
        _solved_background(p, list(range(1, 8))), tables()[26].loc[:, "psi1":"psi7"]
    ),
    "table-27-base": lambda p: _weighted_sum(p, 0, is_background=True),
    "table-28": _satisfies([2, 4], is_background=True),
    "tables-27-33": both_ways(lambda p, t: _integrated(p, t, is_background=True)),
    "table-29": longwave_correction,
    "table-30-mean": _satisfies([0], is_background=False),
    "table-30": _satisfies([2, 4], is_background=False),
    "closure": _closure,
    "table-31-mean-base": lambda p: _weighted_sum(p, 0, is_background=False),
    "table-31-contrast-base": lambda p: _weighted_sum(p, 2, is_background=False),
    "table-31": both_ways(lambda p, t: _integrated(p, t, is_background=False)),
    "surface-layer": lambda p: joined(lambda h: surface_layer(h, p)),
    "table-32": two_parts,
    "table-34": lambda p: _temperatures(lambda h: rakipova.printed_emission(tables(), h, p)),
    "table-34-converged": lambda p: _temperatures(lambda h: converged(h, p).emission),
    "table-34-literal": lambda p: _temperatures(
        lambda h: rakipova.solve(literal(h, p, tables())).emission
    ),
    "reversal-printed": lambda p: _contrast(lambda h: rakipova.printed_emission(tables(), h, p)),
    "reversal": lambda p: _contrast(lambda h: converged(h, p).emission),
    "vapour-effect": vapour_effect,
    "agreement": misses,
    "lapse-rate": steepest_lapse,
    "inversion": lambda p: np.diff(
        converged(rakipova.WINTER, p).emission.temperature([80, 90], [0, 1e3])
    ),
    "tropopause-temperature": tropopause_temperature,
    "tropopause-slope": tropopause_slope,
}
