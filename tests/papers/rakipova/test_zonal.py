from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial import legendre
from scipy.integrate import quad

from ebmlib import printed, units
from ebmlib.papers import rakipova
from ebmlib.papers.rakipova import SUMMER, WINTER, Parameters, Theory
from ebmlib.papers.rakipova.transmission import integrated_transmission

LATITUDE = np.arange(0, 91, 10)
HEIGHT = np.arange(0, 16001, 500)
FLUX = units.LANGLEY_PER_MINUTE
TABLES = printed.load("rakipova")
each_half = pytest.mark.parametrize("half", [SUMMER, WINTER], ids=lambda half: half.name)
READINGS = [
    {},
    {"mixing": "thinning", "longwave": "shekhter"},
    {"mixing": "mended", "vapour": "mean"},
]


def temperature(theory, **options):
    return rakipova.solve(theory, **options).emission.temperature(LATITUDE, HEIGHT)


@pytest.mark.parametrize("formula", ["bands", "shekhter"])
def test_the_integrated_transmission_is_its_integral(formula):
    direct, _ = quad(lambda s: 2 * s * rakipova.longwave_transmission(s**2, formula), 0, 5)
    assert integrated_transmission(np.array(25.0), formula) == pytest.approx(direct, rel=1e-7)
    assert rakipova.longwave_transmission(0, formula) == pytest.approx(1)


@each_half
def test_doubling_the_layers_changes_nothing_that_matters(half):
    assert temperature(Theory(half), layers=240) == pytest.approx(
        temperature(Theory(half)), abs=0.05
    )


@each_half
@pytest.mark.parametrize("reading", READINGS, ids=str)
def test_her_own_method_converges_to_the_same_field(half, reading):
    theory = Theory(half, **reading)
    fine = rakipova.scheme(theory, panels=60)
    by_quadrature = fine.emission(fine.solve()).temperature(LATITUDE, HEIGHT)
    assert by_quadrature == pytest.approx(temperature(theory), abs=0.1)


@each_half
def test_energy_closes_at_every_level(half):
    parameters = Parameters(free_gradient=2e-3)
    theory = Theory(half, parameters, correction=rakipova.printed_correction(TABLES, half))
    b = rakipova.solve(theory).balance
    left = b.sunlight + b.longwave + b.condensation + b.mixing - b.evaporation - b.turbulence
    assert abs(left).max() < 1e-8
    assert not b.mixing.sel(degree=0).any()
    assert not b.turbulence.sel(x=0).any()


def test_the_kernel_gives_the_fluxes_of_two_streams_at_each_latitude():
    # Shares nothing with the solver but the temperatures: five bands, marched layer by layer.
    solution, p = rakipova.solve(Theory(WINTER)), Parameters()
    emission = solution.emission
    sine, weight = (part[16:] for part in legendre.leggauss(32))
    latitude = np.degrees(np.arcsin(sine))
    lowest = np.append(0, np.geomspace(1e-4, emission.height[1], 200)[:-1])
    share = np.log1p(lowest * p.conductivity_growth / p.molecular_conductivity)
    share /= np.log1p(emission.height[1] * p.conductivity_growth / p.molecular_conductivity)
    ground, above = emission.harmonics[:, :1], emission.harmonics[:, 1:2]
    aloft = np.linspace(emission.height[1], 30e3, 3000)
    field = np.hstack([ground + (above - ground) * share, emission.at(aloft)])
    field = rakipova.by_latitude(field, latitude)
    x = np.exp(-p.vapour_decay * np.append(lowest, aloft))
    vapour = np.interp(latitude, np.arange(0, 71, 10), WINTER.vapour_density) / p.vapour_decay
    depth = np.outer([0.0133, 0.125, 1.7, 7.67, 108], vapour)

    def march(flux, layers):
        for i in layers:
            source = (field[:, i] + field[:, i + 1]) / 2
            flux = source + (flux - source) * np.exp(-depth * (x[i] - x[i + 1]))
        return flux

    down = march(field[:, -1] * -np.expm1(-depth * x[-1]), reversed(range(x.size - 1)))
    up = march(0.9 * field[:, 0] + 0.1 * down, range(x.size - 1)).mean(axis=0)
    harmonics = [(2 * n + 1) * weight @ (up * legendre.Legendre.basis(n)(sine)) for n in (0, 2, 4)]
    assert -solution.balance.longwave.sel(x=0).values == pytest.approx(harmonics, abs=0.3)


def test_mixing_heats_by_the_laplacian_of_temperature():
    half = replace(WINTER, reference_temperature=(260,) * 9)
    solution, p = rakipova.solve(Theory(half), layers=240), Parameters()
    z = np.linspace(solution.emission.height[1], p.mixing_depth, 2000)
    kelvin = solution.emission.at(z) / (4 * p.stefan_boltzmann * 260**3)
    laplacian = -np.array([0, 6, 20]) / p.earth_radius**2
    expected = half.horizontal_conductivity * laplacian * np.trapezoid(kelvin, z)
    assert solution.balance.mixing.sel(x=0).values == pytest.approx(expected, rel=1e-3)


@each_half
def test_with_uniform_vapour_the_equator_is_warmer_at_every_height(half):
    field = temperature(Theory(half, vapour="mean"))
    assert (field[0] > field[-1]).all()


@each_half
def test_her_reversal_follows_the_top_gradient_and_not_the_vapour(half):
    no_vapour_effect = rakipova.printed_scheme(TABLES, Theory(half, mixing="mended", vapour="mean"))

    def contrast(top_gradient):
        emission = no_vapour_effect.emission(no_vapour_effect.solve(top_gradient))
        return -np.diff(emission.temperature([0, 90], 16e3)).item()

    assert contrast(rakipova.printed_state(TABLES, half)[:, -2]) < -20
    assert contrast(0) > 0


@pytest.mark.parametrize("top_gradient", ["closure", [900.0, -700.0, 30.0]])
def test_a_solved_state_satisfies_the_system_and_its_condition(top_gradient):
    system = rakipova.scheme(Theory(WINTER))
    state = system.solve(top_gradient)
    assert system.left_side(state) == pytest.approx(system.forcing)
    if top_gradient == "closure":
        assert state[:, 2] == pytest.approx(state[:, 3])
    else:
        assert state[:, -2] == pytest.approx(top_gradient)


@each_half
def test_the_inputs_are_those_of_her_tables(half):
    assert half.reference_temperature == tuple(TABLES[21].loc[half.name, "T"])
    density = TABLES[9].loc[half.name, "density"] / 1e3
    assert half.vapour_density == pytest.approx(density.to_numpy())
    hers = rakipova.printed_balance(TABLES, half).sel(x=0)
    assert half.sunlight == pytest.approx(hers.sunlight.values)
    assert Theory(half).condensation(0) == pytest.approx(hers.condensation.values, abs=0.003 * FLUX)


def test_a_second_harmonic_of_heating_has_its_known_peak_transport():
    peak = rakipova.transport([0, 70, 0], np.degrees(np.arcsin(3**-0.5)))
    assert peak == pytest.approx(2 * np.pi * units.EARTH_RADIUS**2 * 70 / 3**1.5)
    assert rakipova.transport([0, 70, -9], [0, 90]) == pytest.approx(0, abs=10)


def test_the_tropopause_is_the_kink_and_ignores_a_surface_inversion():
    kinked = np.interp(HEIGHT, [0, 1e3, 11e3, 16e3], [270, 275, 215, 216])
    found = rakipova.tropopause(HEIGHT, [kinked, 300 - 6e-3 * HEIGHT])
    assert found == pytest.approx([11e3, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Theory("summer"), "half_year"),
        (lambda: Theory(SUMMER, mixing="printed"), "unknown mixing"),
        (lambda: Theory(SUMMER, correction=[1, 2]), "correction"),
        (lambda: Theory(SUMMER).sunlight(1.2), "x must"),
        (lambda: replace(SUMMER, sunlight=(200, -90)), "sunlight"),
        (lambda: Parameters(albedo=41), "albedo"),
        (lambda: rakipova.solve(Theory(SUMMER), layers=0), "layers"),
        (lambda: rakipova.scheme(Theory(SUMMER)).solve([1, 2]), "top_gradient"),
        (lambda: rakipova.scheme(Theory(SUMMER)).emission([1, 2]), "state"),
        (lambda: rakipova.printed_emission(TABLES, SUMMER).temperature(0, 17e3), "height"),
        (lambda: rakipova.by_latitude([1, 2], 0), "harmonics"),
        (lambda: rakipova.longwave_transmission(-1), "path"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
