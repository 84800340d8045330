"""Slow, accurate answers that share no solver with what they judge."""

import numpy as np
from numpy.polynomial import chebyshev
from scipy.optimize import brentq, newton

from ebmlib._arrays import Array
from ebmlib.insolation import Orbit
from ebmlib.papers import hoffert
from ebmlib.seasons import YEAR_DAYS

_NODES = chebyshev.chebpts2(97)
_VALUES = chebyshev.chebvander(_NODES, _NODES.size - 1)
_SLOPE = _VALUES[:, :-1] @ chebyshev.chebder(np.eye(_NODES.size)) @ np.linalg.inv(_VALUES)


def _sun_for(edge: float, p: hoffert.Parameters) -> float:
    """The Q/Q₀ that holds the ice at x = ``edge``, by collocation on each side of it."""
    n = _NODES.size
    matrix, right, slopes = np.zeros((2 * n, 2 * n)), np.zeros(2 * n), []
    for side, (start, end) in enumerate([(0.0, edge), (edge, 1.0)]):
        x, slope = start + (end - start) * (_NODES + 1) / 2, 2 / (end - start) * _SLOPE
        laplacian = (1 - x**2)[:, None] * (slope @ slope) - 2 * x[:, None] * slope
        rows = slice(side * n, (side + 1) * n)
        matrix[rows, rows] = np.eye(n) - p.diffusivity / p.olr_slope * laplacian
        coalbedo = p.ice_coalbedo if side else p.equator_coalbedo - p.coalbedo_drop * x**2
        right[rows] = p.mean_sunlight * (p.equator_sunlight - p.sunlight_drop * x**2) * coalbedo
        slopes.append(slope)
    joints = [0, n - 1, n]  # flat at the equator; continuous and smooth at the edge
    matrix[joints], right[joints] = 0, 0
    matrix[0, :n] = slopes[0][0]
    matrix[n - 1, [n - 1, n]] = 1, -1
    matrix[n] = np.r_[slopes[0][-1], -slopes[1][0]]
    return float(p.emission(p.ice_temperature) / np.linalg.solve(matrix, right)[n])


def ice_lines(suns: Array, p: hoffert.Parameters) -> list[Array]:
    """Every steady ice line under each sun, in degrees."""

    def needed(line: float, solar: float = 0.0) -> float:
        return _sun_for(np.sin(np.radians(line)), p) - solar

    lines = np.arange(0.25, 89, 0.5)
    curve = np.array([needed(line) for line in lines])
    found = []
    for solar in suns:
        crossings = np.flatnonzero(np.diff(np.sign(curve - solar)))
        capped = [brentq(needed, lines[i], lines[i + 1], (solar,), xtol=1e-9) for i in crossings]
        found.append(np.r_[[0] * int(solar < curve[0]), capped, [90] * int(solar > curve[-1])])
    return found


def insolation(latitude: Array, day: Array, orbit: Orbit, solar_constant: float) -> Array:
    """W m⁻², by summing the day in 2,000 steps from noon to midnight."""
    e, perihelion = orbit.eccentricity, np.radians(orbit.perihelion_longitude)
    stretch = np.sqrt((1 + e) / (1 - e))
    equinox = 2 * np.arctan(np.tan(-perihelion / 2) / stretch)
    mean = equinox - e * np.sin(equinox) + 2 * np.pi * (day - orbit.equinox_day) / YEAR_DAYS
    anomaly = newton(lambda a: a - e * np.sin(a) - mean, mean, tol=1e-12)
    longitude = 2 * np.arctan(stretch * np.tan(anomaly / 2)) + perihelion
    sine = np.sin(np.radians(orbit.obliquity)) * np.sin(longitude)
    turning = np.outer(np.cos((np.arange(2000) + 0.5) * np.pi / 2000), np.sqrt(1 - sine**2))
    height = [
        np.maximum(np.sin(phi) * sine + np.cos(phi) * turning, 0).mean(axis=0)
        for phi in np.radians(latitude)
    ]
    return solar_constant * np.array(height) / (1 - e * np.cos(anomaly)) ** 2
