from dataclasses import replace

import numpy as np
import pytest

from ebmlib.papers.lorenz import Parameters, low_order, phillips
from ebmlib.units import DAY

BUDGETS = {
    "A_Z": {"G_Z": 1, "C_Z": -1, "C_A": -1},
    "A_E": {"G_E": 1, "C_E": -1, "C_A": 1},
    "K_Z": {"C_Z": 1, "C_K": -1, "D_Z": -1},
    "K_E": {"C_E": 1, "C_K": 1, "D_E": -1},
    "momentum": {"eddies": 1, "friction": 1},
}


def test_without_friction_the_dishpan_keeps_its_energy_and_its_variance_of_temperature():
    def invariants(state):
        psi, theta, wave_psi, wave_theta, _, sigma = state
        kinetic = (psi**2 + theta**2 + 5 * (abs(wave_psi) ** 2 + abs(wave_theta) ** 2)) / 2
        return [kinetic - sigma, theta**2 + abs(wave_theta) ** 2 + sigma**2]

    start = np.array([0.1, 0.12, 0.03 + 0.01j, 0.02j, 0.05, 0.04])
    end = low_order.settle(start, 0, 0, duration=100)
    assert abs(end - start).max() > 0.03
    assert invariants(end) == pytest.approx(invariants(start), abs=1e-5)


def test_the_hadley_state_is_steady():
    assert low_order.tendency(low_order.hadley(0.7), 0.7, 0.13) == pytest.approx(0, abs=1e-15)


def test_a_small_wave_grows_at_the_linear_rate():
    early = low_order.settle(low_order.hadley(0.3, 1e-20), 0.3, 0.05, 3, duration=60)
    late = low_order.settle(early, 0.3, 0.05, 3, duration=30)
    assert np.log(abs(late[2] / early[2])) / 30 == pytest.approx(
        low_order.growth_rate(0.3, 0.05, 3), rel=0.02
    )


def test_the_thermal_rossby_number_is_the_thermal_wind_over_the_rim_speed():
    top_wind = 2.1e-4 * 9.81 / (2 * 0.4) * (7 / 0.15) * 0.02  # (132)
    assert low_order.thermal_rossby_number(0.4, 7) == pytest.approx(top_wind / (0.4 * 0.15))


def test_the_baroclinic_growth_rate_is_an_eigenvalue_of_the_two_levels():
    c, k, winds = phillips.Channel(), 1.3e-6, np.array([31, 8])
    to_q = np.array([[-(k**2), 0], [0, -(k**2)]]) + c.coupling * np.array([[-1, 1], [1, -1]])
    slopes = c.beta + c.coupling * (winds - winds[::-1])
    speeds = np.linalg.eigvals(np.linalg.solve(to_q, winds[:, None] * to_q + np.diag(slopes)))
    assert phillips.growth_rate(k, 23) == pytest.approx(k * speeds.imag.max())
    assert not phillips.growth_rate(np.linspace(1e-7, 3e-6, 99), 0.99 * c.beta / c.coupling).any()


@pytest.fixture(scope="module")
def history():
    return phillips.run(seed=1)


@pytest.mark.parametrize("store", BUDGETS)
def test_each_budget_of_the_experiment_closes_to_one_per_cent(history, store):
    terms = phillips.budgets(history)
    gains = [sign * terms[name].integrate("day") * DAY for name, sign in BUDGETS[store].items()]
    change = terms[store].isel(day=-1) - terms[store].isel(day=0)
    assert abs(change - sum(gains)).max() < 0.01 * max(abs(gain).max() for gain in gains)


def test_the_grid_fills_a_channel_of_the_printed_size(history):
    assert history.x.diff("x").values == pytest.approx(6000e3 / history.x.size)
    assert (history.share * history.y**2).sum() == pytest.approx(10_000e3**2 / 12)


def test_another_seed_has_the_same_belts_and_cycle(history):
    mature = history.sel(day=slice(10, None))
    wind = mature.surface_wind.mean(["day", "x"])
    assert list(np.unique(np.sign(wind)[abs(wind) > 2].diff("y"))) == [-2, 0, 2]
    assert wind.sel(y=0, method="nearest") > 5
    cycle = phillips.budgets(mature).mean("day")
    assert min(cycle.C_A, cycle.C_E, -cycle.C_K, cycle.D_Z, cycle.D_E) > 0.5


def test_with_no_eddies_the_interior_warms_at_the_imposed_rate():
    channel, p = replace(phillips.Channel(), diffusivity=0, drag=0), Parameters()
    still = phillips.run(channel, days=1, spin_up=9, noise=0, modes=16).isel(day=-1).mean("x")
    shear = still.eastward_wind.diff("level").sel(y=0, method="nearest").item()
    slope = 2 * channel.heating / (channel.width * p.specific_heat) * 10 * DAY
    assert -shear == pytest.approx(p.gas_constant * slope / channel.coriolis, rel=0.01)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: phillips.run(steps_per_day=8, spin_up=0, noise=200, days=3), "unstable"),
        (lambda: phillips.run(steps_per_day=20), "multiple of 8"),
        (lambda: phillips.Channel(width=-1), "width"),
        (lambda: low_order.settle(np.zeros(4), 0.3, 0.1), "six"),
        (lambda: low_order.growth_rate(-1, 0.1), "heating"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
