"""Charts as self-contained SVG: no script, font or other file, so they work inline, offline and saved.

    Chart("Density", Axis("T / K"), Axis("ρ / kg/m³"), [Points(T, rho, label="Lab")]).svg()

All text is escaped. Tips become `<title>` elements, which browsers show on hover.
"""

from brinedb.plots.charts.chart import Chart
from brinedb.plots.charts.marks import Band, Box, Boxes, Line, Mark, Points, Rule
from brinedb.plots.charts.scales import Axis
from brinedb.plots.charts.styles import BLUE, GREEN, GREY, INK, RED, Style, series_style

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "INK",
    "RED",
    "Axis",
    "Band",
    "Box",
    "Boxes",
    "Chart",
    "Line",
    "Mark",
    "Points",
    "Rule",
    "Style",
    "series_style",
]
