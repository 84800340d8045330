import numpy as np
import pytest
import xarray as xr

from ebmlib import observations, seasons
from ebmlib.audit.checks.lorenz import observed_energy
from ebmlib.papers import lorenz

P = lorenz.Parameters()
LATITUDE = np.arange(-89.75, 90, 0.5)
X = xr.DataArray(np.sin(np.radians(LATITUDE)), {"latitude": LATITUDE})
P2 = (3 * X**2 - 1) / 2


def p2_transport(amplitude, latitude):
    x = np.sin(np.radians(latitude))
    return np.pi * P.earth_radius**2 * amplitude * (x - x**3)


def test_the_earth_turns_once_more_in_a_year_than_there_are_days():
    assert P.rotation_rate == pytest.approx(2 * np.pi * 366.25 / 365.25 / 86400, rel=1e-4)


def test_a_synthetic_planet_gives_each_carrier_its_own_share():
    fraction = xr.full_like(X, 0.6)
    sea = xr.Dataset(
        {"open_fraction": fraction, "net": -30 * P2, "sunlight": 160 + 0 * X, "latent": 90 + 0 * X}
    )
    found = lorenz.energy_transports(
        absorbed=240 - 150 * P2,
        outgoing=(244 - 40 * P2)[::-3],
        sea_surface=sea,
        evaporation=3e-5 - 2e-5 * P2,
        precipitation=3e-5 - 1e-5 * P2,
    )
    shares = {"total": 110, "ocean": 18, "latent": 25, "atmosphere": 92, "dry": 67}
    for name, amplitude in shares.items():
        assert getattr(found, name).at(35) == pytest.approx(p2_transport(amplitude, 35), rel=1e-3)
    # Scaling the sunlight by 244/240 and the emission by 240/244 gives the band's two edges.
    edges = [150 * 244 / 240 - 40, 150 - 40]
    at_35 = found.total.latitude == 35
    band = [found.total.high[at_35].item(), found.total.low[at_35].item()]
    assert band == pytest.approx(p2_transport(np.array(edges), 35), rel=1e-3)


def test_bands_contain_their_curves_and_the_carriers_add_up():
    energy = observed_energy(P)
    carried = energy.dry + energy.latent + energy.ocean
    assert carried.transport == pytest.approx(energy.total.transport, abs=10)
    for band in (energy.total, energy.ocean, energy.latent, energy.atmosphere, energy.dry, carried):
        assert (band.low <= band.transport).all()
        assert (band.transport <= band.high).all()
        assert not band.low[[0, -1]].any()
        assert not band.high[[0, -1]].any()


def test_the_observed_peaks_match_a_separate_integration_of_the_source_files():
    energy = observed_energy(P)
    assert energy.total.ways["uniform"].imbalance == pytest.approx(-4.6, abs=0.05)
    assert energy.total.at([35, -37]) == pytest.approx([6.10e15, -5.86e15], abs=1e13)
    latent = energy.latent.transport
    assert [latent.max(), latent.min()] == pytest.approx([2.99e15, -2.28e15], abs=1e13)


def test_priestleys_factor_on_uniform_trades_and_westerlies():
    torque = xr.where(abs(X.latitude) < 30, 2.4e5, -2e5)
    found = lorenz.momentum_transport(torque)
    factor = 2.4 * 0.5 / (2 * (np.sqrt(3) / 2 - 0.5))
    assert found.ways["scale the westerlies"].factor == pytest.approx(factor, rel=1e-4)
    assert found.at(30) == pytest.approx(2.4e5 * np.pi * P.earth_radius**2, rel=1e-6)


def test_westerlies_take_angular_momentum_from_the_air():
    wind = xr.DataArray([64.0], {"latitude": [60]})
    assert lorenz.frictional_torque(wind).item() == pytest.approx(-3.185e6 * 0.0013 * 1.22 * 64)


@pytest.fixture
def cell():
    """v = 2 cos(πp/p₀), plus a bias, on uneven levels from the ground up."""
    pressure = 9e4 * np.linspace(1, 0, 300) ** 1.3
    level = xr.DataArray(pressure, {"pressure": pressure})
    wind = (2 * np.cos(np.pi * level / 9e4) + 0.3).expand_dims(latitude=[60.0])
    return wind, level.broadcast_like(wind), 2 * 9e4 / np.pi * np.pi * P.earth_radius / P.gravity


def test_a_manufactured_cell_has_its_closed_forms(cell):
    wind, pressure, strength = cell
    assert lorenz.stream_function(wind).max() == pytest.approx(strength, rel=1e-3)
    falling = 5e4 * (1 - pressure / 9e4)  # linear in pressure, so the transport is a mean of Ψ
    expected = strength * 5e4 * 2 / np.pi
    for zero in (0, 273.15e3):
        assert lorenz.cell_transport(falling + zero, wind) == pytest.approx(expected, rel=1e-3)
    height = falling / 5
    spin = P.rotation_rate * P.earth_radius * 2 * 0.25
    assert lorenz.cell_omega_momentum(height, wind) == pytest.approx(spin * expected / 5, rel=2e-3)


def test_the_observed_winter_hadley_cell():
    psi = lorenz.stream_function(observations.load("atmosphere").northward_wind)
    assert seasons.mean(psi, [12, 1, 2]).max() == pytest.approx(208e9, rel=0.015)


def test_bad_fields_are_named(cell):
    wind, pressure, _ = cell
    rain = 3e-5 + 0 * X
    for call, cause in [
        (lambda: lorenz.water_transport(rain, rain.where(X < 0.5)), "precipitation must cover"),
        (lambda: lorenz.water_transport(rain, rain[180:]), "precipitation must cover"),
        (lambda: lorenz.water_transport(-rain, rain), "mean of evaporation must be positive"),
        (lambda: lorenz.water_transport(rain.values, rain), "evaporation must be a DataArray"),
        (lambda: lorenz.momentum_transport(P2[180:]), "no gaps within 60"),
        (lambda: lorenz.momentum_transport(P2.where(abs(X) > 0.1)), "no gaps within 60"),
        (lambda: lorenz.cell_transport(pressure[:, 1:], wind), "same grid"),
        (lambda: lorenz.stream_function(wind.assign_coords(pressure=wind.pressure / 100)), "in Pa"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
