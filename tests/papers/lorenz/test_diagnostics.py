import numpy as np
import pytest
import xarray as xr

from ebmlib import observations, sphere
from ebmlib.papers import lorenz

P = lorenz.Parameters()
A, KAPPA = P.earth_radius, P.gas_constant / P.specific_heat
GRID = xr.Dataset(
    coords={
        "latitude": np.arange(-89.5, 90),
        "pressure": np.linspace(2e4, 1e5, 41),
        "longitude": np.arange(0, 360, 10),
    }
)
PHI, LAMBDA = np.radians(GRID.latitude), np.radians(GRID.longitude)
COS, SIN, ONE = np.cos(PHI), np.sin(PHI), xr.ones_like(GRID.latitude * GRID.pressure * LAMBDA)
MASS = 8e4 / P.gravity
INSTANT = observations.load("one-instant").sel(pressure=slice(1e4, None))


def isothermal_with_waves():
    """Every term of the cycle has a closed form, and the lapse-rate factor is 1."""
    wave = np.cos(LAMBDA) * ONE
    return xr.Dataset(
        {
            "temperature": 250 + 9 * (COS**2 - 2 / 3) + 3 * wave,
            "eastward_wind": 14 * COS**3 + 6 * wave,
            "northward_wind": 5 * SIN * COS * wave,
            "omega": -0.02 * wave + 0.003 * (1 / 3 - COS**2),
        }
    )


def test_each_term_of_the_cycle_has_its_closed_form():
    weight, depth = P.specific_heat / 250, P.gas_constant * np.log(5) / P.gravity
    # The area means of cos²φ, cos⁴φ and cos⁶φ are 2/3, 8/15 and 16/35.
    expected = {
        "A_Z": MASS * weight * 81 * (4 / 45) / 2,
        "A_E": MASS * weight * 9 / 4,
        "K_Z": MASS * 196 * (16 / 35) / 2,
        "K_E": MASS * (36 + 25 * 2 / 15) / 4,
        "C_A": MASS * weight * 7.5 * 18 * (2 / 15) / A,
        "C_K": MASS * 15 * 28 * (np.pi / 32) / A,
        "C_Z": depth * 0.027 * 4 / 45,
        "C_E": depth * 0.03,
    }
    cycle = lorenz.energy_cycle(isothermal_with_waves())
    assert {name: float(cycle[name]) for name in cycle} == pytest.approx(expected, rel=2e-3)


def test_the_vertical_fluxes_work_against_the_vertical_slopes():
    fields = isothermal_with_waves()
    fields["eastward_wind"] += 2e-4 * GRID.pressure
    fields["omega"] = -0.02 * np.cos(LAMBDA) * COS**2 * ONE
    extra = lorenz.energy_cycle(fields) - lorenz.energy_cycle(fields.drop_vars("omega"))
    assert pytest.approx(MASS * 0.06 * (2 / 3) * 2e-4, rel=1e-3) == extra.C_K
    lifted = P.specific_heat / 250 * 0.03 * 9 * (4 / 45)
    assert pytest.approx(lifted * KAPPA * np.log(5) / P.gravity, rel=5e-3) == extra.C_A


def test_flow_across_the_contours_does_the_work_of_rising_warm_air():
    # A divergent wave, with ω from continuity and height from the hydrostatic equation.
    mode, wave = np.pi * (GRID.pressure - 2e4) / 8e4, COS**2 * np.cos(LAMBDA) * ONE
    fields = xr.Dataset(
        {
            "temperature": 250 + 3 * wave,
            "eastward_wind": 2 * COS**3 * np.sin(LAMBDA) * np.cos(mode),
            "northward_wind": 0 * ONE,
        }
    )
    omega = -2 * wave / A * np.sin(mode) * 8e4 / np.pi
    height = -P.gas_constant / P.gravity * fields.temperature * np.log(GRID.pressure / 1e5)
    by_omega = lorenz.energy_cycle(fields.assign(omega=omega)).C_E
    assert by_omega > 0.1
    by_height = lorenz.energy_cycle(fields.assign(geopotential_height=height)).C_E
    assert by_height == pytest.approx(float(by_omega), rel=0.01)


def test_eddy_transports_have_their_closed_form():
    fields = isothermal_with_waves().assign(specific_humidity=2e-3 * np.cos(LAMBDA) * ONE)
    found = lorenz.eddy_transports(fields).integrate("pressure")
    flow = 2 * np.pi * A * COS * MASS * 2.5 * SIN * COS
    for name, carried in {
        "heat": 3 * P.specific_heat,
        "momentum": 6 * A * COS,
        "water": 2e-3,
    }.items():
        xr.testing.assert_allclose(found[name], flow * carried)


def test_the_order_of_the_axes_and_a_time_axis_change_nothing():
    reverse = slice(None, None, -1)
    turned = INSTANT.isel(latitude=reverse, pressure=reverse, longitude=reverse).transpose()
    series = lorenz.energy_cycle(xr.concat([turned, turned], "time"))
    xr.testing.assert_allclose(series.isel(time=1), lorenz.energy_cycle(INSTANT))


def test_air_that_is_missing_has_no_mass():
    fields = isothermal_with_waves().assign(eastward_wind=10 * ONE, northward_wind=0 * ONE)
    hill = (GRID.latitude > 30) & (GRID.longitude < 180)
    assert pytest.approx(50 * MASS * 7 / 8) == lorenz.energy_cycle(fields.where(~hill)).K_Z


def test_each_part_of_a_transport_is_found_where_it_was_put():
    swing, wave = xr.DataArray([1, -1], dims="time"), np.cos(LAMBDA) * ONE
    x = 7 + 2 * swing + 3 * wave + 5 * swing * wave
    v = 0.3 - 0.4 * swing + 4 * wave + 6 * swing * wave
    parts = lorenz.split_transport(x, v).mean()
    assert [float(part) for part in parts.values()] == pytest.approx([2.1, -0.8, 6, 15])


def test_the_exact_energy_is_what_sorting_the_air_releases():
    t = (270 + 35 * COS**2) * (GRID.pressure / 1e5) ** (0.6 * KAPPA)
    edges = np.linspace(2e4, 1e5, 2001)
    middle = (edges[1:] + edges[:-1]) / 2
    theta = lorenz.potential_temperature(t).interp(pressure=middle).values
    mass = np.outer(sphere.area_weights(t.latitude), np.diff(edges))
    order = np.argsort(-theta, axis=None)
    stacked = 2e4 + np.cumsum(mass.flat[order]) - mass.flat[order] / 2
    before = (mass * theta * middle**KAPPA).sum()
    after = (mass.flat[order] * theta.flat[order] * stacked**KAPPA).sum()
    released = (before - after) * P.specific_heat / (P.gravity * 1e5**KAPPA)
    assert lorenz.available_energy(t) == pytest.approx(released, rel=2e-3)


def test_generation_is_the_rate_of_change_of_the_approximate_energy():
    t = INSTANT.temperature
    warming = 1e-3 * (INSTANT.eastward_wind - INSTANT.eastward_wind.mean("longitude"))
    after, before = (lorenz.available_energy(t + s * warming, exact=False) for s in (1, -1))
    assert lorenz.generation(P.specific_heat * warming, t) == pytest.approx((after - before) / 2)


def test_a_manufactured_cell_is_recovered_from_its_eddies():
    pressure = xr.DataArray(np.linspace(1e3, 1e5, 100), dims="pressure")
    pressure = pressure.assign_coords(pressure=pressure)
    height = np.sin(np.pi * (pressure - 1e3) / 9.9e4)
    psi = 4e10 * np.sin(6 * PHI) * COS**2 * height**2
    wind = 25 * np.sin(2 * PHI) ** 4 * (1 - pressure / 1e5)
    m = P.rotation_rate * (A * COS) ** 2 + A * COS * wind
    torque = m.differentiate("pressure") * psi.differentiate("latitude")
    torque -= m.differentiate("latitude") * psi.differentiate("pressure")
    found = lorenz.inferred_stream_function(torque.cumulative_integrate("latitude"), wind)
    error = (found - psi).sel(pressure=slice(0, 85e3)).where(abs(psi.latitude) > 15, drop=True)
    assert error.notnull().all()
    assert abs(error).max() < 0.01 * psi.max()
    assert found.sel(latitude=0.5).isnull().all()
    assert not found.sel(pressure=1e5, latitude=40.5)


def test_vertical_motion_closes_the_flow_of_mass():
    omega = lorenz.vertical_motion(9e10 * SIN * COS**2 * xr.ones_like(GRID.pressure))
    expected = -P.gravity * 9e10 * (1 - 3 * SIN**2) / (2 * np.pi * A**2)
    assert omega[1:-1, 0].values == pytest.approx(expected[1:-1].values, abs=2e-5)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: lorenz.energy_cycle(INSTANT.drop_vars("temperature")), "'temperature'"),
        (lambda: lorenz.energy_cycle(INSTANT.mean("longitude")), "longitude"),
        (lambda: lorenz.energy_cycle(INSTANT.sel(latitude=slice(0, 90))), "covers only"),
        (lambda: lorenz.energy_cycle(INSTANT.assign_coords(pressure=INSTANT.pressure / 100)), "Pa"),
        (
            lambda: lorenz.available_energy(300 * ONE * (GRID.pressure / 1e5) ** 0.3, exact=False),
            "stable",
        ),
        (lambda: lorenz.available_energy(INSTANT.temperature.expand_dims("time")), "one state"),
        (lambda: lorenz.split_transport(INSTANT.temperature, INSTANT.northward_wind), "time"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
