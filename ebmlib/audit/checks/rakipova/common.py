"""Her tables and units, and the solutions that several checks share."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ebmlib import printed, units
from ebmlib._arrays import Array
from ebmlib.audit.checks import Check, Corrected
from ebmlib.audit.rules import Cells
from ebmlib.papers import rakipova
from ebmlib.papers.rakipova import HalfYear, Parameters, Theory
from ebmlib.papers.rakipova.replay import Tables

FLUX = units.LANGLEY_PER_MINUTE
HALF_YEAR_SUM = 1e3 * units.LANGLEY / (units.YEAR / 2)  # 1 kcal cm⁻² in half a year, in W m⁻²
CONDUCTIVITY = FLUX / 100  # 1 cal cm⁻¹ min⁻¹ K⁻¹
HALVES = (rakipova.SUMMER, rakipova.WINTER)
LATITUDE = np.arange(0, 91, 10)


@cache
def tables(corrected: bool = True) -> Tables:
    """Read once. Checks must not change what this returns."""
    return printed.load("rakipova", corrected=corrected)


def both_ways(check: Callable[[Parameters, Tables], ArrayLike | Cells]) -> Check:
    """Run a check on the tables as printed, and on the corrected ones."""
    return lambda p: Corrected(check(p, tables(False)), check(p, tables()))


def stacked(rows: Callable[[HalfYear], Any]) -> Array:
    """Summer's rows and then winter's, as her tables have them."""
    return np.vstack([rows(half) for half in HALVES])


def joined(values: Callable[[HalfYear], Any]) -> Array:
    return stacked(values).ravel()


def background(half: HalfYear, p: Parameters) -> Theory:
    """The equations of her F, with the mixing that she solved them with."""
    return Theory(half, p, mixing="fit", vapour="mean")


def literal(half: HalfYear, p: Parameters, t: Tables) -> Theory:
    """The equations of her E, exactly as she states them."""
    correction = rakipova.printed_correction(t, half)
    return Theory(half, p, mixing="fit", vapour="mean", correction=correction)


@lru_cache(maxsize=4)
def converged(half: HalfYear, p: Parameters) -> rakipova.Solution:
    return rakipova.solve(Theory(half, p))
