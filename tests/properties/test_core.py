"""The shared solvers, over their physical range. A NaN fails every comparison here."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.strategies import floats

from ebmlib import finite_volume, insolation, spectral, sphere, synthesis, transport, units
from ebmlib.seasons import YEAR_DAYS

GRID = finite_volume.Grid.uniform(180)
DAY = np.arange(96) * YEAR_DAYS / 96
dampings, diffusivities, capacities = floats(0.5, 6), floats(0, 10), floats(5e5, 4e8)
shapes = st.lists(floats(-150, 150), min_size=4, max_size=4)  # of P₁ to P₄, in W m⁻²
orbits = st.builds(
    insolation.Orbit,
    eccentricity=floats(0, 0.5),
    obliquity=floats(0, 180),
    perihelion_longitude=floats(0, 360),
)
uneven_grids = st.lists(floats(1, 5), min_size=3, max_size=40).map(
    lambda widths: finite_volume.Grid([-90, *np.cumsum(widths)[:-1] / sum(widths) * 180 - 90, 90])
)


@given(orbits)
def test_the_globe_intercepts_one_disc_and_the_hemispheres_share_the_year(orbit):
    fine = finite_volume.Grid.uniform(720)
    sun = insolation.daily_mean(fine.latitude, np.arange(730) * YEAR_DAYS / 730, orbit=orbit)
    year = sun.mean(axis=1)
    assert sun.min() >= 0
    assert fine.area @ year == pytest.approx(1361 / 4 / np.sqrt(1 - orbit.eccentricity**2), 1e-4)
    assert year == pytest.approx(year[::-1], abs=0.1)


@given(shapes, dampings, diffusivities)
def test_the_steady_solvers_agree_close_and_mirror(shape, damping, diffusivity):
    def forcing(latitude):
        return sphere.legendre_series([288 * damping, *shape], latitude)

    def by_series(source):
        solution = spectral.steady(source, diffusivity=diffusivity, damping=damping)
        return solution.temperature(GRID.latitude)

    def heating(kelvin):
        return forcing(GRID.latitude) - damping * kelvin

    series, belts = by_series(forcing), finite_volume.steady(GRID, heating, diffusivity=diffusivity)
    assert belts == pytest.approx(series, abs=0.001 * np.abs(shape).sum() / damping + 1e-7)
    assert abs(GRID.area @ heating(belts)) < 1e-8
    assert by_series(lambda latitude: forcing(-latitude)) == pytest.approx(series[::-1])


@given(shapes, dampings, diffusivities, capacities)
def test_stepping_from_the_spectral_cycle_stays_on_it(shape, damping, diffusivity, capacity):
    def forcing(latitude, day):
        wave = np.cos(2 * np.pi * np.asarray(day) / YEAR_DAYS)
        return 288 * damping + np.multiply.outer(
            sphere.legendre_series([0, *shape], latitude), wave
        )

    terms = {"heat_capacity": capacity, "diffusivity": diffusivity}
    cycle = spectral.periodic(forcing, damping=damping, **terms).temperature(GRID.latitude, DAY)
    stepped = finite_volume.integrate(
        GRID,
        lambda kelvin, now: forcing(GRID.latitude, now) - damping * kelvin,
        DAY[:40],
        initial=cycle[:, 0],
        **terms,
    )
    assert stepped == pytest.approx(cycle[:, :40], abs=0.001 * np.ptp(cycle) + 1e-4)
    assert cycle.mean(axis=1) == pytest.approx(288)


@given(uneven_grids, diffusivities, capacities, st.integers(0, 99))
def test_mixing_keeps_the_energy_and_makes_no_new_extreme(grid, diffusivity, capacity, seed):
    uniform = np.random.default_rng(seed).uniform
    stores, start = capacity * uniform(0.2, 5, grid.area.size), uniform(220, 310, grid.area.size)
    end = finite_volume.integrate(
        grid,
        lambda *_: 0,
        [0, 30],
        heat_capacity=stores,
        diffusivity=diffusivity * uniform(0.2, 3, grid.edges.size),
        initial=start,
    )[:, -1]
    assert (grid.area * stores) @ end == pytest.approx((grid.area * stores) @ start, rel=1e-11)
    assert start.min() - 1e-4 <= end.min() <= end.max() <= start.max() + 1e-4


@given(shapes, floats(-20, 20))
def test_a_required_transport_is_the_integral_whatever_the_bias(shape, bias):
    source = sphere.legendre_series([bias, *shape], GRID.latitude)
    found = transport.required(source, GRID.latitude)
    integral = np.polynomial.legendre.legint([0, *shape], lbnd=-1)
    exact = 2 * np.pi * units.EARTH_RADIUS**2 * sphere.legendre_series(integral, GRID.edges)
    assert found.transport == pytest.approx(exact, abs=1e13)
    assert found.imbalance == pytest.approx(bias, abs=0.02)
    mirrored = transport.required(source, -GRID.latitude)
    assert mirrored.transport == pytest.approx(-found.transport[::-1], abs=1e4)


@given(dampings, diffusivities, capacities, floats(1, 100), st.integers(0, 99))
def test_the_combined_model_closes_and_mirrors(damping, diffusivity, capacity, exchange, seed):
    p = synthesis.Parameters(
        olr_slope=damping, diffusivity=diffusivity, sea_heat_capacity=capacity, exchange=exchange
    )
    sea = np.random.default_rng(seed).uniform(size=180)

    def solve(sign):
        def sunlight(latitude, day):
            return 0.7 * insolation.daily_mean(sign * latitude, day)

        return synthesis.temperature(GRID, DAY, p, sunlight=sunlight, sea_fraction=sea[::sign])

    emitted = p.olr_intercept + damping * (solve(1) - units.ZERO_CELSIUS)
    net = 0.7 * insolation.daily_mean(GRID.latitude, DAY) - emitted
    assert abs(GRID.area @ net.mean(axis=1)) < 1e-7
    assert solve(-1) == pytest.approx(solve(1)[::-1])
