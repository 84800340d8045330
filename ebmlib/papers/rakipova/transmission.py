"""The share of a flux that survives a path of water vapour. Paths are in kg m⁻²."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expn

from ebmlib._arrays import Array, choice, non_negative
from ebmlib.papers.rakipova.parameters import PAPER, Parameters
from ebmlib.units import LANGLEY_PER_MINUTE

GRAM_PER_CM2 = 10.0
LongWave = Literal["bands", "shekhter"]

_BANDS = np.array([0.133, 1.25, 17.0, 76.7, 1080.0])  # (62), in cm² g⁻¹
_SHEKHTER = ((1.884, 0.54), (2.116, 6.94))  # Chapter I, (130)
_SOLAR = {"moller": (0.172, 0.308), "kastrov": (0.156, 0.294)}


def longwave_transmission(path: ArrayLike, formula: LongWave = "bands") -> Array:
    """D, for diffuse thermal radiation through vapour and its attendant carbon dioxide.

    ``"shekhter"`` is (130) of Chapter I. ``"bands"`` is her fit to it by five exponentials, (62).
    """
    choice("formula", formula, ("bands", "shekhter"))
    m = non_negative("path", path) / GRAM_PER_CM2
    if formula == "bands":
        return np.mean([np.exp(-k * m) for k in _BANDS], axis=0)
    return np.sum([share * expn(5, q * np.sqrt(m)) for share, q in _SHEKHTER], axis=0)


def integrated_transmission(path: Array, formula: LongWave) -> Array:
    """The integral of D from zero to ``path``, in kg m⁻²."""
    m = path / GRAM_PER_CM2
    if formula == "bands":
        return GRAM_PER_CM2 * np.mean([-np.expm1(-k * m) / k for k in _BANDS], axis=0)
    terms = []
    for share, q in _SHEKHTER:
        s = q * np.sqrt(m)
        terms.append(2 * share / q**2 * (1 / 6 - s * expn(6, s) - expn(7, s)))
    return GRAM_PER_CM2 * np.sum(terms, axis=0)


def solar_transmission(
    path: ArrayLike,
    formula: Literal["moller", "kastrov"] = "moller",
    parameters: Parameters = PAPER,
) -> Array:
    """Dₛ, for a vertical sunbeam. Chapter II uses Möller's formula, and Chapter I Kastrov's."""
    choice("formula", formula, _SOLAR)
    loss, power = _SOLAR[formula]
    m = non_negative("path", path) / GRAM_PER_CM2
    return 1 - loss * LANGLEY_PER_MINUTE * m**power / parameters.solar_constant
