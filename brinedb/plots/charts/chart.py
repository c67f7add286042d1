"""Laying a chart out: frame, ticks, marks and legend."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from brinedb.plots.charts.marks import Mark, Points
from brinedb.plots.charts.scales import Axis, Scale
from brinedb.plots.charts.styles import GREY, GRID, INK, escape

_FONT = 12
# A generous mean width of a character, since no font is at hand to measure.
_CHARACTER = 6.7
_LEGEND_ROW = 18
_LONGEST_LABEL = 44
_MOST_LABELS = 16
_TOP, _RIGHT, _BELOW = 8, 12, 42
_COARSEST_CELL = 24


@dataclass
class Chart:
    title: str  # for screen readers and file names; the page around it shows the caption
    x: Axis
    y: Axis
    marks: Sequence[Mark]  # drawn in this order
    width: int = 480
    height: int = 310  # without the legend, which goes below
    most_points: int = 1500  # beyond this, points that overlap are left out, and the chart says so
    points_in_legend: bool = True  # False where the page around it has a key to the markers

    def svg(self) -> str:
        extents = [mark.extent() for mark in self.marks]
        x = Scale(self.x, np.concatenate([[], *(across for across, _ in extents)]))
        y = Scale(self.y, np.concatenate([[], *(down for _, down in extents)]))
        levels = y.ticks(7)
        left = round(28 + _CHARACTER * max((len(label) for _, label in levels), default=1))
        right, bottom = self.width - _RIGHT, self.height - _BELOW
        x.pixels, y.pixels = (left, right), (bottom, _TOP)
        cell, remark = self._thinning(x, y)
        marks = "".join(m.draw(x, y, cell) if isinstance(m, Points) else m.draw(x, y) for m in self.marks)
        legend, height = self._legend(remark)
        frame = f'x="{left}" y="{_TOP}" width="{right - left}" height="{bottom - _TOP}"'
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 {self.width} {height}" '
            f'width="{self.width}" height="{height}" role="img" aria-label="{escape(self.title)}" '
            f'font-family="system-ui, Helvetica, Arial, sans-serif" font-size="{_FONT}" fill="{INK}">'
            f'<rect width="100%" height="100%" fill="#fff"/>{"".join(self._axes(x, y, levels))}'
            # An inner svg clips its content, and unlike a clipPath needs no id that is unique in the page.
            f'<svg {frame} viewBox="{left} {_TOP} {right - left} {bottom - _TOP}">{marks}</svg>'
            f'<rect {frame} fill="none" stroke="{GREY}"/>{legend}</svg>'
        )

    def _axes(self, x: Scale, y: Scale, levels: list[tuple[float, str]]) -> Iterator[str]:
        (left, right), (bottom, top) = x.pixels, y.pixels
        ticks = x.ticks(8)
        if sum(len(label) + 2 for _, label in ticks) * _CHARACTER > right - left:
            ticks = ticks[::2]
        for across, (_, label) in zip(x([value for value, _ in ticks]).tolist(), ticks, strict=True):
            yield f'<path d="M{across:.1f} {top}V{bottom}" stroke="{GRID}"/>'
            yield _text(across, bottom + 16, label, 'text-anchor="middle"')
        for down, (_, label) in zip(y([value for value, _ in levels]).tolist(), levels, strict=True):
            yield f'<path d="M{left} {down:.1f}H{right}" stroke="{GRID}"/>'
            yield _text(left - 6, down + 4, label, 'text-anchor="end"')
        heading = 'text-anchor="middle" font-weight="600"'
        yield _text((left + right) / 2, bottom + 35, self.x.label, heading)
        yield _text(-(top + bottom) / 2, 13, self.y.label, f'{heading} transform="rotate(-90)"')

    def _thinning(self, x: Scale, y: Scale) -> tuple[float, str]:
        """The size of the squares in which one point of a series stands for all, and what to tell readers."""
        series = [mark for mark in self.marks if isinstance(mark, Points)]
        cell = 0.0
        inside = drawn = sum(len(points.visible(x, y, cell)) for points in series)
        while drawn > self.most_points and cell < _COARSEST_CELL:
            cell = cell * 1.6 or 3.0
            drawn = sum(len(points.visible(x, y, cell)) for points in series)
        beyond = sum(len(points.extent()[0]) for points in series) - inside
        remarks = [f"{drawn:,} of {inside:,} points drawn; the rest lie close by."] if drawn < inside else []
        return cell, " ".join(remarks + ([f"{beyond:,} beyond the axes."] if beyond else []))

    def _legend(self, remark: str) -> tuple[str, int]:
        listed = [mark for mark in self.marks if self.points_in_legend or not isinstance(mark, Points)]
        labelled = list({mark.label: mark for mark in listed if mark.label}.items())
        parts, left, level = [], 8.0, self.height + 10
        for label, mark in labelled[:_MOST_LABELS]:
            shown = label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"
            width = 38 + len(shown) * _CHARACTER
            if left > 8 and left + width > self.width:
                left, level = 8.0, level + _LEGEND_ROW
            parts.append(mark.swatch(left + 8, level) + _text(left + 21, level + 4, shown))
            left += width
        if len(labelled) > _MOST_LABELS:
            remark = f"{len(labelled) - _MOST_LABELS} more series. {remark}"
        for line in textwrap.wrap(remark, int(self.width / _CHARACTER) + 2):
            level += _LEGEND_ROW if parts else 0
            parts.append(_text(8, level + 4, line, 'font-size="11" fill="#5b6775"'))
        return "".join(parts), level + 12 if parts else self.height


def _text(x: float, y: float, text: str, attributes: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {attributes}>{escape(text)}</text>'
