"""Printed constants, against other printed numbers that they determine.

Most of these miss in the last digit, so the ledger has them as differing and they cannot flip.
They are held here to 3 %, which allows for her rounding to two figures.
"""

import numpy as np
import pytest
from scipy.integrate import quad

from ebmlib import printed, units
from ebmlib.audit.checks.rakipova import CHECKS
from ebmlib.papers import rakipova
from ebmlib.papers.rakipova import SUMMER, WINTER, Parameters, Theory, columns

P = Parameters()
ROUNDING = 0.03


@pytest.mark.parametrize("half", [SUMMER, WINTER], ids=lambda half: half.name)
def test_the_vertical_conductivity_gives_table_21(half):
    hers = printed.load("rakipova")[21].loc[half.name].N
    ours = Theory(half).conductance(hers.index.to_numpy())
    assert ours == pytest.approx(hers.to_numpy(), rel=ROUNDING)


def test_the_growth_of_conductivity_gives_her_surface_layer():
    ours = np.ravel(CHECKS["surface-layer"](P))
    assert ours == pytest.approx([-0.300, 0.248, -0.268, 0.222], rel=ROUNDING)


def test_the_neutral_gradient_gives_the_coefficients_of_49():
    assert CHECKS["continuity"](P)[1::2] == pytest.approx([0.115, 0.100], rel=ROUNDING)


def test_the_vapour_paths_hold_her_mean_densities():
    densities = [half.vapour_path * P.vapour_decay for half in (SUMMER, WINTER)]
    assert densities == pytest.approx([15.2e-3, 11.4e-3], rel=ROUNDING)


def test_the_albedo_is_that_of_her_absorbed_sunlight():
    absorbed = (0.335 + 0.221) / 2 * units.LANGLEY_PER_MINUTE
    assert P.albedo == pytest.approx(1 - 4 * absorbed / P.solar_constant, rel=ROUNDING)


def test_the_horizontal_conductivity_is_that_of_her_exchange_coefficients():
    exchange = np.array([4.47e6, 5.16e6])  # kg m⁻¹ s⁻¹
    ours = [SUMMER.horizontal_conductivity, WINTER.horizontal_conductivity]
    assert ours == pytest.approx(P.specific_heat * exchange, rel=ROUNDING)


def test_the_fitted_mixing_is_her_sum_of_exponentials():
    x = np.array([0.941, 0.621, 0.218, 0.047])
    e = np.exp(-x)
    summer = -0.29 * e**3.8 - 2 * e**10 + 12.05 * e**18 - 10.16 * e**21
    winter = -0.0253 * e**0.44 - 0.0658 * e**6.9 - 0.1392 * e**170
    assert Theory(SUMMER, mixing="fit").mixing_integral(x) == pytest.approx(summer, rel=1e-3)
    assert Theory(WINTER, mixing="fit").mixing_integral(x) == pytest.approx(winter, rel=1e-3)


def test_kibels_constants_give_four_of_his_five_numbers():
    # The fifth, 0.57, is 4 % out. The ledger has it.
    ours = np.delete(CHECKS["kibel-formula"](P).corrected, 3)
    assert ours == pytest.approx([0.047, 6.80, -4.80, -0.36], rel=ROUNDING)


def test_kibels_temperatures_use_his_optical_depth_and_her_emissivity():
    column, depth = columns.Kibel(), np.array([12.6, 1.26])  # at 0 and 8 km
    emission = column.coefficients @ np.exp(
        [0 * depth, -0.2 * depth, -1.75 * depth, 1.75 * (depth - 12.6)]
    )
    ours = 0.6 * P.stefan_boltzmann * column.temperature([0, 8e3]) ** 4
    assert ours == pytest.approx(emission)


@pytest.mark.parametrize("grams", [0.01, 2.0])  # of vapour, per cm²
def test_the_transmissions_are_shekhters_and_mollers_formulas(grams):
    def through(mu):  # (130), as an integral over the cosine of the zenith angle
        slant = np.sqrt(grams) / mu
        return mu**3 * (1.884 * np.exp(-0.54 * slant) + 2.116 * np.exp(-6.94 * slant))

    path = grams * 10  # kg m⁻²
    assert rakipova.longwave_transmission(path, "shekhter") == pytest.approx(quad(through, 0, 1)[0])
    lost = (1 - rakipova.solar_transmission(path)) * P.solar_constant / units.LANGLEY_PER_MINUTE
    assert lost == pytest.approx(0.172 * grams**0.308)


def test_mollers_two_bands_are_as_printed():
    in_her_units = np.array(columns.TWO_BANDS) * [1, 10]  # from m² kg⁻¹ to cm² g⁻¹
    assert in_her_units == pytest.approx(np.array([[0.552, 100], [0.448, 1]]))


def test_an_isothermal_grey_column_shows_her_emissivity():
    outgoing, _ = columns.grey_fluxes([0, 40e3], [260, 260], 8e-4)
    assert outgoing == pytest.approx(0.6 * P.stefan_boltzmann * 260**4)
