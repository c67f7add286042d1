"""What a chart draws. A mark with a `label` is in the legend. NaN leaves a gap."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from brinedb.chemistry.constants import Array
from brinedb.plots.charts.scales import Scale
from brinedb.plots.charts.styles import GREY, SHAPES, Style, escape, tip

# A range of no width is still drawn this many pixels wide.
_THINNEST_BOX = 3.0
_DEFAULT = Style()


def _numbers(*columns: ArrayLike) -> Array:
    return np.concatenate([np.asarray(column, dtype=float).ravel() for column in columns])


def _runs(*columns: Array) -> Iterator[NDArray[np.intp]]:
    """The positions of each unbroken stretch of finite values."""
    (known,) = np.nonzero(np.isfinite(sum(columns)))
    return (run for run in np.split(known, np.nonzero(np.diff(known) > 1)[0] + 1) if len(run))


def _path(x: Array, y: Array) -> str:
    return "M" + " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x.tolist(), y.tolist(), strict=True))


@dataclass
class Mark:
    _: KW_ONLY
    label: str | None = None
    style: Style = _DEFAULT

    def extent(self) -> tuple[Array, Array]:
        """The values of x and y that the axes should take in."""
        raise NotImplementedError

    def draw(self, x: Scale, y: Scale) -> str:
        raise NotImplementedError

    def swatch(self, x: float, y: float) -> str:
        """Its sign in the legend, 16 pixels wide around this place."""
        raise NotImplementedError

    def _stroke(self, width: float) -> str:
        dashes = ' stroke-dasharray="5 4"' if self.style.dashed else ""
        return f'stroke="{escape(self.style.color)}" stroke-width="{width}"{dashes}'

    def _paint(self, opacity: float, width: float) -> str:
        return f'fill="{escape(self.style.color)}" fill-opacity="{opacity}" {self._stroke(width)}'


@dataclass
class Points(Mark):
    x: ArrayLike
    y: ArrayLike
    # One for each point, or a function of its position, called only for those drawn. By default the label.
    tips: Sequence[str] | Callable[[int], str] | None = None
    link: str | None = None  # where a click leads; never users' text

    def extent(self) -> tuple[Array, Array]:
        x, y = _numbers(self.x), _numbers(self.y)
        known = np.isfinite(x) & np.isfinite(y)
        return x[known], y[known]

    def visible(self, x: Scale, y: Scale, cell: float) -> NDArray[np.intp]:
        """The first point in each square of `cell` pixels, so thinning never loses an outlier."""
        across, down = x(self.x), y(self.y)
        (inside,) = np.nonzero(x.holds(across) & y.holds(down))
        if not cell:
            return inside
        squares = across[inside] // cell * 10_000 + down[inside] // cell
        return inside[np.unique(squares, return_index=True)[1]]

    def draw(self, x: Scale, y: Scale, cell: float = 0) -> str:
        chosen, shape = self.visible(x, y, cell), SHAPES[self.style.shape]
        describe = self.tips if self.tips is None or callable(self.tips) else self.tips.__getitem__
        places = zip(chosen.tolist(), x(self.x)[chosen].tolist(), y(self.y)[chosen].tolist(), strict=True)
        markers = "".join(
            f'<path d="M{a:.1f} {b:.1f}{shape}">{tip(describe(n)) if describe else ""}</path>'
            for n, a, b in places
        )
        group = f'<g class="points" {self._paint(0.35, 1.1)}>{tip(self.label)}{markers}</g>'
        return f'<a href="{escape(self.link)}">{group}</a>' if self.link else group

    def swatch(self, x: float, y: float) -> str:
        return f'<path d="M{x:.1f} {y:.1f}{SHAPES[self.style.shape]}" {self._paint(0.35, 1.1)}/>'


@dataclass
class Line(Mark):
    x: ArrayLike
    y: ArrayLike
    tip: str | None = None  # by default the label

    def extent(self) -> tuple[Array, Array]:
        return Points(self.x, self.y).extent()

    def draw(self, x: Scale, y: Scale) -> str:
        across, down = x(self.x), y(self.y)
        # "h0" and round caps let a lone value show as a dot.
        path = "".join(_path(across[run], down[run]) + "h0" for run in _runs(across, down))
        return (
            f'<path d="{path}" fill="none" stroke-linejoin="round" stroke-linecap="round" '
            f"{self._stroke(1.6)}>{tip(self.tip or self.label)}</path>"
        )

    def swatch(self, x: float, y: float) -> str:
        return f'<path d="M{x - 8:.1f} {y:.1f}h16" {self._stroke(2)}/>'


@dataclass
class Band(Mark):
    x: ArrayLike
    low: ArrayLike
    high: ArrayLike

    def extent(self) -> tuple[Array, Array]:
        return Points(_numbers(self.x, self.x), _numbers(self.low, self.high)).extent()

    def draw(self, x: Scale, y: Scale) -> str:
        across, low, high = x(self.x), y(self.low), y(self.high)
        path = "".join(
            _path(_numbers(across[run], across[run][::-1]), _numbers(low[run], high[run][::-1])) + "z"
            for run in _runs(across, low, high)
        )
        return f'<path class="band" d="{path}" {self._paint(0.16, 0)}>{tip(self.label)}</path>'

    def swatch(self, x: float, y: float) -> str:
        return f'<path d="M{x - 8:.1f} {y - 5:.1f}h16v10h-16z" {self._paint(0.16, 0)}/>'


class Box(NamedTuple):
    x: tuple[float, float]
    y: tuple[float, float]
    tip: str | None = None


@dataclass
class Boxes(Mark):
    boxes: Sequence[Box]
    opacity: float = 0.15
    outlined: bool = True

    def extent(self) -> tuple[Array, Array]:
        return _numbers([box.x for box in self.boxes]), _numbers([box.y for box in self.boxes])

    def draw(self, x: Scale, y: Scale) -> str:
        across, down = (
            np.sort(scale(ends).reshape(-1, 2)) for scale, ends in zip((x, y), self.extent(), strict=True)
        )
        width, height = (np.maximum(ends[:, 1] - ends[:, 0], _THINNEST_BOX) for ends in (across, down))
        left, top, area = across.mean(axis=1) - width / 2, down.mean(axis=1) - height / 2, width * height
        # The small ones go on top, where the pointer can reach them.
        rectangles = "".join(
            f'<rect x="{left[n]:.1f}" y="{top[n]:.1f}" width="{width[n]:.1f}" height="{height[n]:.1f}">'
            f"{tip(self.boxes[n].tip)}</rect>"
            for n in np.argsort(-area).tolist()
            if np.isfinite(area[n])
        )
        paint = self._paint(self.opacity, 0.8 * self.outlined)
        return f'<g class="boxes" {paint}>{tip(self.label)}{rectangles}</g>'

    def swatch(self, x: float, y: float) -> str:
        paint = self._paint(self.opacity, 0.8 * self.outlined)
        return f'<path d="M{x - 8:.1f} {y - 5:.1f}h16v10h-16z" {paint}/>'


@dataclass
class Rule(Mark):
    """A level line right across the chart, such as the zero of a deviation plot."""

    y: float = 0.0
    _: KW_ONLY
    style: Style = Style(GREY)  # noqa: RUF009

    def extent(self) -> tuple[Array, Array]:
        return np.empty(0), np.array([self.y])

    def draw(self, x: Scale, y: Scale) -> str:
        (left, right), level = x.pixels, y(self.y)
        return f'<path d="M{left} {level:.1f}H{right}" {self._stroke(1)}/>' if np.isfinite(level) else ""

    def swatch(self, x: float, y: float) -> str:
        return f'<path d="M{x - 8:.1f} {y:.1f}h16" {self._stroke(1)}/>'
