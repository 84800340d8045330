import csv
import io
import json

import numpy as np
import pytest

from ebmlib import analysis, observations, readers, seasons, units
from ebmlib._data_files import data_path
from ebmlib.papers import hoffert, lorenz

LATITUDE = np.arange(-89.5, 90)
P2 = 1.5 * np.sin(np.radians(LATITUDE)) ** 2 - 0.5
CLIMATOLOGY = data_path("observations", "surface-air-temperature.csv")


@pytest.fixture
def table(tmp_path):
    def write(columns, name="table.csv"):
        with (tmp_path / name).open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerows([["lat", *columns], *zip(LATITUDE, *columns.values(), strict=True)])
        return tmp_path / name

    return write


def test_a_model_scores_its_own_offset(table, run):
    present = next(state for state in hoffert.equilibria() if state.stable and state.ice_line > 45)
    path = table({"T (K)": present.temperature(LATITUDE) - 1.5})
    result = json.loads(run("compare --format json", path)[1])
    assert result["global_mean"] == pytest.approx(present.mean_temperature - 1.5, abs=0.01)
    assert result["scores"]["hoffert"] == pytest.approx({"rms": 1.5, "bias": 1.5})
    assert result["period"] == "annual mean"


def test_the_climatology_matches_itself_in_any_months():
    field = readers.temperature(CLIMATOLOGY, "temperature")
    whole, part = analysis.compare(field), analysis.compare(field.sel(month=[7, 1]))
    assert whole.global_mean == pytest.approx(287.54, abs=0.01)
    assert whole.scores["climatology"].rms == part.scores["climatology"].rms == 0
    assert (part.period, list(part.scores)) == ("January, July", ["hess-frank", "climatology"])
    assert len(whole.scores) == 5


@pytest.mark.parametrize(("sign", "word"), [(1, "positive"), (-1, "negative")])
def test_a_loss_is_a_loss_with_either_sign(table, run, sign, word):
    path = table({"sun": 243 - 150 * P2, "out (W/m2)": sign * (240 - 50 * P2)})
    result = json.loads(run("transport --gain SUN --loss out --format json", path)[1])
    assert result["imbalance"] == pytest.approx(3, abs=0.01)
    peak = 2 * np.pi * units.EARTH_RADIUS**2 * 100 / 3**1.5
    assert max(result["transport"]) == pytest.approx(peak, rel=1e-3)
    assert result["latitude"][np.argmax(result["transport"])] == 35
    assert result["losses"] == {"out (W/m2)": word}
    assert f"stored as {word}" in run("transport --gain sun --loss out --format table", path)[1]


def test_fluxes_on_different_grids_in_different_files_give_the_chapters_transport():
    names = "absorbed-sunlight.csv", "outgoing-radiation.csv"
    paths = [data_path("observations", name) for name in names]
    result = analysis.transport(paths, gain="absorbed", loss="longwave")
    water = observations.load("water-budget")
    chapter = lorenz.energy_transports(
        absorbed=readers.flux(paths[0], "absorbed"),
        outgoing=readers.flux(paths[1], "longwave"),
        sea_surface=observations.load("ocean-heat-budget"),
        evaporation=water.evaporation,
        precipitation=water.precipitation,
    )
    assert result.requirement.at(35) == pytest.approx(chapter.total.at(35), rel=1e-3)
    assert result.transport.max() == pytest.approx(6.10e15, rel=2e-3)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--gain sun --loss net", "both signs"),
        ("--gain sun --loss SUN", "named twice"),
        ("--gain moon", "choose from 'sun'"),
        ("--gain sum", "divide it by the seconds"),
        ("--loss sun", "--gain"),
    ],
)
def test_unfit_fluxes_get_one_line(table, refused, options, cause):
    path = table({"sun": 240 - 150 * P2, "net": -100 * P2, "sum (J m-2)": 2e7 + P2})
    refused(cause, f"transport {options} --format table", path)


def test_part_of_a_year_has_no_required_transport(netcdf, refused):
    winter = observations.load("outgoing-radiation").sel(month=[1, 2])
    refused("only January, February", "transport --gain longwave --format csv", netcdf(winter))


def test_names_stay_plain_text(table, run, tmp_path):
    name = "=SUM(A1)\x1b[2J$\\frac{$_x"
    path = table({name: 288 - 30 * P2})
    status, out, err = run(f"compare --format csv --plot {tmp_path / 'plot.svg'}", path)
    assert status == 0
    assert "\x1b" not in out + err
    assert next(csv.DictReader(io.StringIO(out)))["variable"].startswith("'=SUM(A1)")
    (text, *_) = analysis.compare(path).plot().legends[0].get_texts()
    assert text.get_text().endswith("$\\frac{$_x")
    assert not text.get_parse_math()


def test_each_command_draws_its_numbers(table, netcdf, weather, run, tmp_path):
    fluxes = table({"net": -100 * P2})
    for line, path in [
        ("compare --variable temperature", CLIMATOLOGY),
        ("transport --gain net", fluxes),
        ("energy-cycle", netcdf(weather)),
    ]:
        assert run(f"{line} --plot {tmp_path / 'plot.png'}", path)[0] == 0
        assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    drawn = analysis.compare(CLIMATOLOGY, "temperature").plot().axes[0].lines[0].get_ydata()
    assert drawn == pytest.approx(
        seasons.mean(observations.load("surface-air-temperature").temperature).values
    )


def test_a_plot_overwrites_nothing_but_a_picture(table, refused, tmp_path):
    path = table({"T": 288 - 30 * P2}, "data.png")
    before = path.read_bytes()
    refused("would overwrite", f"compare --plot {path}", path)
    refused("end the name in", f"compare --plot {tmp_path / 'plot.nc'}", path)
    refused("no such folder", f"compare --plot {tmp_path / 'no' / 'plot.png'}", path)
    assert path.read_bytes() == before
