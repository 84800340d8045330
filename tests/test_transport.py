import numpy as np
import pytest

from ebmlib import finite_volume, transport

RADIUS = 5.2e6
CENTRES = np.arange(-89.5, 90)
GRIDS = {
    "centres": CENTRES,
    "with poles": np.linspace(-90, 90, 181),
    "north first": CENTRES[::-1],
    "Gaussian": np.degrees(np.arcsin(np.polynomial.legendre.leggauss(160)[0])),
    "equal areas": np.degrees(np.arcsin(np.arange(-199, 200, 2) / 200)),
    "uneven, shuffled": np.random.default_rng(1).permutation(
        CENTRES + np.random.default_rng(2).uniform(-0.3, 0.3, 180)
    ),
}


def sine(latitude):
    return np.sin(np.radians(latitude))


def source(latitude):
    """−70 P₂ + 12 P₁."""
    x = sine(latitude)
    return -70 * (3 * x**2 - 1) / 2 + 12 * x


def exact(latitude):
    x = sine(latitude)
    return np.pi * RADIUS**2 * (70 * (x - x**3) - 12 * (1 - x**2))


@pytest.mark.parametrize("latitude", GRIDS.values(), ids=GRIDS)
def test_the_closed_form_on_any_grid_with_a_bias(latitude):
    found = transport.required(source(latitude) + 3.5, latitude, radius=RADIUS)
    assert found.imbalance == pytest.approx(3.5, abs=0.01)
    assert (found.removal, found.factor) == ("uniform", None)
    assert found.latitude[[0, -1]].tolist() == [-90, 90]
    assert found.transport[[0, -1]].tolist() == [0, 0]
    assert found.at(CENTRES) == pytest.approx(exact(CENTRES), abs=1e-3 * exact(35))


def test_the_error_is_second_order():
    def error(step):
        latitude = np.arange(-90 + step / 2, 90, step)
        found = transport.required(source(latitude), latitude, radius=RADIUS)
        return np.abs(found.transport - exact(found.latitude)).max()

    assert error(4) / error(2) == pytest.approx(4, rel=0.03)


def test_it_recovers_the_diffusive_flux_of_a_steady_model():
    grid = finite_volume.Grid.uniform(60)

    def heating(temperature):
        return source(grid.latitude) - 2.1 * (temperature - 288)

    temperature = finite_volume.steady(grid, heating, diffusivity=0.6)
    diffusive = finite_volume.heat_transport(grid, temperature, diffusivity=0.6)
    found = transport.required(heating(temperature), grid.latitude)
    assert found.transport == pytest.approx(diffusive, abs=1e-8 * diffusive.max())


def test_scaling_undoes_an_error_in_one_term():
    gain, loss = 240 + source(CENTRES), -(240 + 25 * sine(CENTRES))
    true = transport.required(gain + loss, CENTRES)
    found = transport.required(gain + loss / 1.4, CENTRES, scale=loss / 1.4)
    assert (found.removal, found.factor) == ("scaled", pytest.approx(1.4, abs=1e-4))
    assert found.transport == pytest.approx(true.transport, abs=1e-4 * true.transport.max())


@pytest.mark.parametrize(
    "missing",
    [CENTRES < -60, CENTRES > 70, np.abs(CENTRES - 10) < 15],
    ids=["south", "north", "middle"],
)
def test_a_gap_is_the_same_as_nan_masked_or_absent_and_is_refused_unless_filled(missing):
    values = source(CENTRES)
    forms = [
        (np.where(missing, np.nan, values), CENTRES),
        (np.ma.masked_array(values, missing), CENTRES),
        (values[~missing], CENTRES[~missing]),
    ]
    filled = {
        "zero": np.where(missing, 0, values),
        "interpolate": np.interp(CENTRES, CENTRES[~missing], values[~missing]),
    }
    for form in forms:
        with pytest.raises(ValueError, match="needs the whole globe"):
            transport.required(*form)
        for fill, whole in filled.items():
            expected = transport.required(whole, CENTRES).at(CENTRES)
            found = transport.required(*form, fill=fill).at(CENTRES)
            assert found == pytest.approx(expected, abs=3e-3 * expected.max())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"latitude": CENTRES * 2}, "latitude must lie between"),
        ({"latitude": np.radians(CENTRES)}, "no values between"),
        ({"latitude": np.abs(CENTRES)}, "different values"),
        ({"source": np.ones((180, 12))}, "one value for each latitude"),
        ({"source": np.full(180, np.inf)}, "source must be finite"),
        ({"source": np.full(180, np.nan), "fill": "zero"}, "source has no values"),
        ({"source": ["a"] * 180}, "source must be numeric"),
        ({"scale": sine(CENTRES)}, "scale has a global mean of zero"),
        ({"scale": np.zeros(180)}, "scale has a global mean of zero"),
        ({"fill": "mean"}, "choose from zero, interpolate"),
        ({"radius": 0}, "radius must be positive"),
    ],
)
def test_bad_input_is_named(change, cause):
    with pytest.raises(ValueError, match=cause):
        transport.required(**{"source": source(CENTRES), "latitude": CENTRES} | change)


def test_filling_one_gap_leaves_no_other():
    latitude = [-75, -70, -65, -60, 70]
    assert transport.required([3] * 5, latitude, fill="interpolate").imbalance == pytest.approx(3)
