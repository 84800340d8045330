import numpy as np
import pytest
from matplotlib.figure import Figure

from ebmlib.figures.digest import digest as digest_of

X = np.linspace(0, 2 * np.pi, 60, endpoint=False)
DRAWINGS = {
    "line": lambda axes, y: axes.plot(X, y),
    "points": lambda axes, y: axes.scatter(X, y),
    "band": lambda axes, y: axes.fill_between(X, y, y + 1),
    "bars": lambda axes, y: axes.bar(X, y),
    "mesh": lambda axes, y: axes.pcolormesh(np.outer(y, y)),
    "contours": lambda axes, y: axes.contour(np.outer(y, y), [8.3, 11.1]),
}


@pytest.mark.parametrize("draw", DRAWINGS.values(), ids=DRAWINGS)
def test_the_digest_notices_a_moved_curve_but_not_round_off(draw):
    def digest(values):
        figure = Figure()
        draw(figure.subplots(), values)
        return digest_of(figure)

    wave = 3 + np.sin(X)
    assert digest(wave) == digest(wave * (1 + 1e-12))
    assert digest(wave) != digest(wave * 1.01)
    assert digest(wave) != digest(np.roll(wave, 3))
