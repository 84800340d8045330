"""The book's one style of figure."""

import base64
import io
import re
from collections.abc import Iterator, Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ebmlib._arrays import with_gaps
from ebmlib.seasons import MID_MONTH, YEAR_DAYS

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PURPLE",
    "RED",
    "SKY",
    "energy_boxes",
    "latitude_axis",
    "month_axis",
    "show",
    "use_style",
]

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#555555"

# Where each arrow of the energy cycle starts and ends, when its term is positive.
_FLOWS = {
    "C_A": ((0, 0.8), (0, 0.2)),
    "C_K": ((1, 0.8), (1, 0.2)),
    "C_Z": ((0.22, 1), (0.78, 1)),
    "C_E": ((0.22, 0), (0.78, 0)),
    "G_Z": ((-0.58, 1), (-0.22, 1)),
    "G_E": ((-0.58, 0), (-0.22, 0)),
    "D_Z": ((1.22, 1), (1.58, 1)),
    "D_E": ((1.22, 0), (1.58, 0)),
}


def use_style() -> None:
    """Make the book's style Matplotlib's default. Importing this module changes nothing."""
    plt.style.use(
        {
            "figure.figsize": (7.0, 3.8),
            "figure.constrained_layout.use": True,
            "figure.facecolor": "white",
            "savefig.dpi": 160,
            "font.size": 10.5,
            "axes.titlesize": 10.5,
            "axes.titlelocation": "left",
            "axes.titleweight": "bold",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PURPLE, SKY]),
            "grid.color": "#e6e6e6",
            "lines.linewidth": 2.0,
            "lines.markersize": 4.5,
            "legend.frameon": False,
            "legend.fontsize": 9.5,
        }
    )


def latitude_axis(axes: Axes, south: float = -90, north: float = 90) -> None:
    """Label the x axis as latitude, from ``south`` to ``north``."""
    ticks = [tick for tick in range(-90, 91, 30) if south <= tick <= north]
    names = [f"{abs(tick)}°{'N' if tick > 0 else 'S' if tick else ''}" for tick in ticks]
    axes.set_xticks(ticks, names)
    margin = (north - south) / 60  # room for a marker at either end
    axes.set(xlim=(south - margin, north + margin), xlabel="Latitude")


def month_axis(axes: Axes) -> None:
    """Label the x axis, which is in days, by month."""
    axes.set_xticks(MID_MONTH, list("JFMAMJJASOND"))
    axes.set(xlim=(0, YEAR_DAYS), xlabel="Month")


def energy_boxes(axes: Axes, terms: Mapping[Any, Any]) -> None:
    """Draw Lorenz's four boxes from terms named like ``A_Z`` (J m⁻²) and ``C_A`` (W m⁻²).

    Each arrow points the way that the energy flows. A term that is absent is a dotted line.
    """
    places = {"A_Z": (0, 1), "A_E": (0, 0), "K_Z": (1, 1), "K_E": (1, 0)}
    for name, place in places.items():
        text = f"${name}$\n{float(terms[name]) / 1e5:.1f}"
        face = {"boxstyle": "round,pad=0.45", "facecolor": "#e8f1f8", "edgecolor": BLUE}
        axes.text(*place, text, ha="center", va="center", bbox=face)
    for name, (start, end) in _FLOWS.items():
        middle, upright = tuple(np.add(start, end) / 2), start[0] == end[0]
        label = f"${name}$"
        if name in terms:
            rate = float(terms[name])
            tail, head = (start, end) if rate >= 0 else (end, start)
            axes.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": RED, "lw": 1.6})
            label += f"\n{abs(rate):.1f}"
        else:
            axes.plot(*zip(start, end, strict=True), ":", color=GREY, lw=1.2)
        offset, anchors = (
            ((5, 0), ("left", "center")) if upright else ((0, 4), ("center", "bottom"))
        )
        axes.annotate(
            label,
            middle,
            offset,
            textcoords="offset points",
            ha=anchors[0],
            va=anchors[1],
            fontsize=9.5,
        )
    axes.set(xlim=(-0.6, 1.6), ylim=(-0.3, 1.35))
    axes.set_axis_off()


def show(figure: Figure) -> None:
    """Display a figure in a notebook, with a digest of its numbers as the plain-text form.

    nbval cannot compare pictures, but it compares the digest, so a curve that moves fails the
    tests. Outside a notebook this is ``plt.show()``.
    """
    if "inline" not in plt.get_backend():
        plt.show()
        return
    from IPython.display import display  # present wherever the inline backend is

    picture = io.BytesIO()
    figure.savefig(picture, format="png", metadata={"Software": None})
    plt.close(figure)
    png = base64.b64encode(picture.getvalue()).decode()
    display({"image/png": png, "text/plain": _digest(figure)}, raw=True)


def _digest(figure: Figure) -> str:
    return "\n".join(
        f"{panel}{name}: {_summary(values)}"
        for panel, axes in enumerate(figure.axes, 1)
        for name, values in _plotted(axes)
    )


def _plotted(axes: Axes) -> Iterator[tuple[str, ArrayLike]]:
    for line in axes.lines:
        x, y = np.asarray(line.get_xydata()).T
        yield from (("x", x), ("y", y))
    for collection in axes.collections:
        if isinstance(collection, PathCollection):
            points = np.asarray(collection.get_offsets())
        elif (colours := collection.get_array()) is not None and colours.ndim > 1:
            yield "z", colours
            continue
        else:
            outlines = [np.asarray(path.vertices) for path in collection.get_paths()]
            points = np.concatenate([np.empty((0, 2)), *outlines])
        yield from (("x", points[:, 0]), ("y", points[:, 1]))
    for image in axes.images:
        yield "z", np.ma.asarray(image.get_array())
    if not axes.axison:  # a diagram, whose numbers are in its labels
        yield (
            "labels",
            [float(n) for t in axes.texts for n in re.findall(r"\d+\.\d+", t.get_text())],
        )
    for bars in axes.containers:
        yield "bars", getattr(bars, "datavalues", [])


def _summary(values: ArrayLike) -> str:
    """Least, greatest, mean, and a mean weighted toward the end, which notices a shift."""
    data = with_gaps(values)
    data = data[np.isfinite(data)]
    if data.size == 0 or np.abs(data).max() < 1e-9:
        return "0"
    numbers = [data.min(), data.max(), data.mean()]
    numbers.append(np.average(data, weights=np.arange(1, data.size + 1)))
    # Four figures of the largest value. The offsets keep round numbers off the rounding edges.
    unit = 10 ** (np.floor(np.log10(np.abs(data).max()) + 1e-6) - 3)
    return " ".join(f"{round(number / unit + 1e-3 / np.pi) * unit:.4g}" for number in numbers)
