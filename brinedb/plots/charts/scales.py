"""Axes: their extent, their ticks, and where a value falls."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from brinedb.chemistry.constants import Array, Mask

_PADDING = 0.04
# Far enough outside any chart to be clipped, near enough for renderers to draw.
_FAR = 1e5
_HUGE = 1e300
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Axis(NamedTuple):
    label: str
    log: bool = False
    limits: tuple[float, float] | None = None  # by default, those of the data


class Scale:
    def __init__(self, axis: Axis, values: Array) -> None:
        self.log = axis.log
        known = self._straightened(values if axis.limits is None else axis.limits)
        known = known[np.abs(known) < _HUGE]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
        if high - low <= 1e-9 * abs(high):
            margin = 0.5 if self.log else abs(high) / 20 or 1.0
        else:
            margin = (high - low) * _PADDING
        self.low, self.high = low - margin, high + margin
        self.pixels = (0.0, 1.0)

    def _straightened(self, values: ArrayLike) -> Array:
        numbers = np.asarray(values, dtype=float)
        return np.log10(np.where(numbers > 0, numbers, np.nan)) if self.log else numbers

    def __call__(self, values: ArrayLike) -> Array:
        """Positions in pixels; NaN for what has no place on this axis."""
        start, end = self.pixels
        straight = self._straightened(values)
        with np.errstate(over="ignore"):
            places = start + (straight - self.low) / (self.high - self.low) * (end - start)
        return np.where(np.isfinite(straight), np.minimum(np.maximum(places, -_FAR), _FAR), np.nan)

    def holds(self, places: Array) -> Mask:
        return (places >= min(self.pixels)) & (places <= max(self.pixels))

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Round values, with their labels."""
        if not self.log:
            return _linear_ticks(self.low, self.high, most)
        if self.high - self.low < 1:
            return _linear_ticks(10**self.low, 10**self.high, most - 2)
        decades = range(math.floor(self.low), min(math.floor(self.high), 308) + 1)
        steps = (1, 2, 5) if 3 * (self.high - self.low) <= most else (1,)
        values = [s * 10.0**d for d in decades for s in steps if self.low <= d + math.log10(s) <= self.high]
        return [(value, _label(value, 1)) for value in values[:: math.ceil(len(values) / most) or 1]]


def _linear_ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    power = math.floor(math.log10((high - low) / most))
    step = next(s * 10.0**power for s in (1, 2, 5, 10) if (high - low) / (s * 10.0**power) <= most)
    values = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    size = max(abs(low), abs(high))
    if 1e-3 <= size < 1e6:
        places = max(0, -math.floor(math.log10(step) + 1e-9))
        return [(value, f"{value:.{places}f}".replace("-", "−")) for value in values]
    return [(value, _label(value, math.floor(math.log10(size)) - power + 1)) for value in values]


def _label(value: float, digits: int) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e6:
        return f"{value:.{max(digits, 6)}g}".replace("-", "−")
    mantissa, exponent = f"{value:.{digits}e}".split("e")
    factor = mantissa.rstrip("0").rstrip(".").replace("-", "−")
    return f"{factor}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}".removeprefix("1×")
