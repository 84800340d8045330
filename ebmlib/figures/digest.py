"""The numbers behind a figure, as a few lines of text that nbval can compare."""

import re
from collections.abc import Iterator

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ebmlib._arrays import with_gaps


def digest(figure: Figure) -> str:
    """One line for each visible set of values."""
    return "\n".join(
        f"{panel}{name}: {_summary(values)}"
        for panel, axes in enumerate(figure.axes, 1)
        for name, values in _plotted(axes)
    )


def _plotted(axes: Axes) -> Iterator[tuple[str, ArrayLike]]:
    for line in filter(Artist.get_visible, axes.lines):
        x, y = np.asarray(line.get_xydata()).T
        yield from (("x", x), ("y", y))
    for collection in filter(Artist.get_visible, axes.collections):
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
