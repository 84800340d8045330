"""Each paper's solvers, over their physical range. A NaN fails every comparison here."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.strategies import floats

from ebmlib import finite_volume, spectral, sphere, units
from ebmlib.audit.checks.adem import observed
from ebmlib.papers import adem, hess_frank, hoffert, rakipova
from ebmlib.papers.lorenz import low_order, phillips
from ebmlib.papers.rakipova import columns, nonzonal
from ebmlib.seasons import YEAR_DAYS

LATITUDE, DAY = np.linspace(-90, 90, 19), np.linspace(0, 365, 9)
slow = settings(max_examples=settings.default.max_examples // 4)


@given(
    st.builds(
        hess_frank.Parameters,
        eddy_diffusivity=floats(0, 5e7),
        layer_depth=floats(100, 1e4),
        emissivity=floats(0.3, 1),
        polar_deficit=floats(0, 2.75),
    )
)
def test_hess_and_frank(p):
    kelvin = hess_frank.temperature(LATITUDE, DAY, p)
    general = spectral.periodic(
        lambda lat, day: (
            hess_frank.assumed_sunlight(lat, day, p) - hess_frank.linearised_emission(0, p)
        ),
        heat_capacity=p.heat_capacity,
        diffusivity=p.diffusivity,
        damping=p.damping,
    )
    assert kelvin == pytest.approx(general.temperature(LATITUDE, DAY), abs=0.02)
    assert kelvin == pytest.approx(hess_frank.temperature(-LATITUDE, DAY + YEAR_DAYS / 2, p))
    mean = p.reference_temperature + hess_frank.annual_series(p)[0]
    absorbed = p.sunlight_scale * (p.equatorial_sunlight - p.polar_deficit / 4)
    assert hess_frank.linearised_emission(mean, p) == pytest.approx(absorbed, abs=1e-8)


planets = st.builds(
    hoffert.Parameters,
    diffusivity=floats(0.01, 10),
    olr_intercept=floats(190, 220),
    olr_slope=floats(1.2, 3.5),
    coalbedo_drop=floats(0, 0.3),
    ice_coalbedo=floats(0.25, 0.47),
    sunlight_drop=floats(0.4, 0.8),
    equator_sensitivity=floats(0, 40),
)


def assert_steady(state):
    """It closes, mirrors, and is what finite volumes give for the same ice."""
    p, line = state.parameters, state.ice_line

    def absorbed(latitude):
        square = np.sin(np.radians(latitude)) ** 2
        ground = p.equator_coalbedo - p.coalbedo_drop * square
        coalbedo = np.where(np.abs(latitude) > line, p.ice_coalbedo, ground)
        return (
            state.solar
            * p.mean_sunlight
            * (p.equator_sunlight - p.sunlight_drop * square)
            * coalbedo
        )

    node, weight = np.polynomial.legendre.leggauss(100)
    net = 0
    for south, north in [(0, line), (line, 90)]:
        latitude = south + (north - south) * (node + 1) / 2
        gain = absorbed(latitude) - p.emission(state.temperature(latitude))
        net += gain * np.cos(np.radians(latitude)) @ weight * np.radians(north - south) / 2
    assert abs(net) < 1e-8
    assert state.heat_transport(-LATITUDE) == pytest.approx(-state.heat_transport(LATITUDE))

    away = 1 - np.cos(np.linspace(0, np.pi / 2, 400))  # weak mixing makes a thin layer at the ice
    edges = np.unique(np.round([line * (1 - away), line + (90 - line) * away], 4))
    grid = finite_volume.Grid(np.union1d(-edges, edges))
    belts = finite_volume.steady(
        grid, lambda t: absorbed(grid.latitude) - p.emission(t), diffusivity=state.diffusivity
    )
    assert state.temperature(grid.latitude) == pytest.approx(belts, abs=0.02)


@given(planets, floats(0.7, 1.5))
def test_hoffert_with_fixed_mixing(p, solar):
    states, (swept,) = hoffert.equilibria(solar, p), hoffert.sweep([solar], p)
    assert [s.stable for s in states] == [n % 2 == 0 for n in range(len(states))]
    assert [s.stable for s in swept] == [s.stable for s in states]
    assert [s.ice_edge for s in swept] == pytest.approx([s.ice_edge for s in states], abs=1e-6)
    for state in states:
        assert_steady(state)


@given(planets, floats(0.1, 0.9))
def test_hoffert_under_the_constraint(p, share):
    least, greatest = hoffert.tec_limits(p)
    solar = least + share * (greatest - least)
    for state in hoffert.equilibria(solar, p, "tec"):
        assert state.temperature(0) == pytest.approx(hoffert.equator_temperature(solar, p))
        assert_steady(state)


@given(floats(0.93, 1.01))
def test_the_ice_line_is_continuous_in_the_sun(solar):
    lines = [states[-1].ice_edge for states in hoffert.sweep(solar + np.array([0, 1e-6, 2e-6]))]
    slope = hoffert.ice_line_sensitivity(solar)
    assert np.diff(lines) == pytest.approx([1e-6 * slope] * 2, rel=0.01)


@given(
    st.builds(
        adem.Parameters,
        cloud_cover=floats(0.05, 1),
        eddy_diffusivity=st.just(0.0) | floats(1, 5e7),
        ocean_depth=floats(0, 200),
        **{name: floats(*s.plausible) for name, s in adem.sources().items() if s.plausible},
    ),
    st.sampled_from([*adem.SEASONS, "closed-year"]),
)
def test_adem(p, period):
    case = adem.case("III", period, observed("north"), p)
    mended = adem.solve(case, spherical=True, cloud_deficit=True)
    kept = mended.total_excess - mended.air_storage - mended.ocean_storage
    assert abs(sphere.area_mean(kept, case.latitude, south=0)) < 1e-7

    # Without tan φ every belt counts alike, so the equator and the pole can change places.
    fields = ("insolation", "surface_flux", "initial_air", "initial_surface")
    turned = replace(case, **{name: getattr(case, name)[::-1] for name in fields})
    his = adem.solve(case)
    assert adem.solve(turned).air_temperature == pytest.approx(his.air_temperature[::-1])
    assert abs(his.eddy_heating.mean()) < 1e-7


@slow
@given(
    st.sampled_from([rakipova.SUMMER, rakipova.WINTER]),
    floats(0.5, 2),
    floats(0.5, 2),
    floats(0.5, 2),
    floats(0, 0.2),
)
def test_rakipovas_zonal_theory(half, upward, sideways, wetter, reflectivity):
    p = rakipova.Parameters(ground_reflectivity=reflectivity)
    theory = rakipova.Theory(
        replace(
            half,
            horizontal_conductivity=sideways * half.horizontal_conductivity,
            vapour_density=tuple(wetter * np.array(half.vapour_density)),
        ),
        replace(p, vertical_conductivity=upward * p.vertical_conductivity),
    )
    solution, scheme = rakipova.solve(theory), rakipova.scheme(theory, panels=60)
    b, height = solution.balance, np.arange(0, 16001, 1000)
    left = b.sunlight + b.longwave + b.condensation + b.mixing - b.evaporation - b.turbulence
    assert np.abs(left.values).max() < 1e-8
    by_quadrature = scheme.emission(scheme.solve()).at(height)
    assert by_quadrature == pytest.approx(solution.emission.at(height), abs=0.5)  # W m⁻²
    ground = solution.emission.temperature(LATITUDE, 0)
    assert ground == pytest.approx(ground[::-1])


@slow
@given(floats(0.05, 3), floats(1, 60), floats(0.1, 0.6))
def test_a_grey_column_is_in_radiative_equilibrium(absorption, path, albedo):
    p = rakipova.Parameters(albedo=albedo)
    column = columns.radiative_equilibrium([(1, absorption)], path, p)
    ratio, beam = (
        absorption / columns.SOLAR_ABSORPTION,
        np.exp(-columns.SOLAR_ABSORPTION * column.path),
    )
    exact = columns.mean_sunlight(p) / 2 * (1 + ratio * (1 - beam) + beam / ratio)
    assert p.stefan_boltzmann * column.temperature**4 == pytest.approx(exact, rel=1e-4)


@given(floats(-8, 8), st.integers(1, 3), st.integers(0, 11))
def test_a_nonzonal_anomaly_turns_with_its_source_and_mirrors_with_the_wind(wind, wave, turn):
    z, flux = np.linspace(0, 9e3, 91), 17 * np.cos(wave * np.arange(12) * np.pi / 6)
    found = nonzonal.anomaly(z, flux, wind)
    assert found.mean(axis=1) == pytest.approx(0, abs=1e-9)
    turned = nonzonal.anomaly(z, np.roll(flux, turn), wind)
    assert turned == pytest.approx(np.roll(found, turn, axis=1), abs=1e-8)
    assert nonzonal.anomaly(z, flux[::-1], -wind) == pytest.approx(found[:, ::-1], abs=1e-8)


@given(st.lists(floats(-0.3, 0.3), min_size=6, max_size=6), floats(0.01, 0.3), st.integers(1, 6))
def test_the_frictionless_dishpan_keeps_its_energy(flow, stability, wave):
    state = np.array([*flow[:2], complex(*flow[2:4]), complex(*flow[4:]), 0.1, stability])
    rate = low_order.tendency(state, 0, 0, wave)
    kinetic = ([1, 1, 1 + wave**2, 1 + wave**2] * state[:4].conj() * rate[:4]).real.sum()
    assert kinetic - rate[5].real == pytest.approx(0, abs=1e-12)


@slow
@given(floats(1e-3, 6e-3), floats(0, 8e-6), floats(0, 2e-11), st.integers(0, 99))
def test_phillipss_total_energy_changes_only_by_heating_and_friction(heating, drag, beta, seed):
    channel = phillips.Channel(heating=heating, drag=drag, beta=beta)
    t = phillips.budgets(phillips.run(channel, days=2, spin_up=20, seed=seed, modes=16))
    total = (t.A_Z + t.A_E + t.K_Z + t.K_E).values
    generation, friction = (
        term.integrate("day").item() * units.DAY for term in (t.G_Z + t.G_E, t.D_Z + t.D_E)
    )
    scale = abs(generation) + friction
    assert total[-1] - total[0] == pytest.approx(generation - friction, abs=0.01 * scale)
