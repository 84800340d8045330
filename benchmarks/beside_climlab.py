"""Time ebmlib and climlab on the same problems, and measure the error of each."""

import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from benchmarks import references
from ebmlib import finite_volume, insolation, spectral, units
from ebmlib._arrays import Array
from ebmlib.audit.markdown import grid
from ebmlib.papers import hoffert
from ebmlib.seasons import YEAR_DAYS

with warnings.catch_warnings(action="ignore"):  # of compiled parts that these cases do not use
    import climlab
    from climlab.solar.insolation import daily_insolation

PAPER = hoffert.Parameters()
CONSTANTS = climlab.constants
THEIR_DAY = YEAR_DAYS / CONSTANTS.days_per_year
ORBIT = insolation.Orbit(
    eccentricity=CONSTANTS.orb_present["ecc"],
    obliquity=CONSTANTS.orb_present["obliquity"],
    perihelion_longitude=CONSTANTS.orb_present["long_peri"],
    equinox_day=80 * THEIR_DAY,
)


class Case(NamedTuple):
    name: str
    theirs: Callable[[], Any]
    ours: Callable[[], Any]
    #: The greatest error of a result, in ``unit``.
    error: Callable[[Any], float] | None = None
    unit: str = ""


def _hoffert_in_climlab(latitudes: int) -> Any:
    """His parabolas in x, rewritten in P₂."""
    p, mean = PAPER, PAPER.equator_sunlight - PAPER.sunlight_drop / 3
    return climlab.EBM(
        num_lat=latitudes,
        timestep=CONSTANTS.seconds_per_year / 4,
        S0=4 * p.mean_sunlight * mean,
        s2=-2 / 3 * p.sunlight_drop / mean,
        A=p.olr_intercept,
        B=p.olr_slope,
        D=p.diffusivity,
        Tf=p.ice_temperature - units.ZERO_CELSIUS,
        a0=1 - p.equator_coalbedo + p.coalbedo_drop / 3,
        a2=2 / 3 * p.coalbedo_drop,
        ai=1 - p.ice_coalbedo,
    )


def ice_lines(name: str, suns: Array, latitudes: int) -> Case:
    def theirs() -> list[float]:
        model, lines = _hoffert_in_climlab(latitudes), []
        today = model.S0
        for solar in suns:  # each starts from the last, which is the quickest way
            model.S0 = today * solar
            model.integrate_converge(verbose=False)
            lines.append(model.icelat[-1])
        return lines

    def ours() -> list[list[float]]:
        found = hoffert.sweep(suns) if suns.size > 1 else [hoffert.equilibria(suns[0])]
        return [[state.ice_line for state in states] for states in found]

    exact = references.ice_lines(suns, PAPER)

    def error(found: list[Any]) -> float:
        """ebmlib must find every state. climlab finds one, which we judge by the nearest."""
        return max(
            max(abs(a - b) for a, b in zip(lines, true, strict=True))
            if isinstance(lines, list)
            else np.abs(true - lines).min()
            for lines, true in zip(found, exact, strict=True)
        )

    return Case(name, theirs, ours, error, "°")


def seasons() -> Case:
    """climlab's default seasonal model with no ice, on its grid and at its steps."""
    default = climlab.EBM_seasonal()
    p, latitude = default.param, default.lat
    day = np.arange(1, 91) * YEAR_DAYS / 90
    capacity = CONSTANTS.rho_w * CONSTANTS.cw * p["water_depth"] * THEIR_DAY
    offset = p["A"] - p["B"] * units.ZERO_CELSIUS

    def forcing(latitude: Array, day: Any) -> Array:
        albedo = p["a0"] + p["a2"] * (3 * np.sin(np.radians(latitude)) ** 2 - 1) / 2
        sun = insolation.daily_mean(latitude, day, orbit=ORBIT, solar_constant=p["S0"])
        return ((1 - albedo) * sun.T).T - offset

    def theirs() -> Array:
        model, year = climlab.EBM_seasonal(), []
        model.integrate_converge(crit=0.01, verbose=False)  # no finer than we ask of ebmlib
        for _ in day:
            model.step_forward()
            year.append(model.Ts[:, 0] + units.ZERO_CELSIUS)
        return np.transpose(year)

    def ours() -> Array:
        cycle = spectral.periodic(
            forcing, heat_capacity=capacity, diffusivity=p["D"], damping=p["B"]
        )
        return cycle.temperature(latitude, day)

    belts = finite_volume.Grid.uniform(90 * 9)
    exact = finite_volume.periodic(
        belts,
        lambda kelvin, now: forcing(belts.latitude, now) - p["B"] * kelvin,
        day,
        heat_capacity=capacity,
        diffusivity=p["D"],
    )[4::9]
    return Case("Seasonal cycle", theirs, ours, lambda found: np.abs(found - exact).max(), " K")


def sunlight() -> Case:
    latitude, day = np.linspace(-90, 90, 181), np.arange(365.0)
    exact = references.insolation(latitude, day, ORBIT, CONSTANTS.S0)
    return Case(
        "Daily insolation",
        lambda: daily_insolation(latitude, day / THEIR_DAY),
        lambda: insolation.daily_mean(latitude, day, orbit=ORBIT, solar_constant=CONSTANTS.S0),
        lambda found: np.abs(found - exact).max(),
        " W m⁻²",
    )


def importing() -> Case:
    def python(code: str) -> Callable[[], Any]:
        return lambda: subprocess.run([sys.executable, "-W", "ignore", "-c", code], check=True)

    return Case(
        "Import",
        python("import climlab; climlab.EBM()"),
        python("from ebmlib.papers import hoffert; hoffert.equilibria()"),
    )


def _timed(function: Callable[[], Any]) -> tuple[float, Any]:
    """The median time of at least five calls, which take at least a second, and the result."""
    result = function()
    times: list[float] = []
    while len(times) < 5 or sum(times) < 1:
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return float(np.median(times)), result


def _row(case: Case) -> list[str]:
    cells, seconds = [case.name], []
    for function in (case.theirs, case.ours):
        taken, result = _timed(function)
        error = f"{case.error(result):.2g}{case.unit}" if case.error else "–"
        cells += [f"{float(f'{taken * 1e3:.2g}'):g} ms", error]
        seconds.append(taken)
    return [*cells, f"{float(f'{seconds[0] / seconds[1]:.2g}'):g}"]


def main() -> None:
    cases = [
        ice_lines("Present climate", np.array([1.0]), 180),
        ice_lines("50 suns", np.linspace(1.1, 0.9, 50), 90),
        seasons(),
        sunlight(),
        importing(),
    ]
    header = ["Case", "climlab", "Its error", "ebmlib", "Its error", "Times as fast"]
    print(grid(header, map(_row, cases)))


if __name__ == "__main__":
    main()
