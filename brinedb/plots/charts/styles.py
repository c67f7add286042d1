"""Colours, marker shapes and text."""

import html
import re
from typing import NamedTuple

INK, GREY, GRID = "#1c2733", "#8792a0", "#e7ebef"
# From Okabe and Ito's palette, whose colours colour-blind readers can tell apart.
BLUE, RED, GREEN = "#0072b2", "#d55e00", "#009e73"
_COLORS = (BLUE, RED, GREEN, "#cc79a7", "#e69f00", "#56b4e9", "#4d4d4d")
# Paths relative to the marker's centre.
SHAPES = {
    "circle": "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "square": "m-2.7-2.7h5.4v5.4h-5.4z",
    "triangle": "m0-3.8 3.5 6.2h-7z",
    "diamond": "m0-3.8 3.8 3.8-3.8 3.8-3.8-3.8z",
    "wedge": "m0 3.8 3.5-6.2h-7z",
    "cross": "m-3-3 6 6m0-6-6 6",
    "target": "m-6.5 0a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0m5 0a1.5 1.5 0 1 0 3 0a1.5 1.5 0 1 0-3 0",
}
_SERIES_SHAPES = ("circle", "square", "triangle", "diamond", "wedge")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Style(NamedTuple):
    color: str = BLUE
    shape: str = "circle"
    dashed: bool = False


def series_style(number: int) -> Style:
    """Colour and shape change together, so the first 35 series all differ, in print too."""
    return Style(_COLORS[number % len(_COLORS)], _SERIES_SHAPES[number % len(_SERIES_SHAPES)])


def escape(text: str) -> str:
    return html.escape(_NOT_XML.sub("\ufffd", text))


def tip(text: str | None) -> str:
    return f"<title>{escape(text)}</title>" if text else ""
