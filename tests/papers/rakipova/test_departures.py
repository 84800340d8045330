import numpy as np
import pytest

from ebmlib.papers.rakipova import Parameters, advection, nonzonal

P = Parameters()
Z = np.linspace(0, 9e3, 361)
LONGITUDE = np.linspace(0, 2 * np.pi, 24, endpoint=False)
PER_MASS_FLUX = P.specific_heat / (P.earth_radius * np.cos(np.radians(50)))


@pytest.mark.parametrize("approximation", [None, 1])
def test_a_uniform_wind_gives_the_closed_form(approximation):
    wave = 17 * np.exp(2j * LONGITUDE)
    rate = np.sqrt(2j * 6 * PER_MASS_FLUX / P.vertical_conductivity)
    shape = np.sinh(rate * (Z[-1] - Z)) / (rate * np.cosh(rate * Z[-1]) * P.vertical_conductivity)
    found = nonzonal.anomaly(Z, wave.real, 6, modes=32, approximation=approximation)
    assert found == pytest.approx(np.outer(shape, wave).real, abs=2e-3)


def manufactured():
    """A chosen T′, and the heating that it needs in a wind that varies both ways."""
    z, phase = Z[:, None] / Z[-1], 3 * LONGITUDE
    wind = 0.3 * (1 + z) * (1 + 0.2 * np.cos(LONGITUDE))
    exact = 4 * (1 - z) ** 3 * np.cos(phase)
    conducted = P.vertical_conductivity * 24 * (1 - z) * np.cos(phase) / Z[-1] ** 2
    heating = PER_MASS_FLUX * wind * -12 * (1 - z) ** 3 * np.sin(phase) - conducted
    flux = P.vertical_conductivity * 12 / Z[-1] * np.cos(phase)
    return exact, lambda **options: nonzonal.anomaly(Z, flux, wind, heating=heating, **options)


def test_a_manufactured_anomaly_is_recovered():
    exact, solve = manufactured()
    assert solve(modes=32) == pytest.approx(exact, abs=2e-3)


def test_her_approximations_close_in_on_the_exact_solution():
    _, solve = manufactured()
    first, second, tenth = (abs(solve(approximation=n) - solve()).max() for n in (1, 2, 10))
    assert first > 2 * second > 1e3 * tenth


@pytest.mark.parametrize("lapse_rate", [6.5e-3, -4e-3])
def test_the_interpolation_is_exact_for_a_constant_lapse_rate(lapse_rate):
    rise = np.linspace(0, 3e3, 4)
    exact = 7e4 * (1 - lapse_rate * rise / 271) ** (P.gravity / (P.gas_constant * lapse_rate))
    found = advection.interpolate_pressure(3e3 + rise, (3e3, 6e3), (exact[0], exact[-1]), 271)
    assert found == pytest.approx(exact)


def test_the_coefficients_give_geostrophic_advection():
    z, shear, step = np.linspace(0, 1e4, 2001), 5e-10, 20
    kelvin = 285 - 6e-3 * z
    pressure = 1e5 * (kelvin / 285) ** (P.gravity / (P.gas_constant * 6e-3))
    rise = 300 * np.cos(z / 5e3)  # of pressure, across the step
    along = rise / np.radians(step)
    warming = (
        P.gas_constant * kelvin**2 / P.gravity * np.gradient(along / pressure, z, edge_order=2)
    )
    zonal = -pressure / (P.gas_constant * kelvin) * shear * z * warming
    # Thermal wind, with the term for the lapse rate that (5) keeps.
    meridional = (kelvin + 6e-3 * z) * shear * along / P.gravity
    expected = P.specific_heat * np.trapezoid(zonal + meridional, z)
    parts = [rise[-1], np.trapezoid(z * rise, z), np.trapezoid(kelvin * rise, z)]
    assert advection.coefficients(shear, kelvin[-1], step=step) @ parts == pytest.approx(
        expected, rel=1e-4
    )


def test_the_storage_coefficients_give_the_change_in_heat_content():
    z = np.linspace(0, 1e4, 2001)
    kelvin = 285 - 5e-3 * z
    pressure = 1e5 * (kelvin / 285) ** (P.gravity / (P.gas_constant * 5e-3))
    change = 200 * np.sin(z / 7e3) - 90
    heat = pressure * kelvin / P.gravity * np.gradient(change / pressure, z, edge_order=2)
    parts = [np.diff((kelvin * change)[[0, -1]]).item(), np.trapezoid(change, z)]
    expected = P.specific_heat * np.trapezoid(heat, z) / 5e6
    assert advection.storage_coefficients(5e6, 5e-3) @ parts == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: nonzonal.anomaly(Z[:9], [1, 2, 3], 5), "height"),
        (lambda: nonzonal.anomaly(Z, [1, 2, 3], [5, 6]), "mass_flux"),
        (lambda: nonzonal.anomaly(Z, [1, 2, 3], 5, latitude=90), "latitude"),
        (lambda: advection.interpolate_pressure(4, (3, 6), (712, 496), 292), "in m"),
        (lambda: advection.interpolate_pressure(7e3, (3e3, 6e3), (712, 496), 292), "height"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
