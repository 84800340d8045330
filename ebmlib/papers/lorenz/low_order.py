"""A dishpan in eight variables, reconstructed from the description in Chapter VI.

Lorenz gives no equations there, and we have not compared ours with his paper of 1962. Two layers
on an f-plane carry one zonal flow and one wave. Time is in units of 1/f. A *state* has six
complex rows: the zonal flow's mean ψ and shear θ, the wave's Ψ and Θ, the mean temperature θ₀ and
the static stability σ. Only the wave has an imaginary part.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ebmlib._arrays import Array, finite, non_negative, positive
from ebmlib.papers.lorenz.parameters import PAPER, Parameters
from ebmlib.papers.lorenz.stepping import runge_kutta

__all__ = ["growth_rate", "hadley", "settle", "taylor_number", "tendency", "thermal_rossby_number"]

State = NDArray[np.complex128]


def taylor_number(rotation: ArrayLike, depth: ArrayLike, viscosity: ArrayLike) -> Array:
    """Ta of (133), from Ω in s⁻¹, the depth in m and the kinematic viscosity in m² s⁻¹."""
    coriolis = 2 * positive("rotation", rotation)
    return (coriolis * positive("depth", depth) ** 2 / positive("viscosity", viscosity)) ** 2


def thermal_rossby_number(
    rotation: ArrayLike,
    contrast: ArrayLike = 10.0,
    parameters: Parameters = PAPER,
    *,
    radius: float = 0.15,
    depth: float = 0.02,
    expansion: float = 2.1e-4,
) -> Array:
    """Ro_T of (134), from Ω in s⁻¹ and the contrast from rim to centre in K.

    The defaults are his typical dishpan, in m, with an assumed expansion of water in K⁻¹.
    """
    buoyancy = (
        parameters.gravity * positive("expansion", expansion) * non_negative("contrast", contrast)
    )
    rim_speed = positive("rotation", rotation) * positive("radius", radius)
    return buoyancy * positive("depth", depth) / (2 * rim_speed**2)


def tendency(state: State, heating: ArrayLike, friction: ArrayLike, wave: ArrayLike = 2) -> State:
    """The rate of change of a state.

    ``heating`` is the imposed contrast F, ``friction`` is the one rate k of drag and of thermal
    relaxation, and ``wave`` is the wave number n. They broadcast against each row of the state.
    """
    psi, theta, wave_psi, wave_theta, mean, sigma = state
    k, n = np.asarray(friction), np.asarray(wave)
    mu, alpha = 1 + n**2, 8 * np.sqrt(2) * n / (3 * np.pi)
    b = alpha * (1 - 1 / mu)

    # The shear has two equations, from vorticity and from heat. Vertical motion reconciles them.
    by_vorticity = k * (psi - 2 * theta)
    by_heat = -alpha * (wave_psi.conj() * wave_theta).imag + k * (heating - theta)
    omega = (by_vorticity - by_heat) / (1 + sigma)
    wave_vorticity = -1j * b * (psi * wave_theta + theta * wave_psi) + k * (
        wave_psi - 2 * wave_theta
    )
    wave_heat = -1j * alpha * (psi * wave_theta - theta * wave_psi) - k * wave_theta
    wave_omega = (wave_vorticity - wave_heat) / (1 / mu + sigma)
    return np.array(
        [
            k * (theta - psi),
            by_vorticity - omega,
            -1j * b * (psi * wave_psi + theta * wave_theta) + k * (wave_theta - wave_psi),
            wave_heat + sigma * wave_omega,
            k * (sigma - mean),
            -theta * omega - (wave_theta.conj() * wave_omega).real + k * (mean - 2 * sigma),
        ]
    )


def hadley(heating: ArrayLike, disturbance: float = 0.0) -> State:
    """The steady state with no wave, θ + θ³ = F and σ = θ², with any ``disturbance`` put in Ψ."""
    theta = (
        2 / np.sqrt(3) * np.sinh(np.arcsinh(np.sqrt(27) / 2 * non_negative("heating", heating)) / 3)
    )
    wave = np.full_like(theta, finite("disturbance", disturbance))
    return np.array([theta, theta, wave, 0 * theta, theta**2, theta**2], dtype=complex)


def growth_rate(heating: ArrayLike, friction: ArrayLike, wave: ArrayLike = 2) -> Array:
    """The rate at which a small wave grows on the Hadley state. The arguments broadcast."""
    forcing, k, n = np.broadcast_arrays(
        non_negative("heating", heating), non_negative("friction", friction), positive("wave", wave)
    )
    responses = []
    for row in (2, 3):  # the wave's equations are linear in the wave
        state = hadley(forcing)
        state[row] = 1
        responses.append(tendency(state, forcing, k, n)[2:4])
    return np.linalg.eigvals(np.moveaxis(np.array(responses), (0, 1), (-1, -2))).real.max(axis=-1)


def settle(
    state: State, heating: ArrayLike, friction: float, wave: float = 2, *, duration: float = 1500.0
) -> State:
    """The state some time after ``state``. Several values of ``heating`` are run side by side."""
    forcing = non_negative("heating", heating)
    k, n = non_negative("friction", friction), positive("wave", wave)
    if np.shape(state)[:1] != (6,) or not np.isfinite(state).all():
        raise ValueError("state must have six finite rows, as hadley() returns")
    state = np.array(np.broadcast_arrays(forcing, *state)[1:], dtype=complex)
    step = 0.5 / max(1.0, float(n * max(np.abs(state).max(), forcing.max())), 4 * float(k))
    for _ in range(int(positive("duration", duration) / step)):
        state = runge_kutta(lambda s: tendency(s, forcing, k, n), state, step)
    return state
