"""A figure with several frames, as one SVG and a native range input that chooses among them."""

import io
import json
import re
from collections.abc import Sequence
from html import escape

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure

# The handler and the styles are inline so that the same HTML works in the book and in JupyterLab.
_ON_INPUT = """\
const box = this.closest('.slider'), text = JSON.parse(this.dataset.readouts)[this.value];
for (const part of box.querySelectorAll('[data-frame]'))
  part.style.display = part.dataset.frame === this.value ? '' : 'none';
box.querySelector('output').value = text;
this.setAttribute('aria-valuetext', text);"""

_WIDGET = """\
<div class="slider" style="max-width:700px">{svg}
<label style="display:flex;flex-wrap:wrap;gap:0 1em;align-items:center;font-weight:600">{label}
<input type="range" min="0" max="{last}" value="{first}" autocomplete="off"
 style="flex:1 1 14em;height:2.2em" aria-valuetext="{readout}" data-readouts="{readouts}"
 oninput="{on_input}"></label>
<output style="display:block;font-variant-numeric:tabular-nums">{readout}</output></div>"""


def widget(
    figure: Figure,
    groups: Sequence[Sequence[Artist]],
    readouts: Sequence[str],
    label: str,
    first: int,
) -> str:
    """HTML that shows one of the ``groups`` at a time, with its readout."""
    for number, group in enumerate(groups):
        for artist in group:
            artist.set_gid(f"frame-{number}")
    return _WIDGET.format(
        svg=_svg(figure, label, first),
        label=escape(label),
        last=len(groups) - 1,
        first=first,
        readout=escape(readouts[first]),
        readouts=escape(json.dumps(readouts, ensure_ascii=False)),
        on_input=_ON_INPUT,
    )


def _svg(figure: Figure, label: str, first: int) -> str:
    text = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": label, "svg.fonttype": "path"}):
        figure.savefig(text, format="svg")
    view, body = re.findall(
        r'<svg.*?(viewBox=".*?").*?</style>\s*</defs>(.*)', text.getvalue(), re.S
    )[0]

    def group(match: re.Match[str]) -> str:
        if match[1] is None:  # Matplotlib's own names would repeat from one figure to the next
            return "<g>"
        hidden = "" if int(match[1]) == first else ' style="display:none"'
        return f'<g data-frame="{match[1]}"{hidden}>'

    body = re.sub(r'<g id="(?:frame-(\d+)|[^"]*)">', group, body)
    # A hundredth of a point is finer than any screen, and halves the size.
    body = re.sub(r"(?<=[ML] )(-?[\d.]+) (-?[\d.]+)", _rounded, re.sub(r"\s+", " ", body))
    style = "display:block;width:100%;height:auto;stroke-linejoin:round"
    return f'<svg role="img" aria-label="Plot for: {escape(label)}" {view} style="{style}">{body}'


def _rounded(point: re.Match[str]) -> str:
    return " ".join(f"{round(float(number), 2):g}" for number in point.groups())
