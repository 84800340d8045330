import re

import numpy as np
import pytest
from matplotlib.figure import Figure

from ebmlib.figures import slider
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


def test_a_slider_holds_every_frame_and_shows_the_first(monkeypatch):
    shown = []
    monkeypatch.setattr("matplotlib.pyplot.get_backend", lambda: "inline")
    monkeypatch.setattr("IPython.display.display", lambda forms, raw: shown.append(forms))
    figure = Figure()
    axes = figure.subplots()

    def draw(height):
        axes.plot(X, height + 0 * X)
        return f"<{height:g}>"

    slider(figure, draw, [2, 3, 7], label="A & B", start=3.2)
    html, text = shown[0]["text/html"], shown[0]["text/plain"]
    assert re.findall(r'data-frame="(\d)"( style)?', html) == [
        ("0", " style"),
        ("1", ""),
        ("2", " style"),
    ]
    assert "A &amp; B" in html
    assert "<3>" not in html
    assert text.startswith("<2>\n<3>\n<7>\n")
    assert text.endswith("1y: 3 3 3 3")
    assert axes.get_ylim()[1] > 7  # the axes hold every frame


@pytest.mark.parametrize(
    ("values", "message"),
    [([1], "two or more"), ([1, np.nan], "finite"), ([1, 2], "must add something")],
)
def test_a_slider_refuses_what_it_cannot_show(values, message):
    with pytest.raises(ValueError, match=message):
        slider(Figure(), str, values, label="x", start=1)
