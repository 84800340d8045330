"""The columns that Chapter I reviews: Emden's, Mügge's, two with spectral bands, and Kibel's.

Equation numbers are those of Chapter I.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid, solve_bvp
from scipy.optimize import brentq

from ebmlib._arrays import Array, finite, non_negative, positive, positive_fields, within
from ebmlib.papers.rakipova.parameters import PAPER, Parameters
from ebmlib.units import LANGLEY_PER_MINUTE

__all__ = [
    "GREY",
    "TWO_BANDS",
    "WINDOW",
    "Column",
    "Kibel",
    "grey_fluxes",
    "mean_sunlight",
    "mugge",
    "radiative_equilibrium",
    "top_temperature",
]

#: Emden's spectrum. Each band is its share of σT⁴, and its absorption coefficient in m² kg⁻¹.
GREY = ((1.0, 0.23),)
#: Albrecht's spectrum, which is clear from 9 to 12 µm and nearly black elsewhere.
WINDOW = ((0.84, 10.0), (0.16, 0.0))
#: Möller's spectrum.
TWO_BANDS = ((0.552, 10.0), (0.448, 0.1))
#: Emden's α₂, for sunlight, in m² kg⁻¹.
SOLAR_ABSORPTION = 0.01053


@dataclass(frozen=True, eq=False)
class Column:
    """A column in radiative equilibrium."""

    #: The vapour above each level, in kg m⁻², rising from zero at the top.
    path: Array
    #: The air's temperature there, in K.
    temperature: Array
    #: The ground's, which is warmer than the air that touches it.
    ground: float


def mean_sunlight(parameters: Parameters = PAPER) -> float:
    """The sunlight that the planet absorbs, (20), in W m⁻²."""
    return parameters.solar_constant * (1 - parameters.albedo) / 4


def top_temperature(sunlight: ArrayLike, parameters: Parameters = PAPER) -> Array:
    """Emden's temperature at the top of a grey column, (22), from absorbed sunlight in W m⁻²."""
    gain = non_negative("sunlight", sunlight) * (1 + SOLAR_ABSORPTION / GREY[0][1])
    return (gain / (2 * parameters.stefan_boltzmann)) ** 0.25


def mugge(sunlight: float, parameters: Parameters = PAPER) -> tuple[float, float]:
    """Mügge's d and q in K, for a stratosphere at d + q sin φ, (23).

    It is at 220 K at 52°, and by (25) the hemisphere is in balance. ``sunlight`` is what the
    equator absorbs, in W m⁻², and falls as cos φ.
    """
    node, weight = legendre.leggauss(3)
    offset = (node + 1) / 2 - np.sin(np.radians(52))
    needed = top_temperature(positive("sunlight", sunlight) * np.pi / 4, parameters)

    def surplus(q: float) -> float:
        return weight @ (220 + q * offset) ** 4 / 2 - needed**4

    if surplus(-200) * surplus(120) > 0:
        raise ValueError(f"no profile of Mügge's form balances sunlight of {sunlight:g} W m⁻²")
    q = brentq(surplus, -200, 120)
    return 220 - q * np.sin(np.radians(52)), q


def radiative_equilibrium(
    bands: Sequence[tuple[float, float]], path: float = 20.0, parameters: Parameters = PAPER
) -> Column:
    """Solve (12) to (14) for a spectrum such as ``GREY``, under the planet's mean sunlight.

    ``path`` is the column's vapour in kg m⁻². She does not give it, and the default is assumed.
    """
    spectrum = non_negative("bands", bands)
    if spectrum.shape[1:] != (2,) or abs(spectrum[:, 0].sum() - 1) > 1e-6:
        raise ValueError(
            "bands must be pairs of a share and an absorption, with shares adding to 1"
        )
    share, absorption = spectrum.T[..., None]
    mean_absorption = positive("the mean absorption of bands", (share * absorption).sum())
    total, n = float(positive("path", path)), share.size

    # Fluxes are in units of the sunlight: downward in each band, then upward.
    def emission(m: Array, flux: Array) -> Array:
        absorbed = (absorption * (flux[:n] + flux[n:])).sum(axis=0)
        return (absorbed + SOLAR_ABSORPTION * np.exp(-SOLAR_ABSORPTION * m)) / (2 * mean_absorption)

    def transfer(m: Array, flux: Array) -> Array:
        source = share * emission(m, flux)
        return np.vstack([absorption * (source - flux[:n]), absorption * (flux[n:] - source)])

    def ground(bottom: Array) -> float:
        return bottom[:n].sum() + np.exp(-SOLAR_ABSORPTION * total)

    def ends(top: Array, bottom: Array) -> Array:
        return np.append(top[:n], bottom[n:] - share[:, 0] * ground(bottom))

    mesh = total * np.sin(np.linspace(0, np.pi / 2, 201)) ** 2
    found = solve_bvp(transfer, ends, mesh, np.ones((2 * n, mesh.size)), tol=1e-5, max_nodes=10**5)
    if not found.success:
        raise ValueError(f"the column is too opaque to solve: {found.message}")
    flux = found.sol(mesh)
    scale = mean_sunlight(parameters) / parameters.stefan_boltzmann
    return Column(
        mesh, (scale * emission(mesh, flux)) ** 0.25, (scale * ground(flux[:, -1])) ** 0.25
    )


@dataclass(frozen=True, kw_only=True)
class Kibel:
    """Kibel's grey column with vertical turbulence, (48) to (50). The defaults are his, for 42°."""

    #: m, which falls toward 1 as turbulence outweighs radiation.
    ratio: float = 1.75
    #: q/f, the ground's emissivity over the air's.
    ground: float = 1.15
    #: β, the absorption of sunlight over that of long waves. It is read from his solution.
    solar_ratio: float = 0.2
    #: τ₀, the optical depth of the whole column.
    depth: float = 12.6
    #: W, the absorbed sunlight, in W m⁻².
    sunlight: float = 0.138 * LANGLEY_PER_MINUTE
    #: f, Hulbert's factor. His depends on temperature and is lost, so this is her average value.
    emissivity: float = 0.6

    def __post_init__(self) -> None:
        positive_fields(self)
        if self.ratio <= 1 or self.ratio == self.solar_ratio:
            raise ValueError(f"ratio must exceed 1 and differ from solar_ratio, not {self.ratio:g}")

    @property
    def coefficients(self) -> Array:
        """c₀ to c₃ in W m⁻², for fσT⁴ = c₀ + c₁exp(−βτ) + c₂exp(−mτ) + c₃exp(m(τ − τ₀))."""
        m, beta, depth, excess = self.ratio, self.solar_ratio, self.depth, self.ground - 1
        # The net upward flux y is a sum of the same three exponentials.
        rate = np.array([-beta, -m, m])
        top, bottom = np.exp([0, 0, -m * depth]), np.exp([-beta * depth, -m * depth, 0])
        at_ground = (1 + self.ground * rate) * bottom - excess * (bottom - top) / rate
        matrix = np.array([[1, 0, 0], top, at_ground])
        y = np.linalg.solve(matrix, [(m**2 - 1) / (m**2 - beta**2), 1, excess])
        return self.sunlight / 2 * np.append(1 - y @ (top / rate), y * (1 / rate - rate))

    def temperature(self, height: ArrayLike, parameters: Parameters = PAPER) -> Array:
        """In K. We take τ to fall tenfold in each 8 km."""
        tau = self.depth * 10 ** (-non_negative("height", height) / 8e3)
        exponents = [0 * tau, -self.solar_ratio * tau, -self.ratio * tau]
        shapes = np.exp([*exponents, self.ratio * (tau - self.depth)])
        emission = np.tensordot(self.coefficients, shapes, 1)
        return (emission / (self.emissivity * parameters.stefan_boltzmann)) ** 0.25


def grey_fluxes(
    height: ArrayLike,
    temperature: ArrayLike,
    vapour_density: float,
    parameters: Parameters = PAPER,
    *,
    emissivity: float = 0.6,
    absorption: float = 0.725,
) -> tuple[float, float]:
    """The outgoing and the back radiation of (41) and (42), in W m⁻², for a given sounding.

    ``vapour_density`` is at the ground, in kg m⁻³, and ``absorption`` is in m² kg⁻¹. Air and
    ground both emit ``emissivity`` times σT⁴.
    """
    z, t = finite("height", height), positive("temperature", temperature)
    if z.ndim != 1 or z.shape != t.shape or z[0] != 0 or (np.diff(z) <= 0).any():
        raise ValueError("height must rise from zero, with one temperature for each")
    fine = np.linspace(0, z[-1], 4001)
    source = within("emissivity", emissivity, 0, 1) * parameters.stefan_boltzmann
    source = source * np.interp(fine, z, t) ** 4
    density = positive("vapour_density", vapour_density) * np.exp(-parameters.vapour_decay * fine)
    below = cumulative_trapezoid(positive("absorption", absorption) * density, fine, initial=0)
    to_space = np.exp(below - below[-1])
    outgoing = source[0] * to_space[0] + np.trapezoid(source, to_space)
    return float(outgoing), float(-np.trapezoid(source, np.exp(-below)))
