"""The front page's figure: every verdict, by document and basis."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure

from ebmlib import audit, figures
from ebmlib.audit.claims import BASES, VERDICTS

_COLOURS = ("#7fcfb9", "#8fc3e6", "#f0a673", "#d9d9d9")  # light enough to carry black numbers


def draw(ledgers: Sequence[audit.Ledger], path: Path) -> None:
    with plt.rc_context():
        figures.use_style()
        figure = Figure(figsize=(7, 6))
        bases = [[basis for basis in BASES if ledger.count(basis=basis)] for ledger in ledgers]
        heights = list(map(len, bases))
        panels = figure.subplots(len(ledgers), sharex=True, height_ratios=heights, squeeze=False)
        for axes, ledger, used in zip(panels.flat, ledgers, bases, strict=True):
            start = np.zeros(len(used))
            for verdict, colour in zip(VERDICTS, _COLOURS, strict=True):
                counts = [ledger.count(verdict, basis=basis) for basis in used]
                bars = axes.barh(used, counts, 0.86, start, color=colour, ec="white", label=verdict)
                labels = [str(n) if n > 1 else "" for n in counts]  # one claim is too narrow
                axes.bar_label(bars, labels, label_type="center", size=8)
                start += counts
            axes.set(title=audit.PAPERS[ledger.paper], ylim=(len(used) - 0.5, -0.5))
            axes.tick_params(length=0)
            axes.spines[:].set_visible(False)
            axes.grid(axis="y", visible=False)
        axes.set_xlabel("Claims")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4)
        path.parent.mkdir(exist_ok=True)
        figure.savefig(path)
