import numpy as np
import pytest
from scipy.integrate import quad, solve_bvp

from ebmlib.papers.rakipova import Parameters, columns, dust

P = Parameters()
SUN, SIGMA, SOLAR = columns.mean_sunlight(), P.stefan_boltzmann, 0.01053


def test_the_grey_column_is_emdens_closed_form():
    column, alpha = columns.radiative_equilibrium(columns.GREY, 17.0), 0.23
    beam = np.exp(-SOLAR * column.path)
    exact = SUN / 2 * (1 + alpha / SOLAR * (1 - beam) + SOLAR / alpha * beam)
    assert SIGMA * column.temperature**4 == pytest.approx(exact, rel=1e-5)
    assert column.temperature[0] == pytest.approx(columns.top_temperature(SUN))


def test_the_window_column_is_her_closed_form():
    column, alpha, path, f = columns.radiative_equilibrium(columns.WINDOW, 23.0), 10, 23, 0.84
    bracket = 1 + alpha / SOLAR + (1 - alpha / SOLAR) * np.exp(-SOLAR * path)
    window = (1 - f) * SUN * bracket / (2 + (1 - f) * alpha * path)
    assert (1 - f) * SIGMA * column.ground**4 == pytest.approx(window, rel=1e-5)
    top = (1 + SOLAR / alpha) * SUN - window
    assert 2 * f * SIGMA * column.temperature[0] ** 4 == pytest.approx(top, rel=1e-4)


def test_mugges_profile_balances_the_hemisphere():
    d, q = columns.mugge(260)

    def surplus(phi):
        gain = 260 * np.cos(phi) * (1 + SOLAR / 0.23)
        return (gain - 2 * SIGMA * (d + q * np.sin(phi)) ** 4) * np.cos(phi)

    assert quad(surplus, 0, np.pi / 2)[0] == pytest.approx(0, abs=1e-6)
    assert d + q * np.sin(np.radians(52)) == pytest.approx(220)


def test_kibels_formula_solves_his_boundary_value_problem():
    k = columns.Kibel(ratio=1.4, ground=1.3, solar_ratio=0.15, depth=7.0)

    def slopes(tau, u):  # the integral of y, then y, then its slope
        return [u[1], u[2], k.ratio**2 * u[1] - (k.ratio**2 - 1) * np.exp(-k.solar_ratio * tau)]

    def ends(top, low):
        return [top[0], top[1] - 1, low[1] + k.ground * low[2] - (k.ground - 1) * (1 + low[0])]

    found = solve_bvp(slopes, ends, np.linspace(0, 7, 50), np.ones((3, 50)), tol=1e-8)
    height = np.array([0, 700, 4e3, 12e3])
    area, _, slope = found.sol(7 * 10 ** (-height / 8e3))
    expected = k.sunlight / 2 * (1 + area - slope)
    assert k.emissivity * SIGMA * k.temperature(height) ** 4 == pytest.approx(expected)


def test_an_isothermal_grey_column_radiates_at_its_temperature():
    outgoing, back = columns.grey_fluxes([0, 40e3], [260, 260], 8e-4, emissivity=0.7)
    depth = 0.725 * 8e-4 / P.vapour_decay
    assert outgoing == pytest.approx(0.7 * SIGMA * 260**4)
    assert back == pytest.approx(outgoing * -np.expm1(-depth), rel=1e-4)


def test_the_dust_pays_for_the_lifting():
    count = dust.count_for_ascent(0.03 * 0.02, 2e-7)
    assert dust.cloud_updraught(count, 2e-7, 0.03) == pytest.approx(0.02)
    density = 900 / (P.gas_constant * 230)
    first_second = count * dust.grain_heating(2e-7) / (density * P.specific_heat)
    warming = dust.daytime_warming(count, 2e-7, 230, 900, duration=1)
    assert warming == pytest.approx(first_second, rel=1e-4)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: columns.radiative_equilibrium([(0.5, 1.0)]), "bands"),
        (lambda: columns.radiative_equilibrium([(1.0, 0.0)]), "absorption"),
        (lambda: columns.mugge(0.363), "sunlight"),
        (lambda: columns.Kibel(ratio=1), "ratio"),
        (lambda: columns.grey_fluxes([1, 2], [250, 240], 0.01), "height"),
        (lambda: dust.grain_heating(-1), "radius"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
