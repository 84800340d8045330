"""The book's one style of figure, and its slider."""

from ebmlib.figures.diagram import energy_boxes
from ebmlib.figures.display import show, slider
from ebmlib.figures.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    latitude_axis,
    month_axis,
    use_style,
)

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
    "slider",
    "use_style",
]
